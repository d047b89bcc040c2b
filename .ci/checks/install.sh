#!/usr/bin/env bash
# Installs outside the checkout, from git and from the packaged crates, and runs the main job.
set -euo pipefail

project=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# Unoptimised, and in the project's own target folder, so that the dependencies are built once.
install=(cargo install --quiet --debug --target-dir "$project/target")

run_the_job() (
    mkdir "$1/work" && cd "$1/work"
    ../bin/silk init
    ../bin/silk build proof.silk -o proof.bin
    ../bin/silk-verify proof.bin | grep -F 'P(iter(n, a))'
)

cargo package --quiet --workspace --no-verify --allow-dirty
cd "$scratch"

"${install[@]}" --locked --git "file://$project" --rev "$(git -C "$project" rev-parse HEAD)" --root from-git silk-cli
run_the_job from-git

patches=()
for crate in kernel certs toolkit cli; do
    mkdir "$crate"
    tar -xzf "$project/target/package/silk-$crate"-[0-9]*.crate -C "$crate" --strip-components 1
    [[ $crate == cli ]] || patches+=(--config "patch.crates-io.silk-$crate.path='$scratch/$crate'")
done
"${install[@]}" "${patches[@]}" --path cli --root from-crates
run_the_job from-crates

"${install[@]}" "${patches[@]}" --path cli --root verifier-alone --no-default-features
test ! -e verifier-alone/bin/silk
verifier-alone/bin/silk-verify from-crates/work/proof.bin
