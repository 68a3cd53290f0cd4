"""The arithmetic of the algebra, against dicts of coefficients and all pairs of terms."""

import collections
import copy
import decimal
import functools
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hkmonoid as hk
from needs import library

sympy = library("sympy")


@functools.cache
def with_table(build, argument):
    monoid = build(argument)
    f = monoid.algebra()(monoid.to_array())
    for _ in range(200):
        f * f
    return monoid


MONOIDS = {
    "L_0": lambda: hk.Linear(0),
    "L_3 with a table": lambda: with_table(hk.Linear, 3),
    "L_200": lambda: hk.Linear(200),
    "C_3": lambda: hk.Circular(3),
    "K_9": lambda: hk.Kiselman(9),
    "K_3 with a table": lambda: with_table(hk.Kiselman, 3),
    "A_3 with a table": lambda: with_table(hk.Hecke.of_type, "A3"),
    "300 vertices": lambda: hk.Oriented(300, [(1, 2), (2, 3), (3, 1)]),
    "affine A_2": lambda: hk.Hecke.of_type("A~2"),
    "both kinds, infinite": lambda: hk.from_graph("1->2->3, 3-1"),
}
EDGES = [
    sign * 2**bits + more
    for sign in (1, -1)
    for bits in (31, 32, 62, 63, 64, 127)
    for more in (-1, 0)
]
NUMBERS = st.one_of(
    st.integers(-3, 3), st.sampled_from(EDGES), st.fractions(-9, 9, max_denominator=12)
)
R = hk.Kiselman(3).algebra()
X1, X2, X3 = R.generators


def collected(terms):
    totals = collections.Counter()
    for x, c in terms:
        totals[x] += c
    return {x: c for x, c in totals.items() if c}


def product(f, g):
    return collected((x * y, c * d) for x, c in f.items() for y, d in g.items())


def as_dict(f):
    return dict(zip(f.support, f.coefficients, strict=True))


def drawn(data, monoid):
    word = st.lists(st.integers(1, min(monoid.n, 3)), max_size=5) if monoid.n else st.just([])
    numbers = data.draw(st.sampled_from([st.integers(-2, 2), NUMBERS]))
    terms = data.draw(st.lists(st.tuples(word, numbers), max_size=8))
    f = monoid.algebra()([word for word, _ in terms], [c for _, c in terms])
    return f, collected((monoid(word), c) for word, c in terms)


@pytest.mark.slow
@pytest.mark.parametrize("name", MONOIDS)
@settings(max_examples=60)
@given(data=st.data())
def test_arithmetic_agrees_with_all_pairs(name, data):
    monoid = MONOIDS[name]()
    (f, a), (g, b), c = drawn(data, monoid), drawn(data, monoid), data.draw(NUMBERS)
    assert as_dict(f) == a and bool(f) == bool(a) and (f == g) == (a == b)
    assert as_dict(f * g) == product(a, b)
    assert as_dict(f + g) == collected([*a.items(), *b.items()])
    assert as_dict(f - g) == collected([*a.items(), *((y, -d) for y, d in b.items())])
    assert as_dict(c * f) == as_dict(f * c) == collected((x, c * d) for x, d in a.items())
    assert as_dict(c - f) == collected([(monoid.identity, c), *((x, -d) for x, d in a.items())])
    assert c == 0 or as_dict(f / c) == {x: Fraction(d) / c for x, d in a.items()}
    assert as_dict(f**3) == product(a, product(a, a)) and f**0 == 1
    for x in b:
        assert f.coefficient(x) == a.get(x, 0)
        assert (as_dict(x * f), as_dict(f * x)) == (product({x: 1}, a), product(a, {x: 1}))
    assert all(type(d) is int or d.denominator > 1 for d in f.coefficients)
    for twin in (f + g - g, pickle.loads(pickle.dumps(f))):
        assert twin == f and hash(twin) == hash(f) and str(twin) == str(f)


