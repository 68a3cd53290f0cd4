"""Graphs with both arrows and edges: words, sizes and finiteness. Needs nauty."""

from __future__ import annotations

import contextlib
import functools
import itertools
import multiprocessing
import os
import random
import statistics
import subprocess
import sys
import time
import timeit
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any
from unittest import mock

import hkmonoid as hk
from harness import VERSUS, best, duration, graph_codes, peak_memory, row, table, versus
from rivals import todd_coxeter

BYTECODE = Path(__file__).parents[1] / "target" / "bytecode"
SIX = {
    "1->4,1->6,2->6,4->6,5->3,5->6,1-5,2-5,3-6": 296_860,
    "1->3,1->4,1->5,1->6,4->2,4->5,4->6,6->2,6->3,6->5,2-5,3-5": 2_868_509,
}


def numpy_alone() -> contextlib.AbstractContextManager[Any]:
    return mock.patch.dict(sys.modules, {"libsemigroups_pybind11": None})


def with_both_kinds(codes: list[str]) -> Iterator[str]:
    return (code for code in codes if (m := hk.from_graph(code)).arrows and m.edges)


def text(monoid: hk.Monoid[Any]) -> str:
    bonds = [f"{a}->{b}" for a, b in monoid.arrows] + [f"{a}-{b}" for a, b in monoid.edges]
    return ",".join(bonds)


def one_word(graph: tuple[int, Any, Any], word: list[int]) -> tuple[float, bool]:
    sys.modules["libsemigroups_pybind11"] = None
    monoid, start = hk.Mixed(*graph), time.perf_counter()
    with contextlib.suppress(hk.UndecidedError):
        monoid(word)
        return time.perf_counter() - start, True
    return time.perf_counter() - start, False


def random_graphs(n: int, rng: random.Random) -> Iterator[hk.Monoid[Any]]:
    """Connected ones with both kinds. Each pair has no bond, an arrow either way, or an edge."""
    while True:
        kinds = {pair: rng.randrange(4) for pair in itertools.combinations(range(1, n + 1), 2)}
        arrows = [pair[:: 3 - 2 * kind] for pair, kind in kinds.items() if kind in (1, 2)]
        edges = [pair for pair, kind in kinds.items() if kind == 3]
        reached = {1}
        for _, (a, b) in itertools.product(range(n), arrows + edges):
            reached |= {a, b} if reached & {a, b} else set()
        if arrows and edges and len(reached) == n:
            yield hk.Mixed(n, arrows, edges)


def words() -> None:
    """One random word in a new monoid for each graph. A failure takes seconds, so there is a
    process for each core."""
    table("Graphs", "Letters", "Decided", "Median time", "Longest, if decided", "Longest, if not")
    rng, left = random.Random(0), []
    infinite = (monoid for monoid in random_graphs(5, rng) if not monoid.is_finite)
    samples = {
        "all 159 on four vertices": (
            map(hk.from_graph, with_both_kinds(graph_codes(4, connected=True))),
            10_000,
        ),
        "200 infinite on five": (itertools.islice(infinite, 200), 1000),
        "100 on six": (itertools.islice(random_graphs(6, rng), 100), 200),
    }
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn")) as pool:
        for name, (monoids, letters) in samples.items():
            graphs = [(monoid.n, monoid.arrows, monoid.edges) for monoid in monoids]
            chosen = [rng.choices(range(1, n + 1), k=letters) for n, _, _ in graphs]
            found = list(pool.map(one_word, graphs, chosen))
            times = [[t for t, is_decided in found if is_decided == kind] for kind in (True, False)]
            longest = (duration(max(part)) if part else "" for part in times)
            median = duration(statistics.median(t for t, _ in found))
            row(name, f"{letters:,}", f"{len(times[0])} of {len(found)}", median, *longest)
            left += [g for g, (_, ok) in zip(graphs, found, strict=True) if g[0] == 4 and not ok]
    print("".join(f"\nUndecided: `{text(hk.Mixed(*graph))}`" for graph in left))


