#!/bin/sh
# Says which Rust will build the package, for the target given as the argument, or
# stops the installation early with advice. Run from the package's root.
set -eu

. tools/build/find-rust.sh
find_rust "${1:-}"
for tool in cargo rustc; do
  printf '%s\n' "using $("$tool" --version | tr -d '\r') at $(command -v "$tool")"
done
[ -z "${1:-}" ] || echo "using the Rust target $1"
