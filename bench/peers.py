"""Times a Python peer on request, so that it can take turns with R.

Reads a peer's name from each line of input, and prints its seconds a draw from
a million items, or a sample that it rarefies.
"""

import hashlib
import random
import sys
import time
from collections.abc import Callable

import numpy
from cryptorandom.cryptorandom import SHA256

N = 10**6
NUMPY, PYTHON, HASH = numpy.random.RandomState(1), random.Random(1), SHA256(1)
PCG, ITEMS = numpy.random.default_rng(1), numpy.arange(N)
TAXA = PCG.lognormal(sigma=2, size=5000)
READS = PCG.multinomial(10**7, TAXA / TAXA.sum(), size=50)


def rivest(size: int) -> list[int]:
    return [
        1 + int.from_bytes(hashlib.sha256(b"1,%d" % count).digest(), "big") % N
        for count in range(1, size + 1)
    ]


def rarefy(samples: int) -> list[object]:
    return [PCG.multivariate_hypergeometric(reads, N) for reads in READS[:samples]]


# The slow peers make fewer draws.
PEERS: dict[str, tuple[int, Callable[[int], object]]] = {
    "numpy": (10**7, lambda size: NUMPY.randint(0, N, size)),
    "pcg64": (10**7, lambda size: PCG.integers(N, size=size)),
    "pcg64 shuffle": (N, lambda _: PCG.permutation(ITEMS)),
    "rivest": (10**5, rivest),
    "python": (10**6, lambda size: [PYTHON.randrange(N) for _ in range(size)]),
    "sha256": (10**5, lambda size: HASH.randint(1, N + 1, size)),
    "rarefy": (50, rarefy),
}

for line in sys.stdin:
    size, draw = PEERS[line.strip()]
    start = time.perf_counter()
    draw(size)
    print((time.perf_counter() - start) / size, flush=True)
