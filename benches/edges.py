"""Graphs with unoriented edges. Completion is not counted. The row against Sage needs its extra."""

from __future__ import annotations

import functools
import importlib.util
import itertools
from typing import Any

import numba
import numpy as np

import hkmonoid as hk
from harness import VERSUS, best, duration, peak_memory, per_call, ratio, row, table, versus
from rivals import knuth_bendix, todd_coxeter

RNG = np.random.default_rng(0)
FIVE = "1->2,2-3,3->4,2->4,4-5"


@numba.njit
def with_a_branch(word: Any, strands: int) -> Any:
    """Which strand is at each place. The last letter of a cycle acts across the cut."""
    at = np.arange(1, strands + 1)
    for a in word:
        if a == strands:
            if at[-1] < at[0] + strands:
                at[-1], at[0] = at[0] + strands, at[-1] - strands
        elif at[a - 1] < at[a]:
            at[a - 1], at[a] = at[a], at[a - 1]
    return at


@numba.njit
def without_a_branch(word: Any, strands: int) -> Any:
    at = np.arange(1, strands + 1)
    for a in word:
        shift = strands * (a == strands)
        i, j = np.uint64(a - 1), np.uint64(a - shift)
        left, right = at[i], at[j] + shift
        at[i], at[j] = max(left, right), min(left, right) - shift
    return at


def against_a_loop() -> None:
    """The rival is the quicker of the two loops."""
    for name, kind in itertools.product(("A2000", "A~7", "A~200"), (np.uint16, np.int64)):
        monoid = hk.Hecke.of_type(name)
        word = RNG.integers(1, monoid.n + 1, 2**24, kind)
        ends = monoid(word, right_to_left=True).permutation
        loops = [functools.partial(f, word, len(ends)) for f in (with_a_branch, without_a_branch)]
        assert all(tuple(loop()) == ends for loop in loops)
        ours, *theirs = best(lambda m=monoid, w=word: m(w), *loops)
        work = f"2^24 random `{kind.__name__}` letters, `{name}`"
        versus(work, "a Numba loop", ours, min(theirs), 1.5)
    for name in ("A7", "E8"):
        monoid = hk.Hecke.of_type(name)
        word = RNG.integers(1, monoid.n + 1, 2**26, np.uint8)
        assert monoid(word) == monoid.zero
        times = best(lambda m=monoid, w=word: m(w), word.max)
        versus(f"2^26 random `uint8` letters, `{name}`", "`max()`", *times, 0.4)


def cayley_graphs() -> None:
    for name in ("E6", "A8"):
        *ours, theirs = best(
            lambda t=name: hk.Hecke.of_type(t).cayley_graph("right"),
            lambda t=name: hk.Hecke.of_type(t).cayley_graph("left"),
            lambda t=name: todd_coxeter(hk.Hecke.of_type(t)),
        )
        for side, time, target in zip(("right", "left"), ours, (5, 3), strict=True):
            versus(f"{side} Cayley graph of `{name}`", "`ToddCoxeter`", time, theirs, target)


def products() -> None:
    table("Random permutations of", "`x * y`", "Peak memory, MB", "Affine `x * y`")
    for n in (30, 1000, 10**5, 10**6):
        setup = (
            "import numpy as np, hkmonoid as hk\nrng = np.random.default_rng(0)\n"
            f"H = hk.Hecke.of_type('A{n - 1}')\n"
            f"x, y = (H.from_permutation(rng.permutation({n}) + 1) for _ in 'xy')"
        )
        names: dict[str, Any] = {}
        exec(setup, names)
        affine, turns = hk.Hecke.of_type(f"A~{n - 1}"), n * np.resize([3, -3], n)
        u, v = (affine.from_permutation(RNG.permutation(n) + 1 + turns) for _ in "uv")
        times = per_call("x * y", "u * v", calls=max(3000 // n, 1), **names, u=u, v=v)
        row(f"{n:,}", duration(times[0]), f"{peak_memory(setup, 'x * y'):.0f}", duration(times[1]))


def against_sage() -> None:
    if not importlib.util.find_spec("sage"):
        row("list of 5 × 10^4, affine A_7", "", "Sage is not installed", "", "")
        return
    sage = importlib.import_module("sage.all__sagemath_combinat")
    monoid, one = hk.Hecke.of_type("A~7"), sage.AffinePermutationGroup(["A", 7, 1]).one()
    word = RNG.integers(1, 9, 5 * 10**4).tolist()
    theirs = [letter % 8 for letter in word]
    assert monoid(word).length == one.apply_demazure_product(theirs).length()
    (rival,) = best(lambda: one.apply_demazure_product(theirs), rounds=2)
    versus(
        "list of 5 × 10^4, affine A_7",
        "`apply_demazure_product`",
        *best(lambda: monoid(word)),
        rival,
        200,
    )


def against_libsemigroups() -> None:
    monoid = hk.from_graph(FIVE)
    system, word = knuth_bendix(monoid), RNG.integers(1, 6, 10**6).tolist()
    theirs = [letter - 1 for letter in word]
    assert monoid.is_finite and monoid.reduce(word) == tuple(a + 1 for a in system.reduce(theirs))
    times = best(lambda: monoid.reduce(word), lambda: system.reduce(theirs))
    versus(f"`reduce`, list of 10^6, `{FIVE}`", "`KnuthBendix.reduce`", *times, 15)
    e6 = hk.Hecke.of_type("E6")
    assert e6.size == todd_coxeter(e6).number_of_classes()
    versus(
        "size of E_6",
        "`ToddCoxeter`",
        *best(lambda: hk.Hecke.of_type("E6").size, lambda: todd_coxeter(e6)),
        100,
    )


def scaling() -> None:
    table("Random word, as a list", "Letters", "Time", "Ten times the letters", "Ratio")
    for name, monoid, letters in (
        (f"`{FIVE}`", hk.from_graph(FIVE), 10**6),
        (
            "four vertices, all joined by edges",
            hk.Hecke(4, itertools.combinations(range(1, 5), 2)),
            5 * 10**4,
        ),
    ):
        words = [RNG.integers(1, monoid.n + 1, k).tolist() for k in (letters, 10 * letters)]
        short, long = best(*(lambda m=monoid, w=word: m(w) for word in words))
        row(name, f"{letters:,}", duration(short), duration(long), ratio(long, short))


def main() -> None:
    table(*VERSUS)
    against_a_loop()
    against_sage()
    against_libsemigroups()
    cayley_graphs()
    products()
    scaling()
