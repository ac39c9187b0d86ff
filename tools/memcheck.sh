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
results <- tour()
invisible(gc())
cat(length(results), "calls ran under valgrind\n")
R

UNBIASEDSAMPLE_TORTURE=true R_LIBS="$(pwd)/target/library" Rscript -e '
  testthat::test_local(
    filter = "protection", load_package = "installed", reporter = "check")'
