"""The lines of a text file, however it was saved, a bounded piece at a time."""

from __future__ import annotations

import codecs
import contextlib
import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO, Protocol

Line = str | Iterable[str]
"""A line, or the pieces of a long one, which are valid until the next line is asked for."""

PIECE = 1 << 20
BLOCK = 1 << 19
FIRST_READ = 4096
BLANK = ' \t\n\f\v,;"\xa0\ufeff\x1a\u202f\u3000' + "".join(map(chr, range(0x2000, 0x2010)))
"""What a spreadsheet or an editor leaves on a line that says nothing."""

_SEP = re.compile(r'"?sep=.?"?\s*$')
"""How Excel may name its separator, on the first line."""

_FENCE = re.compile(r"\s*(?:(?:`{3,}|~{3,}) *\{?(?:python3|[A-Za-z+_-]*)\}?|\$\$|\\\[|\\\])\s*$")
"""What opens or closes a block of code or of mathematics in Markdown, alone on its line."""

_LETTERS = re.compile(r"[\w\s,.+-]*")
"""What a list of single letters has between its brackets."""

_ERROR_CELL = re.compile(r"N/A\b|NAME\?|(?:DIV/0|NULL|NUM|REF|VALUE|SPILL|CALC|ERROR)!")
"""What must not pass for a comment."""

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("hkmonoid-windows", _as_windows)


class Progress(Protocol):
    """What is told how many bytes there are, and how many have been read."""

    total: int | None

    def update(self, done: int) -> None: ...


class Source(io.RawIOBase):
    """A file or standard input, whose first bytes are known before it is read."""

    def __init__(self, name: str, stream: BinaryIO, progress: Progress | None = None) -> None:
        self.name, self._progress = name, progress
        self._read: Any = getattr(stream, "read1", stream.read)
        self.head: bytes = b""
        # Stop at a whole line: someone may be typing, and waiting for the answer.
        while len(self.head) < 8 and b"\n" not in self.head and (more := self._read(FIRST_READ)):
            self.head += more
        self._unread, self._done = self.head, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._unread[: len(buffer)] or self._read(len(buffer))
        self._unread = self._unread[len(data) :]
        buffer[: len(data)] = data
        self._done += len(data)
        if self._progress is not None:
            self._progress.update(self._done)
        return len(data)


@contextlib.contextmanager
def opened(name: str | None, progress: Progress | None = None) -> Iterator[Source]:
    if name is None or name == "-":
        yield Source(
            "standard input",
            sys.stdin.buffer,
            None if sys.stdin.isatty() else progress,
        )
    else:
        with open(name, "rb") as stream:
            if progress is not None:
                progress.total = os.fstat(stream.fileno()).st_size
            yield Source(name, stream, progress)


def decoded(source: Source, encoding: str | None) -> io.TextIOWrapper:
    head = source.head
    if head.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        raise ValueError(
            f"{source.name} is a workbook or is compressed; save it as plain text or CSV"
        )
    encoding = encoding or next((name for mark, name in _MARKS if head.startswith(mark)), None)
    if encoding is None and head[:64].count(0) > (len(head) > 3):  # one stray NUL is no UTF-16
        encoding = "utf-16-be" if head[:64:2].count(0) > head[1:64:2].count(0) else "utf-16-le"
    errors = "replace" if encoding else "hkmonoid-windows"
    try:
        return io.TextIOWrapper(io.BufferedReader(source, 1 << 16), encoding or "utf-8-sig", errors)
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None


class Text:
    """A decoded source, read a line at a time or as many lines as have arrived."""

    def __init__(self, source: Source, encoding: str | None) -> None:
        self.name, self._source = source.name, source
        self._file = decoded(source, encoding)  # for its choice of codec; it closes the source
        decoder = codecs.getincrementaldecoder(self._file.encoding)(self._file.errors or "strict")
        self._decoder = io.IncrementalNewlineDecoder(decoder, translate=True)
        self._block, self._at = "", 0
        self.number = 0
        """The number of the last line that has been begun."""

    def _refill(self) -> bool:
        """Waits for more text, but not for a whole block, and says whether there is any."""
        while True:
            data = self._source.read(BLOCK) or b""
            self._block, self._at = self._decoder.decode(data, final=not data), 0
            if self._block or not data:
                return bool(self._block)

    def piece(self) -> str:
        """The rest of the line, or `PIECE` characters of it."""
        at = self._at
        if end := self._block.find("\n", at, at + PIECE) + 1:
            self._at = end
            return self._block[at:end]
        parts, left = [], PIECE
        while left and not end and (self._at < len(self._block) or self._refill()):
            at = self._at
            end = self._block.find("\n", at, at + left) + 1
            self._at = end or min(at + left, len(self._block))
            parts.append(self._block[at : self._at])
            left -= self._at - at
        return "".join(parts)

    def arrived(self, most: int) -> str:
        """The whole lines in the next `most` characters, as far as they need no waiting."""
        at = self._at
        return self._block[at : self._block.rfind("\n", at, at + min(most, PIECE)) + 1]

    def skip(self, lines: int, characters: int) -> None:
        """Passes over the first lines of those that have `arrived`."""
        self.number += lines
        self._at += characters


