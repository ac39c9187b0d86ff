#!/bin/sh
# Runs rustfmt, clippy, rustdoc and lintr, and fails on any warning.
set -eu
cd "$(dirname "$0")/.."

cargo fmt --all --check
# The bindings need R to build, and the tests' helpers need the suggested packages.
tools/setup/list-suggests.sh | xargs tools/setup/need.sh r-cran-lintr
cargo clippy --locked --workspace --all-targets -- -D warnings
RUSTDOCFLAGS='-D warnings' \
  cargo doc --locked --workspace --no-deps --document-private-items

# lintr looks names up in the installed package. The tests reuse what is compiled.
tools/setup/install.sh target/library
NOT_CRAN=true R_LIBS="$(pwd)/target/library${R_LIBS:+:$R_LIBS}" Rscript -e '
  library(unbiasedsample, warn.conflicts = FALSE)
  # These files share their definitions with their neighbors.
  helpers <- dir("tests", "^helper", full.names = TRUE, recursive = TRUE)
  source("bench/load.R")
  for (file in helpers) source(file, chdir = TRUE)
  lints <- c(lintr::lint_package(), lintr::lint_dir("bench"), lintr::lint_dir("tools"))
  for (lint in lints) print(lint)
  quit(status = length(lints) > 0)'
