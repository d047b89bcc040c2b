#!/bin/bash
# Prints the kernel's line coverage under the seeded runs of the fuzz targets, and fails below 95%.
# Needs llvm-profdata and llvm-cov of the same major version as rustc's LLVM (Debian: llvm-NN).
set -euo pipefail
cd "$(dirname "$0")/.."

major=$(rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')
profdata=${LLVM_PROFDATA:-llvm-profdata-$major}
cov=${LLVM_COV:-llvm-cov-$major}
out=$PWD/target/coverage

export CARGO_TARGET_DIR=$out RUSTFLAGS=-Cinstrument-coverage
tests=$(LLVM_PROFILE_FILE=$out/build-%m.profraw cargo test --locked --no-run --message-format json \
    -p silk-fuzz-harness --no-default-features --test seeded |
    sed -n 's/.*"executable":"\([^"]*\)".*/\1/p')
LLVM_PROFILE_FILE=$out/seeded.profraw "$tests" --quiet finds_nothing
"$profdata" merge -sparse "$out/seeded.profraw" -o "$out/seeded.profdata"

data=("$tests" -instr-profile "$out/seeded.profdata" --sources kernel/src)
"$cov" show "${data[@]}" > "$out/kernel.txt"
echo "Each line, with its count: target/coverage/kernel.txt"
"$cov" report "${data[@]}" | awk '
    /\.rs|^TOTAL/ { printf "%-14s %5d lines %4d missed %8s\n", $1, $8, $9, $10 }
    /^TOTAL/ { share = $10 + 0 }
    END { exit share < 95 }'
