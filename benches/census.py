"""Graphs a second of `hkmonoid count --graphs`, on all oriented graphs of a size. Needs nauty."""

from __future__ import annotations

import functools
import subprocess
import sys

from harness import best, duration, graph_codes, row, table


def main() -> None:
    if not graph_codes(1):
        print("\nSkipped: nauty is not installed.")
        return
    table("Oriented graphs on", "Graphs", "Time, with start-up", "Graphs a second")
    command = [sys.executable, "-m", "hkmonoid", "count", "--graphs", "-"]
    for n in (5, 6):
        codes = "".join(f"{code}\n" for code in graph_codes(n, oriented=True)).encode()
        (seconds,) = best(
            functools.partial(subprocess.check_output, command, input=codes), rounds=3
        )
        graphs = codes.count(b"\n")
        row(f"{n} vertices", graphs, duration(seconds), f"{graphs / seconds:.0f}")
