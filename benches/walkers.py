"""A letter at a time: walkers against the step that a user would write, in Numba and in Python."""

from __future__ import annotations

import functools
import statistics
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np

import hkmonoid as hk
from harness import best, duration, peak_memory, per_call, row, share, table

LETTERS = 10**6
RNG = np.random.default_rng(0)
TAIL = "1->2->3->1, 3->4"
GRAPHS = Path(__file__).parent.parent / "tests" / "fixtures" / "four-vertices.d6"


def push_all(walker: Any, word: Any) -> None:
    for a in word:
        walker.push(a)


def push_and_restart(walker: Any, word: Any) -> None:
    for a in word:
        if walker.push(a) and walker.is_zero:
            walker.reset()


def act_on_a_cycle(state: Any, word: Any) -> Any:
    n = len(state)
    for a in word:
        if a < n:
            state[a] = state[a - 1]
        else:
            state[0] = state[n - 1] + n
    return state


def act_on_a_chain(state: Any, word: Any) -> Any:
    for a in word:
        state[a] = state[a - 1]
    return state


def swap(state: Any, word: Any) -> Any:
    for a in word:
        left, right = state[a - 1], state[a]
        if left < right:
            state[a - 1], state[a] = right, left
    return state


def sort_two(state: Any, word: Any) -> Any:
    for a in word:
        left, right = state[a - 1], state[a]
        state[a - 1], state[a] = max(left, right), min(left, right)
    return state


def look_up(graph: Any, word: Any) -> int:
    i = 0
    for a in word:
        i = graph[i][a - 1]
    return i


def look_up_and_restart(graph: Any, word: Any, zero: int) -> int:
    i = 0
    for a in word:
        i = graph[i][a - 1]
        if i == zero:
            i = 0
    return i


def against_own_step(
    name: str, monoid: Any, rivals: list[Any], given: Any, agrees: Any, walk: Any = push_all
) -> None:
    """A rival gets a state or a table, which is the first thing `given`, the word, and the rest."""
    word, cells = RNG.integers(1, monoid.n + 1, LETTERS), []
    for prepare, convert, target in ((numba.njit, np.asarray, 0.25), (None, np.ndarray.tolist, 1)):
        ours, *theirs = (f if prepare is None else prepare(f) for f in (walk, *rivals))
        letters, first, walker = convert(word), convert(given[0]), monoid.walker()

        def own(step: Any, first: Any = first, letters: Any = letters) -> Any:
            return step(first.copy() if given[0].ndim == 1 else first, letters, *given[1:])

        ours(walker, letters)
        assert all(agrees(walker, own(step)) for step in theirs)
        works = [lambda step=step, own=own: own(step) for step in theirs]
        walked, *times = best(lambda w=walker, f=ours, s=letters: (w.reset(), f(w, s)), *works)
        each = (duration(seconds / LETTERS) for seconds in (walked, min(times)))
        cells += [*each, share(min(times), walked, target)]
    row(name, *cells)


def own_steps() -> None:
    table("A step in", "Numba", "Own step", "Ratio", "Python", "Own step", "Ratio")
    for name, monoid, rival in (
        ("C_8", hk.Circular(8), act_on_a_cycle),
        ("C_2000", hk.Circular(2000), act_on_a_cycle),
        ("L_10000", hk.Linear(10000), act_on_a_chain),
    ):
        state = np.array(monoid.identity.state)
        against_own_step(name, monoid, [rival], [state], lambda w, s: w.element.state == tuple(s))
    against_own_step(
        "A_2000",
        hk.Hecke.of_type("A2000"),
        [swap, sort_two],
        [np.arange(2001)],
        lambda w, s: (np.argsort(s) + 1 == w.element.permutation).all(),
    )
    k6 = hk.Kiselman(6)
    graph, zero = k6.cayley_graph(), k6.index(k6.zero)
    for name, rival, given, walk in (
        ("K_6", look_up, [graph], push_all),
        ("K_6, from e again at each zero", look_up_and_restart, [graph, zero], push_and_restart),
    ):
        against_own_step(name, k6, [rival], given, lambda w, i: k6[i] == w.element, walk)


@numba.cfunc("int64(CPointer(int64), int64)")
def empty_call(state: Any, letter: int) -> int:
    return 0


@numba.cfunc("int64(CPointer(int64), int64)")
def counting_step(state: Any, letter: int) -> int:
    """The step of `src/families/webs/stepper.rs`, which also keeps the length and the rank,
    with no lock and no check. The state is the number of strands, those two counts, and then the
    distances."""
    m, distances = state[0], numba.carray(state, 1 << 20)[3:]
    place = np.uint64(0 if letter == m else letter)
    after = np.uint64(0 if place + np.uint64(1) == m else place + np.uint64(1))
    new, old = distances[np.uint64(letter - 1)] + 1, distances[place]
    is_change = new != old
    merges = is_change & (distances[after] != old + 1)
    distances[place] = new
    state[1] += is_change - merges * old
    state[2] -= merges
    return is_change


@numba.njit
def call_each(step: Any, state: Any, word: Any) -> None:
    pointer = state.ctypes
    for a in word:
        step(pointer, a)


@numba.njit
def ask_lengths(walker: Any, word: Any) -> None:
    for _ in word:
        walker.length  # noqa: B018


