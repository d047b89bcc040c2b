#!/usr/bin/env bash
# Extreme inputs get their verdict, or are declined, under a memory cap. Nothing here is timed.
set -euo pipefail

cargo run --locked --quiet --manifest-path bench/Cargo.toml -- limits --binaries target/release
