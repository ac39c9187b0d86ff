#!/bin/sh
# Runs the configure scripts and Makevars against mocks of R, its C compiler and
# Rust: for the kinds of R on Windows and macOS that no other check builds for,
# and for machines with several Rusts or none that works. It compiles nothing.
set -eu
cd "$(dirname "$0")/../.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
profile="$work/A User"
mkdir -p "$work/package/src" "$work/bin" "$work/R/bin" "$profile/.cargo/bin"
cp -R Cargo.toml configure configure.win tools "$work/package"
cp src/Makevars src/Makevars.win "$work/package/src"
cd "$work/package"

# The machine's own Rust must stay out of reach.
for command in awk cat cp grep make mkdir rm sed sh touch tr; do
  ln -s "$(command -v "$command")" "$work/bin"
done

mock() {
  { echo '#!/bin/sh' && cat; } >"$1"
  chmod +x "$1"
}
mock "$work/R/bin/R" <<'SH'
printf '%s\r\n' "$CC"
SH
mock "$work/bin/cc" <<'SH'
for flag; do
  case $flag in -D*) echo "#define ${flag#-D} 1" ;; esac
done
SH
mock "$profile/.cargo/bin/rustc" <<'SH'
[ "$1" != --version ] || { echo rustc 1.999.0 && exit; }
[ "$1" != -vV ] || { echo host: its-own-host && exit; }
printf '%s\\%s\\lib\r\n' "$USERPROFILE" "$4"
SH
mock "$profile/.cargo/bin/cargo" <<'SH'
[ "$1" != --version ] || { echo cargo 1.999.0 && exit; }
while [ "$1" != --target ]; do shift; done
mkdir -p "rust/build/target/$2/release"
touch "rust/build/target/$2/release/libunbiasedsample.a"
echo "built for $2. The compiler was $(command -v rustc)."
SH

# Checks the exit status of a command, and that it prints the words.
expect() {
  status=$1 words=$2
  shift 2
  found=0
  env -i PATH="$work/bin" R_HOME="$work/R" HOME="$profile/Documents" \
    USERPROFILE="$profile" "$@" >"$work/output" 2>&1 || found=$?
  if [ "$found" != "$status" ] || ! grep -qF -- "$words" "$work/output"; then
    echo "Expected status $status and '$words' from: $*" >&2
    cat "$work/output" >&2
    exit 1
  fi
}

while read -r target compiler; do
  case $target in *-windows-*) suffix=.win ;; *) suffix= ;; esac
  mkdir -p "$profile/$target/lib"
  expect 1 "\"rustup target add $target\"" CC="$compiler" sh "configure$suffix"
  touch "$profile/$target/lib/libstd-0.rlib"
  expect 0 "using the Rust target $target" CC="$compiler" sh "configure$suffix"
  expect 0 "built for $target." CC="$compiler" make -C src -f "Makevars$suffix" SHLIB=dll
done <<'KINDS'
x86_64-pc-windows-gnullvm cc -D_WIN32 -D__clang__
aarch64-pc-windows-gnullvm cc -D_WIN32 -D__clang__ -D__aarch64__
x86_64-apple-darwin cc -D__APPLE__ -arch x86_64
aarch64-apple-darwin cc -D__APPLE__ -D__aarch64__ -arch arm64
KINDS

expect 1 "Install Rtools" CC=absent sh configure.win

# Makes a folder whose cargo and rustc both run the shell code given.
mock_rust() {
  mkdir "$work/$1"
  echo "$2" | mock "$work/$1/cargo"
  cp "$work/$1/cargo" "$work/$1/rustc"
}
# shellcheck disable=SC2016
{
  mock_rust old 'echo "${0##*/} 1.75.0 (1d8b05cdd 2023-11-20)"'
  mock_rust "one target" 'echo "warning: 2.0 is out" >&2; echo "${0##*/} 1.100.0-nightly"'
}
mock_rust unset "echo \"help: run 'rustup default stable'\" >&2; exit 1"
rustup=$profile/.cargo/bin

# The first Rust that is new enough is named, and is the one that builds.
for first in old unset; do
  path=PATH=$work/$first:$work/bin
  expect 0 "using cargo 1.999.0 at $rustup/cargo" "$path" CC=cc sh configure
  expect 0 "The compiler was $rustup/rustc." "$path" make -C src -f Makevars CC=cc SHLIB=dll
done
path="PATH=$work/old:$work/one target:$work/bin"
expect 0 "at $work/one target/rustc" "$path" CC=cc sh configure
expect 0 "at $rustup/rustc" "$path" CC="cc -D__APPLE__ -arch x86_64" sh configure

# A refusal names what was tried, and advises rustup's commands only for its Rust.
refuses() {
  expect 1 "$2" PATH="$work/$1:$work/bin" USERPROFILE="$work" CC=cc sh configure
}
refuses absent "None of its folders has cargo."
refuses absent "$work/.cargo/bin"
refuses unset "help: run 'rustup default stable'"
refuses old "$work/old/cargo"
refuses old "cargo 1.75.0 is too old."
if grep -F "rustup update" "$work/output"; then exit 1; fi
mock "$work/old/rustup" </dev/null
refuses old 'Run "rustup update".'
cp "$rustup/cargo" "$work/old"
refuses old "rustc 1.75.0 is too old."

mv "$profile/.cargo" "$work/elsewhere"
expect 0 "using cargo" CC="cc -D_WIN32 -D__clang__" CARGO_HOME="$work/elsewhere" sh configure.win
