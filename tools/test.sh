#!/bin/sh
# Installs what the tests need, and runs them all: Rust's, and then R's on a
# copy of the package in target/library.
set -eu
cd "$(dirname "$0")/.."

tools/setup/list-suggests.sh | xargs tools/setup/debian.sh

cargo test --locked --package unbiasedsample-core

tools/setup/install.sh target/library
R_LIBS="$(pwd)/target/library" Rscript -e '
  testthat::test_local(load_package = "installed", reporter = "check")'
