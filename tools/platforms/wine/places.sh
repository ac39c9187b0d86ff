# shellcheck shell=sh
# Where R for Windows is kept, and how to run it. The scripts beside this source it.

cache=${XDG_CACHE_HOME:-$HOME/.cache}/unbiasedsample/windows
windows_r=$cache/r-base
mingw=x86_64-w64-mingw32
# The start of the name of each compiler and binary tool.
prefix=$cache/toolchain/bin/

# Wine opens no window, and offers no download.
wine() {
  env -u DISPLAY WINEPREFIX="$cache/wine" WINEDEBUG=-all LANG=C.UTF-8 \
    WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' /usr/lib/wine/wine64 "$@"
}

rterm() {
  wine "$windows_r/bin/x64/Rterm.exe" --vanilla --no-echo "$@" </dev/null
}

# Builds NAME.dll from the C files in this folder, by R's own rules for Windows.
# Usage: build_dll NAME [arguments of make]
build_dll() (
  name=$1
  shift
  make "$@" -f "$windows_r/etc/x64/Makeconf" -f "$windows_r/share/make/winshlib.mk" \
    R_HOME="$windows_r" SHLIB="$name.dll" OBJECTS="$(echo ./*.c | sed 's/\.c\b/.o/g')"
)
