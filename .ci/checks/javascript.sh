#!/usr/bin/env bash
# The linter and the type checker, on the exported page, the playground and their tests.
set -euo pipefail

tools=.ci/checks
npm ci --prefix "$tools" --no-audit --no-fund
"$tools/node_modules/.bin/eslint" --config "$tools/eslint.config.js" toolkit/src web/site "$tools"
"$tools/node_modules/.bin/tsc" --project "$tools"
"$tools/node_modules/.bin/tsc" --project web
