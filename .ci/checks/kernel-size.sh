#!/usr/bin/env bash
# The kernel stays short enough to read in an afternoon.
set -euo pipefail

lines=$(cat kernel/src/*.rs | grep -cvE '^\s*(//|$)')
echo "The kernel has $lines lines of code."
((lines <= 2000))
