#!/bin/sh
# Runs tests/engines on PostgreSQL and on R's duckdb, with a copy of the package
# in target/library. --release adds DuckDB 1.1, DuckDB 2.0 and Spark. $ENGINES can
# name other choices among those of with-engines.sh. It installs what is missing,
# and stops what it starts. An engine that does not start is a failure.
#
# Usage: tools/test-engines.sh [--release]
set -eu
cd "$(dirname "$0")/.."

chosen='postgresql duckdb duckdb-dbplyr-2.6'
case $* in
  '') ;;
  --release) chosen="$chosen duckdb-1.1 duckdb-2.0 spark" ;;
  *)
    echo "Usage: $0 [--release]" >&2
    exit 2
    ;;
esac
chosen=${ENGINES:-$chosen}

tools/setup/debian.sh
tools/setup/install.sh target/library

test_on() {
  [ -z "$1" ] || ENGINES=$1 tools/with-engines.sh Rscript -e '
    message(Sys.getenv("ENGINE"), ", with dbplyr ", packageVersion("dbplyr"))
    testthat::test_dir(
      "tests/engines", reporter = "check",
      package = "unbiasedsample", load_package = "installed"
    )'
}

# PostgreSQL comes from Debian, so it is tested while the others are installed.
log=$(mktemp)
trap 'rm -f "$log"' EXIT
test_on "$(echo "$chosen" | grep -ow postgresql)" >"$log" 2>&1 &
postgresql=$!
status=0
test_on "$(echo "$chosen" | sed 's/postgresql//' | xargs)" || status=$?
wait "$postgresql" || status=$?
cat "$log"
exit "$status"
