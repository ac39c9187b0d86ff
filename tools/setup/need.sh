#!/bin/sh
# Makes sure of R, its build tools and the R packages named, as in r-cran-lintr. On
# Debian it installs what is missing. Elsewhere, or for another R than Debian's, it
# names that and fails.
set -eu

list_missing() {
  command -v make >/dev/null || echo make
  if ! command -v Rscript >/dev/null; then
    echo R
    return
  fi
  Rscript -e '
    compiler <- sub(" .*", "", suppressWarnings(tools::Rcmd("config CC", stdout = TRUE)))
    packages <- sub("^r-cran-", "", commandArgs(TRUE))
    absent <- Filter(function(name) system.file(package = name) == "", packages)
    writeLines(c(compiler[Sys.which(compiler) == ""], sprintf("the R package %s", absent)))
  ' "$@"
}

missing=$(list_missing "$@")
[ -n "$missing" ] || exit 0

case $(command -v Rscript || true) in '' | /usr/bin/Rscript | /bin/Rscript)
  if command -v dpkg-query >/dev/null; then exec "$(dirname "$0")/debian.sh" "$@"; fi
  ;;
esac
echo "Install what is missing, and try again:" >&2
echo "$missing" | sed 's/^/  /' >&2
exit 1
