#!/bin/sh
# Checks a tarball on the newest R as CRAN would with none of the suggested packages.
set -eu
"$(dirname "$0")/../release/in-newest.sh" _R_CHECK_DEPENDS_ONLY_=true \
  /checkout/tools/release/check-tarball.sh "$1" --no-vignettes
