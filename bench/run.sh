#!/bin/sh
# Runs the benchmark, which takes 30 to 45 minutes and needs root, Linux and
# a quiet machine. It prints every figure, and rewrites the main ones in
# docs/performance.md and docs/speed.png. With names of the parts in
# bench/main.R, it only prints those, on the machine's own R and as any user.
set -eu
cd "$(dirname "$0")/.."
peers='r-bioc-scuttle r-cran-collapse r-cran-data.table r-cran-dplyr
  r-cran-bit64 r-cran-haven r-cran-openssl r-cran-rsample r-cran-sampling
  r-cran-boot r-cran-permute r-cran-survey r-cran-vegan r-cran-zoo'

# shellcheck disable=SC2086
tools/setup/debian.sh python3-venv r-cran-callr r-cran-dqrng r-cran-withr $peers
tools/setup/install.sh target/library
export R_LIBS="$PWD/target/library${R_LIBS:+:$R_LIBS}"
[ $# -eq 0 ] || exec Rscript bench/main.R "$@"

bench/in-root.sh newest "$peers" newest
bench/in-root.sh 13 '' oldest_rust
Rscript bench/main.R machine
Rscript bench/publish.R
