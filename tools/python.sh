#!/bin/sh
# Runs Python with the packages that tools/setup/NAME-requirements.txt pins, which it
# installs in .venv if they are missing. NAME is "peer" unless it is given.
#
# Usage: tools/python.sh [--with NAME] arguments...
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
name=peer
if [ "${1:-}" = --with ]; then
  name=$2
  shift 2
fi
[ -d "$root/.venv" ] || python3 -m venv "$root/.venv"
"$root/.venv/bin/pip" install --quiet -r "$root/tools/setup/$name-requirements.txt" >&2
exec "$root/.venv/bin/python" "$@"
