#!/bin/sh
# Checks a tarball with the newest R, Rust and packages that Debian has: in full,
# then as CRAN would with none of the suggested packages, and last on PostgreSQL.
set -eu
tools=$(dirname "$0")/..
in_newest() {
  "$tools/in-debian.sh" newest \
    --with "devscripts pandoc qpdf $("$tools/setup/list-suggests.sh" | xargs)" "$@"
}

in_newest NOT_CRAN=true UNBIASEDSAMPLE_TORTURE=true /checkout/tools/release/check-tarball.sh "$1"

mkdir library
mv unbiasedsample.Rcheck/unbiasedsample library
mv unbiasedsample.Rcheck/00install.out .
in_newest _R_CHECK_DEPENDS_ONLY_=true /checkout/tools/release/check-tarball.sh "$1" \
  --library=library --install=check:00install.out --no-vignettes

cp -R "$tools/../tests" .
in_newest ENGINES=postgresql R_LIBS=/here/library /checkout/tools/with-engines.sh Rscript -e '
  testthat::test_dir(
    "/here/tests/engines", reporter = "check",
    package = "unbiasedsample", load_package = "installed"
  )'
