"""Names for the types of arguments, and the checks that go with them."""

from __future__ import annotations

import operator
from collections.abc import Collection, Iterable, Iterator
from types import UnionType
from typing import Any, Literal, SupportsIndex, TypeAlias, TypedDict

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .display import brief

Word: TypeAlias = str | Iterable[SupportsIndex] | NDArray[np.integer[Any]] | _native.Element
Letters: TypeAlias = Literal["one-based", "zero-based", "mod-n", "labels"]
Division: TypeAlias = Literal["left", "right", "both"]
Order: TypeAlias = Literal["left", "right", "both", "bruhat"]


class Spelling(TypedDict, total=False):
    """The keywords that say how to read a word."""

    right_to_left: bool
    letters: Letters
    alphabet: str | None


def expect(value: object, kind: type | UnionType, what: str) -> None:
    """Refuse a `value` that is not of this `kind`, which a message calls `what`."""
    if not isinstance(value, kind):
        raise TypeError(f"expected {what}, got {value!r}")


def integer(value: Any, what: str) -> int:
    """`value` as an `int`. Floats and booleans are refused."""
    if isinstance(value, bool | np.bool_) or not hasattr(type(value), "__index__"):
        raise TypeError(f"{what} must be an integer, not {type(value).__name__}")
    return operator.index(value)


def natural(value: Any, what: str) -> int:
    """`value` as an `int` that is not negative."""
    number = integer(value, what)
    if number < 0:
        raise ValueError(f"{what} must not be negative, got {brief(number)}")
    return number


def letter_values(monoid: _native.Monoid[Any], letters: str) -> Collection[Any]:
    """What stands for the generators, in a numbering that has one value for each."""
    if letters == "labels" and monoid._labels is not None:
        return monoid._labels
    return range(monoid.n) if letters == "zero-based" else range(1, monoid.n + 1)


def class_names(value: object, library: str) -> set[str]:
    """The names of those classes of `value` that `library` defines. It need not be imported."""
    classes = type(value).__mro__
    return {c.__name__ for c in classes if str(c.__module__).partition(".")[0] == library}


def check_pad(pad: int, monoid: _native.Monoid[Any], letters: str, option: str) -> None:
    """Refuse a `pad` that is a letter. Modulo n every integer is one, so there any will do."""
    if letters != "mod-n" and pad in letter_values(monoid, letters):
        raise ValueError(f"{option}{pad} is a letter of {monoid!r}")


def choice(value: str, what: str, *choices: str) -> str:
    """`value`, which must be one of `choices`."""
    if value not in choices:
        raise ValueError(f"{what} must be {' or '.join(map(repr, choices))}, got {value!r}")
    return value


def is_left(side: Division) -> bool | None:
    """Whether a divisor stands on the left, or `None` if it has a factor on both sides."""
    return None if choice(side, "the side", "left", "right", "both") == "both" else side == "left"


def shifted(entry: Any, amount: int) -> Any:
    """`entry + amount`, which does not wrap if `entry` is one of NumPy's integers."""
    if not amount:
        return entry
    return (int(entry) if isinstance(entry, np.integer) else entry) + amount


def rereadable(word: Word) -> Word:
    """`word`, or its letters if it could be read only once."""
    if isinstance(word, Iterator):
        return tuple(_native.letters_of(word, "a word must be text or a sequence of integers"))
    return word
