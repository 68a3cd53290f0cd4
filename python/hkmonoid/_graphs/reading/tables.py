"""CSV as spreadsheets write it, in which a cell is a name whatever it holds."""

from __future__ import annotations

import contextlib
import csv
import re
from collections.abc import Iterator

from ..names import number
from . import columns, rows
from .rows import Row

Header = tuple[int, str, list[str]]

_DELIMITERS = "\t;,"
_NOTATION = re.compile(r"->|--|<-|=>|[→←↔⇒{}]|\s-\s")
_COMMENT = re.compile(
    r'("(?:[^"]|"")*+") *(?=[,;\t]|$)|("(?:[^"]|"")*+")|(?<![^\s,;])#(?:\s.*|$)|(?<=\s)#\D.*'
)
_HASHED = re.compile(r"[,;\t]#\S|[^\W\d]\s*#\d")
"""A # that is more likely part of a name than the start of a comment."""
_SIGNS = re.compile(r"[\s,;]+|->|--|[→↔]")
_BLANK = " \t\xa0\ufeff\u200b\x1a"


def _records(lines: list[str], delimiter: str, width: int = 0) -> Iterator[tuple[int, list[str]]]:
    """The cells of each record, after the index of its first line. What would hide some of the
    `width` cells of a row is no comment."""
    at = start = 0

    def following() -> Iterator[str]:
        nonlocal at
        while at < len(lines):
            line, at = lines[at], at + 1
            if at == start + 1 and line.lstrip().startswith("#"):
                line = line.replace('"', "'")  # a comment must not open a quotation
            elif at == start + 1 and delimiter not in line and line.count('"') % 2 == 0:
                line = line.replace('"', "")
            elif at == start + 1:
                plain = _COMMENT.sub(lambda found: found[1] or found[2] or "", line)
                if plain.count(delimiter) >= min(width - 1, line.count(delimiter)):
                    line = plain
            yield line.rstrip(" ") + "\n"

    try:
        for cells in csv.reader(
            following(), delimiter=delimiter, skipinitialspace=True, strict=True
        ):
            cells = [cell.strip(_BLANK) for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            yield start, cells
            start = at
    except csv.Error as error:
        raise ValueError(f"line {start + 1}: not valid CSV: {error}") from None


def _row(k: int, cells: list[str], attributes: object = None) -> Row:
    for cell in filter(rows.ERROR_CELL.fullmatch, cells):
        place = f"line {k + 1}" + ", column 1" * (cell == cells[0])
        raise ValueError(f"{place}: {cell} is a spreadsheet's error value")
    if control := re.search(r"[\0-\x08\x0e-\x1f]", "".join(cells)):
        raise ValueError(f"line {k + 1}: a name has the control character {control[0]!a}")
    if len(cells) == 1 and cells[0].lower().rstrip(":") in ("total", "sum", "grand total"):
        raise ValueError(
            f"line {k + 1}: {cells[0]!r} may be a footer or a vertex; remove or rename it"
        )
    if not all(cells):
        raise ValueError(f"line {k + 1}: a cell is empty, and the next one has no vertex before it")
    links = [(cells[0], cell, True, 1) for cell in cells[1:]]
    return Row(k + 1, cells, links, "," if len(cells) == 2 else None, attributes, is_bare=True)


def _typed(line: str, k: int, format: str | None) -> Row | None:
    """The line as one that was typed, unless that would take a part of a name for a comment."""
    try:
        row = rows.read(line, k + 1, format)
    except ValueError:
        return None
    return None if row.vertices and _HASHED.search(line) else row


def header_of(lines: list[str]) -> Header | None:
    """The index of a known header, its delimiter and its cells."""
    said = (k for k, line in enumerate(lines) if re.match(r"[^#]*[^\W_]", line))
    if (k := next(said, None)) is None or _NOTATION.search(lines[k]):
        return None
    for delimiter in _DELIMITERS:
        with contextlib.suppress(ValueError):
            if columns.ends(cells := next(_records(lines[k : k + 1], delimiter))[1]):
                return k, delimiter, cells
    return None


def under_a_header(lines: list[str], format: str | None) -> tuple[Row, list[Row]] | None:
    """A known header as a row, and the rows below it. Other columns are attributes."""
    if format == "adjlist" or (found := header_of(lines)) is None:
        return None
    first, delimiter, header = found
    tail, head = columns.ends(header) or (0, 1)
    records = list(_records([""] * (first + 1) + lines[first + 1 :], delimiter, len(header)))
    body, later = [], {cell for _, cells in records for cell in cells[1:]}
    for k, cells in records:
        if not cells or (lines[k].lstrip(_BLANK).startswith("#") and not _is_row(cells, later)):
            continue
        if {tail, head} == {0, 1} and (row := _as_typed(lines[k], k, cells, found, format)):
            if tail > head:
                row.turn_round()
            body.append(row)
        elif len(cells) > len(header) or (
            len(cells) == 1 and delimiter not in lines[k] and _SIGNS.search(cells[0])
        ):
            raise ValueError(
                f"line {k + 1} has {len(cells)} cell{'s' * (len(cells) > 1)}, and the header has "
                f"{len(header)}, parted by {delimiter!r}; a name with that needs double quotes"
            )
        else:
            cells += [""] * (len(header) - len(cells))
            ends = [cells[tail], cells[head]] if cells[head] else [cells[tail]]
            others = (i for i, cell in enumerate(cells) if cell and i not in (tail, head))
            body.append(_row(k, ends, {header[i]: cells[i] for i in others}))
    return _row(first, [header[min(tail, head)], header[max(tail, head)]]), body


def _as_typed(
    line: str, k: int, cells: list[str], header: Header, format: str | None
) -> Row | None:
    """Below a header, a line may still be a pair with another separator, or a path."""
    _, delimiter, names = header
    row = None if cells[0].startswith("#") else _typed(line, k, format)
    if row and any(cell.count("{") != cell.count("}") for cell in cells[:2]):
        return row
    if row is None or (len(cells) > 2 and len(names) > 2):
        return None
    is_one_name = (
        delimiter in line
        and row.separator == " "
        and not _SIGNS.fullmatch(re.sub(r"\d", "", cells[0]))
    )
    return row if row.separator == "," or (len(cells) == 1 and not is_one_name) else None


def _is_row(cells: list[str], later: set[str]) -> bool:
    """Whether a line that starts with # is no comment. `later` has the cells of other columns."""
    if rows.ERROR_CELL.fullmatch(cells[0]):
        return True
    if len(cells) < 2 or not re.fullmatch(r"#\w+", cells[0]):
        return False
    is_numbered = cells[0][1:].isdigit() and number(cells[1]) is None
    return is_numbered or cells[0] in later or cells[1].startswith("#")


def _is_name(cell: str) -> bool:
    """With no header, what has only numbers and signs in it is more likely another notation."""
    is_balanced = all(cell.count(left) == cell.count(right) for left, right in ("()", "[]"))
    return is_balanced and (number(cell) is not None or bool(re.search(r"[^\W\d]|^#\d+$", cell)))


def row(line: str, k: int, format: str | None) -> Row:
    """Line `k` + 1 of a list with no known header: as it was typed, or else as cells."""
    if typed := _typed(line, k, format):
        return typed
    for delimiter in _DELIMITERS if not _NOTATION.search(line) else ():
        try:
            _, cells = next(_records([line], delimiter))
        except ValueError:
            continue
        if format == "weighted" and len(cells) == 3 and number(cells[2]):
            cells.pop()
        fits = len(cells) == 2 or (format == "adjlist" and ":" not in cells[0] if cells else False)
        if fits and delimiter in line.strip(" ") and all(map(_is_name, cells)):
            return _row(k, cells)
    try:
        return rows.read(line, k + 1, format)
    except ValueError as error:
        raise ValueError(f"line {k + 1}, {error}") from None
