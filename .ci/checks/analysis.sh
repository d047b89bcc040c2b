#!/usr/bin/env bash
# Each example and each valid .lks file loses its cuts and its quantifiers at small indices, and the
# E prover refutes the clause sets.
set -euo pipefail

silk=${SILK:-target/release/silk}
verify=${SILK_VERIFY:-target/release/silk-verify}
corpus=${CORPUS:-../shared/corpus}/lks
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "analysis: $1" >&2
    exit 1
}

# Runs a command that writes a certificate. It may decline only for a reason that the manual gives.
writes() {
    local status=0
    "$silk" "$@" -o "$scratch/result" --max-work 20000000 >"$scratch/log" 2>&1 || status=$?
    ((status == 0)) && return
    if ((status != 2)) || ! grep -qE 'too large|never evaluates' "$scratch/log"; then
        fail "$*: $(cat "$scratch/log")"
    fi
    declined=$((declined + 1))
    return 1
}

mapfile -t schemata < <(awk -F '\t' -v folder="$corpus" '$2 == "0" { print folder "/" $1 }' "$corpus/expected.tsv")
((${#schemata[@]} > 0)) || fail "the corpus lists no valid file"
verified=0 declined=0
for file in examples/*.silk "${schemata[@]}"; do
    "$silk" build "$file" -o "$scratch/proof" --json >"$scratch/report"
    for n in 0 1 2; do
        values=$(jq -r --arg n "$n" '.parameters | map($n) | join(",")' "$scratch/report")
        [[ -n $values || $n == 0 ]] || break
        subject=("$scratch/proof" ${values:+--at "$values"})
        if writes eliminate "${subject[@]}"; then
            hash=$("$silk" unroll "${subject[@]}" -o - 2>/dev/null | "$verify" --json - | jq -r .statement)
            "$verify" --quiet --expect "$hash" "$scratch/result" || fail "$file at $n, without cuts"
            verified=$((verified + 1))
        fi
        if writes herbrand "${subject[@]}"; then
            "$verify" --quiet "$scratch/result" || fail "$file at $n, without quantifiers"
            verified=$((verified + 1))
        fi
    done
done
((verified > 10 * declined)) || fail "$declined results were declined, and $verified verified"
echo "analysis: $verified results verified, and $declined were declined"

cargo test --workspace --quiet --test analysis -- --ignored
