"""Importing optional libraries late, with a hint when they are missing."""

from __future__ import annotations

import contextlib
import importlib
import sys
import sysconfig
from collections.abc import Iterator
from typing import Any

_NEWEST_WITH_A_WHEEL = {"libsemigroups": (3, 14), "dot": (3, 15), "graphviz": (3, 15)}
"""The extras whose libraries lag behind, and the newest Python for which each had a wheel when this
package was released. None of them had one for a free-threaded Python."""


def is_free_threaded() -> bool:
    """The import asks this, so it does not go to `sysconfig`, whose variables are slow to load."""
    return "free-threading" in sys.version


def _platform() -> str:
    """Of the interpreter, which on Windows may be emulated."""
    if "musl" in (sysconfig.get_config_var("HOST_GNU_TYPE") or ""):
        return "musl"
    return sysconfig.get_platform()


def _without_a_wheel(extra: str) -> str | None:
    """The name of this platform, if the library of the `extra` has no wheel for it."""
    platform = _platform()
    if extra == "libsemigroups" and platform.startswith("win"):
        return "Windows"
    if extra == "plot" and platform == "musl" and "aarch64" in sysconfig.get_platform():
        return "Linux with musl on arm64"
    if extra in ("dot", "graphviz"):
        return {"musl": "Linux with musl", "win-arm64": "Windows on arm64"}.get(platform)
    return None


def how_to_get(extra: str, verb: str = "install") -> str:
    if platform := _without_a_wheel(extra):
        return f"it has no wheel for {platform}, so it would have to be built from its source"
    quote = '"' if _platform().startswith("win") else "'"  # cmd knows no other
    wanted, newest = f"{quote}hkmonoid[{extra}]{quote}", _NEWEST_WITH_A_WHEEL.get(extra)
    if newest and (is_free_threaded() or sys.version_info[:2] > newest):
        ours = "{}.{}".format(*sys.version_info) + ("t" if is_free_threaded() else "")
        return (
            f"it had no wheel for Python {ours} when this hkmonoid was released, so use Python "
            f"{newest[0]}.{newest[1]} with the GIL, or look for a newer wheel with: "
            f"pip install --only-binary :all: {wanted}"
        )
    return f"{verb} it with: pip install {wanted}"


@contextlib.contextmanager
def _signals_held() -> Iterator[None]:
    """Runs Python's signal handlers after the block, and not inside it.

    If a handler raises while a compiled module starts, as on Ctrl-C, the exception may be turned
    into an `ImportError`, and the module may then never load in this process.
    """
    import signal

    handlers: dict[Any, Any] = {}
    heard: list[tuple[Any, Any]] = []
    try:
        with contextlib.suppress(ValueError):  # only the main thread has handlers
            for number in signal.valid_signals():
                if callable(signal.getsignal(number)):
                    handlers[number] = signal.signal(number, lambda *call: heard.append(call))
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number, frame in heard:
            handlers[number](number, frame)


def require(module: str, extra: str) -> Any:
    """The module, which the given extra of this package installs."""
    # Sage sets handlers that Python does not know of, and to put Python's back would remove those.
    has_sage = extra == "sage" or "cysignals" in sys.modules
    is_exposed = module not in sys.modules and not has_sage
    try:
        with _signals_held() if is_exposed else contextlib.nullcontext():
            return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(
            f"this needs {module.partition('.')[0]}, which could not be imported; "
            + how_to_get(extra)
        ) from error
