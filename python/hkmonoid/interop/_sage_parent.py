"""A monoid as a parent in Sage. Importing this module needs Sage."""

from __future__ import annotations

import contextlib
import numbers
from collections.abc import Iterator
from typing import Any

from sage.categories.monoids import Monoids
from sage.categories.sets_cat import Sets
from sage.misc.cachefunc import cached_method
from sage.misc.randstate import current_randstate
from sage.rings.infinity import infinity
from sage.rings.integer import Integer
from sage.sets.family import Family
from sage.structure.element_wrapper import ElementWrapper
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_LE, op_LT, op_NE, rich_to_bool, richcmp
from sage.structure.unique_representation import UniqueRepresentation

from .. import _native
from .._core.element import Element
from .._core.monoid import Monoid
from .._native import InfiniteError, LimitError
from .._stored import Reduced, stored
from ._sage_algebra import admit_our_sums

_SAMPLED_LETTERS = 3
"""The generators from which Sage's tests get their sample elements."""


def _category(monoid: Monoid[Any]) -> Any:
    """What is undecided or out of reach is left out."""
    category = Monoids().FinitelyGenerated()
    with contextlib.suppress(LimitError):
        category = category.Finite() if monoid.is_finite else category.Infinite()
    with contextlib.suppress(LimitError, InfiniteError):
        category = category.JTrivial() if monoid.is_j_trivial else category
    return category if monoid.arrows or monoid.edges else category.Commutative()


class SageElement(ElementWrapper):  # type: ignore[misc]
    """Its `value` is the element of hkmonoid. See `SageMonoid._compare` for the order."""

    def _repr_(self) -> str:
        return str(self.value)

    def _latex_(self) -> str:
        return str(self.value._latex_())

    def _mul_(self, other: SageElement) -> Any:
        return self.parent()._wrapped(self.value * other.value)

    def _pow_int(self, k: int) -> Any:
        return self.parent()._wrapped(self.value**k)

    def _richcmp_(self, other: SageElement, operator: int) -> bool:
        if operator in (op_EQ, op_NE):
            return bool(richcmp(self.value, other.value, operator))
        return bool(rich_to_bool(operator, self.parent()._compare(self.value, other.value)))

    def __lt__(self, other: object) -> Any:
        return self._richcmp_(other, op_LT) if isinstance(other, SageElement) else NotImplemented

    def __le__(self, other: object) -> Any:
        return self._richcmp_(other, op_LE) if isinstance(other, SageElement) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.value)

    def __reduce__(self) -> Reduced:
        return stored(self.parent(), "__call__", self.value, version=6)


def _coerced(parent: SageMonoid, x: Element) -> Any:
    """Sage takes only a `TypeError` to mean that two things do not mix."""
    if x not in parent._monoid:
        raise TypeError(f"{x!r} is no element of {parent._monoid!r}")
    return parent._wrapped(x)


class SageMonoid(UniqueRepresentation, Parent):  # type: ignore[misc]
    """Sage's view of a Hecke–Kiselman monoid. Get one from `interop.to_sage(M)`."""

    Element = SageElement

    def __init__(self, monoid: Monoid[Any]) -> None:
        self._monoid = monoid
        Parent.__init__(self, category=_category(monoid))
        self._is_known_finite = "Finite" in self.category().axioms()

    def _adopt(self, monoid: Monoid[Any]) -> None:
        """Sage has one parent for all equal monoids. It goes on with the one that was given last,
        and so with its budget and with all that it has found out."""
        self._monoid = monoid
        if "JTrivial" not in self.category().axioms() or not self._has_a_size():
            self._refine_category_(_category(monoid))
            self._is_known_finite = "Finite" in self.category().axioms()

    def _has_a_size(self) -> bool:
        return bool(self.category().axioms() & {"Finite", "Infinite"})

    def _compare(self, x: Any, y: Any) -> int:
        """-1, 0 or 1. Sage numbers the rows of a matrix by sorting the basis, and the entries of a
        vector by listing it. So a finite parent sorts as it lists, and any other by shortlex."""
        if self._is_known_finite:
            return _native.compare_places(self._monoid, x, y)
        return int(x > y) - int(x < y)

    def _wrapped(self, x: object) -> Any:
        return self.element_class(self, x)

    def _element_constructor_(self, word: Any, **spelling: Any) -> Any:
        # As everywhere in Sage, the number 1 is the identity.
        if isinstance(word, numbers.Rational) and word == 1:
            return self.one()
        return self._wrapped(self._monoid(word, **spelling))

    def _coerce_map_from_(self, source: object) -> Any:
        """The monoid's own elements mix with those of the parent, and of its algebras."""
        return _coerced if source is type(self._monoid.identity) else None

    def __contains__(self, x: object) -> bool:
        return x.parent() is self if isinstance(x, SageElement) else x in self._monoid

    def algebra(self, base_ring: Any, category: Any = None, **options: Any) -> Any:
        """Sage's algebra of this monoid over a ring. Our elements and sums convert to it."""
        algebra = Sets.ParentMethods.algebra(self, base_ring, category, **options)
        admit_our_sums(algebra, type(self._monoid.identity))
        return algebra

    def _repr_(self) -> str:
        return f"Hecke-Kiselman monoid {self._monoid!r}"

    @cached_method  # type: ignore[untyped-decorator]
    def one(self) -> Any:
        """The identity."""
        return self._wrapped(self._monoid.identity)

    def product(self, x: SageElement, y: SageElement) -> Any:
        """`x`, then `y`."""
        return x._mul_(y)

    @cached_method  # type: ignore[untyped-decorator]
    def monoid_generators(self) -> Any:
        """The generators, by their letters 1 to n."""
        letters = list(range(1, self._monoid.n + 1))
        return Family(letters, {a: self([a]) for a in letters}.__getitem__)

    def gens(self) -> tuple[Any, ...]:
        """The generators, in order."""
        return tuple(self.monoid_generators())

    def cardinality(self) -> Any:
        """The number of elements, which are not listed for it."""
        return Integer(self._monoid.size) if self._monoid.is_finite else infinity

    def __iter__(self) -> Iterator[Any]:
        return map(self._wrapped, self._monoid)

    def unrank(self, i: int) -> Any:
        """The element `M[i]`."""
        if i < 0:
            raise ValueError(f"a rank must not be negative, got {i}")
        return self._wrapped(self._monoid[i])

    def rank(self, x: Any) -> Any:
        """The index of `x` in the monoid's order."""
        return Integer(self._monoid.index(self(x).value))

    def idempotents(self) -> list[Any]:
        """The idempotents, in the order of `M.idempotents()`."""
        return list(map(self._wrapped, self._monoid.idempotents()))

    def random_element(self, length: int | None = None) -> Any:
        """A uniform element, of this length or of the whole monoid, by Sage's random state."""
        seed = current_randstate().python_random().getrandbits(128)
        return self._wrapped(self._monoid.random_element(length, seed))

    def _an_element_(self) -> Any:
        return self(range(min(self._monoid.n, _SAMPLED_LETTERS), 0, -1))

    def some_elements(self) -> list[Any]:
        """The identity, a few generators, and their products."""
        few = [self([a]) for a in range(1, min(self._monoid.n, _SAMPLED_LETTERS) + 1)]
        return list(
            dict.fromkeys([self.one(), *few, *(x * y for x in few for y in few), self.an_element()])
        )

    def __reduce__(self) -> Reduced:
        return stored(None, "interop.to_sage", self._monoid, version=6)
