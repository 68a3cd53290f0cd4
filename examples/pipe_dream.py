"""The Demazure product of a random pipe dream in S_2000. It needs the `plot` extra.

    python examples/pipe_dream.py pipe_dream.png

Each tile of the staircase is a crossing with probability one half. The tile in row i and column j
is the letter i + j - 1. The rows are read from the top, each from its right end.
"""

from __future__ import annotations

import sys

import numpy as np
from matplotlib.figure import Figure

import hkmonoid as hk

STRANDS = 2000


def main(path: str = "pipe_dream.png") -> None:
    tiles = np.concatenate([np.arange(STRANDS - 1, row - 1, -1) for row in range(1, STRANDS)])
    word = tiles[np.random.default_rng(0).random(len(tiles)) < 0.5]
    x = hk.Hecke.of_type(f"A{STRANDS - 1}")(word)

    figure = Figure(figsize=(6, 6), layout="constrained")
    axes = figure.subplots()
    axes.scatter(range(1, STRANDS + 1), x.permutation, s=2)
    title = f"{len(word):,} crossings, of which {x.length:,} count"
    axes.set(title=title, xlabel="where a strand starts", ylabel="where it ends", aspect=1)
    figure.savefig(path, dpi=150)
    print(f"{title}: see {path}")


if __name__ == "__main__":
    main(*sys.argv[1:])
