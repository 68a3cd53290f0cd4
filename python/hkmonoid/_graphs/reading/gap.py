"""The digraphs of GAP's Digraphs package, in each form in which GAP prints one."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence

from ... import _native
from . import digraph6, matrix
from .record import Format, Graph, Request, numbered

_CALL = re.compile(
    r"(?:gap>)?(?:\w+:=|return)?(\w*Digraph\w*)\((?:Is(?:Imm|M)utableDigraph,)?(.*)\);*"
)
_HOW = 'Print(D) gives a form that is read, and so does OutNeighbours(D), with format="gap"'
_LIST = r"\[([^\[\]]*)\]"
_INTEGER = "[0-9]{1,18}"


def _neighbours(text: str) -> Sequence[int]:
    if match := re.fullmatch(rf"({_INTEGER})(?:,({_INTEGER}))?\.\.({_INTEGER})", text):
        first, last = int(match[1]), int(match[3])
        step = int(match[2]) - first if match[2] else 1
        if step and (last - first) % step == 0:
            return range(first, last + step, step)
    elif re.fullmatch(f"(?:{_INTEGER}(?:,{_INTEGER})*)?", text):
        return [int(entry) for entry in text.split(",") if entry]
    raise ValueError(f"expected a list of vertices, such as [2, 3], got [{text[:30]}]")


def _lists(text: str) -> list[Sequence[int]]:
    if not re.fullmatch(rf"\[(?:{_LIST}(?:,{_LIST})*)?\]", text):
        raise ValueError(f"expected one Digraph([[2], [3], []]) of GAP; for any digraph D, {_HOW}")
    rows = [_neighbours(row) for row in re.findall(_LIST, text[1:-1])]
    _native.afford("the arrows", 200.0 * sum(map(len, rows)))
    return rows


def _of_neighbours(rows: list[Sequence[int]]) -> Graph:
    for a, row in enumerate(rows, 1):
        for b in row:
            if not 1 <= b <= len(rows):
                raise ValueError(f"vertex {a} has the neighbour {b}, not one of 1 to {len(rows)}")
    arcs = ((a, b) for a, row in enumerate(rows, 1) for b in row)
    return numbered(range(1, len(rows) + 1), arcs)


def _vertices(n: int, arcs: int) -> range:
    if max(n, arcs) > 10**7:
        raise _native.LimitError("a graph may have at most 10000000 vertices, and as many arrows")
    _native.afford("the arrows", 200.0 * arcs)
    return range(1, n + 1)


def _standard(kind: str, n: int) -> Graph:
    vertices = _vertices(n, {"Complete": n * n, "Chain": n, "Cycle": n}.get(kind, 0))
    if kind == "Complete":
        return numbered(vertices, itertools.permutations(vertices, 2))
    path = [*vertices, *vertices[:1]] if kind == "Cycle" else vertices if kind == "Chain" else ()
    return numbered(vertices, itertools.pairwise(path))


def _of_pairs(arguments: str) -> Graph:
    size = re.search(f",({_INTEGER})$", arguments)
    rows = _lists(arguments[: size.start() if size else None])
    n = int(size[1]) if size else max(itertools.chain([0], *rows))
    if not all(len(row) == 2 and 1 <= min(row) <= max(row) <= n for row in rows):
        raise ValueError(f"DigraphByEdges takes pairs of vertices from 1 to {n}")
    return numbered(_vertices(n, len(rows)), ((a, b) for a, b in rows))


def read(text: str, _: Request) -> Graph:
    # GAP wraps lines even inside a number or a string.
    text = re.sub(r"(\\\\)|\\\n", lambda found: found[1] or "", re.sub("#.*", "", text))
    if re.match(r"\s*<.*digraph", text):
        raise ValueError(f"this is how GAP views a digraph D, which leaves out its arcs; {_HOW}")
    if gap := re.search(r"[0-9]+\s+[0-9]+", text):
        raise ValueError(f"a comma is missing in {gap[0][:30]!r}")
    text = "".join(text.split())
    call = _CALL.fullmatch(text)
    name, arguments = call.groups() if call else ("Digraph", text.rstrip(";"))
    if coded := re.fullmatch(r"DigraphFrom(Digraph|Graph|Sparse|DiSparse)6String", name):
        sign = {"Digraph": "&", "Graph": "", "Sparse": ":", "DiSparse": "."}[coded[1]]
        if code := re.fullmatch(rf'"({re.escape(sign)}[?-~]+)"', arguments):
            return digraph6.decode(code[1].replace("\\\\", "\\"), bare=False)
        raise ValueError(f"expected one code in quotes after {name}, got {arguments[:30]!r}")
    standard = re.fullmatch(r"(Chain|Cycle|Complete|Empty|Null)Digraph", name)
    if standard and re.fullmatch(_INTEGER, arguments):
        return _standard(standard[1], int(arguments))
    if name == "DigraphByEdges":
        return _of_pairs(arguments)
    if name == "DigraphByAdjacencyMatrix":
        return matrix.adjacency([list(map(str, row)) for row in _lists(arguments)])
    if name not in ("Digraph", "DigraphNC", "DigraphByOutNeighbours", "DigraphByOutNeighbors"):
        raise ValueError(f"GAP's {name[:40]} is not read; for any digraph D, {_HOW}")
    return _of_neighbours(_lists(arguments))


def could_be(rows: Sequence[Sequence[object]]) -> bool:
    """Whether these pairs are also the out-neighbours of 1, 2, and so on."""
    vertices = range(1, len(rows) + 1)
    return len(rows) > 2 and all(
        type(b) is int and b in vertices and b != a for a, row in enumerate(rows, 1) for b in row
    )


FORMAT = Format(
    "gap",
    read,
    mark=r"(?:gap>\s*)?(?:\w+\s*:=\s*|return\s+)?\w*Digraph\w*\s*\(|<(?:im)?mutable .*digraph",
    meaning="it has the out-neighbours of 1, 2, and so on",
    is_narrow=True,
)
