"""Runs SQL on Python's DuckDB, for the versions that R has no driver for.

Usage: serve.py FOLDER

Each line of input is a query, as a JSON string. Each line of output holds its
columns, or its error. Values are sent as text, so that no digit is lost. DuckDB
keeps its files in FOLDER, and stops at the end of the input.
"""

import json
import sys
from typing import Any

import duckdb


def answer(connection: duckdb.DuckDBPyConnection, query: str) -> dict[str, Any]:
    try:
        result = connection.execute(query)
        names = [column[0] for column in result.description or []]
        rows = result.fetchall()
    except duckdb.Error as error:  # R raises it.
        return {"error": str(error)}
    columns = [
        [None if row[place] is None else str(row[place]) for row in rows]
        for place in range(len(names))
    ]
    return {"names": names, "columns": columns}


def main(folder: str) -> None:
    settings = {"autoinstall_known_extensions": False, "temp_directory": folder}
    with duckdb.connect(config=settings) as connection:
        connection.execute("SET enable_progress_bar = false")
        for line in sys.stdin.buffer:
            print(json.dumps(answer(connection, json.loads(line))), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
