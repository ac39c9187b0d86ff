#!/bin/sh
# Runs a command with the newest R and Rust, and with all that R CMD check needs.
#
# Usage: tools/release/in-newest.sh command...
set -eu
tools=$(dirname "$0")/..
exec "$tools/in-debian.sh" newest \
  --with "devscripts pandoc qpdf $("$tools/setup/list-suggests.sh" | xargs)" "$@"
