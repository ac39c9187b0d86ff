#!/bin/sh
# Prints the tables of docs/arm.md: the instructions that R on 64-bit ARM runs for
# a draw, and the cycles that llvm-mca predicts. It needs no quiet machine.
set -eu
cd "$(dirname "$0")/../.."
tools/setup/debian.sh llvm-19
arm=$(tools/platforms/qemu/make-r.sh)

work=$PWD/target/arm
PATH=$arm:$PATH tools/setup/install.sh "$work/library" >&2
cc -O2 -shared -fPIC -o "$work/trace.so" bench/arm/trace.c
Rscript bench/arm/report.R "$arm/Rscript" "$work"
