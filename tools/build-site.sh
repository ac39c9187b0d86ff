#!/bin/sh
# Builds the web manual in target/site, and checks its internal links.
set -eu
cd "$(dirname "$0")/.."
tools/setup/list-suggests.sh | xargs tools/setup/debian.sh pandoc r-cran-pkgdown r-cran-xml2
tools/setup/install.sh target/library
export LC_ALL=C.UTF-8
R_LIBS="$(pwd)/target/library" Rscript tools/site/build-site.R "$(pwd)/target/site"
Rscript tools/site/check-links.R target/site
