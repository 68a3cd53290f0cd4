"""Mathematica's graphs, as they are typed and as `InputForm` prints a list of edges."""

from __future__ import annotations

import re
from collections.abc import Hashable
from typing import Any

from ..names import from_text
from .links import Link, linked
from .record import Format, Graph, Request

_SIGNS = {
    "Rule": ("->", "→", r"\[Rule]", "\uf522"),
    "DirectedEdge": (r"\[DirectedEdge]", "\uf3d5"),
    "UndirectedEdge": (*("<->", "↔", r"\[UndirectedEdge]", r"\[TwoWayRule]", "\uf3d4", "\uf120"),),
}
_HEADS = {sign: head for head, signs in _SIGNS.items() for sign in signs}
_SIGN = "|".join(map(re.escape, _HEADS))
_TOKEN = re.compile(
    rf'\(\*.*?\*\)|"(?:[^"\\]|\\.)*+"|{_SIGN}|-?(?:\\\[(?!Rule|\w*Edge|TwoWay)\w+\]|[\w$.])++|\S',
    re.DOTALL,
)
_PREFIX = r"(?:(?:In|Out)\[\d*\](?://\w+)?\s*:?=\s*)?(?:\w+\s*=\s*)?"
_CLOSERS = {"{": "}", "[": "]", "(": ")"}
_WRAPPERS = ("Style", "Tooltip", "Annotation", "Property", "Labeled")

Items = list[Any]
"""Tokens, with (bracket, list of items for each part between commas) for what is in brackets."""


def _parsed(text: str) -> Items:
    stack: list[tuple[str, list[Items]]] = [("", [[]])]
    for token in _TOKEN.findall(text):
        if token in _CLOSERS:
            stack.append((token, [[]]))
        elif token in _CLOSERS.values():
            if len(stack) == 1 or _CLOSERS[stack[-1][0]] != token:
                raise ValueError(f"{token!r} matches no opening bracket")
            bracket, parts = stack.pop()
            stack[-1][1][-1].append((bracket, [] if parts == [[]] else parts))
        elif token == "," and len(stack) > 1:
            stack[-1][1].append([])
        elif not token.startswith("(*"):
            stack[-1][1][-1].append(token)
        if len(stack) > 50:
            raise ValueError("the brackets are nested too deeply for a graph")
    if len(stack) > 1:
        raise ValueError(f"a {stack[-1][0]!r} is not closed")
    return stack[0][1][0]


def _shown(items: Items) -> str:
    return "".join(
        item
        if isinstance(item, str)
        else f"{item[0]}{', '.join(map(_shown, item[1]))}{_CLOSERS[item[0]]}"
        for item in items
    )


def _vertex(items: Items) -> Hashable:
    match items:
        case [str(name)] if name[0] == '"' != name:
            name = re.sub(r'\\(["\\])', r"\1", name[1:-1])
        case [str(name)] if re.match(r"-?[\w$\\]", name):
            pass
        case [head, ("[", [inner, *_])] if head in _WRAPPERS:
            return _vertex(inner)
        case [("{", parts)]:
            return tuple(map(_vertex, parts))
        case [str(), ("[", _)]:
            name = _shown(items)
        case _:
            raise ValueError(f"expected a vertex, got {_shown(items)[:30]!r}")
    vertex: Hashable = from_text(name)
    return vertex


def _sides(items: Items) -> tuple[str, Items, Items] | None:
    """The head of a rule or an edge, and what stands on its two sides."""
    match items:
        case [("(", [inner])]:
            return _sides(inner)
        case [str(head), ("[", [left, right, *_])] if head in _SIGNS or head == "TwoWayRule":
            return head if head in _SIGNS else "UndirectedEdge", left, right
    for k, item in enumerate(items):
        if isinstance(item, str) and item in _HEADS:
            return _HEADS[item], items[:k], items[k + 1 :]
    return None


