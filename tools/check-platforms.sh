#!/bin/sh
# Builds the release tarball, and checks it on the platforms named, or else on
# all. Each has its script in tools/platforms/, which gets the tarball's name in
# a folder of its own. The tarball holds its crates, so cargo needs no network.
#
# Usage: tools/check-platforms.sh [newest] [r-4.5] [macos] [arm] [windows]
set -eu
tools=$(cd "$(dirname "$0")" && pwd)
[ $# -gt 0 ] || set -- newest r-4.5 macos arm windows

for platform; do
  if [ ! -f "$tools/platforms/$platform.sh" ]; then
    echo "$0: there is no script for '$platform' in tools/platforms/" >&2
    exit 1
  fi
done

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"$tools/build-tarball.sh" "$work"

failed=
for platform; do
  echo "== Checking $platform"
  cd "$(mktemp -d -p "$work")"
  cp ../unbiasedsample_*.tar.gz .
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
