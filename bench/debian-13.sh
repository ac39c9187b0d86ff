#!/bin/sh
# Times the bulk rows with R 4.5 and Rust 1.85, and saves them in the file given.
# It must run as root. The build is kept in target/debian-13.
set -eu
cd "$(dirname "$0")/.."

# The root has none of the machine's cargo settings, so it is handed the crates.
work=target/debian-13
mkdir -p "$work/library" "$work/cargo"
cargo vendor --locked --quiet "$work/vendor" >/dev/null
cat >"$work/cargo/config.toml" <<TOML
source.crates-io.replace-with = "vendored"
source.vendored.directory = "/here/$work/vendor"
TOML

tools/in-debian.sh 13 CARGO_HOME="/here/$work/cargo" \
  CARGO_TARGET_DIR="/here/$work/build" tools/setup/install.sh "$work/library"
tools/in-debian.sh 13 --with r-cran-dqrng R_LIBS="/here/$work/library" Rscript -e '
  source("bench/load.R")
  software <- describe_software("dqrng")
  results <- run_cases(unweighted_cases, rounds = 5L)
  saveRDS(list(software = software, results = results), commandArgs(TRUE))
' "$work/results.rds"
cp "$work/results.rds" "$1"
