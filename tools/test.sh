#!/bin/sh
# Installs what the tests need, and runs them all: Rust's, and then R's on a
# copy of the package in target/library.
set -eu
cd "$(dirname "$0")/.."

tools/setup/list-suggests.sh | xargs tools/setup/need.sh

cargo test --locked --package unbiasedsample-core

tools/setup/install.sh target/library
UNBIASEDSAMPLE_REQUIRE_SUGGESTS=true R_LIBS="$(pwd)/target/library${R_LIBS:+:$R_LIBS}" Rscript -e '
  testthat::test_local(load_package = "installed", reporter = "check")'
