"""Writes tests/testthat/fixtures/keyed-digests.tsv, the oracle of keyed samples.

It follows docs/streams.md with Python's hashlib alone. Seeds and ids are written
as the hex of their UTF-8, so that no reader can change them.
"""

import hashlib
from pathlib import Path

SEEDS = ["audit", "42", "it's a \\\" ${seed}; -- \u00e9\U0001f3b2"]

NUMBERS = [0, 1, -1, 7, 10**5, 10**15, 10**18, -(2**63)] + [
    sign * (2**bits + step)
    for bits, step in [(31, -1), (31, 0), (53, -1), (53, 0), (53, 1), (63, -1)]
    for sign in (1, -1)
]

TEXTS = [
    *["", " ", "a", "A", "a ", "aa", "007", "1e+05", "NA", "NULL"],
    *["O'Brien", '"', "`", "\\", "\\x41", "%s", "?", "$1", "${x}", "'; --", "\t\n"],
    *["caf\u00e9", "cafe\u0301", "\u20ac", "\u00df", "ss", "\u0130", "\u0416\u0443\u043a"],
    *["\u6771\u4eac", "\u0639\u0644\u064a", "\u0930\u093e\u092e", "\U0001f600"],
    # SHA-256 pads into a further block from 56 bytes on.
    *["x" * length for length in (54, 55, 56, 64, 120)],
]


def digest(seed: str, text: str) -> str:
    prefix = hashlib.sha256(seed.encode()).hexdigest()
    return hashlib.sha256((prefix + text).encode()).hexdigest()


def main() -> None:
    cases = [
        (seed, kind, str(value))
        for seed in SEEDS
        for kind, values in [("number", NUMBERS), ("text", TEXTS)]
        for value in values
    ] + [("tie", "number", "11187385"), ("tie", "number", "124283892")]
    lines = ["seed\tkind\tid\tdigest"] + [
        "\t".join([seed.encode().hex(), kind, text.encode().hex(), digest(seed, text)])
        for seed, kind, text in cases
    ]
    root = Path(__file__).resolve().parent.parent
    path = root / "tests/testthat/fixtures/keyed-digests.tsv"
    path.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
