#!/bin/sh
# Stops an installation early, with advice, if Rust is missing or too old, or
# lacks the target given as the argument. Run from the package's root.

. tools/build/find-rust.sh
target=${1:-}
needed=$(cat Cargo.toml src/rust/Cargo.toml 2>/dev/null |
  sed -n 's/^rust-version = "\(.*\)"/\1/p')

refuse() {
  cat >&2 <<MESSAGE
unbiasedsample needs Rust $needed or later, but $1.
Install Rust with rustup (https://rustup.rs), or upgrade it with "rustup update",
and then install this package again.
MESSAGE
  exit 1
}

cargo_version=$(cargo --version 2>/dev/null) || refuse "cargo was not found"
rustc_version=$(rustc --version 2>/dev/null) || refuse "rustc was not found"

for found in "$cargo_version" "$rustc_version"; do
  echo "$found" | awk -v needed="$needed" '{
    split($2, have, "."); split(needed, want, ".")
    exit !(have[1] * 1000 + have[2] >= want[1] * 1000 + want[2])
  }' || refuse "this is $found"
  echo "using $found"
done

[ -n "$target" ] || exit 0
# rustc names this folder whether or not the target is installed. rustup can't
# be asked, since not every Rust comes from it.
libraries=$(rustc --print target-libdir --target "$target" | tr '\134' / | tr -d '\r')
set -- "$libraries"/libstd-*.rlib
if [ ! -f "$1" ]; then
  cat >&2 <<MESSAGE
unbiasedsample needs the Rust target $target for this build of R,
but it is not installed. Run "rustup target add $target",
and then install this package again.
MESSAGE
  exit 1
fi
echo "using the Rust target $target"
