"""Formats that are not read. Text that was refused is only recognised, so that no advice for an
edge list is given for it."""

from __future__ import annotations

import re

_MARKS = {
    "Pajek's format": r"(?im)^\*(?:vertices|network|arcs|edges)\b",
    "DIMACS": r"(?m)^p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+\s*$",
    "Matrix Market": r"\A\s*%%MatrixMarket",
    "KONECT's format": r"\A\s*%\s*(?:a?sym|bip)\b",
    "GEXF": r"<gexf\b",
    "LEDA's format": r"(?m)^LEDA\.GRAPH",
    "Mermaid": r"\A\s*(?:graph|flowchart)[ \t]+(?:T[BD]|BT|LR|RL)\b(?!\s*\{)",
    "the Trivial Graph Format": r"\A\s*(?:\d+(?:[ \t]+[^\d\s].*)?\n)+#[ \t]*\n\d+[ \t]+\d",
}


def _is_sif(text: str) -> bool:
    """Each line has a vertex, a kind of link, and the vertices that it leads to."""
    lines = [line.strip() for line in text.split("\n") if line.strip() and line[0] != "#"]
    rows = [line.split("\t" if "\t" in line else None) for line in lines]
    kinds = [row[1] for row in rows if len(row) > 1]
    names = {name for row in rows for name in (row[0], *row[2:])}
    return (
        all(len(row) != 2 for row in rows)
        and all(re.fullmatch(r"[^\W\d][\w -]*", kind) and kind not in names for kind in kinds)
        and (len(set(kinds)) < len(kinds) or bool({"pp", "pd", "pr", "rc"} & set(kinds)))
    )


def refusal(text: str) -> ValueError | None:
    found = (name for name, mark in _MARKS.items() if re.search(mark, text))
    if (name := next(found, "Cytoscape's SIF" if _is_sif(text) else None)) is None:
        return None
    return ValueError(
        f"this looks like {name}, which is not read; save the graph as GraphML, GML or DOT, "
        "or write it out, with a->b for an arrow and a--b for an edge"
    )
