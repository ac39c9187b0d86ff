#!/bin/sh
# Installs PostgreSQL, DuckDB and Spark where they are missing, and runs a
# command beside a new PostgreSQL server, which it then stops and removes. The
# server has no TCP port. Its socket is in the folder $ENGINES_FOLDER. With
# ENGINES=postgresql, it installs only that engine.
#
# Usage: tools/with-engines.sh command...
set -eu
cd "$(dirname "$0")/.."

servers() {
  find /usr/lib/postgresql -name initdb 2>/dev/null | sort -V
}

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Debian's package would start a server of its own, and leave it running.
install_postgresql() (
  setting=/etc/postgresql-common/createcluster.d/unbiasedsample.conf
  trap 'as_root rm -f "$setting"' EXIT
  as_root mkdir -p "$(dirname "$setting")"
  echo 'create_main_cluster = false' | as_root tee "$setting" >/dev/null
  tools/setup/debian.sh postgresql
)

[ -n "$(servers)" ] || install_postgresql
tools/setup/debian.sh r-cran-callr r-cran-dbplyr r-cran-jsonlite r-cran-rpostgresql
if [ "${ENGINES:-}" != postgresql ]; then
  tools/setup/debian.sh default-jre-headless python3-venv
  tools/python.sh --with engine -c 'import duckdb, pyspark'
fi

programs=$(dirname "$(servers | tail -n 1)")
# A socket's path must be short, and PostgreSQL's user must be able to reach it.
ENGINES_FOLDER=$(mktemp -d /tmp/engines.XXXXXX)
export ENGINES_FOLDER
data=$ENGINES_FOLDER/postgresql

# PostgreSQL refuses to run as root.
as_owner() (
  cd "$ENGINES_FOLDER"
  if [ "$(id -u)" = 0 ]; then runuser -u postgres -- "$@"; else "$@"; fi
)

stop() {
  if [ -f "$data/postmaster.pid" ]; then
    as_owner "$programs/pg_ctl" stop --silent -D "$data" --mode immediate
  fi
  rm -rf "$ENGINES_FOLDER"
}
trap stop EXIT
trap 'exit 1' HUP INT TERM

[ "$(id -u)" != 0 ] || chown postgres "$ENGINES_FOLDER"
as_owner "$programs/initdb" -D "$data" --username postgres --auth-local trust \
  --auth-host reject --encoding UTF8 --no-locale --no-sync >/dev/null
as_owner "$programs/pg_ctl" start --silent -D "$data" --log "$data/log" \
  -o "-c listen_addresses= -c fsync=off -k $ENGINES_FOLDER -p 5432" </dev/null ||
  { cat "$data/log" >&2; exit 1; }

LC_ALL=C.UTF-8 R_LIBS="${R_LIBS:+$R_LIBS:}$(pwd)/target/library" "$@"
