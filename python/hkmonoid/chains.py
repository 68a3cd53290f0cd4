"""The chains of the paper: its five families (section 2) and the two faithful ones (section 6).

Where a family takes functions, give one for every i, or a sequence with one for each.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

from ._base.arguments import natural
from ._webs.chain import Chain, _shift

__all__ = [
    "absorbing",
    "faithful_circular",
    "faithful_linear",
    "homomorphisms",
    "identity",
    "projectors",
    "propagation",
]

_Unary: TypeAlias = Callable[[Any], Any]
_Binary: TypeAlias = Callable[[Any, Any], Any]
_Pair: TypeAlias = tuple[Any, Any]


def identity() -> Chain:
    """σ(a, b) = (a, b).

    >>> hk.Linear(1).act("x1", "ab", identity())
    ('a', 'b')
    """
    return Chain(_keep)


def projectors(p: _Unary | Iterable[_Unary]) -> Chain:
    """σ_i(a, b) = (a, p_i(b)), where p_i(p_i(b)) = p_i(b).

    >>> hk.Linear(1).act("x1", (-1, -2), projectors(abs))
    (-1, 2)
    """
    return _family(_project, p)


def propagation(f: _Unary | Iterable[_Unary]) -> Chain:
    """σ_i(a, b) = (a, f_i(a)), for any maps f_i.

    >>> hk.Linear(2).act("x1 x2", "abc", propagation([str.upper, ord]))
    ('a', 'A', 65)
    """
    return _family(_propagate, f)


def homomorphisms(f: _Unary | Iterable[_Unary], multiply: _Binary, one: Any) -> Chain:
    """σ_i(a, b) = (1, f_i(a) b), for homomorphisms f_i of the monoid with `multiply` and `one`.

    >>> hk.Linear(2).act("x1 x2", "abc", homomorphisms(str.upper, str.__add__, ""))
    ('', '', 'ABc')
    """
    return _family(_carry, f, multiply, one)


def absorbing(operation: _Binary) -> Chain:
    """σ(a, b) = (a, a * b), for an associative operation with a * (a * b) = a * b.

    >>> hk.Linear(2).act("x1 x2", (2, 3, 1), absorbing(min))
    (2, 2, 1)
    """
    return Chain(functools.partial(_absorb, operation))


def faithful_linear() -> Chain:
    """σ(a, b) = (a, a). On (1, ..., n + 1) it tells all elements of L_n apart."""
    return Chain(functools.partial(_shift, 0))


def faithful_circular(n: int) -> Chain:
    """σ_i(a, b) = (a, a) for i < n, and σ_n(a, b) = (a, a + n). On (1, ..., n) it tells all
    elements of C_n apart.

    >>> hk.Circular(3).act("x3 x1", (1, 2, 3), faithful_circular(3))
    (6, 6, 3)
    """
    n = natural(n, "n")
    return Chain([functools.partial(_shift, 0)] * (n - 1) + [functools.partial(_shift, n)])


def _family(sigma: Callable[..., _Pair], f: _Unary | Iterable[_Unary], *args: Any) -> Chain:
    if callable(f):
        return Chain(functools.partial(sigma, *args, f))
    return Chain(functools.partial(sigma, *args, f_i) for f_i in f)


# Pickled chains name the functions below, so their names and arguments are permanent.


def _keep(a: Any, b: Any) -> _Pair:
    return a, b


def _project(p: _Unary, a: Any, b: Any) -> _Pair:
    return a, p(b)


def _propagate(f: _Unary, a: Any, b: Any) -> _Pair:
    return a, f(a)


def _carry(multiply: _Binary, one: Any, f: _Unary, a: Any, b: Any) -> _Pair:
    return one, multiply(f(a), b)


def _absorb(operation: _Binary, a: Any, b: Any) -> _Pair:
    return a, operation(a, b)
