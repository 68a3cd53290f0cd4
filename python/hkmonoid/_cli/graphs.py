"""The MONOID argument: the name of a family, a graph file, or a graph written out."""

from __future__ import annotations

import argparse
import os
import re
from typing import Any

from .._core.monoid import Monoid
from .._graphs.mixed import Hecke, Mixed
from .._graphs.oriented import Kiselman
from .._graphs.reading import text as graph_text
from .._graphs.reading.build import monoid_of
from .._graphs.types import NAME
from .._webs.monoids import Circular, Linear

_FAMILIES: dict[str, Any] = {"L": Linear, "C": Circular, "K": Kiselman}
_WRITTEN_OUT = re.compile(r"->|→|↔|\n|^[\w\s,;]+--[\w\s,;-]+$|^[0-9\s,;]+-[0-9][0-9\s,;-]*$")
"""What tells a graph from the name of a file that is missing."""


def read_monoid(args: argparse.Namespace) -> Monoid[Any]:
    return with_budget(_read(args), args)


def with_budget(monoid: Monoid[Any], args: argparse.Namespace) -> Monoid[Any]:
    if isinstance(monoid, Mixed) and args.budget is not None:
        monoid.budget = args.budget
    return monoid


def _read(args: argparse.Namespace) -> Monoid[Any]:
    text, format = args.monoid, args.graph_format
    if named := re.fullmatch(r"([LCK])_?([0-9]+)", text.strip(), re.IGNORECASE):
        if format is not None:
            raise ValueError(f"{text} is a family, and has no format; for a file, write ./{text}")
        monoid: Monoid[Any] = _FAMILIES[named[1].upper()](int(named[2]))
        return monoid
    if os.path.exists(text):
        skip = args.skip_graph_lines
        return graph_text.monoid_of_file(text, format, args.encoding, skip, "--skip-graph-lines")
    if format is None and NAME.fullmatch(text.strip()):
        return Hecke.of_type(text)
    if _WRITTEN_OUT.search(text) or graph_text.marked_format(text):
        return monoid_of(graph_text.read(text, format))
    raise ValueError(
        f"{text!r} is not a monoid or an existing file; "
        "write L4, C4, K4, E8, or a graph in quotes, as in '1->2,2-3'"
    )
