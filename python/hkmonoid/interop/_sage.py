"""Monoids and permutations, to and from Sage."""

from __future__ import annotations

import contextlib
from typing import Any, TypeVar, cast

from .._base.arguments import class_names, expect
from .._base.optional import require
from .._core.element import Element
from .._core.monoid import Monoid
from .._graphs.mixed import Mixed, MixedElement
from .._webs.element import WebElement
from .._webs.monoids import WebMonoid

_E = TypeVar("_E", bound=Element)


def _import_sage() -> None:
    with contextlib.suppress(ImportError):  # only passagemath has this, and needs it first
        require("sage.all__sagemath_combinat", "sage")


def to_sage(x: Monoid[Any] | WebElement | MixedElement) -> Any:
    """A monoid as a parent in Sage, or `x.permutation` as a Sage `Permutation`, which on a cycle is
    an affine one of type A.

    The parent `S` is in Sage's category of monoids, and is finite, infinite, J-trivial or
    commutative there if that is known. `S(x)` takes an element or a word; `from_sage` goes back.
    A finite parent lists and sorts its elements in the monoid's own order.
    """
    if isinstance(x, Monoid):
        _import_sage()
        require("sage.categories.monoids", "sage")
        from ._sage_parent import SageMonoid

        parent = SageMonoid(x)
        parent._adopt(x)
        return parent
    expect(
        x,
        WebElement | MixedElement,
        "a monoid, or an element of Linear(n), Circular(n) or Hecke in type A",
    )
    window = list(x.permutation)
    _import_sage()
    if len(window) == x.monoid.n:
        group = require("sage.combinat.affine_permutation", "sage").AffinePermutationGroup
        return group(["A", x.monoid.n - 1, 1])(window)
    return require("sage.combinat.permutation", "sage").Permutation(window)


def from_sage(monoid: Monoid[_E], permutation: Any) -> _E:
    """The inverse of `to_sage`. It takes an element of the parent `to_sage(monoid)`, or all that
    `from_permutation` does.

    In `Linear` and `Circular`, a 321 pattern is a `ValueError`.
    """
    if isinstance(monoid, Monoid) and "SageElement" in class_names(permutation, "hkmonoid"):
        return monoid(permutation.value)
    expect(monoid, WebMonoid | Mixed, "Linear(n), Circular(n) or Hecke in type A")
    return cast("_E", cast("Any", monoid).from_permutation(permutation))
