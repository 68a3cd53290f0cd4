"""NumPy's functions on our arrays, against the same functions on arrays of objects."""

import collections
import functools
import operator
import pickle
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes

import hkmonoid as hk
from needs import library

pd = library("pandas")


def with_table(monoid):
    monoid.array(np.ones((10**5, 32), np.uint8))
    assert monoid.array([()])._width == 0
    return monoid


MONOIDS = {
    "L_4": lambda: hk.Linear(4),
    "L_200": lambda: hk.Linear(200),
    "C_4": lambda: hk.Circular(4),
    "K_9": lambda: hk.Kiselman(9),
    "K_4 with a table": functools.cache(lambda: with_table(hk.Kiselman(4))),
    "300 vertices": lambda: hk.Oriented(300, [(1, 2), (2, 3), (3, 1)]),
    "affine A_2": lambda: hk.Hecke.of_type("A~2"),
    "both kinds": lambda: hk.from_graph("1->2, 2-3, 3->4"),
}
K = hk.Kiselman(3)
X = K.to_array()
T = X[:, None] * X


def drawn(monoid, shape, rng, longest):
    """An array, and the array of objects that it should be, each made on its own."""
    words = [
        rng.integers(1, min(monoid.n, 4) + 1, rng.integers(longest + 1))
        for _ in range(np.prod(shape, dtype=int))
    ]
    objects = np.fromiter(map(monoid, words), object, len(words)).reshape(shape)
    return monoid.array(words).reshape(shape), objects


def mask(a):
    return np.arange(a.size).reshape(a.shape) % 3 == 0


