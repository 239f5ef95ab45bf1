#!/usr/bin/env bash
# Prints the changelog's section for a tag such as v1.2.3, and fails unless the project's files have that version.
set -euo pipefail
cd "$(dirname "$0")/.."
source packaging/common.sh

[ "${1:-}" = "v$version" ] || fail "Cargo.toml asks for the tag v$version, not '${1:-}'"
grep -qxF "version: $version" CITATION.cff || fail "CITATION.cff does not have version $version"
notes=$(awk -v heading="## $version" '/^## / { is_inside = $0 == heading; next } is_inside' CHANGELOG.md)
[ -n "$notes" ] || fail "CHANGELOG.md has nothing under '## $version'"
echo "$notes"
