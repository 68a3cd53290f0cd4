"""The paper's three maps, one element or many at a time, against the loops of `map_rivals`."""

from __future__ import annotations

import itertools
import subprocess
import sys
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np

import hkmonoid as hk
import map_rivals as loop
from harness import best, duration, one_thread, per_call, ratio, row, share, table

RNG = np.random.default_rng(0)
SIZES = (10, 100, 1000, 10**4, 10**5, 10**6)
ENTRIES = 10**7
TARGETS = {"from_couples(a, b).permutations": 2, "A.couples": 1.5, "A.words()": 3}

SINGLE = {
    "M.completion(c)": "tuple(loop.completion(a, b, m).tolist())",
    "M.completion((a, b))": "tuple(loop.completion(a, b, m).tolist())",
    "M.spiral((a, b))": "tuple(loop.spiral(a, b, m).tolist())",
    "M.spiral(c)": "tuple(loop.spiral(a, b, m).tolist())",
    "x.word()": "tuple(loop.word(s).tolist())",
    "x.couple": "(tuple((r := loop.couple(s))[0].tolist()), tuple(r[1].tolist()))",
    "x.permutation": "tuple(loop.permutation(s).tolist())",
    "M.from_couple((a, b))": "loop.state_of_couple(a, b, m)",
    "M.from_permutation(p)": "loop.state_of_permutation(p)",
}
"""Each call, and the rival's. `c` is a `Couple`, of tuples. `a`, `b` and `p` are arrays, and so is
the state `s`, as which the rival holds an element."""


def descriptions(x: Any) -> tuple[Any, ...]:
    a, b = (np.array(terms, np.int64) for terms in x.couple)
    return x, x.couple, a, b, np.array(x.state), np.array(x.permutation)


def single_share(call: str, monoid: Any, elements: list[Any]) -> str:
    """Each round goes through all the `elements`, so that no branch predictor learns one."""
    m = len(monoid.identity.state)
    names = {"M": monoid, "m": m, "loop": loop, "given": list(map(descriptions, elements))}
    first = names | dict(zip("xcabsp", descriptions(elements[0]), strict=True))
    ours, theirs = eval(call, first), eval(SINGLE[call], first)
    assert tuple(ours.state if "from" in call else ours) == tuple(theirs)
    statements = (f"for x, c, a, b, s, p in given: {each}" for each in (call, SINGLE[call]))
    return share(*per_call(*statements, calls=1, **names)[::-1], 1)


