#!/bin/sh
# Installs R if it is missing, then the package, and shows what it is for.
set -eu
cd "$(dirname "$0")/.."
tools/setup/debian.sh
tools/setup/install.sh
Rscript tools/demo/demo.R
