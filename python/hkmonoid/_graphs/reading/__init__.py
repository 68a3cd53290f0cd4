"""Graphs as people have them. Each reader gives a `record.Graph`, and `build` makes its monoid."""

from __future__ import annotations

from typing import Any

from ..mixed import Mixed
from ..oriented import Oriented


def from_graph(graph: Any, format: str | None = None) -> Oriented | Mixed:
    """The monoid of a graph, which is text, the `Path` of a file, or an object.

    Text is an edge list, CSV, DOT, GraphML, GML, digraph6, or source for GAP, Mathematica, Python
    or Sage. An object is a NetworkX, rustworkx or Sage graph or its view of edges, a Cartan type,
    a list of pairs, or a dict of out-neighbours. The vertices' names become `labels`, sorted if
    they are numbers.

    The `format` is detected, except that `"matrix"`, `"cartan"`, `"coxeter"`, `"adjlist"` and
    `"weighted"` must be named. The others are `"edgelist"`, `"dot"`, `"graphml"`, `"gml"`,
    `"digraph6"`, `"gap"`, `"mathematica"` and `"python"`. What can be read two ways is a
    `ValueError`, and so is a loop, or a bond that is not simple.

    The result is `Oriented` if there is no unoriented edge, else `Hecke` if there is no arrow, else
    `Mixed`. Both arcs of a pair are an edge. The name of a type, such as `"E8"`, serves too.

    >>> hk.from_graph("1->2->3").size
    14
    >>> hk.from_graph({"root": ["left", "right"]})
    Oriented(3, [(1, 2), (1, 3)], labels=['root', 'left', 'right'])
    >>> hk.from_graph([[0, 1], [0, 0]], format="matrix")
    Oriented(2, [(1, 2)])
    """
    from . import dispatch  # The readers take as long to import as all the rest of the package.

    return dispatch.read(graph, format)
