#!/bin/sh
# Checks the release tarball on the platforms named, or else on all. Each has its
# script in tools/platforms/, which gets the tarball's name in a folder of its
# own. The tarball holds its crates, so cargo needs no network. It is built here
# unless $UNBIASEDSAMPLE_TARBALL is the absolute path of one.
#
# Usage: tools/check-platforms.sh [platform ...]
set -eu
tools=$(cd "$(dirname "$0")" && pwd)
# shellcheck disable=SC2046
[ $# -gt 0 ] || set -- $(basename -s .sh "$tools"/platforms/*.sh)

for platform; do
  if [ ! -f "$tools/platforms/$platform.sh" ]; then
    echo "$0: there is no script for '$platform' in tools/platforms/" >&2
    exit 1
  fi
done

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
[ -n "${UNBIASEDSAMPLE_TARBALL:-}" ] || "$tools/build-tarball.sh" "$work"
tarball=${UNBIASEDSAMPLE_TARBALL:-$(ls "$work"/unbiasedsample_*.tar.gz)}

failed=
for platform; do
  echo "== Checking $platform"
  cd "$(mktemp -d -p "$work")"
  cp "$tarball" .
  start=$(date +%s)
  if "$tools/platforms/$platform.sh" ./*.tar.gz; then
    echo "== $platform passed in $(($(date +%s) - start)) s"
  else
    failed="$failed $platform"
  fi
done
if [ -n "$failed" ]; then
  echo "== Failed:$failed" >&2
  exit 1
fi
