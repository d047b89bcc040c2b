#!/bin/bash
# Checks the Coq proofs, and holds silk-verify to the verifier that is extracted from them.
set -euo pipefail

profile=${SILK_PROFILE:-release}
bin=target/$profile
reference=spec/coq/_build/silk-reference
corpus=../shared/corpus
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "error: $*" >&2
    exit 1
}

make --silent -j2 -C spec/coq all _build/scramble
# With silk-cli, the libraries get the same features as in its build, and are not built again.
cargo build --quiet --profile "$profile" -p silk-cli -p silk-fuzz-harness --bins

# Each name in the table of rules is defined where its column says.
rows=0
while IFS='|' read -r _ _ rust definitions lemmas _; do
    rows=$((rows + 1))
    for name in ${rust//[\`,]/}; do
        grep -rqE --include "${name%::*}.rs" "fn ${name#*::}\b" kernel/src || fail "the kernel has no $name"
    done
    for name in ${definitions//[\`,]/}; do
        grep -rqE "^(Definition|Fixpoint) $name\b" spec/coq/checker || fail "no definition $name"
    done
    for name in ${lemmas//[\`,]/}; do
        grep -rqE "^(Lemma|Theorem) $name\b" spec/coq/proofs || fail "no lemma $name"
    done
done < <(grep -E '^\|[^|]*\| `\w+::' spec/coq/README.md)
[ $rows -gt 0 ] || fail "spec/coq/README.md has no table of rules"

exits_with() {
    local status=0
    $reference "${@:2}" >/dev/null 2>&1 || status=$?
    [ $status = "$1" ] || fail "silk-reference ${*:2} exits with $status, not $1"
}
vectors=spec/vectors/v1
statement=$(awk '$1 == "iterate.bin" { print $6 }' $vectors/expected.tsv)
exits_with 0 --paper --expect "$statement" - <$vectors/iterate.bin
exits_with 1 --expect "$statement" $vectors/exponential.bin
exits_with 1 --paper $vectors/copy.bin
exits_with 2 --max-work 100 $vectors/iterate.bin
exits_with 1 $vectors/decline_newer_format.bin $vectors/reject_changed.bin
exits_with 3 $vectors/reject_changed.bin "$scratch/missing"
exits_with 3 --expect 12 $vectors/iterate.bin
exits_with 3

# A statement with 2^200 leaves, which only silk-verify can check.
{
    printf 'fun g(ind, ind) : ind\npred P(ind)\nconst t0 : ind\n'
    for i in $(seq 200); do echo "let t$i := g(t$((i - 1)), t$((i - 1)))"; done
    echo 'lemma huge : P(t200) |- P(t200) { 1: P(t200) |- P(t200) by ax }'
} >"$scratch/huge.silk"
"$bin/silk" build "$scratch/huge.silk" -o "$scratch/huge.bin" >/dev/null
exits_with 2 --max-work 10000000 "$scratch/huge.bin"

compare() {
    spec/coq/compare/compare.sh "$bin/silk-verify" "$@"
}

# build_all FOLDER SOURCE...: a certificate of each source and, of a schema, of its instance at 2.
build_all() {
    local folder=$1 source certificate at
    mkdir "$folder"
    for source in "${@:2}"; do
        certificate=$folder/${source//[.\/]/_}
        at=$("$bin/silk" build "$source" -o "$certificate.bin" --json |
            jq -r '.parameters | map(2) | join(",")')
        [ -z "$at" ] || "$bin/silk" unroll "$certificate.bin" --at "$at" -o "$certificate-2.bin" >/dev/null
    done
}

for folder in spec/vectors/v*; do
    compare "$folder" "$(find "$folder" -name 'decline_*.bin' | wc -l)" 10000000
done

build_all "$scratch/examples" examples/*.silk spec/coq/compare/cases/*.silk
compare "$scratch/examples"

sources=()
for part in lks sc-tptp; do
    while IFS=$'\t' read -r file status _; do
        [ "$status" != 0 ] || sources+=("$corpus/$part/$file")
    done <$corpus/$part/expected.tsv
done
build_all "$scratch/corpus" "${sources[@]}"
compare "$scratch/corpus"

# Scrambled bytes often make a newer version, or a list too long for silk-verify to start on.
"$bin/silk-generate" "$scratch/generated" --mixed --count 100000
compare "$scratch/generated" 100 10000000
"$bin/silk-generate" "$scratch/unscrambled" --count 2000 --seed 100000
for file in spec/vectors/v*/*.bin; do
    [[ $file =~ /(reject|decline)_ ]] || cp "$file" "$scratch/unscrambled/${file//\//_}"
done
mkdir "$scratch/scrambled"
spec/coq/_build/scramble "$scratch/unscrambled" "$scratch/scrambled" 10
compare "$scratch/scrambled" 100 10000000
