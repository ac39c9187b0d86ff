#!/bin/sh
# Runs a tour of the compiled routines under valgrind, and every export under
# gctorture(), on the package that tools/test.sh installs.
set -eu
cd "$(dirname "$0")/.."
tools/setup/debian.sh valgrind
R_LIBS="$(pwd)/target/library" R --no-echo --vanilla \
  -d "valgrind --quiet --error-exitcode=1 --leak-check=full --show-leak-kinds=definite --errors-for-leak-kinds=definite" \
  <<'R'
source("tests/testthat/clients/tour.R")
source("tests/testthat/helper-clients.R")
results <- tour()
for (kind in c("Mersenne-Twister", "L'Ecuyer-CMRG", "Knuth-TAOCP-2002")) {
  set.seed(1, kind)
  weights <- list(1:3 / 7, c(0, 5e-324), rep(1e308, 2000), c(1, NA))
  results <- c(
    results, lapply(2^(0:54) - 1, header_below), lapply(weights, header_pick, 9)
  )
}
invisible(gc())
cat(length(results), "calls ran under valgrind\n")
R

UNBIASEDSAMPLE_TORTURE=true R_LIBS="$(pwd)/target/library" Rscript -e '
  testthat::test_local(
    filter = "protection", load_package = "installed", reporter = "check")'
