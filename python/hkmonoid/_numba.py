"""Walkers as arguments of the functions that Numba compiles.

Numba imports this module through the package's entry point, at its first compilation. If it meets a
walker before that, the walker's `_numba_type_` imports it. Nothing else may. A walker's methods
become calls of the Rust functions in `src/python/walker/raw.rs`.
"""

from __future__ import annotations

import operator
import sys
import threading
import traceback
import zlib
from collections.abc import Callable
from typing import Any, NoReturn

from llvmlite import ir
from numba import types
from numba.core import cgutils, errors, rewrites
from numba.core import ir as numba_ir
from numba.core.imputils import lower_constant
from numba.core.typing.templates import AttributeTemplate, bound_function, infer_getattr, signature
from numba.extending import (
    NativeValue,
    box,
    lower_builtin,
    lower_getattr,
    models,
    register_model,
    typeof_impl,
    unbox,
)

from . import _native

_CALLS = _native.walker_calls()
_ATTRIBUTES = ("length", "is_zero", "index")
_RESULTS = {
    "push": types.boolean,
    "undo": types.int64,
    "reset": types.none,
    "absorbs": types.boolean,
    "length": types.int64,
    "is_zero": types.boolean,
    "index": types.int64,
}
_BYTE, _INTEGER = ir.IntType(8), ir.IntType(64)
_CALL = ir.FunctionType(_INTEGER, [cgutils.voidptr_t, _INTEGER, _BYTE])


class WalkerType(types.Type):  # type: ignore[misc]
    """One type serves the walkers of all monoids, so a function is compiled once for them all."""

    def __init__(self) -> None:
        # Numba's cache knows a function by the types of its arguments, and the cached code holds
        # places in the table of calls. So the name changes with that table, and with the release.
        table = zlib.crc32(" ".join([_native.VERSION, *_CALLS]).encode())
        super().__init__(f"hkmonoid.Walker.{table:08x}")


WALKER = WalkerType()
_REGISTERING = threading.Lock()
_is_registered = False


class Failure(Exception):
    """What compiled code raises. To make one raises the error that Rust has left in its place."""

    def __new__(cls) -> NoReturn:
        try:
            _native.raise_failure()
        except BaseException as error:
            # A thread of a `prange` has no Python caller, and Numba would drop the error unseen.
            if sys._getframe().f_back is None:
                traceback.print_exception(error)
            raise


class _Model(models.StructModel):  # type: ignore[misc]
    """`owner` holds a reference to the Python `object`, inside which the `state` lies."""

    def __init__(self, manager: Any, kind: WalkerType) -> None:
        members = [
            ("owner", types.MemInfoPointer(types.voidptr)),
            ("object", types.pyobject),
            ("state", types.voidptr),
            ("calls", types.voidptr),
        ]
        super().__init__(manager, kind, members)


def _unbox(kind: WalkerType, walker: Any, c: Any) -> Any:
    value = cgutils.create_struct_proxy(kind)(c.context, c.builder)
    addresses = c.pyapi.call_method(walker, "_addresses")
    has_failed = cgutils.is_null(c.builder, addresses)
    with cgutils.if_likely(c.builder, c.builder.not_(has_failed)):
        value.object = walker
        value.state = c.pyapi.long_as_voidptr(c.pyapi.tuple_getitem(addresses, 0))
        value.calls = c.pyapi.long_as_voidptr(c.pyapi.tuple_getitem(addresses, 1))
        value.owner = c.pyapi.nrt_meminfo_new_from_pyobject(value.state, walker)
        c.pyapi.decref(addresses)
    return NativeValue(value._getvalue(), is_error=has_failed)


def _box(kind: WalkerType, value: Any, c: Any) -> Any:
    walker = cgutils.create_struct_proxy(kind)(c.context, c.builder, value=value).object
    c.pyapi.incref(walker)
    c.context.nrt.decref(c.builder, kind, value)
    return walker


def _refuse_constant(*_: object) -> NoReturn:
    raise errors.TypingError("a compiled function must get a walker as an argument, not a global")


