#!/bin/bash
# Runs each fuzz target briefly, from a fixed seed and an empty corpus, and measures coverage. Then
# checks every small proof, and that planted bugs are found.
set -euo pipefail

cargo fuzz --version || cargo install --locked cargo-fuzz --version 0.13.2

# The runs are short, so a quick build matters more than fast code.
export CARGO_PROFILE_DEV_DEBUG=false
for target in differential certificate kernel_api text; do
    corpus=$(mktemp -d)
    cargo fuzz run -s none --dev --no-trace-compares "$target" "$corpus" -- \
        -seed=1 -entropic=0 -max_total_time=10 -timeout=60 -verbosity=0 -print_final_stats=1
    rm -r "$corpus"
done

major=$(rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')
if ! command -v "llvm-cov-$major"; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends "llvm-$major"
fi
fuzz/coverage.sh

cargo build --quiet --locked --release -p silk-cli -p silk-fuzz-harness --bins
target/release/silk-fuzz enumerate --size 5
# The first of these is found only while the weak hash function is in the kernel's tables.
target/release/silk-fuzz planted --seconds 60 large-collision-skips-middle recognize-out-of-fuel