MOVES = {
    "copy": lambda a, b, k: np.copy(a),
    "resize": lambda a, b, k: np.resize(a, 5) if a.size else a,
    "append": lambda a, b, k: np.append(a, b, axis=k),
    "append, flat": lambda a, b, k: np.append(a, b),
    "array_split": lambda a, b, k: np.array_split(a, 2, k),
    "atleast": lambda a, b, k: (np.atleast_1d(a), *np.atleast_2d(a, b), np.atleast_3d(b)),
    "block": lambda a, b, k: np.block([[a, b], [b, a]]),
    "broadcast_arrays": lambda a, b, k: np.broadcast_arrays(a[None], b[..., None]),
    "broadcast_to": lambda a, b, k: np.broadcast_to(a, (2, *a.shape)),
    "choose": lambda a, b, k: np.choose(mask(a).astype(int), [a, b]),
    "column_stack": lambda a, b, k: np.column_stack((a, b)),
    "compress": lambda a, b, k: np.compress([True, False], a, k),
    "concatenate": lambda a, b, k: np.concatenate([a, b, a], axis=k),
    "concatenate, flat": lambda a, b, k: np.concatenate((a, b), None),
    "concatenate its rows": lambda a, b, k: np.concatenate(a[None]),
    "delete": lambda a, b, k: np.delete(a, 0, k),
    "diagonal": lambda a, b, k: np.diagonal(a, 1),
    "expand_dims": lambda a, b, k: np.expand_dims(a, k),
    "extract": lambda a, b, k: np.extract(mask(a), a),
    "flip": lambda a, b, k: (np.flip(a, k), np.flip(b)),
    "flipud": lambda a, b, k: (np.flipud(a), np.fliplr(b)),
    "index": lambda a, b, k: (a[None, ..., ::-1], b[None, ..., k], a[mask(a)], b[[0, 0]]),
    "insert": lambda a, b, k: np.insert(a, 0, b.ravel()[0], k),
    "meshgrid": lambda a, b, k: np.meshgrid(a, b),
    "methods": lambda a, b, k: (a.T, b.ravel(), a.transpose(), a.reshape(-1, order="F")),
    "moveaxis": lambda a, b, k: (np.moveaxis(a, k, 0), np.rollaxis(a, k), np.swapaxes(b, 0, k)),
    "ravel": lambda a, b, k: np.ravel(np.transpose(a), "F"),
    "repeat": lambda a, b, k: np.repeat(a, 2, axis=k),
    "reshape": lambda a, b, k: np.reshape(a, a.shape[::-1]),
    "roll": lambda a, b, k: np.roll(a, 1, k),
    "rot90": lambda a, b, k: np.rot90(a),
    "split": lambda a, b, k: (*np.split(a, [1], k), *np.hsplit(b, [1])),
    "squeeze": lambda a, b, k: np.squeeze(a),
    "stack": lambda a, b, k: np.stack([a, b], k),
    "stacks": lambda a, b, k: (np.hstack([a, b]), np.vstack([a, b]), np.dstack([a, b])),
    "take": lambda a, b, k: (np.take(a, [0, -1], k), np.take(b, 0)),
    "take_along_axis": lambda a, b, k: np.take_along_axis(a, np.argsort(b, k), k),
    "tile": lambda a, b, k: np.tile(a, (2, 1)),
    "where": lambda a, b, k: np.where(mask(a), a, b),
    "where, with an element": lambda a, b, k: np.where(mask(a), b.ravel()[0], a),
    "where, with objects": lambda a, b, k: np.where(mask(a), np.asarray(a), b),
    "sort": lambda a, b, k: (np.sort(a, k), np.sort(b, axis=None)),
    "argsort": lambda a, b, k: (np.argsort(a, k), np.argsort(b, None, kind="stable")),
    "unique": lambda a, b, k: (np.unique(a), *np.unique(b, True, True, True)),
    "isin": lambda a, b, k: (np.isin(a, b), np.isin(a, b.ravel()[:1].tolist(), invert=True)),
    "cumprod": lambda a, b, k: np.cumprod(a),
    "cumprod along an axis": lambda a, b, k: np.cumprod(a[None], k),
    "ufuncs": lambda a, b, k: (np.multiply(a, b), np.equal(a, b), np.multiply.outer(a, b)),
    "products with objects": lambda a, b, k: (np.asarray(a) * b[None], a[None] * np.asarray(b)),
    "comparisons": lambda a, b, k: (
        a[None] < b,
        a[..., None] >= b.ravel(),
        np.asarray(a) != b[None],
    ),
    "all pairs": lambda a, b, k: a.reshape(a.size, 1) == b.ravel(),
    "shape": lambda a, b, k: (*np.shape(a), np.ndim(a), np.size(a), a.ndim, a.size),
}
OTHERS = {
    "max": lambda a, b, k: (np.max(a, k), np.argmin(b), np.maximum(a, b)),
    "array_equal": lambda a, b, k: (np.array_equal(a, b), np.array_equal(a, a)),
    "intersect1d": lambda a, b, k: (np.intersect1d(a, b), np.union1d(a, b), np.setdiff1d(a, b)),
    "searchsorted": lambda a, b, k: np.searchsorted(np.sort(a, None), b),
    "tril": lambda a, b, k: np.tril(a),
    "where, with a number": lambda a, b, k: np.where(mask(a), a, 0),
    "a deque": lambda a, b, k: np.concatenate(collections.deque([a, b])),
    "into a place": lambda a, b, k: np.take(a, [0], None, np.empty(1, object)),
    "with a type": lambda a, b, k: np.concatenate([a, b], dtype=object),
}


def assert_same(ours, theirs, is_packed):
    if isinstance(theirs, list | tuple):
        assert type(ours) is type(theirs)
        for pair in zip(ours, theirs, strict=True):
            assert_same(*pair, is_packed)
    elif isinstance(theirs, np.ndarray):
        assert isinstance(ours, hk.ElementArray) == (is_packed and theirs.dtype == object)
        assert (ours.shape, ours.tolist()) == (theirs.shape, theirs.tolist())
        if isinstance(ours, hk.ElementArray):
            assert ours.lengths.ravel().tolist() == [x.length for x in theirs.flat]
    else:
        assert type(ours) is type(theirs) and ours == theirs


