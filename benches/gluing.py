"""Large graphs with arrows and edges, whose words are decided by gluing along bridges.

No peer finishes on these graphs, so the rival is a direct implementation of the theorem, if the
variable `HKMONOID_RIVAL` names one. That program reads a line with n, the graph as `1->2,2-3` and
the letters, and prints a number and then, unless it gives up, the shortlex word.
"""

from __future__ import annotations

import functools
import os
import random
import subprocess
import sys
import time
from collections.abc import Callable

import hkmonoid as hk
from harness import best, duration, peak_memory, ratio, row, table

RIVAL = os.environ.get("HKMONOID_RIVAL")
Links = tuple[list[tuple[int, int]], list[tuple[int, int]]]


def tree(n: int, seed: int, degree: int, piece: int, edges: float) -> Links:
    """The arrows and edges of a tree in which each vertex joins a random earlier one that has fewer
    than `degree` links. A link is an edge with that chance, if its piece stays within `piece`."""
    rng, links = random.Random(seed), ([], [])
    free, degrees, pieces = [1], {1: 0}, {1: [1]}
    for b in range(2, n + 1):
        a = b - 1 if degree == 2 else rng.choice(free)
        is_edge = rng.random() < edges and len(pieces[a]) < piece
        links[is_edge].append((a, b) if rng.random() < 0.5 else (b, a))
        pieces[b] = pieces[a] if is_edge else []
        pieces[b].append(b)
        degrees[a], degrees[b] = degrees[a] + 1, 1
        free.append(b)
        if degrees[a] == degree:
            free.remove(a)
    return links


SHAPES: dict[str, Callable[[int, int], Links]] = {
    "path": functools.partial(tree, degree=2, piece=5, edges=0.5),
    "tree": functools.partial(tree, degree=3, piece=3, edges=0.5),
}


def word_of(n: int, letters: int, seed: int = 0) -> list[int]:
    return random.Random(seed).choices(range(1, n + 1), k=letters)


def reduce(n: int, links: Links, word: list[int]) -> tuple[int, ...]:
    return hk.Mixed(n, *links).reduce(word)


def by_rival(n: int, links: Links, word: list[int]) -> tuple[tuple[int, ...], float]:
    """The rival's word, and its peak memory in megabytes."""
    graph = [f"{a}->{b}" for a, b in links[0]] + [f"{a}-{b}" for a, b in links[1]]
    pipe = subprocess.PIPE
    with subprocess.Popen([str(RIVAL)], stdin=pipe, stdout=pipe, text=True) as rival:
        print(n, ",".join(graph), *word, file=rival.stdin, flush=True)
        found = rival.stdout.readline().split()[1:]
        with open(f"/proc/{rival.pid}/status") as status:
            peak = int(status.read().split("VmHWM:")[1].split()[0])
    return tuple(map(int, found)), peak * 1024 / 1e6


def memory(shape: str, n: int, letters: int, seed: int = 0) -> float:
    setup = (
        f"import numpy as np, hkmonoid as hk, gluing\n"
        f"links = gluing.SHAPES[{shape!r}]({n}, {seed})\n"
        f"word = np.random.default_rng(0).integers(1, {n + 1}, {letters}, np.int16)\n"
        "hk.from_graph('1->2, 2-3')(word[:0])"
    )
    return peak_memory(setup, f"hk.Mixed({n}, *links)(word)")


def against_the_rival() -> None:
    table("Ten letters a vertex", "hkmonoid", "Rival", "Ratio", "Worst of five", "MB", "Rival's MB")
    for shape, n in ((shape, n) for shape in SHAPES for n in (100, 1000)):
        times, peaks = [], []
        for seed in range(5):
            case = n, SHAPES[shape](n, seed), word_of(n, 10 * n, seed)
            times.append(best(functools.partial(reduce, *case), rounds=3))
            if RIVAL:
                start = time.perf_counter()
                found, peak = by_rival(*case)
                times[-1].append(time.perf_counter() - start)
                assert found in ((), reduce(*case))
                peaks.append(peak)
        ours, *theirs = (sum(column) / 5 for column in zip(*times, strict=True))
        cells = ["", "", ""]
        if RIVAL:
            worst = min(times, key=lambda pair: pair[1] / pair[0])
            cells = [duration(theirs[0]), ratio(theirs[0], ours, 3), ratio(worst[1], worst[0], 3)]
        used = max(memory(shape, n, 10 * n, seed) for seed in range(5))
        rivals = f"{max(peaks):.1f}" if RIVAL else ""
        row(f"a {shape} of {n}", duration(ours), *cells, f"{used:.1f}", rivals)


def growth() -> None:
    table("Graph", "Letters", "Time", "MB")
    for shape in SHAPES:
        for n, letters in [(1000, 10**k) for k in range(4, 8)] + [(10**4, 10**5), (10**5, 10**6)]:
            case = n, SHAPES[shape](n, 0), word_of(n, letters)
            (seconds,) = best(functools.partial(reduce, *case), rounds=3)
            used = f"{memory(shape, n, letters):.1f}" if n == 1000 else ""
            row(f"a {shape} of {n}", letters, duration(seconds), used)


def reach() -> None:
    """An undecided word takes the whole budget, so this takes long."""
    table("A third of the links are edges", "Decided of 100", "Median", "Longest decided")
    for name, degree in (("path", 2), ("tree", sys.maxsize)):
        for n in (20, 50, 200):
            times = []
            for seed in range(100):
                case, start = (
                    (n, tree(n, seed, degree, n, 1 / 3), word_of(n, 10 * n, seed)),
                    time.time(),
                )
                try:
                    reduce(*case)
                except hk.UndecidedError:
                    continue
                times.append(time.time() - start)
            times.sort()
            row(
                f"a {name} of {n}",
                len(times),
                duration(times[len(times) // 2]),
                duration(times[-1]),
            )


def main() -> None:
    sys.modules["libsemigroups_pybind11"] = None
    against_the_rival()
    growth()
    reach()