def growth() -> None:
    table("Letters in `1->2->3->1, 3-4`", "Time", "Peak memory, MB")
    for letters in (10**4, 10**5):
        setup = (
            "import sys, numpy, hkmonoid as hk; sys.modules['libsemigroups_pybind11'] = None\n"
            f"word = numpy.random.default_rng(0).integers(1, 5, {letters}, 'u1')"
        )
        work = "hk.Mixed(4, [(1, 2), (2, 3), (3, 1)], [(3, 4)])(word)"
        with numpy_alone():
            seconds = min(timeit.repeat(work, setup, number=1, repeat=5))
        row(f"{letters:,}", duration(seconds), f"{peak_memory(setup, work):.1f}")


def divisors() -> None:
    def find(word: list[int], side: Any) -> Any:
        return hk.from_graph("1->2->3->1, 3->4, 4-5")(word).divisors(side)

    table("`divisors()` in a new `1->2->3->1, 3->4, 4-5`", "Left", "Time", "Two-sided", "Time")
    for k in (4, 8):
        word, cells = [1, 2, 3, 4, 5] * k + [3, 2, 1], []
        for side in ("left", "both"):
            work = functools.partial(find, word, side)
            cells += [f"{len(work()):,}", duration(*best(work))]
        row(f"`[1, 2, 3, 4, 5] * {k} + [3, 2, 1]`", *cells)


def sizes() -> None:
    table(*VERSUS)
    for graph, size in SIX.items():
        assert hk.from_graph(graph).size == size
        times = best(
            lambda g=graph: hk.from_graph(g).size,
            lambda g=graph: todd_coxeter(hk.from_graph(g)),
            rounds=3,
        )
        versus(f"`size`, {size:,} elements on six vertices", "`ToddCoxeter`", *times, 2)
    codes = graph_codes(5)
    command = [sys.executable, "-m", "hkmonoid", "count", "--graphs", "-"]
    given = "\n".join(codes).encode()
    # An installed package has its bytecode, which the first run writes here.
    environment = {
        **os.environ,
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(BYTECODE),
    }
    answers = subprocess.check_output(command, input=given, env=environment).split()
    finite = [hk.from_graph(c) for c, a in zip(codes, answers, strict=True) if a != b"infinite"]
    theirs = [todd_coxeter(monoid).number_of_classes() for monoid in finite]
    assert theirs == [int(answer) for answer in answers if answer != b"infinite"]
    times = best(
        lambda: subprocess.check_output(command, input=given, env=environment),
        lambda: [todd_coxeter(monoid).finished() for monoid in finite],
    )
    work = f"`count --graphs`, all {len(codes):,} on five vertices, with start-up"
    versus(work, f"the same, on the {len(finite):,} finite ones", *times, 1.5)
    table("Peak memory of `size`, MB", "hkmonoid", "`ToddCoxeter`")
    setup = "import hkmonoid as hk, rivals"
    for graph, size in SIX.items():
        works = f"hk.from_graph({graph!r}).size", f"rivals.todd_coxeter(hk.from_graph({graph!r}))"
        row(f"{size:,} elements", *(f"{peak_memory(setup, work):.0f}" for work in works))


def is_settled(code: str) -> bool:
    """With no budget, only the quotients and the cover can answer."""
    monoid = hk.from_graph(code)
    monoid.budget = 0
    with contextlib.suppress(hk.UndecidedError):
        return monoid.is_finite in (True, False)
    return False


def six_vertices(count: int = 300) -> None:
    codes = graph_codes(6, connected=True)
    random.Random(0).shuffle(codes)
    hard = (code for code in with_both_kinds(codes) if not is_settled(code))
    outcomes: dict[bool | None, list[str]] = {True: [], False: [], None: []}
    times = []
    for _, code in zip(range(count), hard, strict=False):
        monoid, start, outcome = hk.from_graph(code), time.perf_counter(), None
        with contextlib.suppress(hk.UndecidedError):
            outcome = monoid.is_finite
        times.append(time.perf_counter() - start)
        outcomes[outcome].append(text(monoid))
    table("Graphs on six vertices", "Finite", "Infinite", "Undecided", "Median time", "Longest")
    spread = map(duration, (statistics.median(times), max(times)))
    row(count, *map(len, outcomes.values()), *spread)
    print("".join(f"\nUndecided: `{graph}`" for graph in outcomes[None]))


def main() -> None:
    if not graph_codes(1):
        print("\nSkipped: nauty is not installed.")
        return
    sizes()
    divisors()
    with numpy_alone():
        six_vertices()
    words()
    growth()
