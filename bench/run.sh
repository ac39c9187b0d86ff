#!/bin/sh
# Runs the benchmark, which takes about fifteen minutes and needs Linux and a
# quiet machine. It rewrites the figures of docs/performance.md, and
# docs/speed.png. With names of the parts in bench/main.R, it only prints those.
set -eu
cd "$(dirname "$0")/.."
tools/setup/debian.sh python3-venv r-cran-callr r-cran-data.table r-cran-dplyr \
  r-cran-dqrng r-cran-openssl r-cran-sampling r-cran-vegan r-cran-withr \
  r-bioc-scuttle
tools/setup/install.sh target/library
R_LIBS="$(pwd)/target/library${R_LIBS:+:$R_LIBS}" Rscript bench/main.R "$@"
