"""Arrays answer what their elements do: with no table, with one, and while it is built."""

import concurrent.futures
import operator
import pickle
import tracemalloc
import warnings

import numpy as np
import pytest

import hkmonoid as hk

FINITE = {
    "K_5": lambda: hk.Kiselman(5),
    "a path": lambda: hk.Oriented(5, [(3, 1), (1, 5), (5, 2), (2, 4)]),
    "two parts": lambda: hk.Oriented(9, [(5, 1), (1, 7), (2, 3), (2, 6), (9, 8)]),
    "A_5": lambda: hk.Hecke.of_type("A5"),
    "D_4 x A_2": lambda: hk.Hecke.of_type("D4xA2"),
    "both kinds": lambda: hk.from_graph("1->3,1-4,2-3,4->2,4->3,5-6"),
}
OTHERS = {
    "L_0": lambda: hk.Linear(0),
    "no vertex": lambda: hk.Hecke(0, []),
    "L_9": lambda: hk.Linear(9),
    "L_200": lambda: hk.Linear(200),
    "C_5": lambda: hk.Circular(5),
    "K_9": lambda: hk.Kiselman(9),
    "a tail": lambda: hk.from_graph("1->2->3->1,3->4"),
    "300 vertices": lambda: hk.Oriented(300, [(1, 2), (2, 300), (300, 1)]),
    "E_8": lambda: hk.Hecke.of_type("E8"),
    "affine A_2": lambda: hk.Hecke.of_type("A~2"),
    "both kinds, infinite": lambda: hk.from_graph("1->2->3->1,3-4"),
}


def has_table(monoid):
    return monoid.array([()])._width == 0


def with_table(monoid):
    monoid.array(np.ones((10**5, 32), np.uint8))
    assert has_table(monoid)
    return monoid


def random_words(monoid, rows, width, seed=0):
    """Padded anywhere, and with few enough letters that they meet."""
    letters = [0, *{*range(1, min(monoid.n, 9) + 1), monoid.n}]
    words = np.random.default_rng(seed).choice(letters, (rows, width))
    words[np.arange(width) >= np.arange(rows)[:, None] % (width + 1)] = 0
    return words


def sets(name):
    def of(x, _):
        return [a in getattr(x, name) for a in range(1, x.monoid.n + 1)]

    return of


def word(x, _):
    return x.word(right_to_left=True)


QUESTIONS = {
    "contents": (lambda a, _: a.contents, sets("content")),
    "left descents": (lambda a, _: a.left_descents, sets("left_descents")),
    "right descents": (lambda a, _: a.right_descents, sets("right_descents")),
    "left symbols": (lambda a, _: a.left_symbols, lambda x, _: x.left_symbol),
    "right symbols": (lambda a, _: a.right_symbols, lambda x, _: x.right_symbol),
    "idempotent": (lambda a, _: a.is_idempotent, lambda x, _: x * x == x),
    "lengths": (lambda a, _: a.lengths, lambda x, _: x.length),
    "words": (lambda a, _: [tuple(w[w > 0]) for w in a.words(right_to_left=True)], word),
    "products": (operator.mul, operator.mul),
    "equal": (operator.eq, operator.eq),
    "cubes": (lambda a, _: a**3, lambda x, _: x * x * x),
    "zeroth powers": (lambda a, _: a**0, lambda x, _: x.monoid.identity),
    "left": (lambda a, b: a.divides(b),) * 2,
    "right": (lambda a, b: a.divides(b, "right"),) * 2,
    "both": (lambda a, b: a.divides(b, "both"),) * 2,
    "own product": (lambda a, b: b.divides(a * b, "right"), lambda x, y: True),
}


def listed(answers):
    return answers.tolist() if isinstance(answers, np.ndarray) else list(answers)


def check(question, a, b, xs, ys):
    of_arrays, of_elements = QUESTIONS[question]
    assert listed(of_arrays(a, b)) == list(map(of_elements, xs, ys)), question


