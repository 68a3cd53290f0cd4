"""Hypothesis strategies. They shrink towards small monoids, short words and low letters.

Each takes a monoid, or a strategy for one, and by default draws from `monoids()`.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from ._base.arguments import choice, integer
from ._base.optional import require
from ._core.monoid import Monoid
from ._graphs.mixed import Hecke, Mixed
from ._graphs.oriented import Kiselman, Oriented
from ._webs.couple import Couple
from ._webs.monoids import Circular, Linear, WebMonoid

if TYPE_CHECKING:
    from hypothesis import strategies as st
else:
    st = require("hypothesis.strategies", "strategies")

__all__ = ["couples", "elements", "equivalent_words", "monoids", "words"]

_Kind: TypeAlias = Literal["linear", "circular", "kiselman", "oriented", "hecke", "mixed"]
_Monoids: TypeAlias = "Monoid[Any] | st.SearchStrategy[Monoid[Any]] | None"
_KINDS: tuple[_Kind, ...] = ("linear", "circular", "kiselman", "oriented")


def monoids(
    *, min_n: int = 0, max_n: int = 8, kinds: Sequence[_Kind] = _KINDS
) -> st.SearchStrategy[Monoid[Any]]:
    """Monoids of the given `kinds` with `min_n` to `max_n` generators.

    `"hecke"` and `"mixed"` are drawn only if they are named. A question about a mixed graph may
    be undecided.
    """
    min_n, max_n = integer(min_n, "min_n"), integer(max_n, "max_n")
    builders: dict[str, Any] = {"linear": Linear, "circular": Circular, "kiselman": Kiselman}
    options = []
    for kind in kinds:
        least = max(
            min_n, 3 if choice(kind, "a kind", *_KINDS, "hecke", "mixed") == "circular" else 0
        )
        if least <= max_n:
            sizes = st.integers(least, max_n)
            options.append(
                sizes.map(builders[kind])
                if kind in builders
                else sizes.flatmap(functools.partial(_graphs, kind))
            )
    if not options:
        raise ValueError(f"no monoid of the kinds {kinds!r} has {min_n} to {max_n} generators")
    return st.one_of(options)


@st.composite
def _graphs(draw: st.DrawFn, kind: _Kind, n: int) -> Monoid[Any]:
    arrows: list[tuple[int, int]] = []
    edges: list[tuple[int, int]] = []
    ways = {"oriented": " ><", "hecke": " -", "mixed": " ><-"}[kind]
    for a, b in itertools.combinations(range(1, n + 1), 2):
        if (way := draw(st.sampled_from(ways))) != " ":
            (edges if way == "-" else arrows).append((b, a) if way == "<" else (a, b))
    if kind == "oriented":
        return Oriented(n, arrows)
    return Hecke(n, edges) if kind == "hecke" else Mixed(n, arrows, edges)


def _drawn(monoid: _Monoids, kinds: Sequence[_Kind] = _KINDS) -> st.SearchStrategy[Monoid[Any]]:
    if monoid is None:
        return monoids(kinds=kinds)
    return st.just(monoid) if isinstance(monoid, Monoid) else monoid


def words(
    monoid: _Monoids = None, *, min_size: int = 0, max_size: int = 40
) -> st.SearchStrategy[tuple[int, ...]]:
    """Words, as tuples of letters."""
    min_size, max_size = integer(min_size, "min_size"), integer(max_size, "max_size")

    def of(m: Monoid[Any]) -> st.SearchStrategy[tuple[int, ...]]:
        if m.n == 0:
            return st.just(()) if min_size == 0 else st.nothing()
        return st.lists(st.integers(1, m.n), min_size=min_size, max_size=max_size).map(tuple)

    return _drawn(monoid).flatmap(of)


def elements(monoid: _Monoids = None, *, max_length: int = 40) -> st.SearchStrategy[Any]:
    """Elements of length at most `max_length`."""
    return _drawn(monoid).flatmap(lambda m: words(m, max_size=max_length).map(m))


@st.composite
def couples(draw: st.DrawFn, monoid: _Monoids = None, *, max_turns: int = 3) -> Couple:
    """Right sequence couples of a `Linear` or `Circular`, built from the paper's inequalities.

    On the cylinder the strands go round up to about `max_turns` times.
    """
    m = draw(_drawn(monoid, ("linear", "circular")))
    if not isinstance(m, WebMonoid):
        raise TypeError(f"only Linear and Circular have sequence couples, not {m!r}")
    circular = isinstance(m, Circular)
    a = sorted(draw(st.sets(st.integers(1, m.n), max_size=m.n - circular))) if m.n else []
    b: list[int] = []
    last = m.n + 1
    for t, start in enumerate(a):
        least = max([start, *b[-1:]]) + 1
        if circular and t == 0:
            b.append(least + draw(st.integers(0, m.n * (integer(max_turns, "max_turns") + 1))))
            last = b[0] + m.n - 1
        else:
            b.append(draw(st.integers(least, last - (len(a) - 1 - t))))
    return Couple(tuple(a), tuple(b))


@st.composite
def equivalent_words(
    draw: st.DrawFn, monoid: _Monoids = None, *, max_size: int = 20, max_steps: int = 30
) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Pairs of equal words: one of up to `max_size` letters, and what the defining relations
    make of it in up to `max_steps` steps. No algorithm of this package takes part."""
    m = draw(_drawn(monoid))
    rules: dict[tuple[int, ...], list[tuple[int, ...]]] = {}
    for left, right in m.relations():
        rules.setdefault(left, []).append(right)
        rules.setdefault(right, []).append(left)
    max_steps = integer(max_steps, "max_steps")
    start = word = draw(words(m, max_size=max_size))
    for pick in draw(st.lists(st.integers(0, 10**6), max_size=max_steps if word else 0)):
        moves = [
            (i, j, other)
            for i in range(len(word))
            for j in range(i + 1, min(i + 3, len(word)) + 1)
            for other in rules.get(word[i:j], ())
        ]
        i, j, other = moves[pick % len(moves)]
        word = word[:i] + other + word[j:]
    return start, word
