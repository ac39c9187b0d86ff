#!/bin/sh
# Prints the folder of an environment that holds these packages of conda-forge.
# It is made on first use, and kept in the user's cache folder. This needs
# micromamba. With --no-deps, it holds those packages alone.
#
# Usage: tools/setup/conda.sh [--no-deps] package[=version]...
set -eu

fail() {
  echo "$0: $1" >&2
  exit 1
}

[ $# -gt 0 ] || fail "name a package"
cache=${XDG_CACHE_HOME:-$HOME/.cache}/unbiasedsample
folder=$cache/conda-$(printf '%s\n' "$@" | LC_ALL=C sort | sha256sum | cut -c 1-12)
mkdir -p "$cache"
exec 9>"$folder.lock"
flock 9

# An environment can't be moved, so a file that is written last marks it whole.
if [ ! -f "$folder/packages" ]; then
  command -v micromamba >/dev/null ||
    fail "install micromamba, which fetches these from conda-forge: $*"
  echo "Installing in $folder: $*" >&2
  rm -rf "$folder"
  micromamba create --yes --quiet --prefix "$folder" \
    --override-channels --channel conda-forge "$@" >&2 </dev/null
  printf '%s\n' "$@" >"$folder/packages"
fi
echo "$folder"
