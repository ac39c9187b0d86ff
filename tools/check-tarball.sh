#!/bin/sh
# Runs R CMD check --as-cran on a tarball, in the current folder, without the
# checks that need the network or LaTeX. That includes all the R tests. The
# check needs Debian's devscripts and qpdf.
set -eu
tools=$(cd "$(dirname "$0")" && pwd)
# From an ASCII locale, R CMD check would ask for en_US.UTF-8, which may be absent.
export LC_ALL=C.UTF-8

fail() {
  echo "R CMD check $1" >&2
  exit 1
}

printf 'options(repos = "file://%s/repository")\n' "$(pwd)" >profile
mkdir -p repository/src/contrib
touch repository/src/contrib/PACKAGES
R_PROFILE_USER="$(pwd)/profile" NOT_CRAN=true _R_CHECK_TESTS_NLINES_=0 \
  _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
  R CMD check --as-cran --no-manual "$1"

cd unbiasedsample.Rcheck
"$tools/check-kernels.sh" unbiasedsample/libs/unbiasedsample.so
grep '^\[ FAIL' tests/testthat.Rout | tail -n 1
! grep -E '^Status:.*(ERROR|WARNING)' 00check.log || fail "complained"
grep -q 'R code for possible problems.* OK$' 00check.log ||
  fail "found problems in the R code"
