"""The graphs of the simply laced Coxeter types, in Bourbaki's numbers."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator

from .._native import LimitError

NAME = re.compile(r"([ADE])(~?)_?([0-9]{1,9})", re.IGNORECASE)


def graph_of_type(name: str) -> tuple[int, Iterator[tuple[int, int]]]:
    """The number of vertices, and the edges. An affine type's node 0 comes last."""
    if not isinstance(name, str):
        raise TypeError(f"a type is text such as 'E8', not {type(name).__name__}")
    if not (found := NAME.fullmatch(name.strip())):
        raise ValueError(
            f"expected a type such as 'A7', 'D4', 'E8' or the affine 'A~7', got {name!r}; "
            "the other types need more than simple edges"
        )
    family, affine, n = found[1].upper(), bool(found[2]), int(found[3])
    least = {"A": 2 if affine else 0, "D": 4, "E": 6}[family]
    if n < least or (family == "E" and n > 8):
        ranks = "6, 7 or 8" if family == "E" else f"at least {least}"
        raise ValueError(f"the rank of the type {family}{found[2]} must be {ranks}, got {n}")
    if n > 10**7:
        raise LimitError("a monoid may have at most 10000000 generators")
    path, edges = range(1, n + 1), []
    if family == "D":
        path, edges = path[:-1], [(n - 2, n)]
    elif family == "E":
        path, edges = path[2:], [(1, 3), (2, 4)]
    if affine:
        ends = {"A": (1, n), "D": (2,), "E": ({6: 2, 7: 1}.get(n, 8),)}[family]
        edges += [(a, n + 1) for a in ends]
    return n + affine, itertools.chain(itertools.pairwise(path), edges)
