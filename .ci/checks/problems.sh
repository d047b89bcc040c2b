#!/usr/bin/env bash
# TIP's problems are translated rightly, most are proved, and no true one is called false.
# Our own laws in that style are all proved.
set -euo pipefail

bin=target/${SILK_PROFILE:-release}
least=50
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cargo test --workspace --test problems -- --ignored

proved=0
for problem in ../shared/corpus/tip/*/*.smt2; do
    status=0
    "$bin/silk" prove "$problem" -o "$scratch/proof.bin" >/dev/null 2>&1 || status=$?
    case $status:$problem in
    # These are false as written: their mul3acc(2, 1, 1) is 5.
    1:*_mul3_same.smt2 | 1:*_mul3acc_spec.smt2 | 1:*_mul3acc_assoc2.smt2) ;;
    0:*)
        hash=$("$bin/silk" statement --json "$problem" | jq -r .statement)
        "$bin/silk-verify" --quiet --expect "$hash" "$scratch/proof.bin"
        proved=$((proved + 1))
        ;;
    2:*) echo "not proved: $problem" ;;
    *)
        echo "error: $problem ends with status $status" >&2
        exit 1
        ;;
    esac
done
echo "$proved problems are proved"
((proved >= least))

while read -r goal; do
    cat toolkit/tests/problems/theory.smt2 - <<<"$goal" >"$scratch/law.smt2"
    "$bin/silk" prove "$scratch/law.smt2" >/dev/null || {
        echo "error: not proved: $goal" >&2
        exit 1
    }
done < <(grep '^(prove' toolkit/tests/problems/laws.txt)
