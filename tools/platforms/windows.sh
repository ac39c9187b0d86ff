#!/bin/sh
# Builds a tarball for x86-64 Windows, through its own configure.win and
# Makevars.win, and tests it in R for Windows under Wine.
set -eu
here=$(cd "$(dirname "$0")/wine" && pwd)
# shellcheck source=tools/platforms/wine/places.sh
. "$here/places.sh"
"$here/build-r.sh"
rustup target add x86_64-pc-windows-gnu

work=$(pwd)
tar -xzf "$1"
mkdir library clients unbiasedsample/inst/libs unbiasedsample/inst/libs/x64

# Wine has no shell and no compiler. So the machine runs those steps, and R for
# Windows installs the rest.
cd unbiasedsample
echo "CC = ${prefix}gcc" >"$work/compiler.mk"
R_HOME=$(R RHOME) R_MAKEVARS_USER=$work/compiler.mk sh configure.win
(cd src && R_HOME=$windows_r R_INCLUDE_DIR=$windows_r/include \
  build_dll unbiasedsample -f Makevars.win)
mv src/unbiasedsample.dll inst/libs/x64
rm -r configure configure.win src
cd "$work"
wine "$windows_r/bin/x64/R.exe" CMD INSTALL --library=library unbiasedsample </dev/null

tests=unbiasedsample/tests/testthat
for client in $tests/clients/released.c $tests/clients/generator.c \
  $tests/clients/inline.c $tests/clients/package/src/client.c "$here/ctrl-c.c"; do
  name=$(basename "$client" .c)
  mkdir "clients/$name"
  cp "$client" unbiasedsample/inst/include/* "clients/$name"
  (cd "clients/$name" && build_dll "$name" PKG_CPPFLAGS=-I. >/dev/null)
done

cp "$here/test-windows.R" $tests
LC_ALL=en_US.UTF-8 rterm -f "Z:$here/run-tests.R"
