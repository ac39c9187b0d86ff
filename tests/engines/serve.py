"""Runs SQL on DuckDB or Spark for R, which Debian gives no driver for either.

Usage: serve.py duckdb|spark FOLDER

Each line of input is a query, as a JSON string. Each line of output holds its
columns, or its error. Values are sent as text, so that no digit is lost. The
engine keeps its files in FOLDER, and stops at the end of the input.
"""

import json
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

Table = tuple[Sequence[str], Sequence[Sequence[Any]]]
Engine = Callable[[str], Table]


@contextmanager
def start_duckdb(folder: str) -> Iterator[Engine]:
    import duckdb

    settings = {"autoinstall_known_extensions": False, "temp_directory": folder}
    with duckdb.connect(config=settings) as connection:
        connection.execute("SET enable_progress_bar = false")

        def run(query: str) -> Table:
            # This makes a view that can be read only once.
            if query.startswith("STREAM "):
                _, name, source = query.split(" ", 2)
                rows = connection.execute(source).to_arrow_table()
                connection.register(name, rows.to_reader())
                return [], []
            result = connection.execute(query)
            return [column[0] for column in result.description], result.fetchall()

        yield run


@contextmanager
def start_spark(folder: str) -> Iterator[Engine]:
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", SPARK_LOCAL_DIRS=folder)
    from pyspark.sql import SparkSession

    settings = {
        "spark.master": "local[2]",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.memory": "3g",
        "spark.log.level": "OFF",
        "spark.sql.shuffle.partitions": "4",
        "spark.sql.warehouse.dir": os.path.join(folder, "warehouse"),
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
    }
    session = SparkSession.builder.config(map=settings).getOrCreate()
    java = session.sparkContext._gateway.proc

    def run(query: str) -> Table:
        result = session.sql(query)
        return result.columns, result.collect()

    try:
        yield run
    finally:
        session.stop()
        java.stdin.close()
        java.wait()


def answer(run: Engine, query: str) -> dict[str, Any]:
    try:
        names, rows = run(query)
    except Exception as error:  # R raises it.
        return {"error": str(error)}
    columns = [
        [None if row[place] is None else str(row[place]) for row in rows]
        for place in range(len(names))
    ]
    return {"names": names, "columns": columns}


def main(name: str, folder: str) -> None:
    # Whatever the engines print must not pass for an answer.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    os.chdir(folder)
    with {"duckdb": start_duckdb, "spark": start_spark}[name](folder) as run:
        for line in sys.stdin.buffer:
            print(json.dumps(answer(run, json.loads(line))), file=answers, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
