"""Sums and arrays where they meet Python's containers, NumPy, and other libraries' types."""

import itertools
import math
import operator
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest

import hkmonoid as hk

K = hk.Kiselman(3)
R, X = K.algebra(), K.to_array()
a, b, c = K.generators
x1, x2, x3 = R.generators
FAMILIES = [
    hk.Linear(4),
    hk.Circular(4),
    hk.Kiselman(4),
    hk.Hecke.of_type("A~3"),
    hk.from_graph("1->2, 2-3, 3->4"),
]


def test_no_elements_are_the_sum_0_and_no_word():
    for empty in (
        K.elements(length=5),
        np.empty(0, object),
        np.empty((2, 0), object),
        X[:0],
        {},
        set(),
    ):
        assert R(empty) == 0
    for empty in (K.elements(length=5), X[:0]):
        with pytest.raises(TypeError, match="sequence of elements"):
            K(empty)
    for doubtful in ([], iter(())):
        with pytest.warns(UserWarning, match="empty word"):
            assert R(doubtful) == 1
    assert R(()) == R("e") == R(np.empty(0, int)) == 1


def test_elements_in_any_container_are_added():
    for both in (
        [a, b],
        (a, b),
        {a, b},
        iter([a, b]),
        np.array([[a, b]], object),
        {1: a, 2: b}.values(),
    ):
        assert R(both) == x1 + x2
    assert R(K[:]) == R(K) == R(K.elements()) == sum(map(R, K))
    assert R(K.idempotents()) == (1 + x1) * (1 + x2) * (1 + x3)
    assert R({a: 2, "x2": -1}) == 2 * x1 - x2
    assert R([1, 2]) == R(iter([1, 2])) == x1 * x2


def test_a_polynomial_is_no_word():
    with pytest.raises(TypeError, match="poly1d"):
        K(np.poly1d([1, 2]))


@pytest.mark.parametrize("container", [iter, set, frozenset, dict.fromkeys])
def test_numpys_functions_of_sets_look_into_a_set_or_an_iterator(container):
    def idempotents():
        return container(K.idempotents())

    assert np.array_equal(np.isin(X, idempotents()), X.is_idempotent)
    assert np.isin(X, test_elements=idempotents()).sum() == 8
    assert set(np.setdiff1d(X, idempotents())) == set(X[~X.is_idempotent])


def test_a_walker_is_not_its_element():
    walker = K.walker(K.zero)
    for left, right in ((walker, K.zero), (K.zero, walker)):
        for compare, answer in ((operator.eq, False), (operator.ne, True)):
            with pytest.warns(UserWarning, match=r"w\.element"):
                assert compare(left, right) is answer
    twin = walker.copy()
    assert walker == walker != twin and len({walker, walker, twin}) == 2


def test_permuted_coefficients_give_different_hashes():
    monoid = hk.Kiselman(4)
    algebra, rows = monoid.algebra(), monoid.take(range(7))
    assert len({hash(algebra(rows, p)) for p in itertools.permutations(range(1, 8))}) == 5040


@pytest.mark.parametrize("monoid", FAMILIES, ids=repr)
def test_equal_sums_have_equal_pickles(monoid):
    algebra, rng = monoid.algebra(), np.random.default_rng(0)
    terms = [k * algebra(rng.integers(1, 5, k)) for k in range(1, 12)]
    long = algebra([1, 2, 3, 4] * 9)
    stored = pickle.dumps(sum(terms))
    assert pickle.dumps(long + sum(terms[::-1]) - long) == stored
    monoid.array(rng.integers(1, 5, (10**5 * monoid.is_finite, 30)))  # now there may be a table
    assert pickle.dumps(sum(terms[::-1]) * algebra.one) == stored
    assert pickle.loads(stored) == sum(terms)


@pytest.mark.parametrize("monoid", FAMILIES, ids=repr)
def test_coefficients_are_the_same_once_the_terms_have_an_index(monoid):
    elements = list(itertools.islice(monoid, 40))
    expected = {x: Fraction(k, 3) for k, x in enumerate(elements[::2], 1)}
    f = monoid.algebra()(expected)
    assert [f.coefficient(x) for x in elements] == [expected.get(x, 0) for x in elements]


def test_a_long_sum_shows_its_least_terms():
    f = hk.Linear(6).algebra()(hk.Linear(6)[::-1])
    assert repr(f) == " + ".join([*map(str, sorted(hk.Linear(6))[:24]), "... (429 terms)"])


def test_long_fractions_are_put_in_lowest_terms():
    rng = random.Random(0)
    for bits in (70, 130, 1000, 20_000):
        p, q, common = (rng.getrandbits(bits) + 1 for _ in range(3))
        f = R(p * common) / (q * common)
        assert f._sum.denominator == q // math.gcd(p, q) and f == Fraction(p, q)


@pytest.mark.parametrize(
    "move",
    [
        lambda rows, out: np.concatenate([rows[:1], rows[1:]], 0, out),
        lambda rows, out: np.stack(list(rows.reshape(3, 1)), 0, out.reshape(3, 1)),
        lambda rows, out: np.take(rows, [0, 1, 2], 0, out),
        lambda rows, out: np.compress([True] * 3, rows, 0, out),
        lambda rows, out: np.choose([0, 0, 0], [rows], out),
    ],
)
def test_no_result_shares_the_memory_of_out(move):
    monoid = hk.Kiselman(3)
    monoid.array(np.ones((10**5, 30), int))  # so that the rows are indices of 32 bits
    rows, out = monoid.take(range(3)), np.full(3, 77, np.uint32)
    assert rows._width == 0
    with pytest.raises(TypeError):
        move(rows, out)
    assert out.tolist() == [77] * 3
    assert move(rows, np.empty(3, object)).ravel().tolist() == rows.tolist()


def test_equality_is_the_same_either_way_round():
    rows = X
    assert (rows == x1).tolist() == (x1 == rows).tolist() == [x == a for x in rows]
    assert (rows != 2 * x1).all()
    for kind in (np.float16, np.float32, np.float64, np.longdouble):
        assert R(2) == kind(2) == R(2) != kind(2.5) and R(2) != kind("nan")


def test_copies_are_arrays_and_an_array_with_no_axis_has_a_product():
    for result, expected in (
        (np.copy(X), np.asarray(X)),
        (np.copy(X, order="K"), np.asarray(X)),
        (np.resize(X[:4], (2, 5)), np.resize(np.asarray(X[:4]), (2, 5))),
        (np.cumprod(X[5:6].reshape(()), 0), np.asarray(X[5:6])),
    ):
        assert isinstance(result, hk.ElementArray) and result.tolist() == expected.tolist()
    assert np.resize(X[:0], 2).tolist() == [0, 0]
    lone = X[5:6].reshape(())
    assert np.prod(lone, 0) == lone.prod(-1) == np.prod(np.asarray(lone), 0) == X[5]


def test_a_foreign_operand_is_asked():
    class Foreign:
        __rpow__ = __rtruediv__ = lambda self, other: "asked"

    assert [X ** Foreign(), a ** Foreign(), x1 ** Foreign(), x1 / Foreign()] == ["asked"] * 4
    for base in (X, a, x1):
        with pytest.raises(TypeError, match="exponent must be an integer"):
            base**0.5
