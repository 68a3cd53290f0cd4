"""Classes whose reference counts the threads of a free-threaded Python need not share."""

from __future__ import annotations

import ctypes
from typing import TypeVar

from .optional import is_free_threaded

T = TypeVar("T", bound=type)


def immortal(cls: T) -> T:
    """Stop the counting of references to `cls`, if this Python is free-threaded.

    An instance that is freed lowers the count of its class. Without the GIL that is an atomic write
    which all threads share, and it costs more than a product. `Py_SET_REFCNT` makes an object
    immortal if the count does not fit 32 bits, and the stable ABI exports it under the name below.
    """
    if is_free_threaded() and ctypes.sizeof(ctypes.c_ssize_t) > 4:
        set_count = ctypes.PYFUNCTYPE(None, ctypes.py_object, ctypes.c_ssize_t)
        set_count(("_Py_SetRefcnt", ctypes.pythonapi))(cls, 1 << 40)
    return cls
