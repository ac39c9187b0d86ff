#!/bin/sh
# Builds the tests of a tarball's core for 64-bit ARM, and runs them under QEMU.
set -eu
tar -xzf "$1" --strip-components=1
cd src/rust
tar -xzf vendor.tar.gz

"$(dirname "$0")/../in-debian.sh" 13 \
  --with 'gcc-aarch64-linux-gnu libc6-dev-arm64-cross libstd-rust-dev:arm64 qemu-user' \
  env CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
  CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64 \
  cargo test --config vendor/config.toml --locked \
  --package unbiasedsample-core --target aarch64-unknown-linux-gnu
