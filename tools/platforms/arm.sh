#!/bin/sh
# Tests a tarball on 64-bit ARM under QEMU: the core with the oldest Rust that
# builds it, and then the package in R, on the tuned and the portable path.
set -eu
tools=$(cd "$(dirname "$0")/.." && pwd)
arm=$("$tools/platforms/qemu/make-r.sh")
tar -xzf "$1"

(
  cd unbiasedsample/src/rust
  tar -xzf vendor.tar.gz
  "$tools/in-debian.sh" 13 \
    --with 'gcc-aarch64-linux-gnu libc6-dev-arm64-cross libstd-rust-dev:arm64 qemu-user' \
    env CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
    CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER='qemu-aarch64 -cpu neoverse-n1' \
    cargo test --config vendor/config.toml --locked \
    --package unbiasedsample-core --target aarch64-unknown-linux-gnu
)

mkdir library
"$arm/R" CMD INSTALL --library=library "$1"
compiled=library/unbiasedsample/libs/unbiasedsample.so
"$tools/release/check-kernels.sh" "$compiled"
# No result shows whether these are used.
aarch64-linux-gnu-objdump --disassemble "$compiled" >code.txt
for instruction in 'prfm.pldl1keep' sha256h; do
  grep -q "$instruction" code.txt || {
    echo "The library has no instruction $instruction." >&2
    exit 1
  }
done

# The two paths run side by side, and the second's output is printed at the end.
test_in_r() {
  UNBIASEDSAMPLE_PORTABLE=$1 R_LIBS=$PWD/library PATH=$arm:$PATH \
    Rscript "$tools/platforms/qemu/run-tests.R" unbiasedsample
}
test_in_r true >portable.log 2>&1 &
status=0
test_in_r false || status=1
wait $! || status=1
cat portable.log
exit "$status"