def operands(monoid, rows, width=13):
    us, vs = random_words(monoid, rows, width)[::-1], random_words(monoid, rows, width, 1)
    xs, ys = ([monoid(w[w > 0]) for w in words] for words in (us, vs))
    return monoid.array(us, pad=0), monoid.array(vs, pad=0), xs, ys


@pytest.mark.parametrize("name", FINITE | OTHERS)
def test_with_no_table(name):
    for question in QUESTIONS:
        monoid = (FINITE | OTHERS)[name]()
        check(question, *operands(monoid, 45))
        # With both kinds a pair is so costly that even 45 of them pay for a small table.
        assert not has_table(monoid) or (name, question) == ("both kinds", "both")


@pytest.mark.parametrize("name", FINITE)
def test_with_a_table(name):
    monoid = with_table(FINITE[name]())
    a, b, xs, ys = operands(monoid, 531, 27)
    for question in QUESTIONS:
        check(question, a, b, xs, ys)
    assert monoid.index(a).tolist() == [monoid.index(x) for x in xs]
    assert list(a**10**30) == [x.idempotent_power() for x in xs]
    assert list(a**5) == [x**5 for x in xs]
    for y in (monoid.identity, monoid([2]), ys[-1]):
        assert list(a * y) == [x * y for x in xs] and list(y * a) == [y * x for x in xs]
        assert (a == y).tolist() == [x == y for x in xs]
    for rows in (5, 531):
        distinct, first, inverse, counts = a[:rows].unique(
            return_index=True, return_inverse=True, return_counts=True
        )
        assert list(distinct) == list(dict.fromkeys(xs[:rows])) == list(a[first])
        assert list(distinct[inverse]) == xs[:rows] and (np.bincount(inverse) == counts).all()
    words = random_words(monoid, 70, 9)
    turned = monoid.array(words[:, ::-1] - 1, -1, right_to_left=True, letters="zero-based")
    assert list(turned) == [monoid(w[w > 0]) for w in words]
    assert list(monoid.take([-1, 0, 7])) == [monoid[-1], monoid[0], monoid[7]]
    assert list(monoid.take(range(20, 2, -3))) == monoid[20:2:-3]
    assert list(monoid.take(range(3, 9, 10**30))) == [monoid[3]]


