#!/bin/sh
# Prints the Rust target whose code R's C compiler can link, or nothing where that
# is rustc's own host. The arguments are the compiler's command, as in R's CC.
set -eu

macros=$("$@" -dM -E - </dev/null 2>/dev/null) || macros=
has() {
  case $macros in *"#define $1 "*) ;; *) return 1 ;; esac
}

if has __aarch64__; then cpu=aarch64; else cpu=x86_64; fi
if has _WIN32; then
  if has __clang__; then echo "$cpu-pc-windows-gnullvm"; else echo "$cpu-pc-windows-gnu"; fi
elif [ -n "${CARGO_BUILD_TARGET:-}" ]; then
  echo "$CARGO_BUILD_TARGET"
elif has __APPLE__; then
  # Under Rosetta, R is for Intel while rustc may be for ARM.
  echo "$cpu-apple-darwin"
fi
