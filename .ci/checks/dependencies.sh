#!/usr/bin/env bash
# silk writes with bincode and serde. The verifier alone links neither bincode nor the toolkit.
set -euo pipefail

crates() {
    cargo tree --locked --edges normal --package silk-cli --prefix none "$@" | cut -d ' ' -f 1
}

fail() {
    echo "$1" >&2
    exit 1
}

everything=$(crates)
for crate in bincode serde_derive; do
    grep -qx "$crate" <<<"$everything" || fail "silk is built without $crate"
done

verifier=$(crates --no-default-features)
for crate in bincode lsp-server lsp-types silk-toolkit; do
    ! grep -qx "$crate" <<<"$verifier" || fail "the verifier alone depends on $crate"
done
