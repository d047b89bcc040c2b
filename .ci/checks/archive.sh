#!/bin/bash
# The tests of the archive that need a real full disk, or a trace of system calls.
set -euo pipefail

command -v strace || apt-get install --yes --no-install-recommends strace
cargo test --workspace --test archive -- --ignored
