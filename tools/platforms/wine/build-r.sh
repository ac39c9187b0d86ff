#!/bin/sh
# Builds R for Windows from Debian's sources of the machine's own R, unless the
# cache has it. This R can't fetch URLs or save PNG, JPEG or TIFF files.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=tools/platforms/wine/places.sh
. "$here/places.sh"
"$here/../../setup/debian.sh" dpkg-dev "g++-mingw-w64-x86-64-win32" \
  "gfortran-mingw-w64-x86-64-win32" libz-mingw-w64-dev unzip wine wine64

# The cache is good for one R and one version of these scripts.
stamp=$({ R --version && cd "$here" && cat build-r.sh base-library.R random-bytes.c; } | cksum)
[ "$(cat "$cache/stamp" 2>/dev/null)" != "$stamp" ] || exit 0
echo "Building R for Windows in $cache, with its log in $cache.log"
rm -rf "$cache"
mkdir -p "$cache"
cd "$cache"
exec 3>&2 >"$cache.log" 2>&1
trap '[ -f "$cache/stamp" ] || tail "$cache.log" >&3' EXIT
toolchain=$cache/toolchain

# apt gets lists of its own, so that the machine's settings stay as they are.
fetch_sources() {
  mkdir -p apt/partial
  # shellcheck disable=SC2016
  apt-get indextargets --format 'deb-src $(REPO_URI) $(CODENAME) main' 'Label: Debian' |
    sort -u >sources.list
  set -- -o "Dir::Etc::SourceList=$cache/sources.list" -o Dir::Etc::SourceParts=/dev/null \
    -o "Dir::State::Lists=$cache/apt" -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache=
  apt-get "$@" update
  for package in r-base bzip2 pcre2 xz-utils; do
    apt-get "$@" source --download-only "$package"
    mkdir "$package"
    tar -C "$package" --strip-components=1 -xf "$package"_*.orig.tar.?z
  done
}

# Debian's compilers link the old C runtime, and R 4.2 needs the universal one.
# They build without optimizing, which is several times as quick.
make_toolchain() {
  mkdir -p "$prefix" "$toolchain/include" "$toolchain/lib"
  "$mingw-gcc" -dumpspecs | sed s/-lmsvcrt/-lucrt/g >"$toolchain/specs"
  for compiler in gcc g++ gfortran; do
    cat >"$prefix$compiler" <<SH
#!/bin/sh
exec $mingw-$compiler -specs="$toolchain/specs" -D_UCRT -D__MSVCRT_VERSION__=0xE00 \\
  -I"$toolchain/include" -L"$toolchain/lib" -static-libgcc "\$@" \${LAST_FLAGS:-}
SH
    chmod +x "$prefix$compiler"
  done
  for tool in ar as dlltool nm ranlib windres; do
    printf '#!/bin/sh\nexec %s "$@"\n' "$mingw-$tool" >"$prefix$tool"
    chmod +x "$prefix$tool"
  done
  # These are found before their DLLs, which Wine would then need.
  for library in gfortran quadmath z; do
    ln -s "$("$mingw-gcc" -print-file-name="lib$library.a")" "$toolchain/lib"
  done
  export LAST_FLAGS='-O0 -w'
}

build_libraries() {
  make -C bzip2 CC="${prefix}gcc" AR="${prefix}ar" RANLIB="${prefix}ranlib" libbz2.a
  cp bzip2/libbz2.a "$toolchain/lib"
  cp bzip2/bzlib.h "$toolchain/include"
  set -- --host="$mingw" --prefix="$toolchain" --disable-shared CC="${prefix}gcc"
  (cd pcre2 && ./configure "$@" && make -j2 install-libLTLIBRARIES install-nodist_includeHEADERS)
  (cd xz-utils && ./configure "$@" --disable-threads && make -j2 -C src/liblzma install)
}

make_r() {
  make -j2 BINPREF64="$prefix" LOCAL_SOFT="$toolchain" USE_ICU= USE_CAIRO= USE_LIBCURL= \
    OPENMP= PTHREAD= "$@"
}

build_r() (
  cd "$windows_r/src/gnuwin32"
  # Wine gives up the processor whenever R looks for window events, which is often.
  sed -i '/^    while (peekevent()) doevent();$/d' system.c
  make_r MkRules
  mkdir -p ../../bin/x64
  make_r -C fixed profiles fixetc
  make_r -C ../include -f Makefile.win
  make_r -C ../extra/intl -f Makefile.win
  for target in libRblas.dll.a ../../bin/x64/R.dll Rblas front-ends; do
    make_r "$target"
  done
  make_r -C ../modules/lapack -f Makefile.win
  sh fixed/GETDESC base utils grDevices parallel

  cd ../library
  printf 'int R_SaveAs%s(void) { return 0; }\n' Png Jpeg TIFF >>grDevices/src/winbitmap.c
  sed -i 's/-lpng .*-llzma/-lz/' grDevices/src/Makefile.win
  for package in graphics grDevices grid methods parallel splines stats tools utils; do
    make_r -C "$package/src" -f Makefile.win WIN=64 R_ARCH=/x64 EXT_LIBS="$toolchain" \
      DEPENDS= winbitmap-CPPFLAGS= shlib
  done
)

fetch_sources
make_toolchain
build_libraries
build_r
"${prefix}gcc" -shared -o "$windows_r/bin/x64/bcryptprimitives.dll" "$here/random-bytes.c" -lbcrypt
LC_COLLATE=C Rscript "$here/base-library.R" "$windows_r"
wine wineboot --init
wine winecfg -v win10
rterm -e 'stopifnot(.Platform$OS.type == "windows")'
echo "$stamp" >stamp
