#!/bin/sh
# Runs a command once for each engine that $ENGINES names, and installs what that
# engine lacks. The command finds the engine's name in $ENGINE, a scratch folder
# in $ENGINE_FOLDER, and first on its path an Rscript that has the driver.
#
#   postgresql         Debian's server, R, RPostgreSQL and dbplyr
#   duckdb             conda-forge's R, duckdb, arrow and dbplyr 2.5
#   duckdb-dbplyr-2.6  the same, with that dbplyr
#   duckdb-1.1         Python's DuckDB of that version, behind Debian's R
#   duckdb-2.0         likewise
#   spark              conda-forge's Spark, Java, R, sparklyr and dbplyr 2.5
#
# Usage: ENGINES='name...' tools/with-engines.sh command...
set -eu
cd "$(dirname "$0")/.."

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

servers() {
  find /usr/lib/postgresql -name initdb 2>/dev/null | sort -V
}

# Debian's package would start a server of its own, and leave it running.
install_postgresql() (
  setting=/etc/postgresql-common/createcluster.d/unbiasedsample.conf
  trap 'as_root rm -f "$setting"' EXIT
  as_root mkdir -p "$(dirname "$setting")"
  echo 'create_main_cluster = false' | as_root tee "$setting" >/dev/null
  tools/setup/debian.sh postgresql
)

# PostgreSQL refuses to run as root.
as_owner() (
  cd "$ENGINE_FOLDER"
  if [ "$(id -u)" = 0 ]; then runuser -u postgres -- "$@"; else "$@"; fi
)

# The server has no TCP port, only a socket in the scratch folder.
start_postgresql() {
  [ -n "$(servers)" ] || install_postgresql
  programs=$(dirname "$(servers | tail -n 1)")
  [ "$(id -u)" != 0 ] || chown postgres "$ENGINE_FOLDER"
  as_owner "$programs/initdb" -D "$data" --username postgres --auth-local trust \
    --auth-host reject --encoding UTF8 --no-locale --no-sync >/dev/null
  as_owner "$programs/pg_ctl" start --silent -D "$data" --log "$data/log" \
    -o "-c listen_addresses= -c fsync=off -k $ENGINE_FOLDER -p 5432" </dev/null ||
    { cat "$data/log" >&2; exit 1; }
}

stop() {
  if [ -f "$data/postmaster.pid" ]; then
    as_owner "$programs/pg_ctl" stop --silent -D "$data" --mode immediate
  fi
  rm -rf "$ENGINE_FOLDER"
}

use_debian() {
  tools/setup/debian.sh r-cran-bit64 r-cran-dbplyr r-cran-testthat r-cran-withr "$@"
}

# This R loads the package as the machine's own R built it, which saves
# compiling it again.
use_conda() {
  conda=$(tools/setup/conda.sh r-base=4.5 r-bit64 r-dbplyr=2.5 r-testthat "$@")
  export PATH="$conda/bin:$PATH" R_LIBS_USER="$conda/lib/R/library"
}

prepare() {
  case $ENGINE in
    postgresql)
      use_debian r-cran-rpostgresql
      start_postgresql
      ;;
    duckdb | duckdb-dbplyr-2.6)
      if [ "$ENGINE" != duckdb ]; then
        R_LIBS=$(tools/setup/conda.sh --no-deps r-dbplyr=2.6)/lib/R/library:$R_LIBS
      fi
      use_conda r-arrow r-duckdb=1.5.1
      ;;
    duckdb-1.1 | duckdb-2.0)
      use_debian python3-venv r-cran-callr r-cran-jsonlite
      tools/python.sh --with "$ENGINE" -c 'import duckdb'
      ;;
    spark)
      # sparklyr 1.9.3 does not work with dbplyr 2.6.
      use_conda openjdk=17 pyspark=4.0.1 r-sparklyr=1.9.3
      SPARK_HOME=$("$conda/bin/python" "$conda/bin/find_spark_home.py")
      export SPARK_HOME JAVA_HOME="$conda/lib/jvm" SPARK_LOCAL_IP=127.0.0.1
      ;;
    *)
      echo "$0: there is no engine $ENGINE" >&2
      exit 1
      ;;
  esac
}

run() (
  # A socket's path must be short, and PostgreSQL's user must be able to reach it.
  ENGINE_FOLDER=$(mktemp -d /tmp/engine.XXXXXX)
  data=$ENGINE_FOLDER/postgresql
  trap stop EXIT
  trap 'exit 1' HUP INT TERM
  export ENGINE ENGINE_FOLDER R_LIBS="${R_LIBS:+$R_LIBS:}$PWD/target/library"
  prepare
  LC_ALL=C.UTF-8 "$@"
)

for ENGINE in ${ENGINES:?name an engine}; do
  run "$@"
done
