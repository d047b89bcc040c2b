#!/usr/bin/env bash
# Records what a release does: record.sh FOLDER_OF_ITS_PROGRAMS FIXTURES.
# FIXTURES holds sources/, which must verify, and wrong/. The rest is written here, once.
set -euo pipefail
PATH=$(realpath "$1"):$PATH
cd "$2"
mkdir certificates dumps

for source in sources/*; do
    name=${source#*/}
    silk build "$source" -o "certificates/${name/./_}.bin" >/dev/null
done
silk unroll sources/iterate.silk --at 3 -o certificates/iterate_at_3.bin >/dev/null
silk dump certificates/iterate_silk.bin -o dumps/iterate_silk.txt >/dev/null
silk archive --dir archive add --quiet certificates
rm -rf archive/.incoming
head -c 100 certificates/iterate_silk.bin >wrong/cut_short.bin
address=$(silk-verify --json certificates/iterate_silk.bin | jq -r .certificate)
statement=$(silk-verify --json certificates/iterate_silk.bin | jq -r .statement)
echo "import $address
lemma again(n) : P(a), forall x. P(x) -> P(f(x)) |- P(iter(n, a)) by link iterate(n)" >by_address.silk

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -R . "$scratch"

# One line for a command: its words, its exit status, and the objects that --json printed.
record() {
    local status=0 output
    output=$(cd "$scratch" && "$@" 2>/dev/null </dev/null | tr -d '\0'; exit "${PIPESTATUS[0]}") || status=$?
    [[ " $* " == *" --json "* ]] || output=
    jq -cs --arg command "$*" --argjson status $status '{$command, $status, objects: .}' <<<"$output"
}

{
    record silk-verify --json certificates
    record silk check --json certificates
    record silk check --json --jobs 1 sources
    record silk check --json wrong
    record silk check --json missing.silk
    record silk-verify --json wrong/cut_short.bin
    record silk-verify --json --paper certificates
    record silk-verify --json --expect "$statement" certificates/iterate_silk.bin certificates/adder_silk.bin
    record silk-verify --json --max-work 10 certificates/iterate_silk.bin
    record silk-verify --quiet -j 2 --max-memory 1G certificates
    record silk-verify --no-such-flag
    for file in sources/* certificates/iterate_silk.bin; do record silk statement --json "$file"; done
    record silk build --json sources/iterate.silk --output built.bin
    record silk check --json --archive archive by_address.silk
    for format in silk:iterate.silk lks:iterate.lks sc-tptp:symbols.p tptp:symbols.p; do
        record silk check --json --from "${format%:*}" "sources/${format#*:}"
    done
    record silk check -q --from cert --assume-axioms certificates/iterate_silk.bin
    record silk check --max-depth 2 sources/iterate.silk
    record silk check --budget 1 sources/pigeonhole.silk
    record silk unroll sources/iterate.silk --at 5 -o five.bin
    record silk statement --json five.bin
    record silk unroll sources/iterate.silk --at 1000 --max-inferences 10 -o large.bin
    record silk unroll sources/iterate.silk --at 1,2 -o two.bin
    for form in derivation normal schema lkie formula; do record silk show sources/iterate.silk --as $form; done
    for format in silk lkie coq latex html; do record silk export sources/iterate.silk --to $format -o "out.$format"; done
    record silk export sources/iterate.silk --at 2 --to sc-tptp -o out.p
    record silk export sources/iterate.silk --to latex --fragment
    record silk export sources/iterate.silk --to coq --max-output 10
    record silk view sources/iterate.silk --no-open -o page.html
    record silk assemble dumps/iterate_silk.txt -o assembled.bin
    record silk-verify --json assembled.bin
    record silk dump certificates/iterate_silk.bin
    record silk archive --dir archive list --json
    record silk archive --dir archive list --json --statement "${statement:0:8}"
    record silk archive --dir archive verify --json
    record silk archive --dir archive get "${address:0:8}" -o got.bin
    record silk-verify --json got.bin
    record silk archive --dir archive add --json certificates/iterate_silk.bin five.bin
    record silk init
    record silk check proof.silk
    record silk completions bash
    record silk man
    record silk man pages
} >commands.jsonl

# One line for each help page: its command, and the flags that it lists.
subcommands() { "$@" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p' | grep -vx help || true; }
flags() {
    printf '%s\t%s\n' "$*" "$("$@" --help | grep -oE '^ +(-\w, )?--[a-z-]+' | tr -d , | xargs)"
    for subcommand in $(subcommands "$@"); do flags "$@" "$subcommand"; done
}
{
    flags silk-verify
    flags silk
} >flags.tsv
