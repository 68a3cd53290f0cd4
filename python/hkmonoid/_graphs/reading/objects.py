"""Graphs that are objects. Those of libraries are known by their methods, so none is imported."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ... import _native
from ..adjacency import matrix_arcs
from ..names import plain
from . import advice, containers, formats, gap, matrix
from .links import Link, linked
from .record import Graph, Request, numbered

_MATRICES = (matrix.ADJACENCY, matrix.CARTAN, matrix.COXETER)


def read(graph: Any, format: str | None) -> Graph:
    if (found := _of_a_library(graph, format)) is not None:
        return found
    if format is not None:
        return _read_as(graph, format)
    is_matrix = any(hasattr(graph, name) for name in ("toarray", "nrows", "coxeter_type"))
    has_no_rows = isinstance(graph, Mapping) or hasattr(graph, "read") or hasattr(graph, "columns")
    if has_no_rows and not is_matrix:
        return _read_as(graph, None)
    if hasattr(graph, "toarray") and max(graph.shape) > 2000:
        raise ValueError(
            f"a matrix does not say what its entries mean. {advice.offer(_MATRICES[0])}"
        )
    rows = _rows(graph)
    text = (
        _text(rows)
        if all(isinstance(r, list | tuple) and len(r) == len(rows) for r in rows)
        else ""
    )
    for other in _MATRICES:
        if other.resembles(text):
            raise advice.ambiguous(other, lambda name: _read_as(rows, name))
    try:
        if is_matrix:
            raise ValueError("a matrix does not say what its entries mean")
        return containers.read(map(tuple, rows) if _is_table(graph) else rows, None)
    except _native.LimitError:
        raise
    except ValueError as error:
        others = _MATRICES if is_matrix else formats.ALL
        raise advice.with_offers(error, _text(rows), others, lambda f: _read_as(rows, f)) from None


def _is_table(graph: Any) -> bool:
    return isinstance(graph, np.ndarray) and graph.ndim == 2


def _rows(table: Any) -> list[Any]:
    table = table.toarray() if hasattr(table, "toarray") else table
    if hasattr(table, "nrows") or hasattr(table, "coxeter_type"):  # Sage's are no `Iterable`
        return [list(row) for row in table]
    return containers.rows_of(table.tolist() if isinstance(table, np.ndarray) else table)


def _text(rows: Iterable[Iterable[Any]]) -> str:
    def cell(value: Any) -> str:
        value = int(value) if isinstance(value, bool) else plain(value)
        return "?" if isinstance(value, int) and value.bit_length() > 300 else str(value)

    return "\n".join(" ".join(map(cell, row)) for row in rows)


def _read_as(graph: Any, format: str | None) -> Graph:
    if format == "matrix":
        n, arcs = matrix_arcs(graph)
        return numbered(range(1, n + 1), arcs)
    if format in ("cartan", "coxeter"):
        table = graph.to_numpy() if hasattr(graph, "to_numpy") else graph
        return matrix.of_bonds([[_text([[cell]]) for cell in row] for row in _rows(table)], format)
    if format == "gap":
        return gap.read(str([[plain(b) for b in row] for row in graph]), Request(format))
    if format not in (None, "python", *formats.LISTS):
        raise TypeError(f"the format {format} is for text or a Path, not {type(graph).__name__}")
    if hasattr(graph, "toarray") or hasattr(graph, "nrows"):
        raise ValueError('a matrix needs the format "matrix", "cartan" or "coxeter"')
    if hasattr(graph, "columns"):
        raise TypeError(
            "a table does not say which of its columns are the ends of the arrows; pass its text "
            'in CSV, with the columns "source" and "target", or if all are arrows, pass pairs'
        )
    if hasattr(graph, "read"):
        raise TypeError("expected a graph, not an open file; pass its text or its Path")
    return containers.read(graph.tolist() if isinstance(graph, np.ndarray) else graph, format)


def _of_a_library(graph: Any, format: str | None) -> Graph | None:
    links: Iterable[tuple[Any, Any, Any]]
    if hasattr(graph, "edge_iterator"):  # Sage
        vertices, links = graph.vertices(sort=False), list(graph.edge_iterator(labels=True))
        directed = graph.is_directed()
        if hasattr(graph, "cartan_matrix") and any(label != 1 for _, _, label in links):
            raise ValueError(
                "this Dynkin diagram is not simply laced, and other bonds are not read"
            )
    elif hasattr(graph, "is_multigraph"):  # NetworkX, which keeps the defaults of GraphML apart
        defaults = graph.graph.get("edge_default")
        defaults = defaults if isinstance(defaults, dict) else {}
        links = ((a, b, defaults | data) for a, b, data in graph.edges(data=True))
        vertices, directed = graph, graph.is_directed()
    elif hasattr(graph, "node_indices"):  # rustworkx
        names = {index: plain(graph[index]) for index in graph.node_indices()}
        if len({name for name in names.values() if type(name) in (int, str)}) < len(names):
            names = {index: index for index in names}
        links = ((names[a], names[b], data) for a, b, data in graph.weighted_edge_list())
        vertices, directed = names.values(), hasattr(graph, "in_degree")
    else:
        return None
    if format not in (None, "weighted"):
        raise ValueError(f"a {type(graph).__name__} is a graph already, and takes no format")
    return linked(
        vertices, (Link(a, b, directed, own) for a, b, own in links), format, keeps_order=False
    )
