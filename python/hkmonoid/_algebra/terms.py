"""Whether the one argument of `R(...)` is many terms, or else a word, an element or a number."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Set, ValuesView
from typing import Any

import numpy as np

from .. import _native
from .._base.arguments import Spelling, class_names
from .._core.array import holds_elements
from .._core.element import Element
from .._core.listing import Elements
from .._core.monoid import Monoid


def terms_of(monoid: Monoid[Any], x: Any, spelling: Spelling) -> tuple[Any, list[Any] | None]:
    """The elements and the coefficients of `x`, if it has terms. Where each coefficient is 1, the
    result is an array and `None`. Anything else comes back with `None`, to be read as one term."""
    if "IndexedFreeModuleElement" in class_names(x, "sage"):
        x = _of_sage(monoid, x)
    if isinstance(x, Mapping):
        return list(x), list(x.values())
    if isinstance(x, np.ndarray):
        has_terms = holds_elements(x) or (x.dtype.kind == "O" and not x.size)
        return (monoid.array(x.ravel()) if has_terms else x), None
    if isinstance(x, Monoid):
        return monoid.array(x.to_array()), None
    if isinstance(x, Elements):
        return monoid.array(x), None
    is_plain = type(x) in (list, tuple) or isinstance(x, Set | ValuesView)
    # Sage's permutations are iterators too, and must reach the refusal that words have for them.
    if not is_plain and not (isinstance(x, Iterator) and not class_names(x, "sage")):
        return x, None
    items = iter(x)
    first = list(itertools.islice(items, 1))
    if isinstance(first[0], Element) if first else isinstance(x, Set | ValuesView):
        return monoid.array(itertools.chain(first, items), **spelling), None
    if not first and not isinstance(x, tuple):
        _native.warn(
            f"this empty {type(x).__name__} is read as the empty word, which is the identity; "
            "write R(1) for that, and R(M.array(elements)) for a sum that may be empty"
        )
    return (x if is_plain else itertools.chain(first, items)), None


def _of_sage(monoid: Monoid[Any], x: Any) -> dict[Any, Any]:
    """The terms of an element of Sage's algebra of `to_sage(monoid)`."""
    basis = x.parent().indices()
    if "SageMonoid" not in class_names(basis, "hkmonoid"):
        raise TypeError(f"expected an element of to_sage(M).algebra(ring), not of {x.parent()}")
    monoid(basis.one())  # refuses another monoid, even if there is no term
    return {element.value: c for element, c in x.monomial_coefficients().items()}
