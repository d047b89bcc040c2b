#!/usr/bin/env bash
# The kernel stays short enough to read in an afternoon.
set -euo pipefail

lines=$(find kernel/src -name '*.rs' -exec cat {} + | grep -cvE '^\s*(//|$)')
echo "The kernel has $lines lines of code."
((lines <= 2000))
