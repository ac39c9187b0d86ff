#!/bin/sh
# Tests keyed samples on PostgreSQL, DuckDB and Spark, with a copy of the package
# in target/library. It installs what is missing, and stops what it starts. An
# engine that does not start is a failure.
set -eu
cd "$(dirname "$0")/.."

tools/setup/debian.sh r-cran-bit64 r-cran-testthat r-cran-withr
tools/setup/install.sh target/library
tools/with-engines.sh Rscript -e '
  testthat::test_dir(
    "tests/engines", reporter = "check",
    package = "unbiasedsample", load_package = "installed"
  )'
