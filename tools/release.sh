#!/bin/sh
# Runs every check that a release must pass, or only the steps named. A step that
# fails does not stop the others. docs/releasing.md says what each one checks.
#
# Usage: tools/release.sh [step ...]
set -eu
cd "$(dirname "$0")/.."

# Each script in tools/platforms/ is a step, except newest.sh, which the gate runs.
platforms=$(basename -s .sh tools/platforms/*.sh | grep -vx newest | xargs)
steps="gate engines valgrind site install $platforms"
# shellcheck disable=SC2086
[ $# -gt 0 ] || set -- $steps

for step; do
  if ! echo "$steps" | tr ' ' '\n' | grep -qxF -- "$step"; then
    echo "$0: there is no step '$step'. The steps are: $steps" >&2
    exit 1
  fi
done

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The steps share one tarball, which is built when it is first needed.
with_tarball() {
  if [ -z "${UNBIASEDSAMPLE_TARBALL:-}" ]; then
    tools/build-tarball.sh "$work" || return
    UNBIASEDSAMPLE_TARBALL=$(ls "$work"/unbiasedsample_*.tar.gz)
    export UNBIASEDSAMPLE_TARBALL
  fi
  "$@"
}

run() {
  case $1 in
    gate) with_tarball .ci/run ;;
    engines) tools/test-engines.sh --release ;;
    valgrind)
      tools/setup/list-suggests.sh | xargs tools/setup/debian.sh &&
        tools/setup/install.sh target/library &&
        tools/memcheck.sh
      ;;
    site) tools/build-site.sh ;;
    install) with_tarball tools/check-release.sh ;;
    *) with_tarball tools/check-platforms.sh "$1" ;;
  esac
}

status=0
for step; do
  echo "== Release step: $step"
  start=$(date +%s)
  if run "$step"; then result=passed; else result=FAILED status=1; fi
  echo "== $step $result in $(($(date +%s) - start)) s" >>"$work/summary"
done
cat "$work/summary"
exit "$status"
