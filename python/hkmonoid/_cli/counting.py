"""The command `count`, for one monoid or for each graph of a stream."""

from __future__ import annotations

import argparse
import warnings
from collections.abc import Callable, Iterator
from typing import Any

from .. import _native
from .._base.lines import BLANK, Text, opened
from .._base.progress import Progress
from .._core.monoid import Monoid
from .._graphs.reading import digraph6
from .._graphs.reading.build import monoid_of
from .graphs import with_budget
from .output import in_options, json_line


def answer(monoid: Monoid[Any], args: argparse.Namespace, **fields: object) -> str:
    """The line that `count` prints. In JSON it has `fields` too."""
    if args.series:
        series = monoid.growth_series()
        if args.json:
            return json_line(**fields, numerator=series.numerator, denominator=series.denominator)
        return str(series)
    total = _native.size(monoid) if args.length is None else monoid.count(args.length)
    return _line(total, args, **fields)


def _line(total: int | None, args: argparse.Namespace, **fields: object) -> str:
    if args.json:
        return json_line(**fields, count=total, length=args.length)
    return "infinite" if total is None else _native.decimal(total)


def _graphs(text: Text, args: argparse.Namespace) -> Iterator[tuple[int, str, int | None]]:
    """Each line that has a graph, with its number, and with its size if that was quickly found.
    The lines that have arrived are taken together, and none waits for a later one."""
    budget = None if args.budget is None else min(args.budget, 2**63)
    while first := text.piece():
        while not first.endswith("\n") and (more := text.piece()):
            first += more
        lines = [first, *(rest := text.arrived(1 << 17)).split("\n")[:-1]]
        codes = [line.partition("#")[0].strip(BLANK) for line in lines]
        numbered = [
            (number, code)
            for number, code in enumerate(codes, text.number + 1)
            if number > args.skip_graph_lines
            and code not in ("", ">>digraph6<<", ">>graph6<<", ">>sparse6<<")
        ]
        text.skip(len(lines), len(rest))
        is_size = not args.series and args.length is None
        plain = [code if is_size and code.isascii() else "" for _, code in numbered]
        for (number, code), size in zip(numbered, _native.small_sizes(plain, budget), strict=True):
            yield number, code, size


def census(args: argparse.Namespace, progress: Progress, write: Callable[[str], object]) -> str:
    """Writes a line for each graph, and gives an account of those that failed, if any did."""
    if args.graph_format not in (None, "digraph6"):
        raise ValueError(f"--graphs reads digraph6, not {args.graph_format}")
    graphs = failures = 0
    with opened(args.graphs, progress) as source:
        for number, code, size in _graphs(Text(source, args.encoding), args):
            graphs += 1
            if size is not None:
                write(_line(size or None, args, graph=code))
                continue
            try:
                result = answer(
                    with_budget(monoid_of(digraph6.decode(code)), args), args, graph=code
                )
            except (ValueError, OverflowError, MemoryError) as error:
                failures += 1
                cause = f"line {number}: {' '.join(in_options(error).split()) or 'out of memory'}"
                result = json_line(graph=code, error=cause) if args.json else f"error: {cause}"
            write(result)
    if not graphs:
        warnings.warn(f"{source.name} has no graphs", stacklevel=1)
    return f"{failures} of {graphs} graphs could not be counted" if failures else ""
