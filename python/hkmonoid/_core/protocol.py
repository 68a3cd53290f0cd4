"""NumPy's functions on arrays of elements (NEP 13 and NEP 18).

Each gives the values that it gives on arrays of objects. Those that have a rule here make no
objects: they are applied to the arrays' storage if they only move entries, and to integer keys if
they sort. A rule that does not fit its arguments raises `_UnfitError`, and the function then gets
the objects.
"""

from __future__ import annotations

import contextlib
import functools
import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence, Set, ValuesView
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._base.arguments import class_names
from .._native import Array, Element

Rule: TypeAlias = Callable[[Any, tuple[Any, ...], dict[str, Any]], Any]
Monoid: TypeAlias = _native.Monoid[Any]


_PLACE_OF_OUT = {"concatenate": 2, "stack": 2, "choose": 2, "take": 3, "compress": 3}
_OF_SETS = {"isin", "in1d", "intersect1d", "setdiff1d", "setxor1d", "union1d"}
"""The functions that take their arguments for sets."""
_MAY_EQUAL_AN_ELEMENT = {"AlgebraElement", "SageElement"}


class _UnfitError(Exception):
    pass


def _replaced(value: Any, depth: float, replace: Callable[[Any], Any]) -> Any:
    """`value` with each item replaced, through that `depth` of lists and tuples."""
    if depth > 0 and type(value) in (list, tuple):
        return type(value)(_replaced(item, depth - 1, replace) for item in value)
    return replace(value)


def _first_array(value: Any) -> Array[Any] | None:
    if type(value) in (list, tuple):
        return next((found for found in map(_first_array, value) if found is not None), None)
    return value if isinstance(value, Array) else None


def _monoid_of(args: Any) -> Monoid:
    if (array := _first_array(args)) is None:
        raise _UnfitError
    return array.monoid


def as_array(monoid: Monoid, value: Any) -> Any:
    """An array of `monoid` for an array, an element, or elements in lists or among objects."""
    if not isinstance(value, Array):
        if type(value) not in (list, tuple, np.ndarray) and not isinstance(value, Element):
            raise _UnfitError
        try:
            is_given = isinstance(value, np.ndarray)
            value = _native.of_objects(monoid, value if is_given else np.array(value, object))
        except ValueError:  # another monoid's element, or one that is too large for an array
            raise _UnfitError from None
    if value is None or value.monoid != monoid:
        raise _UnfitError
    return value


def _expect_plain(options: Sequence[Any], keywords: dict[str, Any]) -> None:
    """Refuse options that hold elements, give the result a place or a type, or go by strides."""
    for option in (*options, *keywords.values()):
        is_objects = isinstance(option, np.ndarray) and option.dtype.kind == "O"
        if (
            is_objects
            or isinstance(option, Array | Element)
            or (isinstance(option, str) and option.upper() in ("A", "K"))
        ):
            raise _UnfitError
    if keywords.get("dtype") is not None or keywords.get("out") is not None:
        raise _UnfitError


def _has_out(function: Any, args: Any, keywords: Any) -> bool:
    """Whether the argument `out` is given, which must hold objects. An array of ours never shares
    its storage with it."""
    place = _PLACE_OF_OUT.get(function.__name__, len(args))
    out = args[place] if place < len(args) else keywords.get("out")
    if isinstance(out, np.ndarray) and out.dtype.kind != "O":
        raise TypeError(f"out must be an array of objects to hold elements, not of {out.dtype}")
    return out is not None


def _move(
    places: Sequence[int] | None, depth: float, function: Any, args: Any, keywords: Any
) -> Any:
    """The arguments at these `places`, or all, hold the entries, at that `depth` of lists."""
    monoid, arrays = _monoid_of(args), list[Array[Any]]()
    places = range(len(args)) if places is None else places
    if max(places) >= len(args) or _has_out(function, args, keywords):
        raise _UnfitError
    _expect_plain([arg for k, arg in enumerate(args) if k not in places], keywords)

    def numbered(entry: Any) -> int:
        arrays.append(as_array(monoid, entry))
        return len(arrays) - 1

    numbers = {k: _replaced(args[k], depth, numbered) for k in places}
    container: Callable[[list[Any]], Any] = operator.itemgetter(0)

    def on_layers(layers: list[NDArray[Any]]) -> Any:
        nonlocal container
        given = (
            _replaced(numbers[k], depth, layers.__getitem__) if k in numbers else arg
            for k, arg in enumerate(args)
        )
        result = function(*given, **keywords)
        if isinstance(result, list | tuple):
            container = type(result)
            return result
        if not isinstance(result, np.ndarray):
            container = lambda parts: parts[0][()]  # noqa: E731
        return [result]

    results = _native.moved(arrays, on_layers)
    return container(results)  # which the calls of `on_layers` have set


