"""Our elements and sums as operands in Sage's algebra of a monoid. Importing this needs Sage."""

from __future__ import annotations

import functools
import operator
from typing import Any

from sage.categories.action import Action
from sage.categories.homset import Hom
from sage.categories.morphism import SetMorphism
from sage.categories.sets_cat import Sets
from sage.rings.integer import Integer
from sage.sets.pythonclass import Set_PythonType

from .._algebra.element import AlgebraElement


def _converted(algebra: Any, x: Any) -> Any:
    """An element or a sum of hkmonoid, in Sage's `algebra`."""
    parent, ring = algebra.indices(), algebra.base_ring()
    if isinstance(x, AlgebraElement):
        monoid, terms = x.algebra.monoid, zip(x.support, x.coefficients, strict=True)
    else:
        monoid, terms = x.monoid, zip([x], [1], strict=True)
    if monoid != parent._monoid:
        raise TypeError(f"{x!r} belongs to {monoid!r}, and not to {parent._monoid!r}")
    rationals = ((parent(y), Integer(c.numerator) / c.denominator) for y, c in terms)
    try:
        return algebra._from_dict(dict(rationals), coerce=True)
    except ZeroDivisionError as error:
        raise TypeError(f"a coefficient of {x!r} is not in {ring}") from error


class _Product(Action):  # type: ignore[misc]
    """Without this, Sage would take an operand of ours for a scalar, and make it a coefficient."""

    def _act_(self, ours: Any, theirs: Any) -> Any:
        converted = _converted(theirs.parent(), ours)
        return converted * theirs if self.is_left() else theirs * converted


def admit_our_sums(algebra: Any, element_class: type) -> None:
    """Let sums, and elements of this class, convert to `algebra` and multiply its elements."""
    if getattr(algebra, "_admits_our_sums", False):
        return
    algebra._admits_our_sums = True
    classes, own_maps = (AlgebraElement, element_class), algebra._coerce_map_from_

    def coercion(source: Any) -> Any:
        if source not in classes:
            return own_maps(source)
        return SetMorphism(
            Hom(Set_PythonType(source), algebra, Sets()), functools.partial(_converted, algebra)
        )

    def action(source: Any, operation: Any, is_on_the_left: bool) -> Any:
        if source not in classes or operation is not operator.mul:
            return None
        return _Product(Set_PythonType(source), algebra, not is_on_the_left, operation)

    algebra._coerce_map_from_, algebra._get_action_ = coercion, action
