#!/usr/bin/env bash
# What compare.sh and planted.sh share. They source it.

export LC_ALL=C
coq_folder=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

certificates_in() {
  find "$1" -maxdepth 1 \( -name '*.bin' -o -name '*.cert' \) -print0
}

# report VERIFIER FOLDER MAX_WORK: a line for each file, with its status and what it proves.
# A verifier that crashes leaves some out, which `compare_reports` notices.
report() {
  { certificates_in "$2" | xargs -0 -r "$1" --json --max-work "$3" -- || true; } |
    jq -r '[.file, .status, ([.statement, .certificate, .kind, .inferences, .extensions] | tojson)]
           | @tsv'
}

# reference_report FOLDER MAX_WORK
reference_report() {
  report "$coq_folder/_build/silk-reference" "$@"
}

# compare_reports FOLDER RUST_REPORT REFERENCE_REPORT MAX_DECLINED
# Returns 0 if they agree, 1 if they differ, 2 if too many were declined, and 3 if a report is
# missing or there was nothing to compare.
compare_reports() {
  awk -F '\t' -v name="$(basename "$1")" -v max_declined="$4" \
    -v files="$(certificates_in "$1" | tr -cd '\0' | wc -c)" '
    FILENAME == ARGV[1] { status[$1] = $2; proof[$1] = $3; next }
    !($1 in status) || $2 > 2 || status[$1] > 2 { next }
    { seen++ }
    $2 == status[$1] && $3 == proof[$1] { both[$2]++; next }
    ($2 == 2) != (status[$1] == 2) {
      alone[$2 == 2]++
      declined = declined "  declined: " $1 "\n"
      next
    }
    ++differ <= 5 {
      printf "%s\n  silk-verify     %s %s\n", $1, status[$1], proof[$1]
      printf "  silk-reference  %s %s\n", $2, $3
    }
    END {
      printf "%s: %d files. Both verify %d, reject %d, decline %d. ", name, files, both[0], both[1], both[2]
      printf "Only silk-verify declines %d, only silk-reference %d. ", alone[0], alone[1]
      printf "They differ on %d, and %d lack a report.\n", differ, files - seen
      if (differ > 0) exit 1
      if (seen != files || both[0] + both[1] == 0) exit 3
      if (alone[0] + alone[1] + both[2] > max_declined) { printf "%s", declined; exit 2 }
    }' "$2" "$3"
}
