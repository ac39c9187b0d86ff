#!/bin/sh
# Unpacks Debian 12's R for 64-bit ARM in the user's cache folder, and prints the
# folder that holds its `R` and `Rscript`. They run under QEMU, and compile
# packages with the machine's cross compilers, which are too old for Debian 13's R.
#
# Nothing of the root runs but R, so it needs neither a chroot nor binfmt_misc.
set -eu
root=${XDG_CACHE_HOME:-$HOME/.cache}/unbiasedsample/debian-bookworm-arm64
home=$root/usr/lib/R
packages='r-base-core r-cran-bit64 r-cran-callr r-cran-data.table r-cran-dbi r-cran-gmp
  r-cran-haven r-cran-matrix r-cran-rcpp r-cran-testthat r-cran-tibble r-cran-withr'

unpack() {
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
  echo "Unpacking R for ARM in $root"
  rm -rf --one-file-system "$root"
  # The root uses the machine's mirror, and so its rules on how old an index may be.
  apt-config dump Acquire::Check-Valid-Until Acquire::Check-Date >"$root.apt"
  mmdebstrap --quiet --variant=extract --architectures=arm64 --aptopt="$root.apt" \
    --keyring=/usr/share/keyrings/debian-archive-keyring.gpg \
    --include="$packages" bookworm "$root" "$mirror"
  rm "$root.apt"
}

# Does what the packages' own scripts would, and moves R's paths into the root.
relocate() {
  find "$root" -type l -lname '/*' | while read -r link; do
    ln -sfn "$root$(readlink "$link")" "$link"
  done
  ln -s usr/lib "$root/lib"
  cp "$home/etc/Renviron.ucf" "$root/etc/R/Renviron"
  move="s#/usr(/local)?/(lib|share)/R#$root&#g"
  sed -i -E "/^R_[A-Z]*_DIR=/$move" "$home/bin/R"
  sed -i -E "$move" "$root"/etc/R/*
  sed -i -E 's/^(CC|CXX[0-9]*) = (gcc|g\+\+)/\1 = aarch64-linux-gnu-\2/' \
    "$root/etc/R/Makeconf"

  libraries=$root/usr/lib/aarch64-linux-gnu
  # R would take a second file in bin/exec for another architecture.
  mv "$home/bin/exec/R" "$home/R.arm64"
  cat >"$home/bin/exec/R" <<SH
#!/bin/sh
export CARGO_BUILD_TARGET=aarch64-unknown-linux-gnu
exec qemu-aarch64 -L "$root" -cpu "\${QEMU_CPU:-neoverse-n1}" \\
  -E LD_LIBRARY_PATH="$home/lib:$libraries:$libraries/blas:$libraries/lapack" \\
  "$home/R.arm64" "\$@"
SH
  chmod +x "$home/bin/exec/R"
  rm "$home/bin/Rscript"
  cat >"$home/bin/Rscript" <<SH
#!/bin/sh
RHOME="$home" exec /usr/bin/Rscript "\$@"
SH
  chmod +x "$home/bin/Rscript"
}

{
  "$(dirname "$0")/../../setup/debian.sh" debian-archive-keyring g++-aarch64-linux-gnu \
    libc6-dev-arm64-cross mmdebstrap qemu-user
  rustup target add aarch64-unknown-linux-gnu
  mkdir -p "$(dirname "$root")"
  exec 9>"$root.lock"
  flock 9
  # The stamp is written last, so a root that was cut short is made again.
  if [ "$(cat "$root/stamp" 2>/dev/null)" != "$(cksum <"$0")" ]; then
    unpack
    relocate
    cksum <"$0" >"$root/stamp"
  fi
} >&2
echo "$home/bin"