def one_element() -> None:
    table("One element of L_n, from 2n random letters", *(f"n = {n}" for n in SIZES))
    monoids = [hk.Linear(n) for n in SIZES]
    samples = [
        [M(RNG.integers(1, M.n + 1, 2 * M.n)) for _ in range(max(1, min(2000, 200_000 // M.n)))]
        for M in monoids
    ]
    for call in SINGLE:
        row(f"`{call}`", *map(single_share, itertools.repeat(call), monoids, samples))
    table("`M.spiral(c)` of a long spiral", "10^3 letters", "10^5", "10^7")
    for n in (8, 1000):
        monoid, starts, cells = hk.Circular(n), range(1, n + 1, 2), []
        for letters in (10**3, 10**5, 10**7):
            x = monoid.from_couple((starts, [a + letters // len(starts) for a in starts]))
            cells.append(single_share("M.spiral(c)", monoid, [x]))
        row(f"C_{n}", *cells)


def both(ours: Callable[[], Any], theirs: Callable[[], Any], target: float) -> list[str]:
    """The time and the ratio on one thread, and the ratio on all. The rival has one."""
    assert np.array_equal(ours(), theirs())
    with one_thread():
        alone, rival = best(ours, theirs)
    return [duration(alone), ratio(rival, alone, target), ratio(*best(theirs, ours), target)]


def uniform(monoid: Any, rows: int) -> Any:
    """Uniformly random elements of L_n: a random path is turned round until it is a Dyck path."""
    m = monoid.n + 1
    steps = RNG.permuted(np.tile(np.repeat(np.int8([1, -1]), [m, m + 1]), (rows, 1)), axis=1)
    lowest = steps.cumsum(axis=1).argmin(axis=1)[:, None]
    steps = np.take_along_axis(steps, (lowest + 1 + np.arange(2 * m)) % (2 * m + 1), 1)
    return monoid.from_states(np.nonzero(steps > 0)[1].reshape(rows, m) - np.arange(m) + 1)


def many_elements() -> None:
    table("10^7 entries, uniformly random", "Monoid", "Time", "One thread", "All threads")
    for n in (11, 30, 200):
        monoid, m = hk.Linear(n), n + 1
        array = uniform(monoid, ENTRIES // m)
        (a, b), states = array.couples, array.states
        given = SimpleNamespace(monoid=monoid, a=a, b=b, m=m, array=array, states=states)
        for (name, target), works in zip(TARGETS.items(), array_works(given), strict=True):
            row(f"`{name}`", f"L_{n}", *both(*works, target))


def array_works(g: Any) -> list[tuple[Callable[[], Any], Callable[[], Any]]]:
    return [
        (
            lambda: g.monoid.from_couples(g.a, g.b).permutations,
            lambda: loop.completions(g.a, g.b, g.m),
        ),
        (lambda: g.array.couples, lambda: loop.couples(g.states)),
        (g.array.words, lambda: loop.spirals(g.a, g.b, g.m)),
    ]


def propagation(n: int, size: int) -> Any:
    """The tables of σ_i(a, b) = (a, f_i(a)), for random maps f_i."""
    tables = np.empty((n, size, size, 2), np.min_scalar_type(size - 1))
    tables[..., 0] = np.arange(size)[:, None]
    tables[..., 1] = RNG.integers(size, size=(n, size, 1))
    return tables


def many_states(x: Any, size: int | None, dtype: Any, target: float) -> None:
    letters, states = np.array(x.word()), RNG.integers(size or 100, size=(10**6, 8), dtype=dtype)
    if size is None:
        works = (lambda: x.act(states)), (lambda: loop.copy_on_many(letters, states))
    else:
        tables = propagation(8, size)
        chain = hk.Chain.from_tables(tables)
        works = (lambda: x.act(states, chain)), (lambda: loop.act_on_many(tables, letters, states))
    name = "faithful" if size is None else f"tables of {size} values"
    row(f"17 letters on 10^6 states of `{np.dtype(dtype)}`", name, *both(*works, target))


def long_word(monoid: Any, size: int, dtype: Any) -> None:
    tables, state = propagation(8, size), RNG.integers(size, size=8)
    chain, word = hk.Chain.from_tables(tables), RNG.integers(1, 9, 10**6, dtype)
    works = (lambda: monoid.act(word, state, chain)), (lambda: loop.act_on_one(tables, word, state))
    name = f"10^6 letters of `{word.dtype}` on one state"
    if size > 40:
        row(name, f"tables of {size} values, not yet checked", *both(*works, 3))
        chain.check(monoid)
    row(name, f"tables of {size} values", *both(*works, 3))


def actions() -> None:
    table("The action in C_8", "Chain", "Time", "One thread", "All threads")
    monoid = hk.Circular(8)
    x = monoid.from_couple(((1, 3, 6), (6, 9, 12)))
    assert x.length == 17
    for dtype in (np.uint8, np.int64):
        for size, target in ((4, 3), (16, 1.5), (100, 1.5)):
            many_states(x, size, dtype, target)
    many_states(x, 300, np.int64, 1)
    many_states(x, None, np.int64, 1)
    for size, dtype in itertools.product((4, 100), (np.uint8, np.int64)):
        long_word(monoid, size, dtype)


def start() -> None:
    """The least time of 20 new processes. It needs the package's compiled `.pyc` files."""
    script = (
        "import sys, time, numpy; before, start = len(sys.modules), time.perf_counter()\n"
        "import hkmonoid as hk; str(hk.Circular(4)('x1 x2 x1'))\n"
        "print(time.perf_counter() - start, len(sys.modules) - before)"
    )
    subprocess.run([sys.executable, "-m", "compileall", "-q", *hk.__path__], check=True)
    runs = [subprocess.check_output([sys.executable, "-c", script]).split() for _ in range(20)]
    table("In a process that has imported NumPy", "Time", "Modules")
    seconds = min(float(time) for time, _ in runs)
    row("`import hkmonoid` and one short word", duration(seconds), int(runs[0][1]))


def main() -> None:
    one_element()
    many_elements()
    actions()
    start()
