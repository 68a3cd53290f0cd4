"""CSV as spreadsheets write it, in which a cell is a name whatever it holds."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator

from ..names import number
from . import columns, rows, scanner
from .causes import AtLine
from .rows import Row
from .scanner import BLANK, DELIMITERS, TableLayout

Header = tuple[int, str, list[str]]

_NOTATION = re.compile(r"->|--|<-|=>|[→←↔⇒{}]|\s-\s")
_SIGNS = re.compile(r"[\s,;]+|->|--|[→↔]")


def _records(lines: list[str], k: int, table: TableLayout) -> Iterator[tuple[int, list[str]]]:
    """The cells of each record from line `k` on, after the index of its first line. Quotes may go
    on over several lines. Whether a # at the start makes a comment is left open."""
    while k < len(lines):
        start, record, k = k, lines[k], k + 1
        may_be_a_comment = record.lstrip(BLANK).startswith("#")
        own = table._replace(starts_with_a_name=True) if may_be_a_comment else table
        try:
            while (cells := scanner.cells(record, own)) is None and not may_be_a_comment:
                last = next((j for j in range(k, len(lines)) if lines[j].count('"') % 2), None)
                if last is None:
                    raise ValueError("a quotation is not closed")
                record, k = "\n".join([record, *lines[k : last + 1]]), last + 1
        except ValueError as error:
            if not may_be_a_comment:
                raise AtLine(f"line {start + 1}: not valid CSV: {error}") from None
            cells = None
        yield start, cells or []


def _row(k: int, cells: list[str], attributes: object = None) -> Row:
    for cell in filter(scanner.ERROR_CELL.fullmatch, cells):
        place = f"line {k + 1}" + ", column 1" * (cell == cells[0])
        raise AtLine(f"{place}: {cell} is a spreadsheet's error value")
    if control := re.search(r"[\0-\x08\x0e-\x1f]", "".join(cells)):
        raise AtLine(f"line {k + 1}: a name has the control character {control[0]!a}")
    if len(cells) == 1 and cells[0].lower().rstrip(":") in ("total", "sum", "grand total"):
        raise AtLine(f"line {k + 1}: {cells[0]!r} may be a footer or a vertex; remove or rename it")
    if not all(cells):
        raise AtLine(f"line {k + 1}: a cell is empty, and the next one has no vertex before it")
    links = [(cells[0], cell, True, 1) for cell in cells[1:]]
    return Row(k + 1, cells, links, "," if len(cells) == 2 else None, attributes, is_bare=True)


def _typed(line: str, k: int, format: str | None) -> Row | None:
    """The line as one that was typed, unless that would take a part of a name for a comment."""
    try:
        row = rows.read(line, k + 1, format)
    except ValueError:
        return None
    is_cut = "#" in line and scanner.comment(line) != scanner.scan(line)[1]
    return None if row.vertices and is_cut else row


def header_of(lines: list[str]) -> Header | None:
    """The index of a known header, its delimiter and its cells."""
    said = (k for k, line in enumerate(lines) if re.search(r"[^\W_]", scanner.uncommented(line)))
    if (k := next(said, None)) is None or _NOTATION.search(lines[k]):
        return None
    for delimiter in DELIMITERS:
        with contextlib.suppress(ValueError):
            if columns.ends(
                cells := next(_records(lines[k : k + 1], 0, TableLayout(delimiter)))[1]
            ):
                return k, delimiter, cells
    return None


def under_a_header(lines: list[str], format: str | None) -> tuple[Row, list[Row]] | None:
    """A known header as a row, and the rows below it. Other columns are attributes."""
    if format == "adjlist" or (found := header_of(lines)) is None:
        return None
    first, delimiter, header = found
    tail, head = columns.ends(header) or (0, 1)
    records = list(_records(lines, first + 1, TableLayout(delimiter, len(header))))
    body, later = [], {cell for _, cells in records for cell in cells[1:]}
    for k, cells in records:
        if not cells or (lines[k].lstrip(BLANK).startswith("#") and not _is_row(cells, later)):
            continue
        if {tail, head} == {0, 1} and (row := _as_typed(lines[k], k, cells, found, format)):
            if tail > head:
                row.turn_round()
            body.append(row)
        elif len(cells) > len(header) or (
            len(cells) == 1 and delimiter not in lines[k] and _SIGNS.search(cells[0])
        ):
            raise AtLine(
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
    if row and any(cell.count("{") != cell.count("}") for cell in line.split(delimiter, 2)[:2]):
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
    if scanner.ERROR_CELL.fullmatch(cells[0]):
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
    for delimiter in DELIMITERS if not _NOTATION.search(line) else ():
        try:
            _, cells = next(_records([line], 0, TableLayout(delimiter)))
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
        raise AtLine(f"line {k + 1}, {error}") from None
