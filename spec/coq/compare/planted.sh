#!/usr/bin/env bash
# planted.sh [NAME...]: shows that the comparison catches the bugs of fuzz/planted.
#
# It builds silk-verify with one bug after another, and compares it with silk-reference on the
# generated proofs of CI, and then on cases/, until they differ. Only a different report counts: a
# verifier that declines or crashes is not caught. Exits with 1 if a bug is missed.
set -euo pipefail
# shellcheck source=spec/coq/compare/common.sh
source "$(dirname "$0")/common.sh"
cd "$coq_folder/../.."

batch_size=2000 batches=50 max_work=10000000
copy=target/planted-verifier
parts=(Cargo.toml Cargo.lock kernel certs cli toolkit fuzz/harness)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# compare_batch PROJECT BATCH
compare_batch() {
  local folder=$scratch/$2
  report "$1/target/quick/silk-verify" "$folder" $max_work >"$scratch/rust"
  compare_reports "$folder" "$scratch/rust" "$folder.reference" $batch_size >"$scratch/summary"
}

# A batch is made when it is first needed. The kernel with no bug must agree on it.
prepare_batch() {
  local folder=$scratch/$1 source
  [ ! -d "$folder" ] || return 0
  mkdir "$folder"
  if [ "$1" = cases ]; then
    for source in "$coq_folder"/compare/cases/*.silk; do
      target/quick/silk build "$source" -o "$folder/$(basename "$source").bin" >/dev/null
    done
  else
    target/quick/silk-generate "$folder" --mixed --count $batch_size --seed $((($1 - 1) * batch_size))
  fi
  reference_report "$folder" $max_work >"$folder.reference"
  compare_batch . "$1" || { cat "$scratch/summary" >&2; exit 3; }
}

make --silent -C "$coq_folder" _build/silk-reference
cargo build --quiet --profile quick -p silk-cli -p silk-fuzz-harness --bins
[ $# -gt 0 ] || set -- fuzz/planted/*.txt

echo "A numbered batch holds $batch_size generated proofs."
missed=0
for name in "$@"; do
  name=$(basename "$name" .txt)
  target/quick/silk-fuzz plant "$name" $copy "${parts[@]}"
  RUSTFLAGS=--cap-lints=allow CARGO_PROFILE_QUICK_OPT_LEVEL=1 cargo build --quiet --profile quick \
    --manifest-path $copy/Cargo.toml --target-dir $copy/target \
    -p silk-cli --no-default-features --bin silk-verify
  for batch in $(seq $batches) cases; do
    prepare_batch "$batch"
    status=0
    compare_batch $copy "$batch" || status=$?
    if [ $status = 1 ]; then
      echo "$name: caught in batch $batch"
      continue 2
    fi
  done
  echo "$name: MISSED"
  missed=$((missed + 1))
done
echo "Caught $(($# - missed)) of $#."
[ $missed = 0 ]
