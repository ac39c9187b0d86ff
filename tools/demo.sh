#!/bin/sh
# Installs R if it is missing, then the package with its vignettes, and shows what
# it is for.
set -eu
cd "$(dirname "$0")/.."
tools/setup/debian.sh pandoc r-cran-knitr r-cran-rmarkdown

# R CMD build would copy the build folders too.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/unbiasedsample"
tar --exclude=./.git --exclude=./.venv --exclude=./target -cf - . |
  tar -C "$work/unbiasedsample" -xf -
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$PWD/target}"
(cd "$work" && R CMD build unbiasedsample)
tools/setup/install.sh '' "$work"/*.tar.gz

Rscript tools/demo/demo.R
