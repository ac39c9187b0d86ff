#!/bin/sh
# Prints the Debian packages that hold DESCRIPTION's Suggests. It can't use R,
# which may be yet to install.
set -eu

# Packages of priority "base" come with R, and have no Debian package.
with_r='compiler|datasets|graphics|grdevices|grid|methods|parallel|splines'
with_r="$with_r|stats|stats4|tcltk|tools|utils"

awk '/^[^ \t]/ { inside = sub(/^Suggests:/, "") } inside' \
  "$(dirname "$0")/../../DESCRIPTION" |
  tr -d ' \t\n' | tr ',[:upper:]' '\n[:lower:]' | sed 's/(.*//' |
  grep -Evx "$with_r|" | sed 's/^/r-cran-/'
