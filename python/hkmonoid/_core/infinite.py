"""Why a monoid is infinite."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .. import _native
from .._base.display import word_text
from .._stored import Record, Reduced, stored

Table = tuple[tuple[int, ...], ...]


@dataclass(frozen=True, slots=True, repr=False)
class InfiniteProof(Record):
    """The answer of `M.explain_infinite()`: an action in which the powers of `word` all differ.

    The monoid acts on the pairs (p, k) of a state and an integer, and on a sink. The letter a takes
    (p, k) to (`targets[p][a - 1]`, k + `weights[p][a - 1]`), or to the sink if that target is -1.
    The word takes (0, k) to (0, k + 1).

    >>> proof = hk.Circular(3).explain_infinite()
    >>> proof.word, proof.targets
    ((1, 2, 3), ((1, 0, 0), (1, 2, 1), (2, 2, 0)))
    >>> proof.weights
    ((0, 0, 0), (0, 0, 0), (0, 0, 1))
    """

    word: tuple[int, ...]
    targets: Table
    weights: Table

    def __repr__(self) -> str:
        word = word_text(self.word) if len(self.word) <= 30 else f"{len(self.word)} letters"
        return f"<InfiniteProof: the powers of {word} differ on {len(self.targets)} states>"

    def __reduce__(self) -> Reduced:
        return stored(None, "InfiniteProof", self.word, self.targets, self.weights, version=3)


def explain_infinite(monoid: _native.Monoid[Any]) -> InfiniteProof | None:
    if (found := _native.explain_infinite(monoid)) is None:
        return None
    word, tables = found[0], found[1:]
    _native.afford("the proof", 50.0 * tables[0].size)
    targets, weights = (
        tuple(tuple(row.tolist()) for row in table.reshape(-1, monoid.n)) for table in tables
    )
    return InfiniteProof(tuple(word), targets, weights)
