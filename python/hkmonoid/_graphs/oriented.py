"""The Hecke–Kiselman monoid of any oriented graph."""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Iterable
from typing import Any, Self, SupportsIndex

from numpy.typing import ArrayLike

from .. import _native
from .._base.immortal import immortal
from .._stored import Reduced, stored
from . import attributes
from .adjacency import matrix_arcs
from .labelled import _GraphElement, _GraphMonoid
from .names import number, ordered


@immortal
class OrientedElement(_GraphElement):
    """An element of `Oriented` or `Kiselman`, held as its shortlex word. It draws as its heap."""

    __slots__ = ()

    def __reduce__(self) -> Reduced:
        return stored(self.monoid, "__call__", self.word())


class Oriented(_GraphMonoid[OrientedElement]):
    """The monoid of the graph on 1, ..., n with these `arrows`.

    A loop, or a pair joined both ways (see `Mixed`), is a `ValueError`. `labels` are the vertices'
    own names; words stay in the letters 1 to n, except in `from_labels` and `labelled_word`.

    >>> M = hk.Oriented(4, [(1, 2), (2, 3), (3, 1), (3, 4)])
    >>> M.reduce("x4 x1 x3 x4 x1")
    (3, 1, 4)
    """

    __slots__ = ()

    def __new__(
        cls,
        n: SupportsIndex,
        arrows: Iterable[Iterable[SupportsIndex]],
        labels: Iterable[Hashable] | None = None,
    ) -> Self:
        return cls._labelled(OrientedElement, "oriented", n, arrows, labels)

    @staticmethod
    def from_matrix(matrix: ArrayLike) -> Oriented:
        """The monoid with i → j wherever row i of the adjacency matrix has a 1 in column j.

        >>> hk.Oriented.from_matrix([[0, 1], [0, 0]])
        Oriented(2, [(1, 2)])
        """
        return Oriented(*matrix_arcs(matrix))

    @staticmethod
    def from_networkx(graph: Any) -> Oriented:
        """The monoid of a NetworkX `DiGraph`, with its nodes as labels.

        The nodes become the letters 1 to n in the graph's order, unless they are 1 to n already.
        Other numbers that are out of order give a warning; `from_graph` sorts them.
        """
        if not hasattr(graph, "is_directed"):
            raise TypeError(f"expected a NetworkX DiGraph, not {type(graph).__name__}")
        if not graph.is_directed():
            raise ValueError("the graph is undirected; from_graph gives its Hecke monoid")
        for a, b, data in graph.edges(data=True):
            try:
                if not attributes.is_directed(attributes.lowered(data), True):
                    raise ValueError("is an unoriented edge, which from_graph reads")
            except ValueError as error:
                raise ValueError(f"the link from {a!r} to {b!r} {error}") from None
        numbers = range(1, len(graph) + 1)
        nodes = numbers if set(graph) == set(numbers) else list(graph)
        if all(number(node) is not None for node in nodes) and ordered(nodes) != list(nodes):
            warnings.warn(
                "the nodes are numbers, but become x1, x2, ... in the graph's own order, which is "
                "not theirs; hkmonoid.from_graph sorts them",
                stacklevel=2,
            )
        letters = dict(zip(nodes, numbers, strict=True))
        try:
            return Oriented(len(graph), ((letters[a], letters[b]) for a, b in graph.edges()), nodes)
        except ValueError as error:
            for a, b in graph.edges():
                if graph.has_edge(b, a):
                    raise ValueError(f"at the edge {a!r} -> {b!r}: {error}") from None
            raise

    def __reduce__(self) -> Reduced:
        return stored(None, "Oriented", self.n, self.arrows, self._labels)


class Kiselman(Oriented):
    """Kiselman's monoid K_n, with i → j for all i < j.

    So x2 x1 x2 = x1 x2 here. Papers on Kiselman's semigroup have the opposite relations, such as
    a2 a1 a2 = a2 a1, so their monoid is `Kiselman(n).opposite()`. For the definition by a graph,
    see Ganyushkin and Mazorchuk (arXiv:1006.0316).

    >>> K = hk.Kiselman(7)
    >>> K.size
    22263378
    >>> K.equal("a2 a1 a2", "a2 a1"), K.opposite().equal("a2 a1 a2", "a2 a1")
    (False, True)
    """

    __slots__ = ()

    def __new__(cls, n: SupportsIndex) -> Self:
        return _native.Monoid.__new__(cls, OrientedElement, "kiselman", n)

    def __reduce__(self) -> Reduced:
        return stored(None, "Kiselman", self.n)

    def _repr_latex_(self) -> str:
        return rf"$\mathsf{{K}}_{{{self.n}}}$"
