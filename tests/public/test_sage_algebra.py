"""Sage's own algebra of our monoids. Each answer is checked by multiplying."""

import pickle
from fractions import Fraction

import pytest

import hkmonoid as hk
from hkmonoid.interop import to_sage

pytestmark = pytest.mark.needs("sage")
FINITE = [
    hk.Linear(2),
    hk.Linear(3),
    hk.Kiselman(3),
    hk.Oriented(3, [(1, 2), (3, 2)], "abc"),
    hk.Oriented(3, [(3, 1)]),
    hk.Hecke.of_type("A2"),
    hk.Hecke.of_type("A2xA1"),
    hk.from_graph("1->2, 2-3"),
]
K = hk.Kiselman(3)


@pytest.fixture
def sage():
    pytest.importorskip("sage.all__sagemath_graphs")
    pytest.importorskip("sage.all__sagemath_modules")
    return pytest.importorskip("sage.all__sagemath_combinat")


@pytest.fixture(params=[0, 2, 3], ids=["QQ", "GF(2)", "GF(3)"])
def field(sage, request):
    return sage.GF(request.param) if request.param else sage.QQ


def rank(algebra, vectors):
    """By elimination on the terms, so that no order of the basis matters."""
    pivots = []
    for v in vectors:
        for x, pivot in pivots:
            v -= v[x] * pivot
        if v:
            x = next(iter(v.support()))
            pivots.append((x, v / v[x]))
    return len(pivots)


@pytest.mark.parametrize("monoid", FINITE, ids=repr)
def test_inverses_kernels_and_images(field, monoid):
    algebra = to_sage(monoid).algebra(field)
    basis, generators = list(algebra.basis()), list(algebra.algebra_generators())
    for y in generators:
        for unit in (1 + y * generators[0] - generators[0] * y, *[1 + y] * (field(2) != 0)):
            assert unit * ~unit == ~unit * unit == 1
        times = algebra.module_morphism(lambda x, y=y: algebra(x) * y, codomain=algebra)
        kernel, image = times.kernel_basis(), times.image_basis()
        assert all(v * y == 0 for v in kernel) and all(v * y == v for v in image)
        assert rank(algebra, image) == len(image) == rank(algebra, (v * y for v in basis))
        assert rank(algebra, kernel) == len(kernel) == len(basis) - len(image)


@pytest.mark.parametrize("monoid", FINITE, ids=repr)
def test_the_centre_and_the_radical(field, monoid):
    algebra = to_sage(monoid).algebra(field)
    generators, centre = list(algebra.algebra_generators()), list(algebra.center_basis())
    assert all(z * y == y * z for z in centre for y in generators)
    assert rank(algebra, [*centre, algebra.one()]) == len(centre)
    radical = algebra.radical_basis()
    assert rank(algebra, radical) == len(radical) == monoid.size - 2**monoid.n
    assert all((v * y) ** monoid.size == 0 for v in radical for y in (1, *generators))


@pytest.mark.parametrize("monoid", FINITE, ids=repr)
def test_a_finite_parent_sorts_as_it_lists(monoid):
    listed = list(to_sage(monoid))
    assert sorted(set(listed)) == listed and [x.value for x in listed] == list(monoid)
    assert listed[0] <= listed[0] < listed[1] and listed[2] > listed[1] >= listed[1]


def test_a_number_is_no_word(sage):
    parent, t = to_sage(K), sage.ZZ["t"].gen()
    assert parent(sage.QQ(1)) == parent(sage.ZZ(2) / 2) == parent(Fraction(1)) == parent.one()
    empty = parent.algebra(sage.QQ).zero(), sage.CombinatorialFreeModule(sage.QQ, [1]).zero()
    for value in (sage.QQ(2), sage.ZZ(2), 1 + 2 * t, 0 * t, *empty):
        for read in (K, parent, lambda v: K.array([v]), lambda v: hk.Couple(v, v)):
            with pytest.raises(TypeError):
                read(value)
    for word in (sage.vector([2, 1]), sage.Word([2, 1]), sage.Composition([2, 1])):
        assert K(word) == K("x2 x1")


def test_elements_and_sums_convert_both_ways(sage):
    parent, ours = to_sage(K), K.algebra()
    theirs = parent.algebra(sage.QQ)
    (a, b, _), (x1, x2, _), (y1, y2, _) = K.generators, ours.generators, theirs.algebra_generators()
    assert K(parent("x1")) == a and K.array([parent("x2")])[0] == b and ours(parent("x1")) == x1
    assert ours(theirs.zero()) == 0 and ours(y1 / 2 - y1 * y2) == x1 / 2 - x1 * x2
    assert theirs(x1 / 2 - x1 * x2) == y1 / 2 - y1 * y2 and theirs(a) == y1
    assert (y1 * x2, x2 * y1, y1 * b, b * y1) == (y1 * y2, y2 * y1, y1 * y2, y2 * y1)
    assert (y1 + x2, x2 - y1, y1 + b) == (y1 + y2, y2 - y1, y1 + y2)
    assert ((3 * y1)[a], y1[b], y1.coefficient(a)) == (3, 0, 1)
    assert y1 == x1 and x1 == y1 and y1 != x2 and (K[:] == [parent(x) for x in K])
    assert (K.to_array() == parent("x1")).sum() == 1
    assert pickle.loads(pickle.dumps(y1)) * b == y1 * y2


def test_what_does_not_convert_is_refused(sage):
    parent, other = to_sage(K), hk.Kiselman(2)
    y, z = parent.algebra(sage.QQ)(parent("x1")), parent.algebra(sage.GF(2))(parent("x1"))
    for work in (
        lambda: y * other("x1"),
        lambda: other.algebra()("x1") * y,
        lambda: z * (K.algebra()("x1") / 2),
        lambda: K.algebra()(z),
        lambda: K.algebra()(sage.CombinatorialFreeModule(sage.QQ, [1]).zero()),
    ):
        with pytest.raises(TypeError):
            work()
    with pytest.raises(ValueError, match="different monoids"):
        other.algebra()(y - y)
    assert parent("x1") != other("x1") and z * K.algebra()("x2") == z * z.parent()(parent("x2"))


def test_the_parent_goes_on_with_the_monoid_that_was_given_last(sage):
    poor, rich = (hk.from_graph("1->2, 2-3, 3-4, 1->4") for _ in range(2))
    poor.budget = 1
    parent = to_sage(poor)
    assert parent not in sage.Monoids().Finite()
    assert to_sage(rich) is parent and parent in sage.Monoids().Finite().JTrivial()
    assert parent.cardinality() == rich.size and sorted(parent) == list(parent)
