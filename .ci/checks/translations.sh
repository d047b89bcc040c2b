#!/usr/bin/env bash
# The examples, valid .lks files and generated proofs keep their statement hashes through the normal
# form, through .silk text, and through LKIE wherever that translation applies.
set -euo pipefail

silk=${SILK:-target/release/silk}
count=${GENERATED:-500}
corpus=../shared/corpus/lks
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

statement() {
  "$silk" check --json "$1" | grep -o '"statement":"[0-9a-f]\{64\}"'
}

fail() {
  echo "translations: $*" >&2
  exit 1
}

# The first argument says how many of the files may have no LKIE translation.
round_trips() {
  local allowed=$1 file expected form status written=0
  shift
  (($# > 0)) || fail "there are no files to translate"
  for file in "$@"; do
    expected=$(statement "$file") || fail "$file does not check"
    rm -f "$scratch"/out.*
    "$silk" show "$file" --as normal -o "$scratch/out.cert" >/dev/null
    "$silk" export "$file" --to silk -o "$scratch/out.silk" >/dev/null || fail "$file: --to silk"
    status=0
    "$silk" export "$file" --to lkie -o "$scratch/out.lkie.silk" >/dev/null 2>"$scratch/error" || status=$?
    if ((status == 0)); then
      written=$((written + 1))
      if grep -q '^schema ' "$scratch/out.lkie.silk"; then fail "$file: its LKIE form has a schema"; fi
    elif ((status != 2)) || ! grep -q ' to LKIE: ' "$scratch/error"; then
      fail "$file: $(cat "$scratch/error")"
    fi
    for form in "$scratch"/out.*; do
      [[ $(statement "$form") == "$expected" ]] || fail "$file: ${form##*/} proves another statement"
    done
    for form in derivation formula; do
      "$silk" show "$file" --as "$form" >/dev/null || fail "$file: --as $form"
    done
  done
  echo "$# proofs keep their statements; $written of them have an LKIE form"
  (($# - written <= allowed)) || fail "more than $allowed of them have no LKIE form"
}

echo -n "examples: "
# root_two.silk stands for the number theory: the other two share most of its library, and are larger.
mapfile -t examples < <(printf '%s\n' examples/*.silk | grep -vE '/(euclid|bezout)\.silk$')
# Only boolos.silk has none.
round_trips 1 "${examples[@]}" tests/cases/search/*.silk

echo -n ".lks corpus: "
mapfile -t valid < <(awk -F'\t' -v folder="$corpus" '$2 == "0" { print folder "/" $1 }' "$corpus/expected.tsv")
round_trips 0 "${valid[@]}"

"${silk%/*}/silk-generate" "$scratch/generated" --count "$count" >/dev/null
echo -n "generated: "
round_trips $((count / 100)) "$scratch"/generated/*.cert
