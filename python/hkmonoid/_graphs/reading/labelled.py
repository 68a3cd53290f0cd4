"""What is wrong with a table that is nearly an adjacency matrix with labels."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..names import from_text, number, whole
from . import doubts
from .causes import AtLine
from .scanner import uncommented

_MOST_TITLES = 3
"""The lines above the header that are taken for a title."""


class _Row(NamedTuple):
    line: int
    text: str
    cells: list[str]


def _row(line: int, text: str) -> _Row:
    """Unlike in `matrix.cells`, an empty cell between two separators is kept."""
    separator = next((mark for mark in "\t;," if mark in text), None)
    cells = text.split(separator) if separator else re.findall(r'"[^"]*"|\S+', text)
    return _Row(line, text.strip(), [cell.strip().strip('"') for cell in cells])


def _labels(header: _Row, rows: list[_Row]) -> list[str] | None:
    """The labels of the columns, if the table has the look of a labelled matrix: most labels begin
    a row, most rows begin with a label and have an entry for each, and most entries are numbers."""
    firsts = [row.cells[0].casefold() for row in rows]
    known = set(firsts)
    # The corner may have a cell, or none. With a number there, the header is a row like the others.
    has_corner = number(header.cells[0]) is None
    for labels in (header.cells[1:] * has_corner, header.cells):
        folded = {label.casefold() for label in labels}
        counts = (
            (len(folded & known), len(labels)),
            (len(known & folded), len(rows)),
            (sum(len(row.cells) == len(labels) + 1 for row in rows), len(rows)),
        )
        if len(labels) > 1 and "" not in labels and all(2 * some > every for some, every in counts):
            entries = [cell for row in rows for cell in row.cells[1:] if cell]
            if 2 * sum(number(cell) is not None for cell in entries) >= len(entries):
                return labels
    return None


def flaw(text: str, skip_option: str | None) -> ValueError | None:
    """The error for the first flaw of a labelled matrix, or `None` if `text` is not like one."""
    lines = enumerate(uncommented(text).split("\n"), 1)
    table = [_row(k, line) for k, line in lines if line.strip(" \t,;")]
    for titles, header in enumerate(table[: _MOST_TITLES + 1]):
        rows = table[titles + 1 :]
        if labels := _labels(header, rows):
            return (
                _title(table[titles - 1], skip_option)
                if titles
                else _first_flaw(header, labels, rows)
            )
    return None


def _title(title: _Row, skip_option: str | None) -> ValueError:
    return AtLine(
        f"line {title.line}, {title.text[:60]!r}, stands above a matrix with labels. If it is a "
        f"title, {doubts.how_to_skip(title.line, skip_option)}"
    )


def _first_flaw(header: _Row, labels: list[str], rows: list[_Row]) -> ValueError | None:
    def at(row: _Row, cause: str) -> ValueError:
        return AtLine(f"line {row.line}: in this matrix with labels, {cause}")

    seen = set()
    for label in labels:
        if from_text(label) in seen:
            return at(header, f"two columns have the label {label!r}")
        seen.add(from_text(label))
    for k, (label, row) in enumerate(zip(labels, rows, strict=False), 1):
        name, *entries = row.cells
        if name != label:
            return at(
                row,
                f"row {k} has the label {name!r}, and column {k} the label {label!r}; the rows and "
                "the columns need the same labels, in the same order",
            )
        if len(entries) != len(labels):
            return at(row, f"row {name!r} has {len(entries)} entries for {len(labels)} columns")
        for column, cell in zip(labels, entries, strict=True):
            place = f"the cell in row {name!r}, column {column!r}"
            if not cell:
                return at(row, f"{place} is empty; write 0 where there is no arrow")
            if whole(cell) not in (0, 1):
                return at(row, f"{place} has {cell[:30]!r}, but only 0 and 1 are read")
            if column == name and whole(cell):
                return at(row, f"{place} has 1, which is a loop")
    if len(rows) < len(labels):
        return at(header, f"the column {labels[len(rows)]!r} has no row")
    if len(rows) > len(labels):
        return at(rows[len(labels)], f"the row {rows[len(labels)].cells[0]!r} has no column")
    if len(header.cells) > len(labels) and header.cells[0]:
        return at(header, f"the corner has {header.cells[0][:30]!r}; leave that cell empty")
    return None
