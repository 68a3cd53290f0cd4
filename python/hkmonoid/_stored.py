"""The pickle format.

A pickle names `load` and holds a version, a public name and plain values. This module's path and
that function are therefore permanent, whatever moves around them.
"""

from __future__ import annotations

import dataclasses
import functools
import importlib
import operator
import sys
import types
from collections.abc import Callable
from typing import Any

from ._base.copying import Copyable

VERSION = 6
"""The newest format. A value is stored in the oldest one that has it."""

Reduced = tuple[Callable[..., Any], tuple[Any, ...]]


def load(version: int, owner: object, name: str, *args: object) -> Any:
    """Call the constructor `name` of `owner`, or of the package if that is `None`.

    A value that is costly to prepare may name an equal one instead, by its method `_loaded`.
    """
    if version > VERSION:
        raise ValueError(
            f"this pickle has format version {version}, and this hkmonoid reads up to {VERSION}; "
            "upgrade hkmonoid"
        )
    home = importlib.import_module("hkmonoid") if owner is None else owner
    value = operator.attrgetter(name)(home)(*args)
    return value._loaded() if hasattr(value, "_loaded") else value


def stored(owner: object, name: str, *args: object, version: int = 1) -> Reduced:
    """What `__reduce__` returns to be rebuilt by `load`."""
    return load, (version, owner, name, *args)


_OLD_PATHS = {
    "_array": {"_core.array": "ElementArray"},
    "_chain": {"_webs.chain": "Chain Counterexample _Table"},
    "_couple": {"_webs.couple": "Couple"},
    "_diagram": {"_webs.diagram": "Crossing Diagram Disentangling Face Move Strand"},
    "_element": {"_core.element": "Element"},
    "_lattice": {"_webs.lattice": "LatticePath"},
    "_listing": {"_core.listing": "Elements", "_webs.monoids": "Successors"},
    "_monoid": {"_core.monoid": "Monoid"},
    "_oriented": {"_graphs.oriented": "Kiselman Oriented OrientedElement"},
    "_proof": {"_core.proof": "Explanation Step"},
    "_series": {"_core.series": "GrowthSeries"},
    "_trace": {"_webs.trace": "Trace"},
    "_web_element": {"_webs.element": "LinearElement WebElement"},
    "_webs": {"_webs.monoids": "Circular Linear WebMonoid"},
}
"""Python pickles a class, a function or an iterator by the path of its module. For each path that
a release had, these are the modules that hold its names now."""


def keep_old_paths() -> None:
    """Let pickles find each class at every path that it has had."""
    importlib.import_module("hkmonoid._webs")  # an old path that is now a package
    for old in _OLD_PATHS:
        path = f"hkmonoid.{old}"
        alias = sys.modules.setdefault(path, types.ModuleType(path))
        vars(alias)["__getattr__"] = functools.partial(_at_old_path, old)


def _at_old_path(old: str, name: str) -> Any:
    for home, names in _OLD_PATHS[old].items():
        if name in names.split():
            return getattr(importlib.import_module(f"hkmonoid.{home}"), name)
    raise AttributeError(f"module 'hkmonoid.{old}' has no attribute {name!r}")


class Record(Copyable):
    """Base of the public dataclasses, which are stored as their name and their fields in order."""

    __slots__ = ()

    def __reduce__(self) -> Reduced:
        ours: Any = next(c for c in type(self).__mro__ if c.__module__.startswith("hkmonoid."))
        return stored(
            None, ours.__name__, *(getattr(self, f.name) for f in dataclasses.fields(ours))
        )