def account() -> None:
    """Where the time of a push goes. To read `w.length` is a call that takes the lock and finds the
    family's code, and then does next to nothing."""
    table("ns a letter", "Own step", "Empty call", "Call of the step", "`w.length`", "`w.push`")
    for name, monoid, own in (
        ("C_2000", hk.Circular(2000), numba.njit(act_on_a_cycle)),
        ("L_10000", hk.Linear(10000), numba.njit(act_on_a_chain)),
    ):
        word, walker = RNG.integers(1, monoid.n + 1, LETTERS), monoid.walker()
        start, push = np.array(monoid.identity.state), numba.njit(push_all)
        counted = np.r_[len(start), 0, len(start), 0 * start]
        push(walker, word)
        call_each(counting_step.ctypes, counted, word)
        assert (counted[1], counted[2]) == (walker.length, walker.element.rank)
        works = (
            functools.partial(own, start, word),
            functools.partial(call_each, empty_call.ctypes, counted, word),
            functools.partial(call_each, counting_step.ctypes, counted, word),
            functools.partial(ask_lengths, walker, word),
            functools.partial(push, walker, word),
        )
        row(name, *(f"{seconds / LETTERS * 1e9:.2f}" for seconds in best(*works, rounds=30)))


def other_families() -> None:
    table("A step in Numba", "Time", "`M(word)`, a letter", "Ratio", "`x * g`", "Ratio")
    compiled = numba.njit(push_all)
    for name, monoid in (
        ("K_20", hk.Kiselman(20)),
        ("affine E_8", hk.Hecke.of_type("E~8")),
        ("a cycle with a tail", hk.from_graph(TAIL)),
        ("four vertices, all joined by edges", hk.from_graph("1-2-3-4-1-3, 2-4")),
    ):
        word, walker = RNG.integers(1, monoid.n + 1, LETTERS), monoid.walker()
        compiled(walker, word)
        x = walker.element
        assert x == monoid(word)
        ours, whole, products = best(
            lambda w=walker, word=word: (w.reset(), compiled(w, word)),
            lambda monoid=monoid, word=word: monoid(word),
            lambda x=x: [x * g for g in x.monoid.generators],
        )
        step, product = ours / LETTERS, products / monoid.n
        cells = duration(whole / LETTERS), share(whole, ours, 0.25), duration(product)
        row(name, duration(step), *cells, f"{product / step:.0f}×")


def once(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    return (value := work(), time.perf_counter() - start)[1], value


def mixed_scans() -> None:
    """Each side has a new monoid."""
    table("`scan` of 3,000 letters, where it is below 0.25×", "Time", "`M(word)`", "Ratio")
    ratios = []
    for code in GRAPHS.read_text().split():
        monoid = hk.from_graph(code)
        if not (monoid.arrows and monoid.edges) or monoid.is_finite:
            continue
        word = RNG.integers(1, 5, 3000)
        try:
            whole, x = once(lambda code=code, word=word: hk.from_graph(code)(word))
        except hk.UndecidedError:
            row(f"{monoid!r}", "not tried", "undecided", "")
            continue
        ours, lengths = once(lambda code=code, word=word: hk.from_graph(code).walker().scan(word))
        assert lengths[-1] == x.length
        ratios.append(whole / ours)
        if whole / ours < 0.25:
            row(f"{monoid!r}", duration(ours), duration(whole), f"{whole / ours:.3f}×")
    met = sum(ratio >= 0.25 for ratio in ratios)
    print(f"\n{met} of {len(ratios)} reach 0.25×; the median is {statistics.median(ratios):.2f}×.")


@numba.njit
def there_and_back(walker: Any, words: Any) -> None:
    for word in words:
        for a in word:
            walker.push(a)
        for _ in word:
            walker.undo()


def long_histories() -> None:
    table("A push and its undo, after", "10^3 letters", "10^6 letters", "Ratio")
    for name, monoid in (
        ("C_8", hk.Circular(8)),
        ("affine A_7", hk.Hecke.of_type("A~7")),
        ("affine E_8", hk.Hecke.of_type("E~8")),
        ("a cycle with a tail", hk.from_graph(TAIL)),
        ("four vertices, all joined by edges", hk.from_graph("1-2-3-4-1-3, 2-4")),
        ("`1->2->3->1, 3-4`", hk.from_graph("1->2->3->1, 3-4")),
    ):
        walkers = [monoid.walker(history=True) for _ in range(2)]
        for walker, letters in zip(walkers, (10**3, 10**6), strict=True):
            walker.scan(RNG.integers(1, monoid.n + 1, letters))
        words = RNG.integers(1, monoid.n + 1, (1000, 100))
        short, long = best(*(lambda w=w, words=words: there_and_back(w, words) for w in walkers))
        remark = " (above 1.5)" if long > 1.5 * short else ""
        times = (duration(seconds / words.size) for seconds in (short, long))
        row(name, *times, f"{long / short:.2f}{remark}")


def main() -> None:
    own_steps()
    account()
    other_families()
    long_histories()
    setup = (
        "import numba, numpy as np, hkmonoid as hk, walkers\n"
        "walk, w = numba.njit(walkers.push_all), hk.Circular(8).walker()\n"
        "word = np.random.default_rng(0).integers(1, 9, 10**6)\n"
        "walk(w, word)"
    )
    grown = peak_memory(setup, "for _ in range(1000): walk(w, word)")
    print(f"\n10^9 steps in C_8 raise the peak memory by {grown:.1f} MB.")
    monoid = hk.Circular(8)
    times = per_call("M.generators", "x * y", M=monoid, x=monoid("1 2"), y=monoid("3"))
    print("`M.generators` takes {}, and a product {}.".format(*map(duration, times)))
    mixed_scans()
