#!/bin/bash
# Puts the exports through the real tools: coqc, pdflatex and Chromium.
set -euo pipefail

tools=.ci/checks/export
npm ci --prefix "$tools" --no-audit --no-fund
"$tools/node_modules/.bin/eslint" --config "$tools/eslint.config.js" \
    toolkit/src/write/html/*.js "$tools"/*.js
"$tools/node_modules/.bin/tsc" --project "$tools"

# With --workspace, the binary that `cargo test` has built already is used again.
cargo test --workspace --test export -- --ignored