@pytest.mark.slow
@pytest.mark.parametrize("name", MOVES | OTHERS)
@settings(max_examples=60)
@given(
    family=st.sampled_from(list(MONOIDS)),
    shape=array_shapes(min_dims=0, max_dims=3, min_side=0, max_side=4),
    axis=st.integers(-2, 1),
    seed=st.integers(0, 99),
)
def test_a_function_gives_what_it_gives_on_objects(name, family, shape, axis, seed):
    function, monoid, rng = (MOVES | OTHERS)[name], MONOIDS[family](), np.random.default_rng(seed)
    (a, objects), (b, others) = (drawn(monoid, shape, rng, longest) for longest in (3, 9))
    try:
        expected = function(objects, others, axis)
    except (ValueError, IndexError, TypeError) as error:
        with pytest.raises(type(error)):
            function(a, b, axis)
    else:
        assert_same(function(a, b, axis), expected, name in MOVES)


@pytest.mark.parametrize("family", MONOIDS)
@settings(max_examples=40)
@given(shape=array_shapes(min_dims=0, max_dims=3, min_side=0, max_side=5), data=st.data())
def test_products_along_axes_are_from_the_left(family, shape, data):
    monoid = MONOIDS[family]()
    a, objects = drawn(monoid, shape, np.random.default_rng(data.draw(st.integers(0, 99))), 3)
    axes = data.draw(st.lists(st.sampled_from(range(len(shape))), unique=True)) if shape else []
    kept = [k for k in range(len(shape)) if k not in axes]
    runs = objects.transpose(*kept, *sorted(axes))
    expected = np.empty(runs.shape[: len(kept)], object)
    for place in np.ndindex(expected.shape):
        expected[place] = functools.reduce(operator.mul, runs[(*place, ...)].flat, monoid.identity)
    assert_same(a.prod(tuple(axes)), expected if kept else expected[()], True)
    assert np.prod(a) == functools.reduce(operator.mul, objects.flat, monoid.identity)
    if a.size and shape:
        assert_same(np.prod(a, -1, keepdims=True), np.prod(objects, -1, keepdims=True), True)


@pytest.mark.parametrize("rows", [63, 64, 257, 5000, 70_001])
@pytest.mark.parametrize("family", MONOIDS)
def test_a_long_product_has_every_factor_in_its_place(family, rows, kernel):
    monoid, rng = MONOIDS[family](), np.random.default_rng(rows)
    # Nearly all factors are the identity, so that the zero does not come early and hide the rest.
    words = np.zeros((rows, 2), int)
    words[[0, -1, *rng.integers(0, rows, 4)]] = rng.integers(1, min(monoid.n, 4) + 1, (6, 2))
    for given_words in (words, rng.integers(1, min(monoid.n, 4) + 1, (min(rows, 5000), 2))):
        a = monoid.array(given_words, pad=0)
        x = monoid(given_words[given_words > 0])
        assert a.prod() == x and np.stack([a, a]).prod(axis=1).tolist() == [x, x]


def test_a_product_is_not_bound_by_the_64_bits_of_an_array():
    x = hk.Circular(3)("x1 x2 x3") ** 2**59
    a = x.monoid.array([x] * 100)
    assert a.prod() == x**100
    with pytest.raises(hk.LimitError, match="row"):
        a.cumprod()


@pytest.mark.parametrize("family", MONOIDS)
def test_sorting_many_rows_gives_the_very_same_permutation(family):
    a, objects = drawn(MONOIDS[family](), (700,), np.random.default_rng(0), 40)
    assert np.argsort(a).tolist() == np.argsort(objects).tolist()
    assert np.sort(a).tolist() == sorted(objects)


def test_sorting_looks_past_the_first_letters_and_into_huge_elements():
    C = hk.Circular(4)
    for power in (30, 10**4, 2**59):
        start = C("x1 x3 x2 x4") ** power
        elements = [start * x for x in C[:40]] + list(C[:5])
        assert np.unique(C.array(elements)).tolist() == sorted(set(elements))


