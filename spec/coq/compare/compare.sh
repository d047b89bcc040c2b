#!/usr/bin/env bash
# Runs silk-verify and silk-reference on the .cert files of a folder, and compares their reports.
#
# They must agree on the verdict and, for a proof, on its statement hash, address, kind, number of
# inferences and extensions. Where only one declines there is nothing to compare, so that may
# happen to no more than MAX_DECLINED files.
#
# Exit status: 0 they agree, 1 they differ, 2 too many were declined, 3 the comparison failed.
set -euo pipefail
export LC_ALL=C
trap 'exit 3' ERR

if [ $# -lt 2 ] || [ $# -gt 3 ]; then
  echo "Usage: $0 SILK_VERIFY FOLDER [MAX_DECLINED]" >&2
  exit 3
fi
rust=$1 folder=${2%/} max_declined=${3:-0}
reference=$(dirname "$0")/../_build/silk-reference
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
find "$folder" -maxdepth 1 -name '*.cert' -print0 >"$scratch/files"

# One line for each file. A verifier that crashes leaves some out, and that is a difference.
report() {
  { xargs -0 -r "$@" --json -- <"$scratch/files" || true; } |
    jq -r '[.file, .status, ([.statement, .certificate, .kind, .inferences, .extensions] | tojson)]
           | @tsv'
}
report "$rust" >"$scratch/rust" &
report "$reference" >"$scratch/reference"
wait $!

status=0
awk -F '\t' -v name="$(basename "$folder")" -v max_declined="$max_declined" \
  -v files="$(tr -cd '\0' <"$scratch/files" | wc -c)" '
  FILENAME ~ /rust$/ { status[$1] = $2; proof[$1] = $3; next }
  !($1 in status) { next }
  { seen++ }
  $2 < 3 && $2 == status[$1] && $3 == proof[$1] { agreed[$2]++; next }
  $2 == 2 && status[$1] < 2 { by_reference++; declined = declined "  declined: " $1 "\n"; next }
  status[$1] == 2 && $2 < 2 { by_rust++; declined = declined "  declined: " $1 "\n"; next }
  ++differ <= 5 {
    printf "%s\n  silk-verify     %s %s\n  silk-reference  %s %s\n", $1, status[$1], proof[$1], $2, $3
  }
  END {
    printf "%s: %d files. Both verify %d, reject %d, decline %d. ", name, files, agreed[0], agreed[1], agreed[2]
    printf "Only silk-verify declines %d, only silk-reference %d. ", by_rust, by_reference
    printf "They differ on %d, and %d lack a report.\n", differ, files - seen
    if (files == 0) exit 3
    if (differ > 0 || seen != files) exit 1
    if (by_rust + by_reference > max_declined) { printf "%s", declined; exit 2 }
  }' "$scratch/rust" "$scratch/reference" || status=$?
exit "$status"
