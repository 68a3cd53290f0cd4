"""Graphviz's own parser and layout, which pygraphviz has inside."""

from __future__ import annotations

import contextlib
import ctypes
import functools
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .optional import require

_LOCK = threading.RLock()
"""Graphviz keeps its state in globals."""
_Listener = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_char_p)


@functools.cache
def _set_listener(binary: str) -> Any:
    """Graphviz's `agseterrf`, which pygraphviz does not wrap. Without it, messages are printed."""
    # Windows finds a function only in the very library that has it.
    for path in (binary, *Path(binary).parents[1].glob("pygraphviz*/cgraph*.dll")):
        with contextlib.suppress(OSError, AttributeError):
            function = ctypes.CDLL(str(path)).agseterrf
            function.argtypes, function.restype = [ctypes.c_void_p], ctypes.c_void_p
            return function
    return lambda listener: None


class Session:
    """The use of Graphviz by one thread. `api` has its C functions."""

    def __init__(self, api: Any, stack: contextlib.ExitStack) -> None:
        self.api, self._stack = api, stack
        self._said: list[bytes] = []

    def _hear(self, text: bytes) -> int:
        self._said.append(text)
        return 0

    def messages(self) -> str:
        text = b"".join(self._said).decode(errors="replace")
        return " ".join(text.replace("Error: ", "").replace("Warning: ", "").split())[:300]

    def parse(self, text: str) -> Any:
        """The first graph of `text`, or `None`. Only a layout would open the files it names."""
        with tempfile.TemporaryFile() as file:
            file.write(text.encode())
            file.seek(0)
            try:
                graph = self.api.agread(file, None)
            except ValueError:
                return None
        self._stack.callback(self.api.agclose, graph)
        return graph

    def draw(self, text: str, format: str) -> bytes:
        """Only for our own DOT, which names no file."""
        graph, context = self.parse(text), self.api.gvContextWithBuiltins()
        try:
            if graph is not None and not self.api.gvLayout(context, graph, b"dot"):
                outcome = self.api.gvRenderData(context, graph, format.encode())
                self.api.gvFreeLayout(context, graph)
                if not isinstance(outcome, int) and outcome[0] == 0:  # a status, and the picture
                    return bytes(outcome[1])
        finally:
            self.api.gvFreeContext(context)
        raise OSError(f"Graphviz could not draw this as {format}: {self.messages()}")


@contextlib.contextmanager
def session(extra: str) -> Iterator[Session]:
    api = require("pygraphviz.graphviz", extra)
    if not hasattr(api, "gvContextWithBuiltins"):
        raise ImportError(
            f"this needs pygraphviz 2; upgrade it with: pip install 'hkmonoid[{extra}]'"
        )
    set_listener = _set_listener(api._graphviz.__file__)
    with _LOCK, contextlib.ExitStack() as stack:
        ours = Session(api, stack)
        listener = _Listener(ours._hear)
        stack.callback(set_listener, set_listener(ctypes.cast(listener, ctypes.c_void_p)))
        yield ours
