#!/bin/sh
# Writes man/ and NAMESPACE from the roxygen comments in R/. With --check, it
# changes nothing, and fails if they are stale.
set -eu
cd "$(dirname "$0")/.."
tools/setup/need.sh r-cran-roxygen2

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -R DESCRIPTION R "$work"
Rscript -e '
  options(warn = 2)
  suppressMessages(roxygen2::roxygenise(commandArgs(TRUE), load_code = "source"))
' "$work"

if [ "${1:-}" = --check ]; then
  if ! diff -ru man "$work/man" || ! diff -u NAMESPACE "$work/NAMESPACE"; then
    echo "The help is stale: run tools/document.sh." >&2
    exit 1
  fi
else
  rm -rf man
  cp -R "$work/man" "$work/NAMESPACE" .
fi
