#!/usr/bin/env bash
# Other people's proofs: each gets its expected verdict, each valid schema unrolls, and what is
# exported to SC-TPTP reads back in.
set -euo pipefail

silk=${SILK:-target/release/silk}
verify=${SILK_VERIFY:-target/release/silk-verify}
corpus=${CORPUS:-../shared/corpus}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "corpus: $1" >&2
    exit 1
}

# Exports a file, with any further arguments, and checks the result.
round_trip() {
    "$silk" export "$@" --to sc-tptp -o "$scratch/export.p" >/dev/null || fail "cannot export $*"
    "$silk" check --quiet "$scratch/export.p" || fail "the export of $* does not verify"
}

# The place of an error is the line that expected.tsv names.
check_line() {
    [[ $2 =~ ^Line\ ([0-9]+): ]] || return 0
    grep -qF "$1:${BASH_REMATCH[1]}:" "$scratch/output" || fail "$1: expected an error at $2"
}

files=0
for format in lks sc-tptp; do
    table=$corpus/$format/expected.tsv
    [[ -r $table ]] || fail "cannot read $table"
    while IFS=$'\t' read -r name expected why; do
        file=$corpus/$format/$name
        status=0
        "$silk" check "$file" >"$scratch/output" 2>&1 || status=$?
        if [[ "|$expected|" != *"|$status|"* ]]; then
            cat "$scratch/output" >&2
            fail "$file: exit status $status, expected $expected"
        fi
        check_line "$file" "$why"
        files=$((files + 1))
        [[ $status == 0 ]] || continue

        "$silk" build "$file" -o "$scratch/first.cert" >/dev/null
        "$silk" build "$file" -o "$scratch/second.cert" >/dev/null
        cmp "$scratch/first.cert" "$scratch/second.cert" || fail "$file builds two certificates"
        "$verify" "$scratch/first.cert" >/dev/null || fail "$file: its certificate does not verify"
        if [[ $format == sc-tptp ]]; then
            round_trip "$file"
            continue
        fi
        for at in 0 1 2 3 4 5; do
            "$silk" unroll "$file" --at "$at" -o "$scratch/instance.cert" >/dev/null
            "$verify" "$scratch/instance.cert" >/dev/null || fail "$file does not verify at $at"
            round_trip "$file" --at "$at"
        done
    done < <(tail -n +2 "$table")
done
((files > 0)) || fail "the tables list no file"
echo "corpus: $files files gave their expected verdicts"