def _only_array(args: Any, keywords: Any) -> Any:
    """The first argument, which must be an array, and the only one."""
    if not args or not isinstance(args[0], Array):
        raise _UnfitError
    _expect_plain(args[1:], keywords)
    return args[0]


def _sort(function: Any, args: Any, keywords: Any) -> Any:
    """For `sort` and `unique`, whose first result is elements."""
    keys, way_back = _only_array(args, keywords)._keys()
    if function is np.unique and len(args) == 1 and not keywords:
        # With counts NumPy sorts, which is several times as quick as its hash table.
        return way_back._with_keys(np.unique(keys, return_counts=True)[0])
    result = function(keys, *args[1:], **keywords)
    if not isinstance(result, tuple):
        return way_back._with_keys(np.ascontiguousarray(result))
    return way_back._with_keys(np.ascontiguousarray(result[0])), *result[1:]


def _argsort(function: Any, args: Any, keywords: Any) -> Any:
    # NumPy sorts durations as it sorts objects, so equal elements come in the same order too.
    keys = _only_array(args, keywords)._keys()[0].astype("m8[s]")
    return function(keys, *args[1:], **keywords)


def _jointly(x: Any, y: Any, numbers: Callable[[Any], NDArray[Any]]) -> list[NDArray[Any]]:
    """The `numbers` that the elements of two arrays get together, in the arrays' shapes."""
    both = numbers(_native.moved([x, y], lambda layers: [np.concatenate(layers, axis=None)])[0])
    return [both[: x.size].reshape(x.shape), both[x.size :].reshape(y.shape)]


def _isin(function: Any, args: Any, keywords: Any) -> Any:
    if len(args) < 2:
        raise _UnfitError
    monoid = _monoid_of(args)
    if all(isinstance(arg, Array) for arg in args[:2]) and args[0].monoid != args[1].monoid:
        return function(np.zeros(args[0].shape, bool), [], *args[2:], **keywords)
    x, y = (as_array(monoid, arg) for arg in args[:2])
    return function(*_jointly(x, y, Array._names), *args[2:], **keywords)


def _prod(function: Any, args: Any, keywords: Any) -> Any:
    """For `prod` and `cumprod`."""
    if len(args) > 2 or keywords.keys() - {"axis", "keepdims"}:
        raise _UnfitError
    array, axis = _only_array(args, keywords), args[1] if len(args) == 2 else keywords.get("axis")
    product = getattr(array, function.__name__)(axis)
    if not keywords.get("keepdims") or not array.ndim:
        return product
    axes = range(array.ndim) if axis is None else {array._axis(k) for k in np.atleast_1d(axis)}
    shape = [1 if k in axes else length for k, length in enumerate(array.shape)]
    return as_array(array.monoid, product).reshape(shape)


def _copy(function: Any, args: Any, keywords: Any) -> Any:
    """The order of the copy's memory cannot be seen, so NumPy only checks it."""
    array = _only_array(args[:1], {})
    function(np.zeros(0), *args[1:], **keywords)
    return array._moved(np.copy)


def _resize(function: Any, args: Any, keywords: Any) -> Any:
    if not _only_array(args, keywords).size:  # NumPy would fill the result with zeros
        raise _UnfitError
    return _move([0], 0, function, args, keywords)


def _of_shape(function: Any, args: Any, keywords: Any) -> Any:
    return function(np.broadcast_to(0, _only_array(args, keywords).shape), *args[1:], **keywords)


_MOVES: dict[str, tuple[Sequence[int] | None, float]] = {
    """array_split broadcast_to delete diagonal dsplit expand_dims flip fliplr flipud hsplit
    matrix_transpose moveaxis ravel repeat reshape roll rollaxis rot90 split squeeze swapaxes take
    take_along_axis tile transpose unstack vsplit""": ([0], 0),
    "column_stack concatenate dstack hstack stack vstack": ([0], 1),
    "block": ([0], math.inf),
    "atleast_1d atleast_2d atleast_3d broadcast_arrays meshgrid": (None, 0),
    "compress extract": ([1], 0),
    "choose": ([1], 1),
    "append": ([0, 1], 0),
    "insert": ([0, 2], 0),
    "where": ([1, 2], 0),
}
"""The functions that only move entries, with the arguments of `_move` for them."""
_NAMED: dict[str, Rule] = {
    **{names: functools.partial(_move, *how) for names, how in _MOVES.items()},
    "sort unique": _sort,
    "argsort": _argsort,
    "isin": _isin,
    "copy": _copy,
    "resize": _resize,
    "prod cumprod": _prod,
    "shape ndim size": _of_shape,
}
_RULES = {
    getattr(np, name): rule
    for names, rule in _NAMED.items()
    for name in names.split()
    if hasattr(np, name)
}


