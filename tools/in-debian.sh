#!/bin/sh
# Runs a command in a Debian root that has R and Rust. The root is made on first
# use, and kept in the user's cache folder. The command sees the checkout,
# read-only, as /checkout, and starts in the current folder, which it sees as /here.
#
# Usage: tools/in-debian.sh ROOT [--with 'more Debian packages'] command...
#
# ROOT is "13", with R 4.5 and Rust 1.85, or "newest": Debian unstable, or Debian
# testing on a day when unstable can't be installed.
set -eu
checkout=$(cd "$(dirname "$0")/.." && pwd)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/unbiasedsample

fail() {
  echo "$0: $1" >&2
  exit 1
}

case ${1:-} in
  13) suites=trixie ;;
  newest) suites='unstable testing' ;;
  *) fail "name a root: 13 or newest" ;;
esac
shift
packages=
if [ "${1:-}" = --with ] && [ $# -ge 2 ]; then
  packages=$2
  shift 2
fi
[ $# -gt 0 ] || fail "name a command to run"
[ "$(id -u)" = 0 ] || fail "chroot needs root, so run this with sudo"

debian_mirror() {
  # shellcheck disable=SC2016
  apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1
}

# debootstrap can't resume, so a root takes its name only once it is whole.
# Mounts are made in a private namespace, so none can outlive a killed run and
# be removed with the folder.
make_root() {
  "$checkout/tools/setup/debian.sh" debian-archive-keyring debootstrap || return
  [ -n "$(debian_mirror)" ] || apt-get update -qq
  mirror=$(debian_mirror)
  [ -n "$mirror" ] || fail "apt's sources name no Debian mirror"
  echo "Making a root of Debian $suite in $root, with its log in $root.log"
  rm -rf --one-file-system "$root.partial"
  unshare --mount debootstrap --variant=minbase "$suite" "$root.partial" "$mirror" \
    >"$root.log" || return
  mkdir "$root.partial/checkout" "$root.partial/here"
  # Most of dpkg's time would go to waiting for the disk.
  echo force-unsafe-io >"$root.partial/etc/dpkg/dpkg.cfg.d/unsafe-io"
  mv "$root.partial" "$root"
}

# The machine's own environment would point at its own R and Rust. A background
# job ignores Ctrl-C, and R from 4.5 on would go on ignoring it.
enter() {
  # shellcheck disable=SC2016
  unshare --mount sh -euc '
    root=$1 checkout=$2
    shift 2
    mount -t proc proc "$root/proc"
    mount --rbind /dev "$root/dev"
    mount --bind -o ro "$checkout" "$root/checkout"
    mount --bind . "$root/here"
    exec chroot "$root" env -i --default-signal=INT --chdir=/here HOME=/root \
      LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin ${http_proxy:+"http_proxy=$http_proxy"} \
      ${https_proxy:+"https_proxy=$https_proxy"} "$@"' sh "$root" "$checkout" "$@"
}

# apt refuses to work until what a killed run left half installed is finished.
# dpkg marks with an R the packages that must be unpacked again.
install_packages() {
  cp /etc/hosts /etc/resolv.conf "$root/etc"
  # The root uses the machine's mirror, and so its rules on how old an index may be.
  apt-config dump Acquire::Check-Valid-Until Acquire::Check-Date \
    >"$root/etc/apt/apt.conf.d/mirror"
  # shellcheck disable=SC2016
  enter DEBIAN_FRONTEND=noninteractive sh -ec '
    case $1 in *:arm64*) dpkg --add-architecture arm64 ;; esac
    if ! dpkg --configure --pending >/dev/null || dpkg --audit | grep -q .; then
      apt-get update -qq
      apt-get install -qq -y --no-install-recommends --fix-broken --reinstall \
        $(dpkg --list | awk "/^..R/ { print \$2 }") >/dev/null
    fi' sh "$packages" || return
  # shellcheck disable=SC2086
  enter /checkout/tools/setup/debian.sh cargo rustc $packages
}

prepare() (
  flock 9
  { [ -d "$root" ] || make_root; } && install_packages
) 9>"$root.lock" >&2 </dev/null

mkdir -p "$cache"
for suite in $suites; do
  root=$cache/debian-$suite
  if prepare; then
    [ "$suite" != testing ] || echo "Using Debian testing in place of unstable." >&2
    enter "$@"
    exit
  fi
  echo "Debian $suite could not be installed." >&2
done
exit 1
