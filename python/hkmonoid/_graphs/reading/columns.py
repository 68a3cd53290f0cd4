"""The names that tables give to the two ends of an arrow, and what a third column may hold."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from ..names import number

_TAIL_AND_HEAD = {
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("origin", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("from", "to"),
    ("tail", "head"),
    ("parent", "child"),
}


def direction(first: object, second: object) -> int:
    """1 for column names such as source and target, -1 for target and source, and else 0."""
    if not (isinstance(first, str) and isinstance(second, str)):
        return 0
    a, b = (re.sub(r"[\s_.]|node|vertex|id$", "", name.lower()) for name in (first, second))
    return ((a, b) in _TAIL_AND_HEAD) - ((b, a) in _TAIL_AND_HEAD)


def ends(header: Sequence[str]) -> tuple[int, int] | None:
    """Which columns of a known header have the tail and the head."""
    places = range(min(len(header), 100))
    return next(
        ((i, j) for i in places for j in places if direction(header[i], header[j]) > 0), None
    )


def is_numbered(first: str, second: str, names: Iterable[str]) -> bool:
    """Whether these are columns such as node1 and node2, and none of the `names` is like them."""
    pattern = re.compile(r"(?:node|vertex)[\s_.]?([0-9]+|[a-z])", re.IGNORECASE)
    marks = [found[1].lower() for name in (first, second) if (found := pattern.fullmatch(name))]
    return marks in (["1", "2"], ["a", "b"]) and not any(map(pattern.fullmatch, names))


def check_weight(weight: object) -> None:
    value = number(weight)
    if value is None:
        raise ValueError(f"a weight is a number, got {weight!r:.30}")
    if value == 0:
        raise ValueError("a weight of 0 may mean an arrow or none; give only the arrows")
