"""nauty's codes: digraph6, graph6 and sparse6; Sage's digraph6 with no &; and GAP's disparse6."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

from ... import _native
from .links import repeated
from .record import Format, Graph, Pair, Request, numbered

_LINE = re.compile(
    r"(?:>>(?:di)?(?:graph|sparse)6<<)?([&:.]?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)"
)
_BITS = {63 + value: f"{value:06b}" for value in range(64)}
_ONE = re.compile("1")


def _sparse_pairs(numbers: Iterator[str], n: int) -> Iterator[Pair]:
    """Each with its greater end first. A number that is no vertex ends them."""
    at = 0
    for bits in numbers:
        at, other = at + int(bits[0]), int(bits[1:], 2)
        if other >= n or at >= n:
            return
        if other > at:
            at = other
        else:
            yield at + 1, other + 1


def _sparse(bits: str, n: int, directed: bool) -> Graph:
    if n > 10**7:
        raise _native.LimitError(
            f"the code has {n} vertices, and a graph may have at most 10000000"
        )
    # In disparse6 the number n parts the arcs that go down from those that go up.
    width = 1 + max((n - (not directed)).bit_length(), 1)
    numbers = iter([bits[k : k + width] for k in range(0, len(bits) - width + 1, width)])
    pairs = list(_sparse_pairs(numbers, n))
    if directed:
        pairs += [(b, a) for a, b in _sparse_pairs(numbers, n)]
    if width * len(list(numbers)) >= 6:
        raise ValueError("the code goes on past its last vertex")
    if directed:
        return numbered(range(1, n + 1), pairs)
    return numbered(range(1, n + 1), (), pairs).doubting(repeated(pairs))


def decode(line: str, *, bare: bool = True) -> Graph:
    """The graph of one line. The code has no names, so the vertices are 1 to n. With `bare`, a
    code that has no & and cannot be graph6 may be digraph6."""
    match = _LINE.fullmatch(line)
    if match is None:
        raise ValueError(f"expected digraph6, such as &BP_, got {line[:30]!r}")
    kind, size, body = match.groups()
    n = int(size.replace("~", "", {1: 0, 4: 1, 8: 2}[len(size)]).translate(_BITS), 2)
    bits = body.translate(_BITS)
    if kind in (":", "."):
        return _sparse(bits, n, kind == ".")
    is_square = len(body) == (n * n + 5) // 6 and (n != 2 or "1" in bits[1:])
    directed = kind == "&" or (bare and is_square)
    cells = n * n if directed else n * (n - 1) // 2
    if len(body) != (due := (cells + 5) // 6):
        raise ValueError(
            f"{'digraph6' if directed else 'graph6'} for {n} vertices has {due} characters "
            f"after the size, but {line[:30]!r} has {len(body)}"
        )
    ones = [one.start() for one in _ONE.finditer(bits)]
    if ones and ones[-1] >= cells:
        raise ValueError(f"{line[:30]!r} has bits set past the end of its matrix")
    if directed:
        return numbered(range(1, n + 1), [(k // n + 1, k % n + 1) for k in ones])
    columns = [(1 + math.isqrt(1 + 8 * k)) // 2 for k in ones]
    edges = [(k - j * (j - 1) // 2 + 1, j + 1) for k, j in zip(ones, columns, strict=True)]
    return numbered(range(1, n + 1), (), edges)


def _is_graph6(text: str) -> bool:
    try:
        return bool([decode(word, bare=False) for word in text.split()])
    except ValueError:
        return False


def read(text: str, _: Request) -> Graph:
    first, *others = re.sub("#.*", "", text).split() or [""]
    # Python prints a string with quotes, and doubles each backslash.
    if quoted := re.fullmatch(r"b?(['\"])(.*)\1", first):
        first = quoted[2].replace("\\\\", "\\")
    graph = decode(first)
    if others:
        raise ValueError(
            "more follows the first graph; hkmonoid count --graphs FILE counts one on each line"
        )
    return graph


FORMAT = Format(
    "digraph6",
    read,
    mark=r"&|>>(?:di)?(?:graph|sparse)6<<|:[?-~]+\s*(?:\n|$)",
    meaning="it is in graph6, or in Sage's digraph6",
    resembles=_is_graph6,
)
