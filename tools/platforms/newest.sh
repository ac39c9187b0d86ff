#!/bin/sh
# Checks a tarball with the newest R, Rust and packages that Debian has: first
# with R CMD check, and then on PostgreSQL with the copy that the check installed.
set -eu
tools=$(dirname "$0")/..
in_newest() {
  "$tools/release/in-newest.sh" "$@"
}

in_newest NOT_CRAN=true UNBIASEDSAMPLE_TORTURE=true UNBIASEDSAMPLE_REQUIRE_SUGGESTS=true \
  /checkout/tools/release/check-tarball.sh "$1"

mkdir library
mv unbiasedsample.Rcheck/unbiasedsample library
cp -R "$tools/../tests" .
in_newest ENGINES=postgresql R_LIBS=/here/library /checkout/tools/with-engines.sh Rscript -e '
  testthat::test_dir(
    "/here/tests/engines", reporter = "check",
    package = "unbiasedsample", load_package = "installed"
  )'
