"""The words, or pairs of words, of a text file or a .npy array, in bounded memory."""

from __future__ import annotations

import argparse
import itertools
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from .._base.lines import BLANK, Line, Source, Text, Wrapped, unwrapped
from .._core.element import Element
from .._core.monoid import Monoid
from .._native import Answerer
from . import npy, word_headers
from .batches import Batch, Batches

Row = list[Element] | Batch

ReadSide = Callable[[Iterable[str], int], Element]
"""Reads one word from its pieces, given the number of characters before it on its line."""

_FULL_LINE = re.compile(r"(?=.{74,78}\n)[0-9]+(?:(, |[ ,;])[0-9]+)*\1\n|.{77}[^\\]\\ +\n")
"""A word that may be part of one. Numbers that GAP prints one by one wrap with no mark, after a
separator near column 78; and a copy from a terminal may have spaces after the backslash."""


def read(
    monoid: Monoid[Any],
    source: Source,
    args: argparse.Namespace,
    count: int,
    read_side: ReadSide | None = None,
    answerer: Callable[[], Answerer] | None = None,
) -> Iterator[Row]:
    """The `count` elements of each line or row. `read_side` replaces the parser of words.

    With a way to make an `answerer`, ordinary lines of text come in batches instead.
    """
    rows: Iterator[Row]
    if source.head.startswith(npy.MAGIC):
        rows = npy.read(monoid, source, args, count)
    elif args.pad is not None:
        raise ValueError(
            f"--pad is for .npy arrays, and {source.name} is text; leave short rows short"
        )
    elif set(args.alphabet or "") & set('#=;"'):
        raise ValueError('in a file, the alphabet cannot contain #, =, ; or "')
    else:
        spelling = args.right_to_left, args.letters, args.alphabet
        read_side = read_side or (lambda pieces, start: monoid._read_row(pieces, start, *spelling))
        rows = _text(read_side, source, args, count, answerer)
    first = next(rows, None)
    if first is not None:
        yield first
        yield from rows
    elif count == 1:  # to have no pair is an error, which the command reports
        _warn(f"{source.name} has no words")


def _warn(message: str) -> None:
    print(f"hkmonoid: warning: {message}", file=sys.stderr)


def _sides(line: Line) -> Iterator[tuple[int, Iterable[str]]]:
    """What stands between the `=` of a line, with the number of characters before each part."""

    def empty(start: int) -> ValueError:
        return ValueError(f"column {max(start, 1)}: a side of = is empty; write e for the identity")

    if isinstance(line, str):
        start = 0
        for side in line.split("="):
            if not side.strip(BLANK):
                raise empty(start)
            yield start, (side,)
            start += len(side) + 1
        return

    def parts() -> Iterator[tuple[int, str]]:
        start = column = 0
        blank = True
        for piece in line:
            for i, part in enumerate(piece.split("=") if "=" in piece else [piece]):
                if i:
                    if blank:
                        raise empty(start)
                    start = column = column + 1
                blank = (blank or i > 0) and not part.strip(BLANK)
                yield start, part
                column += len(part)
        if blank:
            raise (
                empty(start) if start else ValueError("column 1: no word; write e for the identity")
            )

    for start, group in itertools.groupby(parts(), lambda item: item[0]):
        yield start, (part for _, part in group)


def _row(read_side: ReadSide, line: Line, count: int) -> list[Element]:
    if count == 1 and isinstance(line, str) and "=" not in line:
        return [read_side((line,), 0)]
    expected = "one word" if count == 1 else "a pair u = v"
    row: list[Element] = []
    for start, pieces in _sides(line):
        if len(row) == count:
            raise ValueError(f"column {start}: one = too many; a line has {expected}")
        row.append(read_side(pieces, start))
    if len(row) < count:
        raise ValueError(f"column 1: no =; a line has {expected}")
    return row


def _text(
    read_side: ReadSide,
    source: Source,
    args: argparse.Namespace,
    count: int,
    answerer: Callable[[], Answerer] | None,
) -> Iterator[Row]:
    text = Text(source, args.encoding)
    batches = None
    rows = unwrapped(text, args.skip_lines)
    rows = word_headers.without_numbered_columns(source, rows)
    above: Line = ""
    warned = False
    for number, line in rows:
        try:
            row = _row(read_side, line, count)
        except ValueError as error:
            last = line.last if isinstance(line, Wrapped) else number
            place = f"line {number}" if last == number else f"lines {number} to {last} joined"
            message = _advised(str(error), above, line)
            if not above and isinstance(line, str) and not _spells_a_word(message, line):
                header = word_headers.advice(source, number, line, rows, args.alphabet)
                message = message if header is None else f"{message.splitlines()[0]}\n{header}"
            raise type(error)(f"{source.name}, {place}, {message}") from None
        if isinstance(above, str) and len(above) > 74 and not warned and _FULL_LINE.match(above):
            warned = True
            _warn(
                f"{source.name}, line {number} is read as a new word, but the line above ends as "
                "if GAP had wrapped it. To join them, end that line with a backslash."
            )
        above = line
        yield row
        # The text must stand at the end of this line, and the next one be due no warning.
        if answerer is None or text.number != number or not isinstance(line, str):
            continue
        if warned or not _FULL_LINE.match(line):
            batches = batches or Batches(answerer(), text)
            for batch in batches.take(wary=not warned):
                above = batch.last_line
                yield batch


def _advised(message: str, above: Line, line: Line) -> str:
    """The parser's `message`, corrected by what the whole line and the one above it show."""
    if above and isinstance(line, str) and line.lstrip().startswith(("*", "^")):
        return f"{message}\nIf this continues the line above, end that line with a backslash."
    if any(isinstance(text, str) and word_headers.has_indices(text) for text in (above, line)):
        return re.sub(r"\n.*alphabet=.*", "", message)  # it would spoil the other words
    return message


def _spells_a_word(message: str, line: str) -> bool:
    """Whether an alphabet would read `line`, and it repeats a letter, unlike a header."""
    letters = [c for c in line if c.isalpha()]
    return "alphabet=" in message and len(set(letters)) < len(letters)
