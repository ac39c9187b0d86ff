#!/bin/sh
# Runs the tests of a tarball's core on 32-bit x86, where a `usize` can overflow.
set -eu
target=i686-unknown-linux-gnu
"$(dirname "$0")/../setup/debian.sh" gcc-i686-linux-gnu libc6-dev-i386-cross
rustup target add "$target"
tar -xzf "$1" --strip-components=1
cd src/rust
tar -xzf vendor.tar.gz

# Linked statically, the tests run on an x86-64 kernel with no 32-bit libraries.
CARGO_TARGET_I686_UNKNOWN_LINUX_GNU_LINKER=i686-linux-gnu-gcc \
  CARGO_TARGET_I686_UNKNOWN_LINUX_GNU_RUSTFLAGS='-C target-feature=+crt-static' \
  cargo test --config vendor/config.toml --locked \
  --package unbiasedsample-core --target "$target"
