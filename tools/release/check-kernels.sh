#!/bin/sh
# Fails if the library given has a vector intrinsic as a function of its own.
# Such a call gives the right draws several times more slowly, so no test sees it.
set -eu
symbols=$(nm --demangle "$1")

if ! echo "$symbols" | grep -q unbiasedsample_core; then
  echo "$1 has no symbols of the core to check." >&2
  exit 1
fi
if echo "$symbols" | grep -E 'core_arch.*(_mm[0-9]*_|neon|aarch64)'; then
  echo "These intrinsics were not inlined. Is one called in a closure?" >&2
  exit 1
fi
echo "Every vector intrinsic is inlined."
