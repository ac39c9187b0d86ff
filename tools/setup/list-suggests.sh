#!/bin/sh
# Prints DESCRIPTION's Suggests as need.sh and debian.sh take them, as in
# r-cran-Matrix. It can't use R, which may be yet to install.
set -eu

# Packages of priority "base" come with R, and have no Debian package.
with_r='compiler|datasets|graphics|grDevices|grid|methods|parallel|splines'
with_r="$with_r|stats|stats4|tcltk|tools|utils"

awk '/^[^ \t]/ { inside = sub(/^Suggests:/, "") } inside' \
  "$(dirname "$0")/../../DESCRIPTION" |
  tr -d ' \t\n' | tr , '\n' | sed 's/(.*//' |
  grep -Evx "$with_r|" | sed 's/^/r-cran-/'
