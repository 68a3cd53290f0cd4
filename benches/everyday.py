"""Many words of everyday lengths and types in L_n and C_n, against the paper's loop in Numba."""

from __future__ import annotations

import itertools
import statistics
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numba
import numpy as np

import hkmonoid as hk
from harness import best, duration, per_call, ratio, row, table

RNG = np.random.default_rng(0)
SIZES = 4, 8, 16, 32, 64, 200
TYPES = "uint8", "int32", "int64"
LENGTHS = tuple(4**k for k in range(2, 10))
WIDTHS = 16, 64, 256
ROWS = 10**5
LETTERS = 2**20
"""In all the words of a cell: far more than a branch predictor can learn."""


@numba.njit(inline="always")
def _round_the_cycle(state: Any, word: Any, n: int) -> None:
    for letter in word:
        if letter < n:
            state[letter] = state[letter - 1]
        else:
            state[0] = state[n - 1] + n


@numba.njit(inline="always")
def _along_the_chain(state: Any, word: Any, n: int) -> None:
    for letter in word:
        state[letter] = state[letter - 1]


def _loops(act: Any, extra: int) -> tuple[Any, Any]:
    """The loop for one word and for the rows of an array. Neither checks a letter."""

    @numba.njit
    def one(word: Any, n: int) -> Any:
        state = np.arange(1, n + extra + 1)
        act(state, word, n)
        return state

    @numba.njit
    def fill(states: Any, words: Any, n: int) -> Any:
        for i in range(len(words)):
            state = states[i]
            for j in range(n + extra):
                state[j] = j + 1
            act(state, words[i], n)
        return states

    def many(words: Any, n: int) -> Any:
        # NumPy asks for huge pages and Numba does not, so a large array is quicker made here.
        return fill(np.empty((len(words), n + extra), np.int64), words, n)

    return one, many


LOOPS = {hk.Circular: _loops(_round_the_cycle, 0), hk.Linear: _loops(_along_the_chain, 1)}


def one_word(family: Any, n: int, dtype: str, length: int) -> tuple[float, float]:
    """Our time and the loop's, for a word."""
    monoid, loop = family(n), LOOPS[family][0]
    words = list(RNG.integers(1, n + 1, (min(max(LETTERS // length, 8), 2**13), length), dtype))
    assert all(monoid(word).state == tuple(loop(word, n)) for word in words[:8])

    def ours() -> None:
        for word in words:
            monoid(word)

    def theirs() -> None:
        for word in words:
            loop(word, n)

    times = best(ours, theirs, rounds=21)
    return times[0] / len(words), times[1] / len(words)


def many_words(family: Any, n: int, dtype: str, width: int) -> tuple[float, float]:
    """Our time and the loop's, for an array."""
    monoid, loop = family(n), LOOPS[family][1]
    words = RNG.integers(1, n + 1, (ROWS, width), dtype)
    assert np.array_equal(monoid.array(words[:999]).states, loop(words[:999], n))
    ours, theirs = best(
        lambda: monoid.array(words), lambda: loop(words, n), rounds=400 // width + 7
    )
    return ours, theirs


Measure = Callable[[Any, int, str, int], tuple[float, float]]
Cells = dict[tuple[Any, int, str, int], float]


def _measured(measure: Measure, cells: Iterable[tuple[Any, int, str, int]]) -> Cells:
    times = {cell: measure(*cell) for cell in cells}
    return {cell: theirs / ours for cell, (ours, theirs) in times.items()}


def _summary(name: str, found: Cells, least: float) -> None:
    family, n, dtype, length = worst = min(found, key=found.__getitem__)
    print(
        f"\n{name}: {len(found)} cells, {statistics.geometric_mean(found.values()):.2f}× in the "
        f"geometric mean, {sum(value < least for value in found.values())} below {least}×. The "
        f"worst is {found[worst]:.2f}×, for {length} letters of `{dtype}` in {family(n)!r}."
    )


def grid(name: str, measure: Measure, lengths: Sequence[int], least: float) -> None:
    """A cell of the table is the range over the three types."""
    table(name, *(f"{length:,}" for length in lengths))
    found: dict[Any, Cells] = {family: {} for family in LOOPS}
    for family, n in itertools.product(LOOPS, SIZES):
        found[family] |= _measured(measure, itertools.product([family], [n], TYPES, lengths))
        spans = ([found[family][family, n, dtype, k] for dtype in TYPES] for k in lengths)
        row(f"{family.__name__[0]}_{n}", *(f"{min(span):.1f}–{max(span):.1f}" for span in spans))
    for family, cells in found.items():
        _summary(family.__name__, cells, least)


def between(name: str, measure: Measure, lengths: Sequence[int], count: int, least: float) -> None:
    """Cells off the grid: n is beside a kernel's threshold or random, and the length is random."""
    edges = [15, 17, 31, 33, 63, 65, 126, 127, 128, 254, 255, 256, 257, 300]
    cells = []
    for k in range(count):
        n = edges[k // 2 % len(edges)] if k % 2 else int(3 * 85 ** RNG.random())
        length = int(lengths[0] * (lengths[-1] / lengths[0]) ** RNG.random())
        types = ["uint8" if n < 256 else "uint16", *TYPES[1:]]
        cells.append((list(LOOPS)[RNG.integers(2)], n, types[k % 3], length))
    _summary(name, _measured(measure, cells), least)


def way_out() -> None:
    table("Of an element of C_8", "Time", "Cost in `x.word()`")
    statements = "x.word()", "x.state", "x.couple"
    times = per_call(*statements, x=hk.Circular(8)(RNG.integers(1, 9, 32)))
    for statement, time in zip(statements, times, strict=True):
        row(f"`{statement}`", duration(time), ratio(time, times[0]))


def main() -> None:
    grid("`M(word)`, letters", one_word, LENGTHS, 1.1)
    between("Between the points", one_word, LENGTHS, 400, 1.1)
    grid("`M.array`, letters a row", many_words, WIDTHS, 2)
    between("Between the points", many_words, WIDTHS, 84, 2)
    way_out()
