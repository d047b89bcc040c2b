#!/bin/bash
# Puts the exports through the real tools: coqc, pdflatex and Chromium.
set -euo pipefail

npm ci --prefix .ci/checks --no-audit --no-fund

# With --workspace, the binary that `cargo test` has built already is used again.
cargo test --workspace --test export -- --ignored
