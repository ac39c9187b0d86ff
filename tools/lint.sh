#!/bin/sh
# Runs rustfmt, clippy and lintr. lintr reads the package in target/library,
# which tools/test.sh installs.
set -eu
cd "$(dirname "$0")/.."

tools/setup/debian.sh r-cran-lintr
cargo fmt --all --check
cargo clippy --locked --workspace --all-targets -- -D warnings
NOT_CRAN=true R_LIBS="$(pwd)/target/library" Rscript -e '
  library(unbiasedsample, warn.conflicts = FALSE)
  # These files share their definitions with their neighbors.
  helpers <- dir("tests", "^helper", full.names = TRUE, recursive = TRUE)
  source("bench/load.R")
  for (file in helpers) source(file, chdir = TRUE)
  lints <- c(lintr::lint_package(), lintr::lint_dir("bench"), lintr::lint_dir("tools"))
  for (lint in lints) print(lint)
  quit(status = length(lints) > 0)'
