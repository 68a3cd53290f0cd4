"""What the Rust side asks of Python for a graph with both arrows and edges: Knuth–Bendix by
libsemigroups, if that is installed, and a line of progress."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Iterator
from typing import Any

from .. import _native
from .._base.optional import how_to_get, require
from .._base.progress import Progress

Rules = list[tuple[list[int], list[int]]]


class Completion:
    """It keeps each unfinished completion, so that the next turn goes on from there."""

    def __init__(self) -> None:
        self._attempts: dict[str, _Attempt] = {}
        self._progress: Progress | None = None

    def require(self) -> Any:
        return require("libsemigroups_pybind11", "libsemigroups")

    def is_installed(self) -> bool:
        try:
            self.require()
        except ImportError:
            return False
        return True

    def is_imported(self) -> bool:
        return sys.modules.get("libsemigroups_pybind11") is not None

    def complete(self, n: int, relations: Rules, stops: list[int]) -> tuple[Rules | None, str]:
        """Complete rules by the last of the `stops`, or else how far it came."""
        try:
            library = self.require()
        except ImportError:
            return None, f"Knuth-Bendix needs libsemigroups_pybind11; {how_to_get('libsemigroups')}"
        # A pause changes its course, so an attempt that paused elsewhere is of no use. While it
        # runs, no other thread can get at it.
        attempt = self._attempts.pop(key := repr(relations), None)
        if attempt is None or attempt.stops != stops[: len(attempt.stops)]:
            attempt = _Attempt(library, n, relations)
        for stop in stops[len(attempt.stops) :]:
            if (rules := attempt.run(stop)) is not None:
                return rules, ""
        count = attempt.system.number_of_active_rules()
        self._attempts[key] = attempt
        return None, f"Knuth-Bendix stopped at {count} rules, after {stops[-1]} steps"

    def joins(self, relations: Rules, u: list[int], v: list[int]) -> bool:
        """Whether the rules that an unfinished completion left take both words to one."""
        if (attempt := self._attempts.pop(key := repr(relations), None)) is None:
            return False
        ours, theirs = (attempt.system.reduce_no_run([a - 1 for a in word]) for word in (u, v))
        self._attempts[key] = attempt
        return bool(ours == theirs)

    def show(self, states: int | None) -> None:
        progress = self._progress = self._progress or Progress("states")
        if states is None:
            progress.clear()
        else:
            progress.update(states)


class _Attempt:
    """A step is one call in which libsemigroups asks whether to stop, so no clock decides."""

    def __init__(self, library: Any, n: int, relations: Rules) -> None:
        presentation = library.Presentation(list(range(n)))
        presentation.contains_empty_word(True)
        presentation.rules = [[a - 1 for a in side] for pair in relations for side in pair]
        self._library, self._steps = library, 0
        self.stops: list[int] = []
        with _quietly(library):
            self.system = library.KnuthBendix(library.congruence_kind.twosided, presentation)

    def run(self, steps: int) -> Rules | None:
        progress = Progress("steps of completion", delay=0.5)
        progress.total = steps
        self.stops.append(steps)

        def should_stop() -> bool:
            self._steps += 1
            if self._steps % 4096 == 0:
                progress.update(self._steps)
                _native.afford("the completion", 5e6)
            return self._steps >= steps

        try:
            with _quietly(self._library):
                if steps:
                    self.system.run_until(should_stop)
                if not self.system.finished():
                    return None
                rules = self.system.active_rules()
                return [([a + 1 for a in left], [a + 1 for a in right]) for left, right in rules]
        finally:
            progress.clear()


@contextlib.contextmanager
def _quietly(library: Any) -> Iterator[None]:
    """Turns libsemigroups' reports off. It cannot be asked whether they were on, so it is left to
    the guard what they are afterwards."""
    guard = library.ReportGuard(False)
    yield
    del guard
