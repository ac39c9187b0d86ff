#!/bin/sh
# Compiles a tarball's Rust library for Apple's ARM, with warnings denied. Nothing
# links or runs it.
set -eu
target=aarch64-apple-darwin
rustup target add "$target"
# The tarball has no clippy.toml.
CLIPPY_CONF_DIR=$(cd "$(dirname "$0")/../.." && pwd)
export CLIPPY_CONF_DIR
tar -xzf "$1" --strip-components=1
cd src/rust
tar -xzf vendor.tar.gz
cargo clippy --config vendor/config.toml --locked --workspace --target "$target" \
  -- -D warnings
