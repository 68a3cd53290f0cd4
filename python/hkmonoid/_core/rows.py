"""Making arrays from descriptions of their elements: states, couples and permutations.

A description is a row of integers. Rust reads the rows of a NumPy array of integers in one call.
The rows of anything else are read one by one, by the constructor of a single element.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias

import numpy as np

from .. import _native
from .array import ElementArray, W
from .packing import MOST_AXES, by_rows, native_order

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from .monoid import Monoid

Rows: TypeAlias = "NDArray[Any] | Iterable[SupportsIndex] | Iterable[Rows]"
Shape: TypeAlias = tuple[int, ...]

_SAFE_TO_INVERT = 2**62
"""The inverse of a permutation whose entries are smaller than this fits 64 bits."""


def integer_table(rows: Any, what: str) -> NDArray[Any] | None:
    """`rows` in the form that Rust reads, or `None` unless it is an array of machine numbers."""
    if not isinstance(rows, np.ndarray) or rows.dtype.kind == "O":
        return None
    if rows.ndim == 0:
        raise ValueError(f"{what} lie along the last axis, and this array has no axis")
    return native_order(rows, what)


def listed_rows(given: Any, what: str) -> tuple[list[Any], Shape]:
    """The innermost sequences of `given`, and the shape in which they stand."""
    expected = f"{what} must be a sequence of rows"
    if isinstance(given, np.ndarray) and given.ndim > 1 and not _holds_rows(given.flat[:1]):
        if np.ma.is_masked(given):
            raise TypeError(f"{what} must not be masked; fill the array first")
        shape = given.shape[:-1]
        return list(given.reshape(math.prod(shape), given.shape[-1])), shape
    rows = list(_native.items(given, expected))
    if rows and not _holds_rows(rows):
        return [rows], ()
    shape = (len(rows),)
    while rows and _holds_rows(rows[0]) and len(shape) < MOST_AXES:
        parts = [list(_native.items(part, expected)) for part in rows]
        if len(set(map(len, parts))) > 1:
            raise ValueError(f"{what} stand in lists of different lengths, and so have no shape")
        rows, shape = list(itertools.chain(*parts)), (*shape, len(parts[0]))
    return rows, shape


def _holds_rows(value: Any) -> bool:
    """Whether `value` is a list, a tuple or an array whose first item is no single number."""
    if not (isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim)):
        return False
    if len(value) == 0:
        return False
    first = value[0]
    return first.ndim > 0 if isinstance(first, np.ndarray) else not _is_scalar(first)


def _is_scalar(value: object) -> bool:
    return np.isscalar(value) or (hasattr(value, "__index__") and not isinstance(value, Iterable))


def row_by_row(monoid: Monoid[W], rows: Iterable[Any], make: Callable[[Any], W]) -> ElementArray[W]:
    """The array of what `make` gives for each row. An error names the row."""

    def elements() -> Iterator[W]:
        for number, row in enumerate(rows):
            try:
                yield make(row)
            except (TypeError, ValueError) as error:
                raise type(error)(f"row {number}: {error}") from None

    return _native.pack(monoid, elements())


def from_permutations(
    monoid: Monoid[W], given: Rows, strands: int, right_to_left: bool
) -> ElementArray[W]:
    """The array of what `monoid.from_permutation` gives for each row of `given`."""
    given, what = by_rows(given), "the permutations"
    table = integer_table(given, what)
    if table is not None and table.shape[-1] > strands:
        raise ValueError(f"expected rows of {strands} entries, got the shape {table.shape}")
    if table is not None and monoid.n and (ends := _filled(table, strands)) is not None:
        array: ElementArray[W] = _native.pack_permutations(monoid, ends)
        if right_to_left:
            return from_permutations(monoid, _inverses(ends), strands, False)
        return array
    rows, shape = listed_rows(given, what)
    one = monoid.from_permutation  # type: ignore[attr-defined]
    return row_by_row(monoid, rows, lambda row: one(row, right_to_left=right_to_left)).reshape(
        shape
    )


def _filled(table: NDArray[Any], strands: int) -> NDArray[Any] | None:
    """`table` with the fixed points that its rows leave out, or `None` if a row can have none."""
    *shape, width = table.shape
    if width == strands:
        return table
    if table.size and not 1 <= int(table.min()) <= int(table.max()) <= width:
        return None
    dtype = np.min_scalar_type(strands)
    _native.afford("the permutations", float(math.prod(shape)) * strands * dtype.itemsize)
    filled = np.empty((*shape, strands), dtype)
    filled[..., :width], filled[..., width:] = table, np.arange(width + 1, strands + 1)
    return filled


def _inverses(ends: NDArray[Any]) -> NDArray[Any]:
    """The inverse of each row of `ends`, which are permutations or the windows of affine ones."""
    _native.afford("the permutations", 32.0 * ends.size)
    largest = max(int(ends.max(initial=0)), -int(ends.min(initial=0)))
    ends = ends.astype(np.int64 if largest < _SAFE_TO_INVERT else object)
    strands, inverses = ends.shape[-1], np.empty_like(ends)
    places = (ends - 1) % strands
    starts = np.arange(2, strands + 2) + places - ends
    np.put_along_axis(inverses, places.astype(np.intp, copy=False), starts, -1)
    return inverses
