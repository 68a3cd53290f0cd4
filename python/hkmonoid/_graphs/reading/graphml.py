"""GraphML, with the arrowheads that yEd adds to it."""

from __future__ import annotations

from typing import Any
from xml.etree import ElementTree

from ..names import from_text
from .links import Link, linked
from .record import Format, Graph, Request


def _attributes(edge: ElementTree.Element, keys: dict[str, ElementTree.Element]) -> dict[str, Any]:
    values = {id: key.findtext("{*}default") for id, key in keys.items()}
    values |= {data.get("key", ""): data.text for data in edge.findall("{*}data")}
    found: dict[str, Any] = {
        keys[id].get("attr.name", id) if id in keys else id: value.strip()
        for id, value in values.items()
        if value and value.strip()
    }
    for label in edge.findall(".//{*}EdgeLabel")[:1]:
        found.setdefault("label", (label.text or "").strip())
    if (heads := edge.find(".//{*}Arrows")) is not None:
        head, tail = heads.get("target", "none"), heads.get("source", "none")
        found |= {"dir": "both", "arrowhead": head, "arrowtail": tail}
    return found | {key: edge.get(key) for key in ("directed",) if key in edge.attrib}


def read(text: str, request: Request) -> Graph:
    try:
        root = ElementTree.fromstring(text.lstrip())
    except (ElementTree.ParseError, UnicodeError) as error:
        raise ValueError(f"not valid GraphML: {error}") from None
    if (tag := root.tag.rpartition("}")[2]) != "graphml":
        raise ValueError(f"not valid GraphML: it begins with <{tag[:30]}>")
    graphs = root.findall(".//{*}graph")
    if len(graphs) != 1:
        raise ValueError(f"expected one <graph> in the GraphML, got {len(graphs)}")
    (graph,) = graphs
    for tag in ("hyperedge", "locator"):
        if graph.find(f".//{{*}}{tag}") is not None:
            raise ValueError(f"a <{tag}> is not read")
    names = {node.get("id"): from_text(node.get("id")) for node in graph.findall("{*}node")}
    if None in names:
        raise ValueError("a <node> has no id")
    keys = {
        key.get("id", ""): key
        for key in root.findall("{*}key")
        if key.get("for", "all") in ("edge", "all")
    }
    default, links = graph.get("edgedefault"), []
    for edge in graph.findall("{*}edge"):
        a, b = edge.get("source"), edge.get("target")
        if a not in names or b not in names:
            raise ValueError(f"the <edge> from {a!r} to {b!r} has an end that is no <node>")
        if default not in ("directed", "undirected") and "directed" not in edge.attrib:
            raise ValueError(
                f"the file does not say whether the <edge> from {a!r} to {b!r} is directed; "
                'its <graph> needs edgedefault="directed" or edgedefault="undirected"'
            )
        own = _attributes(edge, keys)
        # yEd's heads count only on an edge that the file itself calls directed.
        if own.get("directed", default) in ("undirected", "false", "0"):
            own = {key: value for key, value in own.items() if (key, value) != ("dir", "both")}
        links.append(Link(names[a], names[b], default == "directed", own))
    return linked(names.values(), links, request.format)


FORMAT = Format("graphml", read, mark=r"<[?!\w]")
