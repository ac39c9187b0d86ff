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

# R allows no such files at the top of a package.
sed 's|"src/rust/|"|g' Cargo.toml >"$package/src/rust/Cargo.toml"
mv "$package/Cargo.lock" "$package/src/rust"
rm "$package/Cargo.toml"
# The tarball has no docs/ or LICENSE.md to link to.
sed -E -e '/^!\[/,/^$/d' -e 's/\[([^]]*)\]\(LICENSE.md\)/\1/g' \
  -e 's/\[([^]]*)\]\((docs[^)#]*)[^)]*\)/\1 (`\2` in the repository)/g' \
  README.md >"$package/README.md"

cargo vendor --locked --quiet --versioned-dirs "$work/vendor" >/dev/null
Rscript tools/release/list-crates.R "$work/vendor" >"$package/inst/AUTHORS"
# Cargo reads `directory` from the parent of this file's folder.
cat >"$work/vendor/config.toml" <<'TOML'
source.crates-io.replace-with = "vendored"
source.vendored.directory = "vendor"
net.offline = true
TOML
# xz would halve the size, but GNU tar can't read it without an xz command.
tar -C "$work" --sort=name --owner=0 --group=0 -cf - vendor |
  gzip -9 >"$package/src/rust/vendor.tar.gz"

cd "$destination"
R CMD build "$package"
