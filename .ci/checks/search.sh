#!/usr/bin/env bash
# With the default budget, search proves its cases, its harder problems, the exercises, and the
# examples' theorems in other words. It proves at least 90% of the Goéland conjectures from their
# statements alone. The E prover gets the same conjectures.
set -euo pipefail

silk=${SILK:-target/release/silk}
corpus=${CORPUS:-../shared/corpus/sc-tptp/goeland}
seconds=10
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$silk" check tests/cases/{search,exercises,restated}/*.silk \
  toolkit/tests/search/{hard,induction/exercises}/*.silk >"$scratch/log" 2>&1 || {
  cat "$scratch/log" >&2
  exit 1
}

# What `silk statement` prints, as a file that leaves the proof to search.
as_goal() {
  "$silk" statement --json "$1" | jq -r '.declarations[], "lemma goal : \(.theorem) by auto"'
}

statement_hash() {
  "$silk" statement "$1" | grep '^  statement '
}

eprover --version
total=0 by_silk=0 by_e=0
for file in "$corpus"/*.p; do
  total=$((total + 1))
  as_goal "$file" >"$scratch/goal.silk"
  if [[ $(statement_hash "$scratch/goal.silk") != "$(statement_hash "$file")" ]]; then
    echo "search: the goal for $file is another statement" >&2
    exit 1
  fi
  if timeout "$seconds" "$silk" check "$scratch/goal.silk" >/dev/null; then
    by_silk=$((by_silk + 1))
  else
    echo "silk misses $file"
  fi

  grep -E '^fof\([^,]*, *(axiom|conjecture),' "$file" >"$scratch/goal.p"
  timeout "$seconds" eprover --auto --silent "$scratch/goal.p" >"$scratch/answer" || true
  if grep -qE 'SZS status (Theorem|ContradictoryAxioms)' "$scratch/answer"; then
    by_e=$((by_e + 1))
  else
    echo "E misses $file"
  fi
done
echo "of $total conjectures, in $seconds seconds each, silk proves $by_silk and E proves $by_e"
((by_silk * 100 >= total * 90))
