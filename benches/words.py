"""The word problem in L_n and C_n."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from libsemigroups_pybind11 import hpcombi

import hkmonoid as hk
from harness import (
    VERSUS,
    best,
    duration,
    one_thread,
    peak_memory,
    per_call,
    ratio,
    row,
    table,
    versus,
)
from hkmonoid import _native
from rivals import knuth_bendix

LETTERS = 2**26
RNG = np.random.default_rng(0)


@numba.njit
def paper_loop(word: Any, n: int) -> Any:
    state = np.arange(1, n + 1)
    for letter in word:
        if letter < n:
            state[letter] = state[letter - 1]
        else:
            state[0] = state[n - 1] + n
    return state


@numba.njit
def random_reduced(n: int, letters: int) -> Any:
    """Half of the strands go right, and each letter moves a random one that has room."""
    np.random.seed(0)
    right, word, k = np.arange(n) % 2 == 0, np.empty(letters, np.uint16), 0
    while k < letters:
        i = np.random.randint(n)
        if right[i] and not right[(i + 1) % n]:
            right[i], right[(i + 1) % n], word[k], k = False, True, i + 1, k + 1
    return word


def make_word(n: int, kind: str, letters: int = LETTERS) -> Any:
    dtype = np.min_scalar_type(n)
    if kind == "random":
        return RNG.integers(1, n + 1, letters, dtype)
    if kind == "random reduced":
        return random_reduced(n, letters).astype(dtype)
    if kind == "changing":
        parts = [
            make_word(n, part, letters // 64) for part in ("random", "reduced", "winding", "random")
        ]
        return np.tile(np.concatenate(parts), 16)
    period = (
        np.r_[1 : n + 1].astype(dtype)
        if kind == "winding"
        else np.r_[1 : n + 1 : 2, 2 : n + 1 : 2].astype(dtype)
    )
    return np.tile(period, letters // n + 1)[:letters]


def alone(work: Callable[[], object]) -> Callable[[], None]:
    def run() -> None:
        with one_thread():
            work()

    return run


def long_arrays() -> None:
    kinds = "random", "reduced", "random reduced", "winding", "changing"
    table(
        "2^26 letters",
        "Random: ns a letter",
        "One thread",
        "Cost in `max()`",
        *(f"Against Numba: {kind}" for kind in kinds),
    )
    for n in (4, 8, 16, 24, 32, 64, 200, 1000, 10_000):
        monoid, cells = hk.Circular(n), []
        for kind in kinds:
            word = make_word(n, kind)
            assert monoid(word).state == tuple(paper_loop(word, n))
            assert "reduced" not in kind or monoid(word).length == len(word)
            works = [lambda m=monoid, w=word: m(w), lambda w=word, n=n: paper_loop(w, n), word.max]
            ours, theirs, reading = best(*works, rounds=25 if kind == "random" else 4)
            if kind == "random":
                (single,) = best(alone(works[0]))
                cells += [f"{t / LETTERS * 1e9:.2f}" for t in (ours, single)] + [
                    ratio(ours, reading)
                ]
            cells.append(ratio(theirs, ours))
        row(f"C_{n}", *cells)


def wide_letters() -> None:
    sizes = 300, 500, 1000, 3000, 10_000
    table("Letters of `uint16`, against Numba", *(f"C_{n}" for n in sizes))
    for kind, power in (("winding", 24), ("random", 26)):
        cells: list[list[str]] = [[], []]
        for n in sizes:
            monoid, word = hk.Circular(n), make_word(n, kind, 2**power)
            assert monoid(word).state == tuple(paper_loop(word, n))
            work, target = (
                (lambda m=monoid, w=word: m(w)),
                1.5 if kind == "winding" else 5 * (n <= 1000),
            )
            ours, single, theirs = best(work, alone(work), lambda w=word, n=n: paper_loop(w, n))
            cells[0].append(ratio(theirs, ours, target))
            cells[1].append(ratio(theirs, single))
        row(f"2^{power}, {kind}", *cells[0])
        row("the same on one thread", *cells[1])


def calls() -> None:
    table(*VERSUS)
    monoid = hk.Circular(8)
    system = knuth_bendix(monoid)
    for letters, count, target in ((10**6, 1, 25), (32, 2000, 10)):
        word = make_word(8, "random", letters).tolist()
        theirs = [letter - 1 for letter in word]
        assert monoid(word).word("shortlex") == tuple(c + 1 for c in system.reduce(theirs))
        times = per_call(
            "M.reduce(u)", "kb.reduce(v)", calls=count, M=monoid, kb=system, u=word, v=theirs
        )
        versus(f"`reduce`, list of {letters:,}, C_8", "`KnuthBendix.reduce`", *times, target)
    x, y = (hk.Linear(15)(make_word(15, "random", 40)) for _ in range(2))
    s, t, st = (hpcombi.Transf16([entry - 1 for entry in z.state]) for z in (x, y, x * y))
    s, t = t, s  # its product applies the left factor first
    assert s * t == st
    versus(
        "`x * y`, L_15", "`hpcombi.Transf16`", *per_call("x * y", "s * t", x=x, y=y, s=s, t=t), 3
    )


def kernels() -> None:
    table("One thread, ns a letter", *_native.kernels())
    for n in (4, 16, 32, 200):
        for kind in ("random", "reduced"):
            monoid, word, cells = hk.Circular(n), make_word(n, kind, 2**23), []
            for name in _native.kernels():
                _native.select_kernel(name)
                (time,) = best(alone(lambda m=monoid, w=word: m(w)))
                cells.append(f"{time / len(word) * 1e9:.2f}")
            _native.select_kernel(_native.kernels()[0])
            row(f"C_{n}, {kind}", *cells)


def text() -> None:
    table("Text of 2^22 letters, C_8", "MB/s")
    monoid, word = hk.Circular(8), make_word(8, "random", 2**22).tolist()
    for form, separator in (("x{}", " "), ("{}", ","), ("x_{{{}}}", "")):
        written = separator.join(map(form.format, word))
        assert monoid(written) == monoid(word)
        (time,) = best(lambda w=written: monoid(w))
        row(f"`{separator.join(map(form.format, (1, 2)))}`", f"{len(written) / time / 1e6:.0f}")


def scaling() -> None:
    table("Random word", "Time")
    for n, letters in (
        (8, 10**7),
        (8, 10**8),
        (80, 10**8),
        (10**4, 10**8),
        (10**5, 10**8),
        (10**6, 10**8),
        (10**7, 10**8),
    ):
        monoid, word = hk.Circular(n), make_word(n, "random", letters)
        row(f"C_{n}, {letters:,} letters", duration(*best(lambda m=monoid, w=word: m(w), rounds=3)))
    setup = "import numpy, hkmonoid; word = numpy.ones(2**28, 'u1')"
    print(
        f"\nExtra memory for 2^28 letters in C_8: "
        f"{peak_memory(setup, 'hkmonoid.Circular(8)(word)'):.1f} MB"
    )


def main() -> None:
    long_arrays()
    wide_letters()
    calls()
    kernels()
    text()
    scaling()
