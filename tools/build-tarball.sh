#!/bin/sh
# Builds the release tarball, with its crates inside, in the folder given or
# else in the checkout. It packs the files that git tracks.
set -eu
destination=$(cd "${1:-$(dirname "$0")/..}" && pwd)
cd "$(dirname "$0")/.."
tools/setup/list-suggests.sh | xargs tools/setup/debian.sh pandoc

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
package="$work/unbiasedsample"
mkdir "$package"
git ls-files -z | tar --null -T - -cf - | tar -C "$package" -xf -
(cd "$package" && sh .prepare)

cd "$destination"
R CMD build "$package"
