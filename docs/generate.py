"""Writes the manual's pictures."""

from __future__ import annotations

from pathlib import Path

import hkmonoid as hk


def files() -> dict[str, str]:
    strip = hk.Linear(4).drawing([3, 1, 4, 2, 5])
    cylinder = hk.Circular(4).from_couple(((2, 3), (6, 9)))
    return {
        "pictures/strip.svg": strip.svg(style="straight"),
        "pictures/disentangle.svg": hk.Linear(3)
        .diagram("x2 x2 x1 x3 x2 x1 x2")
        .disentangle()
        .svg(),
        "pictures/lattice.svg": strip.element.lattice_path.svg(),
        "pictures/cylinder.svg": cylinder.svg(),
        "pictures/cover.svg": cylinder.svg(style="straight", view="cover"),
        "pictures/heap.svg": hk.Kiselman(4)("x2 x1 x3 x2 x4 x3").svg(),
    }


if __name__ == "__main__":
    for name, text in files().items():
        (Path(__file__).parent / name).write_text(text, "utf-8", newline="\n")
