"""Which reader `from_graph` gives its argument to."""

from __future__ import annotations

import os
from typing import Any

from ..._base.arguments import choice
from ..mixed import Hecke, Mixed
from ..oriented import Oriented
from ..types import NAME, is_of_sage
from . import objects, text
from .build import monoid_of
from .causes import Advised, AtLine


def read(graph: Any, format: str | None) -> Oriented | Mixed:
    """The monoid of `graph`, as `from_graph` describes it."""
    if format is not None:
        choice(format, "the format", *text.FORMATS)
    try:
        return _read(graph, format)
    except (Advised, AtLine) as error:
        raise ValueError(*error.args) from None


def _read(graph: Any, format: str | None) -> Oriented | Mixed:
    if format is None and is_of_sage(graph):
        return monoid_of(objects.read(graph.coxeter_matrix(), "coxeter"))
    if isinstance(graph, os.PathLike):
        return text.monoid_of_file(os.fsdecode(graph), format)
    if not isinstance(graph, str):
        return monoid_of(objects.read(graph, format))
    if format is None and NAME.fullmatch(graph.strip()):
        return Hecke.of_type(graph)
    if text.may_be_a_file_name(graph, format):
        raise ValueError(
            f"{graph!r} looks like a name, but a string is read as the graph itself; "
            "for a file, pass a pathlib.Path"
        )
    return monoid_of(text.read(graph, format))