def _on_objects(function: Any, args: Any, keywords: Any) -> Any:
    def objects(value: Any) -> Any:
        if not isinstance(value, Array):
            return value
        # A function that wrote to this copy would seem to have worked.
        copy = np.asarray(value)
        copy.flags.writeable = False
        return copy

    named = {name: _replaced(value, math.inf, objects) for name, value in keywords.items()}
    result = function(*_replaced(args, math.inf, objects), **named)
    is_locked = isinstance(result, np.ndarray) and not result.flags.writeable
    return result.copy() if is_locked else result


def _has_own(kind: type, hook: str) -> bool:
    """Whether this is another library's class of arrays, which should have its say."""
    plain = getattr(np.ndarray, hook)
    return not issubclass(kind, Array) and getattr(kind, hook, plain) is not plain


def _listed(value: Any) -> Any:
    """NumPy takes a set or an iterator for one object, which equals no element."""
    return list(value) if isinstance(value, Set | Iterator | ValuesView | Mapping) else value


def call(function: Any, types: Sequence[type], args: Any, keywords: Any) -> Any:
    if any(_has_own(kind, "__array_function__") for kind in types):
        return NotImplemented
    if function.__name__ in _OF_SETS:
        args = tuple(map(_listed, args))
        keywords = {name: _listed(value) for name, value in keywords.items()}
    if function in _RULES:
        with contextlib.suppress(_UnfitError):
            return _RULES[function](function, args, keywords)
    # The function itself would come back here for an array in a container that is not looked into.
    return _on_objects(getattr(function, "_implementation", function), args, keywords)


_OPERATORS = {
    np.multiply: "mul",
    np.equal: "eq",
    np.not_equal: "ne",
    np.less: "lt",
    np.less_equal: "le",
    np.greater: "gt",
    np.greater_equal: "ge",
}


def call_ufunc(ufunc: np.ufunc, method: str, args: Any, keywords: Any) -> Any:
    if any(_has_own(type(arg), "__array_ufunc__") for arg in args):
        return NotImplemented
    targets = args[:1] if method == "at" else keywords.get("out", ())
    if any(isinstance(target, Array) for target in targets):
        raise TypeError("an ElementArray cannot be written to; np.asarray gives an array that can")
    if ufunc in _OPERATORS and method in ("__call__", "outer") and not keywords:
        with contextlib.suppress(_UnfitError):
            x, y = (as_array(_monoid_of(args), arg) for arg in args)
            x = x.reshape(x.shape + (1,) * y.ndim) if method == "outer" else x
            result = getattr(operator, _OPERATORS[ufunc])(x, y)
            return result if result.ndim else result[()]
        if ufunc in (np.equal, np.not_equal):
            for other in args:
                if isinstance(other, str) or (
                    isinstance(other, np.ndarray | np.generic) and other.dtype.kind != "O"
                ):
                    _warn_of_no_element(other)
    return _on_objects(getattr(ufunc, method), args, keywords)


def _warn_of_no_element(other: object) -> None:
    word = repr(other) if isinstance(other, str) and len(other) <= 40 else "word"
    _native.warn(
        f"this {type(other).__name__} is no element, so it equals no entry of the array; to "
        f"compare each entry, write M({word}) for a word, or M.array(words) for many, where M is "
        "the monoid"
    )


def compared(array: Array[Any], other: Any, name: str) -> Any:
    """`array` against `other` by the operator of this `name`, in all cases but that of `==` or `!=`
    with elements."""
    compare = getattr(operator, name)
    is_objects = isinstance(other, np.ndarray) and other.dtype.kind == "O"
    if name not in ("eq", "ne"):
        if not is_objects and not isinstance(other, Array | Element):
            return NotImplemented
        try:
            keys = _jointly(array, as_array(array.monoid, other), lambda both: both._keys()[0])
        except _UnfitError:
            keys = [np.asarray(array), np.asarray(other)]
        return np.asarray(compare(*keys))
    if is_objects:
        return np.asarray(compare(np.asarray(array), other))
    if class_names(other, "hkmonoid") & _MAY_EQUAL_AN_ELEMENT:
        boxed = np.empty((), object)
        boxed[()] = other
        return np.asarray(compare(np.asarray(array), boxed))
    if not isinstance(other, np.ndarray | np.generic):
        # Another library's arrays, such as a column of pandas, know arrays of objects.
        ours = np.asarray(array) if _has_own(type(other), "__array_ufunc__") else array
        answer = getattr(type(other), f"__{name}__")(other, ours)
        if answer is not NotImplemented:
            return answer
    if isinstance(other, list) and other and isinstance(other[0], Element):
        _native.not_comparable(other)
    else:
        _warn_of_no_element(other)
    return name == "ne"
