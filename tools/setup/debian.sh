#!/bin/sh
# Installs the Debian packages named as arguments, and R, where they are missing.
set -eu

missing=
# R's names have capitals, and Debian's have none.
for package in r-base-dev $(echo "$@" | tr '[:upper:]' '[:lower:]'); do
  status=$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null || true)
  [ "$status" = installed ] || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}
echo "Installing:$missing"
# Two checks may run side by side, and apt serves one at a time.
exec 9</var/lib/apt
flock 9
as_root apt-get update -qq
# shellcheck disable=SC2086
as_root env DEBIAN_FRONTEND=noninteractive \
  apt-get install -qq -y --no-install-recommends $missing >/dev/null
