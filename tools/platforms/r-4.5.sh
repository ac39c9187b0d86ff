#!/bin/sh
# Installs a tarball with Debian 13's R and Rust, which is the oldest Rust that
# builds it. Then it checks the kernels and the pinned draws.
set -eu
mkdir library
# shellcheck disable=SC2016
"$(dirname "$0")/../in-debian.sh" 13 \
  --with 'r-cran-bit64 r-cran-callr r-cran-testthat r-cran-withr' \
  R_LIBS=/here/library NOT_CRAN=true sh -euc '
    R CMD INSTALL --library=library "$1"
    /checkout/tools/release/check-kernels.sh library/unbiasedsample/libs/unbiasedsample.so
    tar -xzf "$1"
    Rscript -e "testthat::test_local(\"unbiasedsample\", filter = \"released\",
      load_package = \"installed\", reporter = \"check\")"' sh "$1"
