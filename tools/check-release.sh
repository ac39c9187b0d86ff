#!/bin/sh
# Checks the release tarball, and installs the package in each way that the docs
# offer: outside the checkout, and into an empty library. The tarball is built
# here unless $UNBIASEDSAMPLE_TARBALL is the absolute path of one.
set -eu
cd "$(dirname "$0")/.."
checkout=$(pwd)
tools/setup/debian.sh devscripts git libarchive-tools qpdf r-cran-remotes

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
[ -n "${UNBIASEDSAMPLE_TARBALL:-}" ] || tools/build-tarball.sh "$work"
tarball=${UNBIASEDSAMPLE_TARBALL:-$(ls "$work"/unbiasedsample_*.tar.gz)}
cd "$work"

fail() {
  echo "Release check failed: $1" >&2
  exit 1
}

works_from() {
  Rscript -e '
    library(unbiasedsample, lib.loc = commandArgs(TRUE), warn.conflicts = FALSE)
    set.seed(1)
    stopifnot(identical(sample(1e6, 3), c(278407L, 390201L, 600681L)))' "$1"
}

echo "== The tarball is $(wc -c <"$tarball") bytes"
[ "$(wc -c <"$tarball")" -lt 5000000 ] || fail "the tarball is over 5 MB"

# A stock Mac has no xz command, so nothing from here on has one.
mkdir commands
echo "$PATH" | tr : '\n' | while read -r folder; do
  # The first command of a name wins, and ln complains of the others.
  ln -s "$folder"/* commands 2>/dev/null || true
done
rm -f commands/*xz* commands/*lzma*
export PATH="$work/commands"

mkdir bsd home cargo-home
ln -s "$(command -v bsdtar)" bsd/tar
installs_offline() {
  library=$(mktemp -d -p "$work")
  env -u CARGO_TARGET_DIR RUSTUP_HOME="${RUSTUP_HOME:-$HOME/.rustup}" \
    PATH="$work/bsd:$PATH" TAR="$work/bsd/tar" \
    HOME="$work/home" CARGO_HOME="$work/cargo-home" CARGO_NET_OFFLINE=true \
    R CMD INSTALL --library="$library" "$1"
  works_from "$library"
  [ -z "$(find home cargo-home -mindepth 1)" ] || fail "it wrote in the home"
}

echo "== It installs offline, with BSD tar and an empty home and cargo home"
installs_offline "$tarball"

echo "== So does a tarball that is built from a clone, as R-universe builds one"
git clone --quiet "$checkout" universe/clone
(cd universe/clone && sh .prepare && cd .. && R CMD build --no-manual clone)
tar -tzf universe/*.tar.gz | grep -qx unbiasedsample/inst/AUTHORS || fail "it has no AUTHORS"
installs_offline universe/*.tar.gz

echo "== remotes installs the last commit, with its vignettes"
mkdir from-git
Rscript -e '
  remotes::install_git(commandArgs(TRUE), git = "external", lib = "from-git",
                       build_vignettes = TRUE, upgrade = "never", force = TRUE)
  stopifnot(inherits(vignette("bias", lib.loc = "from-git"), "vignette"))
' "file://$checkout"
works_from from-git

echo "== install.packages() installs a copy of the source, with a target set"
git clone --quiet "$checkout" source
mkdir from-source
CARGO_BUILD_TARGET=$(rustc -vV | sed -n 's/^host: //p') \
  Rscript -e 'install.packages("source", "from-source", NULL, type = "source")'
works_from from-source

echo "== The right Rust and target are found, or the user gets advice"
"$checkout/tools/release/check-targets.sh"

# tools/test.sh runs the tests on this R. Before R 4.5, the size gets a note.
echo "== R CMD check --as-cran, without the tests"
ALLOWED_NOTES='installed package size' "$checkout/tools/release/check-tarball.sh" "$tarball" --no-tests