@pytest.mark.parametrize("name", FINITE)
def test_the_columns_of_a_whole_monoid(name):
    monoid = with_table(FINITE[name]())
    whole, elements = monoid.to_array(), list(monoid)
    assert list(whole) == elements
    for question in list(QUESTIONS)[:8]:
        check(question, whole, whole, elements, elements)
    some = whole[:: len(whole) // 7]
    for side in ("left", "right", "both"):
        down, up = some[:, None].divides(whole, side), whole[:, None].divides(some, side)
        rows = range(0, len(whole), 11)
        assert down[:, rows].tolist() == [[x.divides(whole[i], side) for i in rows] for x in some]
        assert up[rows].tolist() == [[whole[i].divides(y, side) for y in some] for i in rows]
        assert (some[1].divides(whole, side) == down[1]).all()


@pytest.mark.parametrize("name", FINITE)
def test_arrays_from_before_and_after_the_table_mix(name):
    for question in QUESTIONS:
        monoid, twin = FINITE[name](), FINITE[name]()
        (a, b, xs, ys), (c, d, _, _) = operands(monoid, 45), operands(twin, 45)
        assert not has_table(monoid)
        before = pickle.dumps(a)
        _, later, _, _ = operands(with_table(monoid), 45)
        for pair in ((a, later), (a, b), (c, later), (pickle.loads(before), d)):
            check(question, *pair, xs, ys)
        assert pickle.dumps(a) == before


@pytest.mark.parametrize("name", FINITE)
def test_threads_share_the_moment_at_which_it_is_built(name):
    monoid = FINITE[name]()
    shared = operands(monoid, 45)

    def work(k):
        if k % 24 == 20:
            monoid.array(np.ones((10**5, 32), np.uint8))
        check(list(QUESTIONS)[k % len(QUESTIONS)], *shared)

    with concurrent.futures.ThreadPoolExecutor(6) as pool:
        list(pool.map(work, range(96)))
    assert has_table(monoid)


@pytest.mark.parametrize("build", [hk.Kiselman, lambda n: with_table(hk.Kiselman(n)), hk.Linear])
def test_shapes(build):
    monoid = build(4)
    a = monoid.take(np.arange(24).reshape(2, 3, 4))
    assert a.contents.shape == a.left_descents.shape == (2, 3, 4, 4)
    assert a.right_symbols.shape == a.is_idempotent.shape == a.divides(a[0, 0]).shape == a.shape
    assert (a[:, :, None] * a[0, 0, :2, None]).shape == (2, 3, 2, 4)
    one = a[:1, 0, 1].reshape(())
    assert one.contents.shape == (4,) and (one * one).shape == (one == one).shape == ()
    for empty in (a[:0], a[:, :0, 0], monoid.array(np.zeros((0, 5), int))):
        assert empty.contents.shape == (*empty.shape, 4) and len(empty.unique()) == 0
        for same in (empty * monoid.zero, empty.left_symbols, empty.divides(monoid.zero), empty**2):
            assert same.shape == empty.shape
    assert monoid.array(np.zeros((3, 0), int)).words().shape == (3, 0)
    assert list(monoid.array(np.zeros((20, 0), int))) == [monoid.identity] * 20
    with pytest.raises(ValueError, match="broadcast"):
        a.divides(a[0, :2])
    with pytest.raises(ValueError, match="different monoids"):
        a.divides(hk.Kiselman(3).zero)
    with pytest.raises(TypeError, match=r"M\(word\)"):
        a.divides("x1")
    with pytest.raises(ValueError, match="the side"):
        a.divides(a, "up")
    with pytest.raises(TypeError, match="edges alone"):
        a.bruhat_le(a)
    with pytest.raises(IndexError):
        monoid.take([0, monoid.size])
    with pytest.raises(hk.WordError, match="row 8000: letter 5 at position 3"):
        monoid.array(np.arange(9000 * 40).reshape(-1, 40) // 320_003 * 4 + 1)


@pytest.mark.parametrize("name", ["L_0", "no vertex", "L_9", "C_5", "affine A_2", "A_5"])
def test_permutations(name):
    a, _, xs, _ = operands((FINITE | OTHERS)[name](), 200, 150)
    assert a.permutations.tolist() == [list(x.permutation) for x in xs]


def test_permutations_that_cannot_be():
    for monoid in (hk.Kiselman(3), hk.Hecke.of_type("D4")):
        with pytest.raises(TypeError, match="permutations need"):
            _ = monoid.to_array().permutations
    cycle = hk.Circular(5)
    with pytest.raises(hk.LimitError, match="row 1: .*64 bits"):
        _ = cycle.array(["e", cycle("x5 x4 x3 x2 x1") ** (4 * 10**18)]).permutations


@pytest.mark.parametrize("name", ["A_5", "D_4 x A_2", "E_8", "affine A_2"])
def test_the_bruhat_order(name):
    a, b, xs, ys = operands((FINITE | OTHERS)[name](), 30, 60)
    assert a[:, None].bruhat_le(b).tolist() == [[x.bruhat_le(y) for y in ys] for x in xs]
    assert xs[-3].bruhat_le(b).tolist() == [xs[-3].bruhat_le(y) for y in ys]


def test_a_homomorphism_walks_the_table_of_its_codomain():
    source, target = hk.Kiselman(4), with_table(hk.Kiselman(5))
    f = source.hom(["x1", "x2 x3", "x4", "x5"], target)
    assert list(f(source.to_array())) == [f(x) for x in source]
    assert list(f(with_table(source).to_array())) == [f(x) for x in source]


def test_one_sweep_builds_no_table_and_many_do():
    monoid = hk.Kiselman(6)
    whole, g = monoid.to_array(), monoid([6])
    assert (whole * g == monoid.zero).sum() == 1 + hk.Kiselman(5).size and not has_table(monoid)
    for _ in range(400):
        if not has_table(monoid):
            whole * g
    assert has_table(monoid) and (whole * g == monoid.zero).sum() == 1 + hk.Kiselman(5).size


def test_a_few_costly_pairs_get_the_table_and_a_few_cheap_ones_do_not():
    monoid = hk.Hecke.of_type("E6")
    rows = monoid.take(np.arange(0, monoid.size, 100))
    x = monoid("1 3 4 2 5 4")
    rows[:40].divides(x)
    assert not has_table(monoid)
    found = monoid.array([x]).divides(rows, "both")
    assert has_table(monoid) and 0 < found.sum() < len(rows)
    assert found[::10].tolist() == [x.divides(y, "both") for y in rows[::10]]


def test_a_row_takes_four_bytes():
    whole, picked = with_table(hk.Kiselman(5)).to_array(), np.zeros(10**5, int)
    tracemalloc.start()
    try:
        kept = whole[picked]
        assert tracemalloc.get_traced_memory()[0] < 4.1 * len(kept)
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("n", [0, 1, 2, 9, 13, 30, 34, 35, 36, 40])
def test_the_indices_of_linear_agree_with_big_integers(n):
    monoid = hk.Linear(n)
    indices = np.random.default_rng(n).integers(0, min(monoid.size, 2**63), 203)
    indices[:2] = 0, min(monoid.size, 2**63) - 1
    a = monoid.take(indices)
    assert list(a) == [monoid[i] for i in indices] and (monoid.index(a) == indices).all()
    backwards = range(monoid.size - 1, -1, -(monoid.size // 9 + 1))
    assert list(monoid.take(backwards)) == [monoid[i] for i in backwards]
    if monoid.size > 2**63:
        with pytest.raises(hk.LimitError, match="64 bits"):
            monoid.index(monoid.array([monoid.zero]))


def test_an_infinite_monoid_is_no_array():
    with pytest.raises(hk.InfiniteError, match="take a range"):
        hk.Circular(3).to_array()
    for huge in (hk.Kiselman(8), hk.Kiselman(12), hk.Linear(100)):
        with pytest.raises(hk.LimitError, match="memory"):
            huge.to_array()


def test_a_slice_that_is_compared_warns():
    monoid = hk.Kiselman(3)
    assert type(monoid[:]) is list
    for other in (monoid.zero, monoid.to_array()):
        for pair in ((monoid[:], other), (other, monoid[:])):
            with pytest.warns(UserWarning, match="to_array"):
                assert operator.eq(*pair) is False and operator.ne(*pair) is True
    with warnings.catch_warnings(action="error"):
        assert monoid[:] == monoid[:] and monoid.zero in monoid[:] and monoid.zero != [3, 2, 1]


def test_the_tasks_of_a_worker_share_one_table():
    """Each chunk gets its own pickle of the monoid, as on a cluster."""
    stored, seen = pickle.dumps(hk.Kiselman(6).opposite()), set()

    def solutions(words):
        monoid = pickle.loads(stored)
        products = monoid.array(words, pad=0) * monoid([1])
        seen.add(id(monoid))
        return (products == monoid.zero).sum(keepdims=True)

    words = hk.interop.to_dask(pickle.loads(stored), chunk=20_000)
    sweep = words.map_blocks(solutions, drop_axis=1, dtype=int, meta=np.zeros(0, int)).sum()
    for _ in range(100):
        assert sweep.compute() == 1711
        if has_table(pickle.loads(stored)):
            break
    assert has_table(pickle.loads(stored)) and len(seen) == 1 and sweep.compute() == 1711
    assert type(pickle.loads(pickle.dumps(hk.Oriented(2, [(1, 2)])))) is hk.Oriented
    assert type(pickle.loads(pickle.dumps(hk.Kiselman(2)))) is hk.Kiselman
