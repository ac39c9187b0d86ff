#!/bin/sh
# Runs R CMD check --as-cran on a tarball, in the current folder, without the
# checks that need the network or LaTeX. The check needs Debian's devscripts and
# qpdf. It fails on any note but those that $ALLOWED_NOTES matches.
#
# Usage: tools/release/check-tarball.sh tarball [options of R CMD check]
set -eu
tools=$(cd "$(dirname "$0")" && pwd)
# From an ASCII locale, R CMD check would ask for en_US.UTF-8, which may be absent.
export LC_ALL=C.UTF-8

printf 'options(repos = "file://%s/repository")\n' "$(pwd)" >profile
mkdir -p repository/src/contrib
touch repository/src/contrib/PACKAGES
R_PROFILE_USER="$(pwd)/profile" _R_CHECK_TESTS_NLINES_=0 \
  _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
  R CMD check --as-cran --no-manual "$@"

cd unbiasedsample.Rcheck
[ ! -d unbiasedsample ] || "$tools/check-kernels.sh" unbiasedsample/libs/unbiasedsample.so
[ ! -d tests ] || sed -n '/^\[ FAIL/,$p' tests/testthat.Rout

# The first check always names the maintainer, and may say nothing else.
complaints=$(awk -v allowed="${ALLOWED_NOTES:-^$}" '
  /^\* / { incoming = /CRAN incoming/; if (incoming) next }
  incoming && NF && !/^Maintainer:/
  /^\* .*(NOTE|WARNING|ERROR)$/ && $0 !~ allowed
  /^ *(NOTE|WARNING|ERROR)$/' 00check.log)
if [ -n "$complaints" ]; then
  printf 'R CMD check complained:\n%s\n' "$complaints" >&2
  exit 1
fi
