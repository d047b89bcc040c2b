#!/usr/bin/env bash
# Builds the playground with the oldest Rust that silk supports, and uses it in Chromium.
set -euo pipefail

oldest=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml)
toolchain=${SILK_WEB_TOOLCHAIN:-$PWD/target/rust-$oldest}
if [[ ! -x $toolchain/bin/cargo ]]; then
    micromamba create --yes --quiet --prefix "$toolchain" --channel conda-forge \
        "rust=$oldest" "rust-std-wasm32-unknown-unknown=$oldest"
fi

site=target/web/site
rm -rf "$site"
(
    export PATH=$toolchain/bin:$PATH
    # Beside the build, which ends on one core.
    cargo clippy --locked --quiet --package silk-web --target wasm32-unknown-unknown \
        --target-dir target/web/lint -- -D warnings &
    CARGO_TARGET_DIR=target/web web/build "$site"
    wait $!
)

bytes=$(find "$site" -type f -exec gzip --stdout {} + | wc -c)
echo "The site is $bytes bytes, gzipped."
if ((bytes > 2 << 20)); then
    echo "That is more than 2 MiB." >&2
    exit 1
fi

npm ci --prefix .ci/checks --no-audit --no-fund
export SILK=$PWD/target/${SILK_PROFILE:-release}/silk SILK_SITE=$PWD/$site
node --test --test-concurrency=1 --test-reporter=spec .ci/checks/web/*.test.js