@pytest.mark.slow
def test_sorting_merges_the_runs_of_a_large_array():
    a = hk.Linear(12)[:]
    ordered = np.sort(a)
    words = ordered.words("shortlex")
    assert len(a.unique()) == len(ordered.unique())
    assert (np.lexsort([*words.T[::-1], ordered.lengths]) == np.arange(len(a))).all()


@pytest.mark.parametrize("family", MONOIDS)
def test_idempotent_powers(family):
    a, objects = drawn(MONOIDS[family](), (60,), np.random.default_rng(0), 5)
    powers = [x.idempotent_power() for x in objects]
    exist = np.array([x is not None for x in powers])
    assert a[exist].idempotent_power().tolist() == [x for x in powers if x is not None]
    if not exist.all():
        with pytest.raises(hk.InfiniteError, match=f"row {exist.argmin()}: the powers"):
            a.idempotent_power()


def test_counts_that_were_silently_zero():
    assert np.sum(np.concatenate([X[:9], X[9:]]) == X * X) == 8
    assert np.sum(np.transpose(T) == T) == np.sum(T == np.asarray(T).T) == 144
    Y = hk.Kiselman(6).to_array()
    assert np.isin(Y, Y * Y.monoid("x1")).sum() == 82_263


def test_packed_rows_and_indices_of_equal_monoids_mix():
    packed, indexed = (
        hk.Kiselman(4).array(["x2 x1", "x4"]),
        with_table(hk.Kiselman(4)).array(["x4"]),
    )
    assert [str(x) for x in np.concatenate([packed, indexed])] == ["x2 x1", "x4", "x4"]
    assert np.isin(packed, indexed).tolist() == [False, True] == (packed <= indexed).tolist()


def test_different_monoids_are_never_merged_by_their_indices():
    a, b = (with_table(M).take([1, 2]) for M in (hk.Kiselman(3), hk.Hecke.of_type("A3")))
    for both in (np.concatenate([a, b]), np.concatenate([a, np.asarray(b)]), np.append(a, list(b))):
        assert isinstance(both, np.ndarray) and both.tolist() == [*a, *b]
    assert not np.isin(a, b).any() and np.isin(a, b, invert=True).all() and not np.equal(a, b).any()
    for ask in (operator.eq, operator.mul, operator.lt, hk.ElementArray.divides):
        for other in (b, np.asarray(b)):
            with pytest.raises(ValueError, match="different monoids"):
                ask(a, other)


def test_an_element_that_no_array_can_hold_goes_into_objects():
    C = hk.Circular(3)
    huge = C("x1 x2 x3") ** 10**30
    assert np.append(C[:1], huge).tolist() == [C.identity, huge]


@pytest.mark.parametrize(
    "other", ["x1", 1, [1], (1, 2), None, np.ones(18, int), np.int64(1)], ids=str
)
def test_a_comparison_with_no_element_warns(other):
    advice = r"M\('x1'\)" if isinstance(other, str) else r"M\(word\)"
    for compare in (lambda: X == other, lambda: other == X):  # noqa: SIM300
        with pytest.warns(UserWarning, match=advice) as caught:
            assert np.sum(compare()) == 0
        assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(UserWarning):
        assert (X != other) is True  # noqa: SIM300
    with pytest.raises(TypeError):
        other > X  # noqa: B015


def test_an_array_cannot_be_written_through_numpy():
    with pytest.raises(TypeError, match="cannot be written"):
        np.multiply(X, X, out=X)
    for write in (
        lambda: np.put(X, 0, X[1]),
        lambda: np.copyto(X, X[1]),
        lambda: np.take(X, range(18), out=X),
    ):
        with pytest.raises(ValueError, match="read-only"):
            write()
    with pytest.raises(ValueError, match="copy"):
        X.__array__(copy=False)