def _list(items: Items | None) -> list[Items]:
    match items:
        case [("{", parts)]:
            return list(parts)
    return []


def _link(items: Items, has_arrows: bool, own: dict[str, Any]) -> Link:
    match items:
        case [head, ("[", [inner, *more])] if head in _WRAPPERS:
            labels = {"label": _shown(more[0])} if more and head == "Labeled" else {}
            return _link(inner, has_arrows, own | labels | _numbers(_options(more)))
        case ["DirectedEdge" | "UndirectedEdge", ("[", [_, _, tag])]:
            own = own | {"label": _shown(tag)}
    if (sides := _sides(items)) is None:
        raise ValueError(
            f"expected an edge such as 1 -> 2 or 1 <-> 2, got {_shown(items)[:30]!r}; "
            "for any graph g, InputForm[{VertexList[g], EdgeList[g]}] gives a form that is read"
        )
    head, a, b = sides
    directed = has_arrows if head == "Rule" else head == "DirectedEdge"
    return Link(_vertex(a), _vertex(b), directed, own)


def _options(parts: list[Items]) -> dict[str, Items]:
    rules = (_sides(rule) for part in parts for rule in _list(part) or [part])
    return {_shown(rule[1]): rule[2] for rule in rules if rule}


def _numbers(options: dict[str, Items]) -> dict[str, Any]:
    keys = {"EdgeWeight": "weight", "EdgeLabels": "label"}
    return {key: _shown(options[name]) for name, key in keys.items() if name in options}


def _with_numbers(links: list[Link], values: list[Items], key: str) -> None:
    """`values` has one for each link in order, or rules from links to values."""
    by_ends = {}
    for k, value in enumerate(values):
        signs = [i for i, item in enumerate(value) if item in _SIGNS["Rule"]]
        if signs and (ends := _sides(value[: signs[-1]])):
            by_ends[frozenset(map(_vertex, ends[1:]))] = _shown(value[signs[-1] + 1 :])
        elif k < len(links):
            by_ends[frozenset(links[k][:2])] = _shown(value)
    for k, link in enumerate(links):
        if (ends_of_link := frozenset(link[:2])) in by_ends and isinstance(link.attributes, dict):
            links[k] = link._replace(attributes=link.attributes | {key: by_ends[ends_of_link]})


def read(text: str, request: Request) -> Graph:
    start = re.match(rf"(?:\s|\(\*.*?\*\))*{_PREFIX}", text, re.DOTALL)
    items = _parsed(text[start.end() if start else 0 :].replace("\\\n", "").rstrip().rstrip(";"))
    match items:
        case ["Graph", ("[", [_, *_] as parts)]:
            pass
        case [("{", [[("{", _)], [("{", _)]] as parts)]:
            pass
        case [("{", _)]:
            parts = [items]
        case _:
            raise ValueError("expected one Graph[...] of Mathematica, or one list of its edges")
    has_vertices = len(parts) > 1 and len(parts[1]) == 1 and parts[1][0][0] == "{"
    vertices, edges, rest = (parts[0], parts[1], 2) if has_vertices else ([("{", [])], parts[0], 1)
    for given in (vertices, edges):
        if len(given) != 1 or given[0][0] != "{":
            raise ValueError(f"expected a list in braces, got {_shown(given)[:30]!r}")
    options = _options(parts[rest:])
    has_arrows = options.get("DirectedEdges") != ["False"]
    links = [_link(edge, has_arrows, {}) for edge in _list(edges)]
    _with_numbers(links, _list(options.get("EdgeWeight")), "weight")
    _with_numbers(links, _list(options.get("EdgeLabels")), "label")
    return linked(map(_vertex, _list(vertices)), links, request.format)


FORMAT = Format(
    "mathematica",
    read,
    mark=rf"""{_PREFIX}(?:Graph\[|\{{(?:[^:'"]|"[^"]*")*?(?:{_SIGN}|irectedEdge\[|Rule\[))""",
)
