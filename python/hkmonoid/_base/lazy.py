"""Names of a package that are imported when they are first asked for (PEP 562)."""

from __future__ import annotations

import importlib
from collections.abc import Callable
from typing import Any


def on_first_use(
    namespace: dict[str, Any], modules: dict[str, str]
) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The `__getattr__` and the `__dir__` of the package whose globals are `namespace`.

    `modules` has the names that each of its modules holds, with spaces between them. A module that
    lists its own name stands for itself.
    """
    package = namespace["__name__"]
    homes = {name: module for module, names in modules.items() for name in names.split()}

    def find(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        module = importlib.import_module(f"{package}.{homes[name]}")
        return namespace.setdefault(name, module if homes[name] == name else getattr(module, name))

    def names() -> list[str]:
        return sorted({*namespace, *homes})

    return find, names