@pytest.mark.slow
@pytest.mark.parametrize("greatest", [3, 2**22, 2**31, 2**55, 2**200])
@pytest.mark.parametrize(
    "build", [lambda: hk.Kiselman(5), lambda: hk.Linear(7)], ids=["K_5", "L_7"]
)
def test_a_dense_product_agrees_with_all_pairs_across_the_overflows(build, greatest):
    monoid, rng = build(), np.random.default_rng(0)
    whole = monoid.to_array()
    c, d = rng.integers(-3, 4, (2, len(whole))).astype(object) * (greatest // 3)
    places, expected = monoid.index(whole[:, None] * whole), np.zeros(len(whole), object)
    np.add.at(expected, places, np.outer(c, d))
    found = monoid.algebra()(whole, c) * monoid.algebra()(whole, d)
    assert monoid.index(found.support).tolist() == np.flatnonzero(expected).tolist()
    assert list(found.coefficients) == expected[expected != 0].tolist()


def test_a_product_of_many_pairs_with_no_table_is_made_in_parts():
    monoid, rng = hk.Circular(4), np.random.default_rng(0)
    some, (c, d) = monoid[:1300], rng.integers(-9, 10, (2, 1300))
    places = monoid.index(some[:, None] * some)
    expected = np.bincount(places.ravel(), np.outer(c, d).ravel()).astype(int)
    found = monoid.algebra()(some, c) * (monoid.algebra()(some, d) / 7)
    assert monoid.index(found.support).tolist() == np.flatnonzero(expected).tolist()
    assert [7 * c for c in found.coefficients] == expected[expected != 0].tolist()


@pytest.mark.parametrize("name", [name for name in MONOIDS if name != "300 vertices"])
def test_the_support_is_in_the_monoids_order(name):
    monoid = MONOIDS[name]()
    some = monoid.take(range(min(monoid.size, 14)))
    f = monoid.algebra()(some[::-1], range(len(some), 0, -1))
    assert list(f.support) == list(some) and f.coefficients == tuple(range(1, len(some) + 1))


def test_sums_with_and_without_a_table_are_the_same_values():
    f, g = (
        M.algebra()(["x2 x1", "x3"], [2, -1]) for M in (hk.Kiselman(3), with_table(hk.Kiselman, 3))
    )
    assert f == g and hash(f) == hash(g) and f * g == g * f and f - g == 0


def test_a_sum_that_equals_a_number_or_an_element_has_its_hash():
    K = R.monoid
    for value in (0, 1, -7, Fraction(1, 2), 10**30, K("x2 x1"), K.identity):
        assert R(value) == value == R(value) and hash(R(value)) == hash(value)
    assert R(1) == R.one == 1.0 and R("1") == R([1]) == X1 != 1 and R(X1) is X1
    assert hk.Linear(3)("x1") != X1 != hk.Linear(3).algebra()("x1") and X1 != "x1" and X1 != 1j
    assert sum(R.generators) == R(K.array(["x1", "x2", "x3"])) and X1 in R and K.algebra() == R
    assert copy.deepcopy(X1) is X1 and K("x1") + X2 - K("x2") == +X1


def test_huge_powers():
    nilpotent = X1 * X2 - X2 * X1
    assert nilpotent**2 == 0 and (1 + nilpotent) ** 10**50 == 1 + 10**50 * nilpotent
    assert (1 - X1) ** 10**1000 == 1 - X1 and (-X1) ** (10**40 + 1) == -X1
    assert ((X1 + 1) / 2) ** 100 == X1 + (1 - X1) / 2**100
    with pytest.raises(hk.LimitError, match="digits"):
        (2 * X1) ** 10**10
    with pytest.raises(hk.LimitError, match="64 bits"):
        hk.Circular(3).algebra()("x1 x2 x3") ** 10**30
    with pytest.raises(ValueError, match="negative"):
        X1**-1


def test_numpys_integers_do_not_wrap():
    assert np.int8(100) * X1 * np.int8(100) == 10**4 * X1
    assert R(["x1", "x1"], np.array([2**64 - 1, 1], np.uint64)) == 2**64 * X1
    assert R(["x1", "x1"], np.array([-(2**63)] * 2)) == -(2**64) * X1
    assert R(["x1", "x2"], [2**63, -1]).coefficients in ((2**63, -1), (-1, 2**63))


@pytest.mark.parametrize("number", [0.5, 2.0, np.float32(1), 1j, decimal.Decimal(1)], ids=repr)
def test_an_inexact_coefficient_points_to_sage(number):
    uses = (lambda: number * X1, lambda: X1 + number, lambda: X1 / number, lambda: R(number))
    for use in (*uses, lambda: R(["x1"], [number]), lambda: R(["x1"], np.array([number]))):
        with pytest.raises(TypeError, match=r"to_sage\(M\)"):
            use()


def test_sympys_fractions_serve_and_its_symbols_point_to_sage():
    assert sympy.Rational(2, 3) * X1 == X1 * 2 / 3 and sympy.latex(1 - X1) == "1 - x_{1}"
    for use in (lambda t: t * X1, lambda t: X1 - t, lambda t: R(["x1"], [t])):
        with pytest.raises(TypeError, match="Sage"):
            use(sympy.Symbol("t"))


def test_what_is_refused():
    for use, error, message in (
        (lambda: X1 * True, TypeError, "boolean"),
        (lambda: X1 + "x2", TypeError, r"R\('x2'\)"),
        (lambda: X1 / X1, TypeError, "only by a number"),
        (lambda: X1 / 0, ZeroDivisionError, "zero"),
        (lambda: X1 * hk.Linear(3)("x1"), ValueError, "different monoids"),
        (lambda: X1 + hk.Linear(3).algebra().one, ValueError, "different algebras"),
        (lambda: R(["x1", "x2"], [1]), ValueError, "shape"),
        (lambda: R(["x1"], {1}), TypeError, "sequence of numbers"),
        (lambda: R(["x1"], np.ma.array([1], mask=True)), TypeError, "masked"),
        (lambda: R(str(2 * X1)), hk.WordError, "looks like a sum"),
        (lambda: R(str(X1 - X2)), hk.WordError, "looks like a sum"),
        (hk.Algebra, TypeError, "made by"),
    ):
        with pytest.raises(error, match=message):
            use()


def test_text_and_latex():
    f = X3 * X1 / 2 - 3 - X2
    assert str(f) == repr(f) == f"{f}" == "-3*e - x2 + 1/2*x3 x1" and str(R(0)) == "0"
    assert f._repr_latex_() == r"$-3 - x_{2} + \frac{1}{2} x_{3} x_{1}$"
    large = hk.Kiselman(4).algebra()(hk.Kiselman(4).to_array())
    assert repr(large).endswith("+ ... (115 terms)") and str(large).count("+") == 114
    assert large._repr_latex_().endswith(r"\cdots$")
    assert len(str(10**5000 * X1)) == 5004 and repr(10**5000 * X1) == "~1e5000*x1"
