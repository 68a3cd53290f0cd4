"""Every format of text. The first whose mark fits is taken, and advice comes in this order."""

from __future__ import annotations

from . import digraph6, dot, edgelist, gap, gml, graphml, mathematica, matrix, source

ALL = (
    edgelist.PLAIN,
    edgelist.WEIGHTED,
    edgelist.ADJACENCY,
    matrix.ADJACENCY,
    matrix.CARTAN,
    matrix.COXETER,
    dot.FORMAT,
    gap.FORMAT,
    graphml.FORMAT,
    gml.FORMAT,
    digraph6.FORMAT,
    mathematica.FORMAT,
    source.FORMAT,
)
BY_NAME = {format.name: format for format in ALL}
LISTS = ("edgelist", "weighted", "adjlist")
"""These say what the rows of a list are, in whatever notation."""
