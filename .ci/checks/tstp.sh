#!/usr/bin/env bash
# E's proofs, straight from the prover and under several strategies, become certificates of their
# problems. So do those of the corpus, and no damaged copy of one does.
set -euo pipefail

silk=${SILK:-target/${SILK_PROFILE:-release}/silk}
corpus=${CORPUS:-../shared/corpus/tstp}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
  echo "tstp: $*" >&2
  exit 1
}

strategies=(
  "--auto"
  "--auto --definitional-cnf=2"
  "-xAuto -tKBO6 -WSelectMaxLComplexAvoidPosPred --split-clauses=7 --split-aggressive --destructive-er --forward-context-sr"
)
eprover --version
for problem in tests/cases/tstp/*.p; do
  hash=$("$silk" statement --from tstp --json "$problem" | jq -r .statement)
  for strategy in "${strategies[@]}"; do
    read -ra flags <<<"$strategy"
    eprover "${flags[@]}" --cpu-limit=20 --proof-object -s "$problem" | tee "$scratch/proof.s" |
      "$silk" build - --problem "$problem" -o "$scratch/proof.bin" >/dev/null
    "$silk" check --quiet --expect "$hash" "$scratch/proof.bin"
  done
  taskset -c "$(taskset -cp $$ | grep -oE '[0-9]+$')" \
    "$silk" build "$scratch/proof.s" --problem "$problem" -o "$scratch/one-core.bin" >/dev/null
  cmp "$scratch/proof.bin" "$scratch/one-core.bin" || fail "$problem: one core gives another certificate"
  "$silk" view --no-open "$scratch/proof.bin" -o "$scratch/page.html" >/dev/null
done

szs_status() {
  { timeout 30 "$silk" check --szs "$@" 2>/dev/null || true; } | sed -n 's/^% SZS status //p'
}

# Each is wrong wherever it changes a proof: a clause becomes a new atom, an axiom gains a literal,
# an axiom loses all its literals, the conjecture gets a new symbol, and the contradiction gets an
# axiom for its parents.
# shellcheck disable=SC2016
damages=(
  's/^(cnf\(\w+, \w+, \()[^\$\n]*?(\), inference)/$1new$2/m'
  's/^(fof\(\w+, ?axiom,)(.*?)(,\s*file\()/$1 new | ($2)$3/ms'
  's/^(fof\(\w+, ?axiom,)(.*?)(,\s*file\()/$1 \$false$3/ms'
  's/^(fof\(\w+, ?conjecture,[^a-z]*)[a-z]\w*/$1new/m'
  '($axiom) = /^fof\((\w+), ?axiom/m and s/(\$false\),\s*inference\(\w+,\[[^]]*\],).*?\)\.$/$1\[$axiom]))./ms'
)

for prover in e vampire; do
  total=0 verified=0 damaged=0 rejected=0
  for proof in "$corpus/$prover"/*.s; do
    problem=$corpus/problems/$(basename "$proof" .s).p
    total=$((total + 1))
    case $(szs_status "$proof" --problem "$problem") in
    VerifiedGood) verified=$((verified + 1)) ;;
    VerifiedBad) fail "$proof is rejected" ;;
    *) echo "no verdict on $proof" ;;
    esac
    perl -0pe "${damages[total % ${#damages[@]}]}" "$proof" >"$scratch/damaged.s"
    cmp -s "$proof" "$scratch/damaged.s" && continue
    damaged=$((damaged + 1))
    case $(szs_status "$scratch/damaged.s" --problem "$problem" --budget 100K) in
    VerifiedGood) fail "a damaged copy of $proof verifies" ;;
    VerifiedBad) rejected=$((rejected + 1)) ;;
    esac
  done
  echo "$prover: $verified of $total proofs verify; $rejected of $damaged damaged copies are rejected"
  ((verified * 100 >= total * 95 && rejected * 100 >= damaged * 90 && damaged > 0))
done
