"""The two sides of an identity, as words in its variables."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any, TypeVar

from .. import _native
from .element import Element

if TYPE_CHECKING:
    from .monoid import Monoid

E = TypeVar("E", bound=Element)
_TOKEN = re.compile(
    r"(?:\^|\*\*)\s*[({]?\s*[0-9]+|[⁰¹²³⁴⁵⁶⁷⁸⁹]+|(?P<name>[^\W\d_](?:_?[0-9]+)?)|(?P<other>[^\s()*·{}])"
)


def _in_letters(side: str | Iterable[Hashable], letters: dict[Hashable, int]) -> str | list[int]:
    """`side` as a word for the parser. New variables are added to `letters`."""
    if not isinstance(side, str):
        names = _native.items(side, "a side of an identity must be text or a sequence of variables")
        return [letters.setdefault(name, len(letters) + 1) for name in names]

    def replace(token: re.Match[str]) -> str:
        if token["other"] or (token["name"] and not token["name"][0].isalpha()):
            raise _native.WordError(
                f"column {token.start() + 1} of {side[:40]!r}: unexpected {token[0]!r}; a side has "
                "variables such as x or x1, brackets, and whole powers"
            )
        name = token["name"]
        return f" x{letters.setdefault(name, len(letters) + 1)}" if name else token[0]

    return "" if side.strip() == "1" else _TOKEN.sub(replace, side)


def counterexample(
    monoid: Monoid[E], u: str | Iterable[Hashable], v: str | Iterable[Hashable]
) -> dict[Any, E] | None:
    letters: dict[Hashable, int] = {}
    words = [_in_letters(side, letters) for side in (u, v)]
    alphabet = _native.Monoid(Element, "linear", len(letters))
    try:
        sides = [_native.expand(alphabet, word) for word in words]
    except _native.WordError as error:  # its columns are those of the text in letters
        raise _native.WordError(re.sub("^column [0-9]+", "in the identity", str(error))) from None
    values = _native.identity_counterexample(monoid, sides[0], sides[1])
    return None if values is None else dict(zip(letters, map(monoid, values), strict=True))