def _uncommented(piece: str, start: int) -> str:
    """`piece`, which has `start` characters before it on its line, up to its comment."""
    content, mark, comment = piece.partition("#")
    if mark and (cell := _ERROR_CELL.match(comment)):
        raise ValueError(
            f"column {start + len(content) + 1}: #{cell[0]} is a spreadsheet's error value"
        )
    return content


def _long_line(text: Text, piece: str) -> Iterator[str]:
    in_comment, start = False, 0
    while piece:
        if not in_comment:
            in_comment = "#" in piece
            yield _uncommented(piece, start)
        start += len(piece)
        piece = "" if piece.endswith("\n") else text.piece()


def _every_line(text: Text, skip: int) -> Iterator[tuple[int, Line]]:
    """Each line after the first `skip`, with its number and without its comment."""
    while piece := text.piece():
        number = text.number = text.number + 1
        try:
            content = _uncommented(piece, 0) if "#" in piece and number > skip else piece
        except ValueError as error:
            raise ValueError(f"{text.name}, line {number}, {error}") from None
        if len(piece) == PIECE and not piece.endswith("\n"):
            pieces = _long_line(text, piece)
            if number > skip:
                yield number, pieces if content == piece or content.strip(BLANK) else ""
            for _ in pieces:
                pass
        elif number > skip:
            yield number, content


def _says_nothing(number: int, line: str) -> bool:
    said = line.strip(BLANK)
    if not said or (said[0] in "`~$\\" and _FENCE.match(said)):
        return True
    return number == 1 and _SEP.match(line) is not None


def lines(source: Source, encoding: str | None, skip: int) -> Iterator[tuple[int, Line]]:
    """Each line that says something, with its number and without its comment. A long line comes as
    an iterator of pieces, which is valid until the next line is asked for."""
    for number, line in _every_line(Text(source, encoding), skip):
        if not (isinstance(line, str) and _says_nothing(number, line)):
            yield number, line


class Wrapped:
    """The pieces of a line and of the lines that continue it, as GAP wraps what it prints.

    A line goes on if it ends in one backslash, which is dropped with the line break; or in `*`, `^`
    or `] =`; or inside a list of letters. No word ends in any of these ways, so a line that is a
    word never waits for the next.
    """

    def __init__(self, number: int, line: Line, later: Iterator[tuple[int, Line]]) -> None:
        self.last = number
        """The number of the last line that has been read."""
        self._depth, self._only_letters = 0, False
        self._pieces = self._joined(line, later)

    def __iter__(self) -> Iterator[str]:
        return self._pieces

    @staticmethod
    def may_start(line: str) -> bool:
        """Whether `line` may go on. If not, it needs none of this class."""
        return (
            line.endswith("\\\n")
            or line.rstrip().endswith(("*", "^", "="))
            or ("[" in line and line.count("[") > line.count("]"))
        )

    def _joined(self, line: Line, later: Iterator[tuple[int, Line]]) -> Iterator[str]:
        in_list = False
        while True:
            end = ""  # held back, as it may turn out to be a backslash and a line break
            for piece in (line,) if isinstance(line, str) else line:
                text = end + piece
                text, end = text[:-8], text[-8:]
                in_list = self._follow_brackets(text, in_list)
                yield text
            cut = end.endswith("\\\n") and not end.endswith("\\\\\n")
            end = end[:-2] if cut else end
            in_list = self._follow_brackets(end, in_list) or (not cut and self._in_list())
            yield end
            if not (cut or in_list or re.search(r"(?:[*^]|\] *=)\s*$", end)):
                return
            number, line = next(later, (0, ""))
            if line in ("", "\n"):
                if cut:
                    raise ValueError("at its end: a backslash, with no line to continue the word")
                return
            self.last = number

    def _in_list(self) -> bool:
        return self._depth == 1 and self._only_letters

    def _follow_brackets(self, text: str, in_list: bool) -> bool:
        """Says whether a list that was open at a line break, if `in_list`, is open after `text`."""
        if in_list:
            inside, closed, _ = text.partition("]")
            if not _LETTERS.fullmatch(inside):
                raise ValueError(
                    "in a list: over several lines, a list must be of single letters; "
                    "close its bracket, or put each word on a line of its own"
                )
            in_list = not closed
        if "[" in text or "]" in text:  # a search is many times as quick as a count
            self._depth += text.count("[") - text.count("]")
        _, opened, tail = text.rpartition("[")
        self._only_letters = bool((opened or self._only_letters) and _LETTERS.fullmatch(tail))
        return in_list


def unwrapped(text: Text, skip: int) -> Iterator[tuple[int, Line]]:
    """`lines`, with wrapped ones joined. Not for any file: digraph6 may end in a backslash."""
    numbered = _every_line(text, skip)
    for number, line in numbered:
        if not isinstance(line, str):
            yield number, Wrapped(number, line, numbered)
        elif not _says_nothing(number, line):
            yield number, Wrapped(number, line, numbered) if Wrapped.may_start(line) else line


def header_hint(number: int, line: str, option: str) -> str:
    shown = line.strip()
    shown = shown if len(shown) <= 60 else shown[:57] + "..."
    return f"If line {number}, {shown!r}, is a header or a title, skip it with {option} {number}."
