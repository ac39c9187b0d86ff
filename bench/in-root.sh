#!/bin/sh
# Installs the checkout in a root of tools/in-debian.sh, and runs bench/main.R
# there with the other arguments. The build is kept in target/bench.
#
# Usage: bench/in-root.sh ROOT 'Debian packages' part...
set -eu
cd "$(dirname "$0")/.."
root=$1 packages=$2
shift 2

# The root has none of the machine's cargo settings, so it is handed the crates.
work=target/bench/$root
mkdir -p "$work/library" "$work/cargo"
cargo vendor --locked --quiet "$work/vendor" >/dev/null
cat >"$work/cargo/config.toml" <<TOML
source.crates-io.replace-with = "vendored"
source.vendored.directory = "/here/$work/vendor"
TOML

tools/in-debian.sh "$root" CARGO_HOME="/here/$work/cargo" \
  CARGO_TARGET_DIR="/here/$work/build" tools/setup/install.sh "$work/library"
tools/in-debian.sh "$root" --with "r-cran-callr r-cran-dqrng r-cran-withr $packages" \
  R_LIBS="/here/$work/library:/here/$work/peers" Rscript bench/main.R "$@"