def test_an_array_of_objects_serves_wherever_an_array_does():
    objects, f = np.asarray(T), K.hom(["x1", "x2", "x3"], hk.Linear(3))
    assert np.asarray(X[:0]).dtype == object and np.asarray(X[:1].reshape(())).item() == X[0]
    for given_rows in (objects, np.transpose(T).T, objects.tolist(), list(T), list(objects)):
        assert (K.array(given_rows) == T).all() and K.array(given_rows).shape == T.shape
    assert (K.array([X[:3], X[5:8]]) == np.stack([X[:3], X[5:8]])).all()
    assert (K.index(objects) == K.index(T)).all() and (f(objects) == f(T)).all()
    assert (X[2].divides(objects) == X[2].divides(T)).all()
    assert (X.divides(objects) == X.divides(T)).all() and len(K.submonoid(objects)) == 18
    A = hk.Hecke.of_type("A2").to_array()
    assert A[1].bruhat_le(np.asarray(A)).tolist() == [A[1].bruhat_le(y) for y in A]
    with pytest.raises(ValueError, match=r"\(3,\) and \(2,\)"):
        K.array([X[:3], X[:2]])


def test_an_array_is_no_word():
    system = hk.UpdateSystem(K, max)
    for use in (K, lambda a: system.act(a, (0, 0, 0)), lambda a: K.equal(a, "e"), K.walker):
        for many in (X, T, list(X), np.asarray(X)):
            with pytest.raises(TypeError, match="one word or one element"):
                use(many)


def test_an_object_with_only_an_array_is_read_as_that():
    class Wrapped:
        def __init__(self, values):
            self.values = values

        def __array__(self, dtype=None, copy=None):
            return np.array(self.values)

    L = hk.Linear(3)
    assert L.array(Wrapped([[1, 2], [3, 0]]), pad=0).tolist() == [L([1, 2]), L([3])]
    assert L(Wrapped([2, 1])) == L([2, 1]) and L.take(Wrapped([[3]])).tolist() == [[L[3]]]
    assert L.from_states(Wrapped([[1, 1, 3, 4]])).tolist() == [L([1])]


@pytest.mark.parametrize("family", MONOIDS)
@pytest.mark.parametrize("shape", [(), (0,), (2, 0, 3), (2, 3)])
def test_every_shape_pickles(family, shape):
    a, objects = drawn(MONOIDS[family](), shape, np.random.default_rng(1), 5)
    assert_same(pickle.loads(pickle.dumps(a.T)), objects.T, True)


def test_an_array_with_no_axis_that_format_1_stored_opens():
    load = hk._stored.load
    array = load(1, hk.Linear(3), "_array_of_bytes", bytes([1, 1, 3, 4]), "|u1", (4,))
    assert array.shape == () and array[()] == hk.Linear(3)("x1")


def test_a_view_that_no_memory_could_hold_is_only_refused_when_it_is_used():
    view = np.broadcast_to(X[1:2], (10**13,))
    assert view[10**12] == X[1] and "(10000000000000,)" in repr(view)
    with pytest.raises(hk.LimitError):
        view * view


def test_repr_shows_the_first_and_last_elements():
    assert repr(X[:0]) == "ElementArray([], shape=(0,), monoid=Kiselman(3))"
    assert repr(X[:1].reshape(())) == "ElementArray(e, monoid=Kiselman(3))"
    assert repr(T[:2, :2]) == "ElementArray([[e, x1],\n              [x1, x1]], monoid=Kiselman(3))"
    C = hk.Circular(3)
    words = [str(x) for x in (*C[:3], *C[1997:2000])]
    with np.printoptions(linewidth=999):
        assert repr(C[:2000]).startswith(f"ElementArray([{', '.join(words[:3])}, ..., {words[3]}")
    assert "<length 40>" in repr(hk.Kiselman(40).array([range(1, 41)]))