def _lowered(name: str, context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    """The machine code of a call on the walker `values[0]`, with a letter after it or none."""
    walker = cgutils.create_struct_proxy(WALKER)(context, builder, value=values[0])
    calls = builder.bitcast(walker.calls, _CALL.as_pointer().as_pointer())
    call = builder.load(builder.gep(calls, [_INTEGER(_CALLS.index(name))]))
    letter, is_unsigned = _INTEGER(0), False
    if len(values) > 1:
        is_unsigned = not kinds[1].signed
        wide = types.uint64 if is_unsigned else types.int64
        letter = context.cast(builder, values[1], kinds[1], wide)
    result = builder.call(call, [walker.state, letter, _BYTE(int(is_unsigned))])
    with cgutils.if_unlikely(builder, builder.icmp_signed("<", result, _INTEGER(0))):
        _raise_failure(context, builder)
    if _RESULTS[name] == types.none:
        return context.get_dummy_value()
    return context.cast(builder, result, types.int64, _RESULTS[name])


def _raise_failure(context: Any, builder: Any) -> None:
    context.call_conv.return_user_exc(builder, Failure, ())


def _method_typing(name: str, letters: int) -> Callable[..., Any]:
    def resolve(self: object, walker: WalkerType, args: Any, keywords: Any) -> Any:
        args = [types.unliteral(kind) for kind in args]
        if keywords or len(args) != letters or not all(isinstance(a, types.Integer) for a in args):
            takes = "one letter, which is an integer" if letters else "no argument"
            raise errors.TypingError(f"Walker.{name} takes {takes}")
        return signature(_RESULTS[name], *args)

    return bound_function(f"hkmonoid.Walker.{name}")(resolve)  # type: ignore[no-any-return]


def _add_method(template: type, method: str, name: str, letters: int) -> None:
    """Give walkers a `method` that makes the call `name`."""
    setattr(template, f"resolve_{method}", _method_typing(name, letters))
    lower_builtin(f"hkmonoid.Walker.{name}", WalkerType, *[types.Integer] * letters)(
        lambda context, builder, call, values: _lowered(name, context, builder, call.args, values)
    )


def _add_attribute(template: type, name: str) -> None:
    setattr(template, f"resolve_{name}", lambda self, walker: _RESULTS[name])
    lower_getattr(WalkerType, name)(
        lambda context, builder, kind, value: _lowered(name, context, builder, [kind], [value])
    )
    _add_method(template, f"_read_{name}", name, 0)


class _ReadsAsCalls(rewrites.Rewrite):  # type: ignore[misc]
    """Turns each `w.length` into the call `w._read_length()`, and likewise the other attributes.

    With `parallel=True`, Numba takes an attribute for a constant, and reads it once before a loop.
    It leaves a call where it is.
    """

    def __init__(self, state: Any) -> None:
        self.context = state.typingctx

    def match(self, function: Any, block: Any, typemap: Any, calltypes: Any) -> bool:
        self.block, self.typemap, self.calltypes = block, typemap, calltypes
        return any(map(self._is_read, block.body))

    def _is_read(self, statement: Any) -> bool:
        value = statement.value if isinstance(statement, numba_ir.Assign) else None
        if not isinstance(value, numba_ir.Expr) or value.op != "getattr":
            return False
        kind = self.typemap.get(value.value.name)
        kind = kind.type if isinstance(kind, types.Optional) else kind
        return value.attr in _ATTRIBUTES and isinstance(kind, WalkerType)

    def apply(self) -> Any:
        context, body = self.context, []
        for statement in self.block.body:
            if self._is_read(statement):
                read, place = statement.value, statement.loc
                name = f"_read_{read.attr}"
                method = self.block.scope.redefine(f"$walker{name}", place)
                bound = self.typemap[method.name] = context.resolve_getattr(WALKER, name)
                body.append(
                    numba_ir.Assign(numba_ir.Expr.getattr(read.value, name, place), method, place)
                )
                statement.value = numba_ir.Expr.call(method, (), (), place)
                self.calltypes[statement.value] = bound.get_call_type(context, (), {})
            body.append(statement)
        self.block.body = body
        return self.block


def _are_the_same(context: Any, builder: Any, call: Any, values: Any) -> Any:
    one, other = (cgutils.create_struct_proxy(WALKER)(context, builder, value=v) for v in values)
    return builder.icmp_unsigned("==", one.state, other.state)


def register() -> WalkerType:
    """The entry point. Only the first call does anything, and other threads wait for its end."""
    global _is_registered
    with _REGISTERING:
        if not _is_registered:
            _register()
            _is_registered = True
    return WALKER


def _register() -> None:
    register_model(WalkerType)(_Model)
    unbox(WalkerType)(_unbox)
    box(WalkerType)(_box)
    lower_constant(WalkerType)(_refuse_constant)
    lower_builtin(operator.is_, WalkerType, WalkerType)(_are_the_same)
    template = type("WalkerAttributes", (AttributeTemplate,), {"key": WalkerType})
    for name, letters in (("push", 1), ("absorbs", 1), ("undo", 0), ("reset", 0)):
        _add_method(template, name, name, letters)
    for name in _ATTRIBUTES:
        _add_attribute(template, name)
    infer_getattr(template)
    rewrites.register_rewrite("after-inference")(_ReadsAsCalls)
    # This comes last: a thread that finds the type here does not wait for the rest.
    typeof_impl.register(_native.Walker)(lambda walker, context: WALKER)
