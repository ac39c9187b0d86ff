#!/bin/sh
# Installs this checkout, or a tarball, in the library given or in R's default one.
#
# Usage: tools/setup/install.sh [library [tarball]]
set -eu
cd "$(dirname "$0")/../.."

# A user who can't write to the site library gets a personal one.
library=${1:-$(Rscript -e '
  library <- .libPaths()[1]
  if (file.access(library, 2) != 0) library <- Sys.getenv("R_LIBS_USER")
  cat(path.expand(library))')}
mkdir -p "$library"
CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$(pwd)/target} \
  R CMD INSTALL --preclean --clean --library="$library" "${2:-.}"