def test_a_notebook_gets_a_table_in_which_labels_stay_text():
    monoid = hk.Oriented(2, [(1, 2)], ["<b>", "&"])
    table = monoid.array(["x1 x2", "e"])._repr_html_()
    assert "<b>" not in table and "&lt;b&gt;" in table
    assert "<tr><th>0</th><td><i>x</i><sub>1</sub> <i>x</i><sub>2</sub></td></tr>" in table
    large = np.tile(T, (3, 2))._repr_html_()
    assert large.count("<tr>") == 22 and large.count("<td>") == 21 * 21 and "<th>53</th>" in large
    assert T[None]._repr_html_() is None and X[:0]._repr_html_() is None


def test_pandas_holds_the_elements():
    with warnings.catch_warnings(action="error"):
        frame = pd.DataFrame({"x": X, "square": X * X, "length": X.lengths})
        assert frame.x.tolist() == list(X) and (frame.x == frame.square).sum() == 8
        assert (
            np.sum(np.equal(frame.x.to_numpy(), X * X)) == 8
            and frame.groupby("square").size().sum() == 18
        )
        assert pd.DataFrame(T).iloc[2, 5] == X[2] * X[5] and (K.array(frame.x) == X).all()


def test_dask_passes_arrays_between_tasks():
    import dask
    import dask.array as da

    parts = [dask.delayed(operator.mul)(X[:9], K("x1")), dask.delayed(X[9:])]
    assert dask.delayed(np.concatenate)(parts).compute().tolist() == [*(X[:9] * K("x1")), *X[9:]]
    indices = da.arange(18, chunks=5)
    assert indices.map_blocks(K.take, meta=np.empty(0, object)).compute().tolist() == list(X)
    assert da.from_array(np.asarray(X), chunks=5).compute().tolist() == list(X)


SAMPLED = [
    (hk.Kiselman(3), None),
    (with_table(hk.Kiselman(3)), None),
    (hk.Linear(3), None),
    (hk.Circular(4), 7),
    (hk.Hecke.of_type("A~2"), 5),
]


@pytest.mark.parametrize(("monoid", "length"), SAMPLED)
def test_many_draws_are_uniform(monoid, length):
    every = set(monoid.elements(length))
    few = np.concatenate([monoid.random_element(length, seed, size=5) for seed in range(2000)])
    for draws in (monoid.random_element(length, 0, size=(100, 100)), few):
        distinct, counts = draws.unique(return_counts=True)
        mean = draws.size / len(every)
        assert set(distinct) == every and ((counts - mean) ** 2 / mean).sum() < 3 * len(every)


def test_draws_have_any_shape_and_a_seed_fixes_them():
    for monoid in (K, hk.Linear(60)):
        for size, shape in ((0, (0,)), ((), ()), (np.int8(3), (3,)), ((2, 0), (2, 0))):
            draws = monoid.random_element(rng=5, size=size)
            assert draws.shape == shape and (draws == monoid.random_element(rng=5, size=size)).all()
    indices = [draws.monoid.index(x) for x in draws.monoid.random_element(rng=0, size=50)]
    assert max(indices) > draws.monoid.size // 2 > min(indices)
    for size, error in ((-1, ValueError), (1.5, TypeError), (10**30, hk.LimitError)):
        with pytest.raises(error):
            K.random_element(size=size)


def test_single_draws_are_those_of_earlier_releases():
    drawn_then = [6, 118, 830328]
    now = [
        K.random_element(rng=1),
        hk.Circular(4).random_element(9, 2),
        hk.Hecke.of_type("A128").random_element(rng=3),
    ]
    assert [x.monoid.index(x) % 10**6 for x in now] == drawn_then


def test_type_a_past_the_automaton_is_shuffled():
    monoid = hk.Hecke.of_type("A200")
    x = monoid.random_element(rng=4)
    assert x.permutation == tuple(np.random.default_rng(4).permutation(201) + 1)
    reversed_path = hk.Hecke(200, [(1, 200), *((a, a + 1) for a in range(1, 199))])
    lengths = reversed_path.random_element(rng=0, size=40).lengths
    assert abs(lengths.mean() - 200 * 201 / 4) < 300 < lengths.std()
