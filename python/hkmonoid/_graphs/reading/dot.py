"""DOT, which Graphviz parses. It is not laid out, so no file that it names is opened."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Any

from ..._base import graphviz
from ..names import from_text
from .links import Link, linked
from .record import Format, Graph, Request

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"|/\*.*?\*/|(?://|#)[^\n]*|\w+|\S', re.DOTALL)
_ANGLE = re.compile("[<>]")
_KEYS = ("dir", "arrowhead", "arrowtail", "style", "color", "label", "xlabel")
"""Its `weight` is for the layout."""
_GUARD = "\ufdd0"
"""No character of any text. It goes before a name's first %, or Graphviz would forget the name."""


def _tokens(text: str) -> Iterator[tuple[int, int]]:
    """Where each token starts and ends, but for comments."""
    at = 0
    while token := _TOKEN.search(text, at):
        at, depth = token.end(), int(token[0] == "<")
        while depth and (angle := _ANGLE.search(text, at)):  # HTML
            at, depth = angle.end(), depth + (1 if angle[0] == "<" else -1)
        if not token[0].startswith(("/*", "//", "#")):
            yield token.start(), at


def _prepared(text: str) -> str:
    """Graphviz would ignore what follows a graph, and merge the links of a strict one."""
    if stray := re.search(f"[\0{_GUARD}\ud800-\udfff]", text):
        raise ValueError(f"not valid DOT: it has the character {stray[0]!a}")
    parts: list[str] = []
    copied, depth, is_over = 0, 0, False
    for start, end in _tokens(text):
        token = text[start:end]
        if is_over:
            line, column = text.count("\n", 0, start) + 1, start - text.rfind("\n", 0, start)
            if token.lower() in ("strict", "graph", "digraph"):
                raise ValueError(f"line {line}: expected one graph in the DOT, got 2 or more")
            raise ValueError(
                f"line {line}, column {column}: not valid DOT from here on: {text[start:][:30]!r}"
            )
        depth += (token == "{") - (token == "}")
        is_over = token == "}" and depth == 0
        if token.startswith(('"%', "<%")):
            parts += text[copied : start + 1], _GUARD
            copied = start + 1
        elif not depth and token.lower() == "strict":
            parts.append(text[copied:start])
            copied = end
    return "".join(parts) + text[copied:]


def _each(first: Any, following: Callable[[Any], Any]) -> Iterator[Any]:
    while first is not None:
        yield first
        first = following(first)


def _text(value: bytes | None) -> str:
    return (value or b"").decode(errors="replace").replace(_GUARD, "")


def read(text: str, request: Request) -> Graph:
    with graphviz.session("dot") as session:
        api, graph = session.api, session.parse(_prepared(text))
        # A warning too means that the text was not read as it was written.
        if graph is None or session.messages():
            cause = session.messages() or "Graphviz found no graph"
            if "memory exhausted" in cause:
                cause = "the braces are nested too deeply"
            elif operator := re.search("near '(--|->)'", cause):
                cause += (
                    f"; a {'digraph' if operator[1] == '--' else 'graph'} cannot have {operator[1]}"
                )
            raise ValueError(f"not valid DOT: {cause}")

        def name(node: Any) -> Any:
            return from_text(_text(api.agnameof(node)))

        def link(edge: Any) -> Link:
            own = {key: _text(api.agget(edge, key.encode())) for key in _KEYS}
            given = {key: value for key, value in own.items() if value}
            directed = bool(api.agisdirected(graph))
            return Link(name(api.agtail(edge)), name(api.aghead(edge)), directed, given)

        nodes = list(_each(api.agfstnode(graph), lambda node: api.agnxtnode(graph, node)))
        links = [
            link(edge)
            for node in nodes
            for edge in _each(api.agfstout(graph, node), lambda edge: api.agnxtout(graph, edge))
        ]
        return linked(list(map(name, nodes)), links, request.format)


FORMAT = Format(
    "dot",
    read,
    mark=r'(?i:strict\s+)?(?i:(?:di)?graph)\b\s*(?:"[^"]*"|[\w.]+)?\s*(?://.*\s*|/\*.*\*/\s*)?\{',
)
