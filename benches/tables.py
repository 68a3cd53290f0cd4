"""Whole monoids at the speed of a table, against loops that walk `M.cayley_graph()`."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable
from typing import Any

import numba
import numpy as np

import hkmonoid as hk
from harness import VERSUS, best, duration, ratio, row, table, versus

ROWS = 10**6
RNG = np.random.default_rng(0)
MONOIDS: dict[str, Callable[[], Any]] = {
    "K_6": lambda: hk.Kiselman(6),
    "A_7": lambda: hk.Hecke.of_type("A7"),
    "E_6": lambda: hk.Hecke.of_type("E6"),
    "mixed": lambda: hk.from_graph("1->4,1->6,2->6,4->6,5->3,5->6,1-5,2-5,3-6"),
}
SETS = ("content", "left_descents", "right_descents", "left_symbol", "right_symbol")


@numba.njit
def walk(graph: Any, words: Any) -> Any:
    ends = np.empty(len(words), np.int64)
    for r in range(len(words)):
        i = 0
        for a in words[r]:
            i = graph[i, a - 1]
        ends[r] = i
    return ends


@numba.njit
def walk_on(graph: Any, starts: Any, words: Any) -> Any:
    ends = np.empty(len(words), np.int32)
    for r in range(len(words)):
        i = starts[r]
        for a in words[r]:
            if a == 0:
                break
            i = graph[i, a - 1]
        ends[r] = i
    return ends


def walks(name: str) -> None:
    monoid = MONOIDS[name]()
    graph, cells = monoid.cayley_graph(), []
    for dtype in (np.uint8, np.int64):
        for width in (16, 32, 64):
            words = RNG.integers(1, monoid.n + 1, (ROWS, width), dtype)
            assert (monoid.index(monoid.array(words)) == walk(graph, words)).all()
            times = best(
                lambda w=words: walk(graph, w), lambda w=words: monoid.index(monoid.array(w))
            )
            cells.append(ratio(*times, 2))
    i, j = RNG.integers(0, monoid.size, (2, ROWS))
    a, b, g = monoid.take(i), monoid.take(j), monoid([3])
    words = b.words()
    assert (monoid.index(a * b) == walk_on(graph, i, words)).all()
    assert (monoid.index(a * g) == graph[i, 2]).all()
    cells.append(ratio(*best(lambda: walk_on(graph, i, words), lambda: a * b), 2))
    row(name, *cells, ratio(*best(lambda: graph[i, 2], lambda: a * g), 0.8))


def indices(n: int) -> None:
    monoid = hk.Linear(n)
    i = RNG.integers(0, monoid.size, ROWS)
    a = monoid.take(i)
    take, index = best(lambda: monoid.take(i), lambda: monoid.index(a))
    if n > 13:
        row(f"L_{n}", duration(take), duration(index), "no room", "", "")
        return
    states = monoid[:].states
    assert (a.states == states[i]).all() and (monoid.index(a) == i).all()
    rival, take, index = best(lambda: states[i], lambda: monoid.take(i), lambda: monoid.index(a))
    ratios = (f"{rival / ours:.2f}×" for ours in (take, index))
    row(f"L_{n}", duration(take), duration(index), duration(rival), *ratios)


def letter_sets(name: str, a: Any, target: float) -> None:
    """The loop is timed on a part of the rows."""
    part, cells = a[:: len(a) // 2000], []
    for each in SETS:
        whole = functools.partial(getattr, a, each if each.endswith("s") else each + "s")
        whole()
        get = operator.attrgetter(each)
        loop, ours = best(lambda get=get: [get(x) for x in part], whole, rounds=3)
        cells.append(ratio(loop * len(a) / len(part), ours, target))
    row(name, *cells)


def fresh(name: str) -> None:
    """From a new monoid: two arrays of words, their product, and its indices."""
    cells = []
    for rows in (10, 10**4, 10**7):
        words = RNG.integers(1, MONOIDS[name]().n + 1, (2, rows, 32), np.uint8)

        def work(words: Any = words) -> None:
            monoid = MONOIDS[name]()
            monoid.index(monoid.array(words[0]) * monoid.array(words[1]))

        cells.append(duration(*best(work, rounds=3)))
    row(name, *cells)


def divisibility() -> None:
    """Fewer rows should never be slower, though only the many are sure to pay for the table."""
    table("Rows of a new `E7`", '`divides(M[5000], "both")`')
    for rows in (30, 1000, 30_000, 300_000, 2_903_040):
        monoid = hk.Hecke.of_type("E7")
        work = functools.partial(monoid.take(np.arange(rows)).divides, monoid[5000], "both")
        row(f"{rows:,}", duration(*best(work, rounds=1)))


def main() -> None:
    divisibility()
    widths = [f"{width} `{dtype}`" for dtype in ("uint8", "int64") for width in (16, 32, 64)]
    table("Against a walk", *widths, "`A * B`", "`A * g`")
    for name in MONOIDS:
        walks(name)
    table("10^6 indices", "`take`", "`index`", "`states[I]`", "Ratio of `take`", "Of `index`")
    for n in (9, 10, 11, 12, 13, 30):
        indices(n)
    table("Against a loop", *(f"`{each}`" for each in SETS))
    for name, build in MONOIDS.items():
        letter_sets(name, (monoid := build()).take(RNG.integers(0, monoid.size, ROWS)), 200)
    for name, monoid in (
        ("K_9", hk.Kiselman(9)),
        ("E_8", hk.Hecke.of_type("E8")),
        ("C_8", hk.Circular(8)),
    ):
        letter_sets(name, monoid.array(RNG.integers(1, monoid.n + 1, (ROWS, 64), np.uint8)), 10)
    table("From a new monoid", "10 rows", "10^4", "10^7")
    for name in MONOIDS:
        fresh(name)
    table(*VERSUS)
    ours, theirs = best(
        lambda: hk.Kiselman(5).count_homomorphisms(hk.Kiselman(5)),
        lambda: sum(1 for _ in hk.Kiselman(5).endomorphisms()),
        rounds=2,
    )
    versus("`count_homomorphisms` of K_5 to itself", "counting `endomorphisms()`", ours, theirs, 20)
