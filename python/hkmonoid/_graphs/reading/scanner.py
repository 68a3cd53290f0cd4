"""The tokens of a line, the cells that they make, and the rule for `#`."""

from __future__ import annotations

import itertools
import re
from typing import NamedTuple

from ..names import number

DELIMITERS = "\t;,"
BLANK = " \t\xa0\ufeff\u200b\x1a"
ERROR_CELL = re.compile(r"#(?:N/A\b|NAME\?|(?:DIV/0|NULL|NUM|REF|VALUE|SPILL|CALC|ERROR)!)")

_TOKEN = re.compile(
    r"""(?:[^\S\t]|[\ufeff\u200b\x1a])*+(?:
      (?P<arrow>->|→)
    | (?P<edge><->|--|↔|-(?=\s))
    | (?P<back><-(?!-)|←)
    | (?P<comma>[,;])
    | (?P<tab>\t)
    | (?P<colon>:)
    | (?P<quoted>(?<!\w)"(?:[^"]|"")*+"|'[^']*+'(?!\w))
    | (?P<name>-?[\w.+](?:[\w.+'\u0300-\u036f]|-(?![->]))*+)
    | (?P<other>.)
    )""",
    re.VERBOSE,
)
_IN_BRACES = re.compile(r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|[{}:]""")
_NEEDS_TOKENS = re.compile(r"""["'{#]""")


class Token(NamedTuple):
    kind: str
    text: str
    """As the line has it."""
    column: int

    @property
    def end(self) -> int:
        return self.column - 1 + len(self.text)


class TableLayout(NamedTuple):
    """What is known of the table whose row a line is."""

    delimiter: str
    width: int = 0
    """The number of cells in its header."""
    starts_with_a_name: bool = False
    """Whether a # at the start of this line is known to be part of one."""


def _braces(line: str, start: int) -> Token | None:
    """The attributes, which are a dict, or the set of neighbours that opens at `start`."""
    depth, kind = 0, "set"
    for mark in _IN_BRACES.finditer(line, start):
        depth += (mark[0] == "{") - (mark[0] == "}")
        if mark[0] == ":":
            kind = "attributes"
        if depth == 0:
            text = line[start : mark.end()]
            return Token(kind if text[1:-1].strip() else "attributes", text, start + 1)
    return None


def _is_typed(tokens: list[Token]) -> bool:
    """Whether no name among them has a space or a stray sign."""
    pairs = itertools.pairwise(token.kind for token in tokens)
    return all(token.kind != "other" for token in tokens) and ("name", "name") not in pairs


def _starts_a_comment(line: str, at: int, before: list[Token], table: TableLayout | None) -> bool:
    """The rule for a # outside quotes and braces: it starts a comment, unless it is part of a
    name. That is so in `#N/A` and `C#`. In a table it is also so in `a,#fff` and `Room #2`, and
    where a comment would hide a cell that the header has."""
    last = before[-1] if before else None
    touches = last is not None and last.end == at
    if ERROR_CELL.match(line, at):
        return False
    if last and touches and last.kind == "name" and number(last.text) is None:
        return False
    if table is None or last is None:
        return not (table and table.starts_with_a_name)
    breaks = [token.end for token in before if token.text == table.delimiter]
    if len(breaks) < min(table.width - 1, len(breaks) + line.count(table.delimiter, at)):
        return False
    cell, following = line[max(breaks, default=0) : at].strip(), line[at + 1 : at + 2]
    follows_a_number = cell and not re.search(r"[^\W\d]", cell) and _is_typed(before)
    if last.kind in ("quoted", "attributes") or follows_a_number:
        return True
    if touches and last.kind != "tab":
        return not cell and not following.strip()
    return not following.isdigit()


def scan(line: str, table: TableLayout | None = None, at: int = 0) -> tuple[list[Token], str]:
    """The tokens from `at` on, and the comment."""
    tokens: list[Token] = []
    may_close = True
    while match := _TOKEN.match(line, at):
        kind = str(match.lastgroup)
        token = Token(kind, match[kind], match.start(kind) + 1)
        if token.text == "#" and _starts_a_comment(line, token.column - 1, tokens, table):
            return tokens, line[token.column - 1 :]
        if token.text == "{" and may_close:
            braces = _braces(line, token.column - 1)
            token, may_close = braces or token, braces is not None
        tokens.append(token)
        at = token.end
    return tokens, ""


def comment(line: str) -> str:
    """That of a line which may be a row of any table."""
    if "#" not in line:
        return ""
    tables = [TableLayout(delimiter) for delimiter in DELIMITERS if delimiter in line]
    return min((scan(line, table)[1] for table in tables or (None,)), key=len)


def uncommented(text: str) -> str:
    """Lines that are not of a table, without their comments."""
    if "#" not in text:
        return text
    lines = text.split("\n")
    return "\n".join(line.removesuffix(scan(line)[1]) if "#" in line else line for line in lines)


def unquoted(token: Token) -> str:
    return token.text[1:-1].replace('""', '"')


def cells(line: str, table: TableLayout) -> list[str] | None:
    """Those of a row, without the empty ones at its end, or `None` if a quotation is still open."""
    found = line.split(table.delimiter)
    if _NEEDS_TOKENS.search(line):
        parts: list[list[Token]] = [[]]
        for token in scan(line, table)[0]:
            if token.text == table.delimiter:
                parts.append([])
            elif token.kind != "tab":
                parts[-1].append(token)
        found = []
        for part in parts:
            if part and part[0].text == '"':
                return None
            if not part or not part[0].text.startswith('"'):
                found.append(line[part[0].column - 1 : part[-1].end] if part else "")
            elif len(part) == 1:
                found.append(unquoted(part[0]))
            elif table.delimiter not in line:
                found.append(line[: part[-1].end].replace('"', ""))
            else:
                raise ValueError(f"{table.delimiter!r} expected after the closing '\"'")
    found = [cell.strip(BLANK) for cell in found]
    while found and not found[-1]:
        found.pop()
    return found
