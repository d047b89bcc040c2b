#!/usr/bin/env bash
# Runs silk-verify and silk-reference on the .bin and .cert files of a folder.
#
# They must agree on the verdict and, for a proof, on its statement hash, address, kind, number of
# inferences and extensions. A file that either declines shows nothing, so there may be no more
# than MAX_DECLINED of those.
#
# Exit status: 0 they agree, 1 they differ, 2 too many were declined, 3 there is no comparison.
set -euo pipefail
# shellcheck source=spec/coq/compare/common.sh
source "$(dirname "$0")/common.sh"

if [ $# -lt 2 ] || [ $# -gt 4 ] || [ ! -d "$2" ]; then
  echo "Usage: $0 SILK_VERIFY FOLDER [MAX_DECLINED [MAX_WORK]]" >&2
  exit 3
fi
rust=$1 folder=$2 max_declined=${3:-0} max_work=${4:-1000000000}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

report "$rust" "$folder" "$max_work" >"$scratch/rust" &
reference_report "$folder" "$max_work" >"$scratch/reference" || exit 3
wait $! || exit 3
compare_reports "$folder" "$scratch/rust" "$scratch/reference" "$max_declined"
