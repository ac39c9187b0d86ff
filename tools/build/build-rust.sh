#!/bin/sh
# Builds the Rust library as src/libunbiasedsample.a. Make runs this from src/,
# with a Rust target as the argument where the default one won't do.
# Set CARGO_TARGET_DIR to keep the compiled crates from one build to the next.
set -eu

cd ..
. tools/build/find-rust.sh
find_rust "${1:-}"
cd src
# Cargo's settings can name a target too, and move the library. So one is named.
target=${1:-$(rustc -vV | sed -n 's/^host: //p' | tr -d '\r')}
build="$(pwd)/rust/build"
trap 'rm -rf "$build"' EXIT
mkdir -p "$build"

# pkgload::load_all() sets this to the package that it is loading. Cargo gives each
# profile a folder of its own, so an installation never sees the quick one's objects.
if [ "${DEVTOOLS_LOAD:-}" = unbiasedsample ]; then
  profile=quick target_dir=${CARGO_TARGET_DIR:-$(pwd)/../target}
else
  profile=release target_dir=${CARGO_TARGET_DIR:-$build/target}
  export CARGO_BUILD_JOBS="${CARGO_BUILD_JOBS:-2}"
fi

# A release tarball has the workspace's manifest here, and a checkout at its top.
manifest=rust/Cargo.toml
[ -f "$manifest" ] || manifest=../Cargo.toml
set -- --profile "$profile" --locked --package unbiasedsample \
  --manifest-path "$manifest" --target-dir "$target_dir" --target "$target"

# A release tarball holds its crates, and needs neither the network nor the
# user's cargo home.
if [ -f rust/vendor.tar.gz ]; then
  tar -xzf rust/vendor.tar.gz -C rust/build
  export CARGO_HOME="$build/home"
  set -- "$@" --config rust/build/vendor/config.toml
fi

cargo build "$@"
cp "$target_dir/$target/$profile/libunbiasedsample.a" .
