"""The throughput of two Python threads against one, on a shared monoid. It needs a free-threaded
Python, and only NumPy beside that."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from typing import Any

import hkmonoid as hk
from harness import best, duration, row, share, table

CALLS = 1_000_000
MONOIDS: dict[str, Callable[[], Any]] = {
    "C_8": lambda: hk.Circular(8),
    "K_6": lambda: hk.Kiselman(6),
    "A_7": lambda: hk.Hecke.of_type("A7"),
}


def integers(_: Any) -> None:
    x, g = 10**6 + CALLS, 7
    for _ in range(CALLS):
        x * g


def products(monoid: Any) -> None:
    x, g = monoid([1, 3, 2, 5, 4]), monoid([3])
    for _ in range(CALLS):
        x * g


def words(monoid: Any) -> None:
    word = [1, 3, 2, 5, 4, 3, 1, 2]
    for _ in range(CALLS):
        monoid(word)


def walks(monoid: Any) -> None:
    walker = monoid.walker()
    for _ in range(CALLS // 4):
        walker.push(1), walker.push(3), walker.push(2), walker.reset()


def on_threads(count: int, work: Callable[[Any], None], monoid: Any) -> Callable[[], None]:
    def run() -> None:
        threads = [threading.Thread(target=work, args=(monoid,)) for _ in range(count)]
        for step in (threading.Thread.start, threading.Thread.join):
            for thread in threads:
                step(thread)

    return run


def main() -> None:
    if getattr(sys, "_is_gil_enabled", lambda: True)():
        print("\nSkipped: this Python has the GIL.")
        return
    table("Work", "Monoid", "A call on one thread", "Throughput of two")
    for work in (integers, products, words, walks):
        for name, make in MONOIDS.items() if work is not integers else [("", object)]:
            monoid = make()
            one, two = best(on_threads(1, work, monoid), on_threads(2, work, monoid), rounds=15)
            row(work.__name__, name, duration(one / CALLS), share(2 * one, two, 1.6))
