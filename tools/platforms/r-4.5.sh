#!/bin/sh
# Checks a tarball, R tests and all, with Debian 13's R and Rust.
set -eu
"$(dirname "$0")/../debian-13.sh" --with 'devscripts pandoc qpdf' \
  UNBIASEDSAMPLE_TORTURE=true /checkout/tools/check-tarball.sh "$1"
