#!/usr/bin/env bash
# planted.sh [NAME...]: shows that the comparison catches the bugs of fuzz/planted.
#
# It builds silk-verify with one bug after another, and compares it with silk-reference on the
# generated proofs of CI until they differ. Only a different verdict or statement counts: a
# verifier that declines or crashes is not caught. Exits with 1 if a bug is missed.
set -euo pipefail
# shellcheck source=spec/coq/compare/common.sh
source "$(dirname "$0")/common.sh"
cd "$coq_folder/../.."

batch_size=2000 batches=50 max_work=10000000
copy=target/planted-verifier
parts=(Cargo.toml Cargo.lock kernel certs cli toolkit/Cargo.toml toolkit/src fuzz/harness)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

build_verifier() {
  cargo build --quiet --profile quick --manifest-path "$1/Cargo.toml" --target-dir "$1/target" \
    -p silk-cli --no-default-features --bin silk-verify
}

# compare_batch PROJECT BATCH
compare_batch() {
  local folder=$scratch/$2
  report "$1/target/quick/silk-verify" "$folder" $max_work >"$scratch/rust"
  compare_reports "$folder" "$scratch/rust" "$folder.reference" $batch_size >"$scratch/summary"
}

# A batch is made when it is first needed. The kernel with no bug must agree on it.
prepare_batch() {
  local folder=$scratch/$1
  [ ! -d "$folder" ] || return 0
  target/quick/silk-generate "$folder" --mixed --count $batch_size --seed $(($1 * batch_size))
  reference_report "$folder" $max_work >"$folder.reference"
  compare_batch . "$1" || { cat "$scratch/summary" >&2; exit 3; }
}

make --silent -C "$coq_folder" _build/silk-reference
cargo build --quiet --profile quick -p silk-fuzz-harness --bins
build_verifier .
[ $# -gt 0 ] || set -- fuzz/planted/*.txt

missed=0
for name in "$@"; do
  name=$(basename "$name" .txt)
  target/quick/silk-fuzz plant "$name" $copy "${parts[@]}"
  RUSTFLAGS=--cap-lints=allow build_verifier $copy
  for ((batch = 0; batch < batches; batch++)); do
    prepare_batch $batch
    status=0
    compare_batch $copy $batch || status=$?
    if [ $status = 1 ]; then
      echo "$name: caught within $(((batch + 1) * batch_size)) proofs"
      continue 2
    fi
  done
  echo "$name: MISSED"
  missed=$((missed + 1))
done
echo "Caught $(($# - missed)) of $#."
[ $missed = 0 ]
