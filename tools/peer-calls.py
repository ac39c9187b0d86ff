"""Runs the Python call in each row of the vignette's table, and records its result.

The R tests then expect that result of the R call beside it. Run this through
tools/python.sh, which installs the libraries.
"""

from pathlib import Path
from random import Random

import numpy
import pandas
from cryptorandom.cryptorandom import SHA256
from cryptorandom.sample import sample_by_index
from numpy.random import RandomState, default_rng
from sklearn.model_selection import train_test_split
from sklearn.utils import resample

TABLE = Path(__file__).parent.parent / "inst/extdata/python-calls.tsv"
NAMED = (Random, RandomState, SHA256, default_rng, resample, sample_by_index, train_test_split)


def run(call: str) -> str:
    """The values that `call` gives, or leaves in `x`. A frame is known by its column x."""
    x = list(range(1, 11))
    scope = {function.__name__: function for function in NAMED}
    frame = pandas.DataFrame({"x": x, "g": ["a", "B", None, "a", "B"] * 2})
    value = eval(call, scope | {"x": x, "df": frame})
    if isinstance(value, pandas.DataFrame):
        value = value["x"]
    return " ".join(str(item) for item in numpy.ravel(x if value is None else value))


def main() -> None:
    header, *lines = TABLE.read_text(encoding="utf-8").splitlines()
    rows = [line.split("\t")[:3] for line in lines]
    lines = [header] + ["\t".join([*row, run(row[1])]) for row in rows]
    TABLE.write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
