"""Classes whose reference counts the threads of a free-threaded Python need not share."""

from __future__ import annotations

import ctypes
from typing import Any, TypeVar

from .optional import is_free_threaded

T = TypeVar("T", bound=type)


def immortal(cls: T) -> T:
    """Stop the counting of references to `cls`, if this Python is free-threaded.

    An instance that is freed lowers the count of its class. Without the GIL that is an atomic write
    which all threads share, and it costs more than a product. Where CPython offers no way to stop
    it, the class stays as it is, which is slower but correct.
    """
    if is_free_threaded() and ctypes.sizeof(ctypes.c_ssize_t) > 4:
        _make_immortal(cls)
    return cls


def _make_immortal(value: object) -> None:
    # The public function declines an object that has other references, as a class has to itself.
    if (set_immortal := _function("PyUnstable_SetImmortal", ctypes.c_int)) and set_immortal(value):
        return
    # An object is immortal if its count does not fit 32 bits. This name is private to CPython.
    if set_count := _function("_Py_SetRefcnt", None, ctypes.c_ssize_t):
        set_count(value, 1 << 40)


def _function(name: str, result: Any, *more: Any) -> Any:
    """CPython's function of an object and `more` arguments, or `None` if there is none."""
    try:
        return ctypes.PYFUNCTYPE(result, ctypes.py_object, *more)((name, ctypes.pythonapi))
    except AttributeError:
        return None
