"""Tables with something in their margins: labels, an index column or a title.

Only text that no format reads comes here.
"""

from __future__ import annotations

from ..names import from_text, number, whole
from . import comments, doubts, labelled, matrix
from .causes import AtLine
from .record import Graph, named
from .scanner import uncommented


def _header_and_rows(text: str) -> tuple[list[str], list[list[str]]]:
    """Both are empty, unless each row has one cell more than the header."""
    header, *rows = matrix.cells(text) or [[]]
    return (header, rows) if {len(row) for row in rows} == {len(header) + 1} else ([], [])


def labelled_matrix(text: str) -> Graph | None:
    """The graph of an adjacency matrix whose rows begin with the labels of its columns."""
    header, rows = _header_and_rows(text)
    names = list(map(from_text, header))
    if len(rows) < 2 or [row[0] for row in rows] != header or len(set(names)) < len(names):
        return None
    entries = [
        (a, b, whole(c))
        for a, row in zip(names, rows, strict=True)
        for b, c in zip(names, row[1:], strict=True)
    ]
    if any(value not in ((0,) if a == b else (0, 1)) for a, b, value in entries):
        return None
    return comments.checked(text, named(names, [(a, b) for a, b, value in entries if value]))


def refusal(text: str, skip_option: str | None) -> ValueError | None:
    """The error for a flaw in a labelled matrix, an index column, or a title above a matrix."""
    header, rows = _header_and_rows(text)
    # Two rows of two numbers, with pandas' index and its header 0, 1, are more likely two arrows.
    if header != ["0", "1"] and (flaw := labelled.flaw(text, skip_option)):
        return flaw
    # pandas counts the rows from 0. R counts from 1, and never has numbers for a header.
    starts = (0,) if any(number(cell) is not None for cell in header) else (0, 1)
    index = [whole(row[0]) for row in rows]
    if len(header) > 1 and any(index == list(range(k, k + len(rows))) for k in starts):
        return ValueError(
            "the first column counts the rows and has no header, so it looks like the index column "
            "of a table; write the table without it, as pandas does with index=False"
        )
    lines = uncommented(text).split("\n")
    k = next((k for k, line in enumerate(lines) if line.strip()), 0)
    is_words = all(number(cell) is None for row in matrix.cells(lines[k]) for cell in row)
    for format in (matrix.ADJACENCY, matrix.CARTAN, matrix.COXETER) if is_words else ():
        if format.resembles("\n".join(lines[k + 1 :])) and "[" not in lines[k]:
            return AtLine(
                f"line {k + 1}, {lines[k].strip()[:60]!r}, stands above a matrix. If it is a "
                f'title, {doubts.how_to_skip(k + 1, skip_option)}, and say format="{format.name}"'
            )
    return None
