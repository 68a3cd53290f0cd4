"""What a format is, and what every format is read into."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from ..names import ordered, plain

Pair = tuple[int, int]
NamedPair = tuple[Hashable, Hashable]


class Graph(NamedTuple):
    """A graph on 1, ..., n as its source has it, loops included."""

    names: Sequence[Hashable]
    arrows: list[Pair]
    edges: list[Pair]
    """The unoriented ones, each with its lesser end first."""
    place: Callable[[Pair], str] | None = None
    """Where the source joins two vertices, such as "line 2, column 1"."""
    doubts: tuple[str, ...] = ()
    """What the user is warned of, if this reading is the one that is used."""

    def doubting(self, *doubts: str | None) -> Graph:
        return self._replace(doubts=(*self.doubts, *filter(None, doubts)))


class Request(NamedTuple):
    """How the user asked for a text to be read."""

    format: str | None = None
    skip_option: str | None = None
    """How they can skip a header, if there is a way."""


class Format(NamedTuple):
    """All that is known of a format. `formats.py` lists them."""

    name: str
    read: Callable[[str, Request], Graph]
    mark: str | None = None
    """A pattern for how its text begins, after any comments."""
    meaning: str | None = None
    """What must hold for it to be the right one. If it reads a text that was refused, the error
    says "If", this, and how to name the format."""
    suits: Callable[[str, Graph], bool] = lambda text, graph: True
    """Whether such a reading is likely enough to be offered."""
    is_narrow: bool = False
    """Whether so few texts can be read in it that, if this one can, no other is offered."""
    resembles: Callable[[str], bool] = lambda text: False
    """Whether a text with no named format is so like it that no other reading may be tried."""


def numbered(names: Sequence[Hashable], arcs: Iterable[Pair], edges: Iterable[Pair] = ()) -> Graph:
    """The graph of pairs of numbers from 1. Repeats count once, and opposite arcs are an edge."""
    directed = set(arcs)
    joined = {(a, b) for a, b in directed if a < b and (b, a) in directed}
    if joined:
        directed -= joined | {(b, a) for a, b in joined}
    for a, b in edges:
        if a == b:
            directed.add((a, a))
        elif (a, b) in directed or (b, a) in directed:
            raise ValueError(
                f"{names[a - 1]!r} and {names[b - 1]!r} are joined by both an arrow and an edge"
            )
        else:
            joined.add((min(a, b), max(a, b)))
    return Graph(names, sorted(directed), sorted(joined))


def named(
    vertices: Iterable[Hashable], arcs: Iterable[NamedPair], edges: Iterable[NamedPair] = ()
) -> Graph:
    """The graph of pairs of names. Its vertices are `vertices` and the ends of the pairs."""
    arcs, edges = list(arcs), list(edges)
    ends = (end for pair in arcs + edges for end in pair)
    names = ordered(map(plain, dict.fromkeys([*vertices, *ends])))
    letters = {name: letter for letter, name in enumerate(names, 1)}
    for name in names:
        if name != name:
            raise ValueError(f"a vertex is named {name!r}, which stands for a missing value")
        if type(name) is int and name.bit_length() < 1000 and str(name) in letters:
            raise ValueError(f"{name} and '{name}' are both vertices; name them all in one way")
    return numbered(
        names,
        ((letters[a], letters[b]) for a, b in arcs),
        ((letters[a], letters[b]) for a, b in edges),
    )
