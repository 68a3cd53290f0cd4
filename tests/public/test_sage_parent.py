"""A monoid as a parent in Sage."""

import pickle
from pathlib import Path

import pytest

import hkmonoid as hk
from hkmonoid.interop import from_sage, to_sage

pytestmark = pytest.mark.needs("sage")
MONOIDS = [
    hk.Linear(0),
    hk.Linear(3),
    hk.Circular(3),
    hk.Kiselman(3),
    hk.Oriented(2, [], "ab"),
    hk.Hecke.of_type("A3"),
    hk.Hecke.of_type("A~2"),
    hk.from_graph("1->2, 2-3"),
    hk.from_graph("1->2->3, 3-1"),
]


@pytest.fixture
def sage():
    pytest.importorskip("sage.all__sagemath_graphs")
    pytest.importorskip("sage.all__sagemath_modules")
    return pytest.importorskip("sage.all__sagemath_combinat")


@pytest.mark.parametrize("monoid", MONOIDS, ids=repr)
def test_sages_own_suite_passes_in_the_most_exact_category(sage, monoid):
    parent, monoids = to_sage(monoid), sage.Monoids()
    sage.TestSuite(parent).run(raise_on_failure=True)
    assert parent in monoids.FinitelyGenerated().JTrivial()
    assert (parent in monoids.Finite(), parent in monoids.Infinite()) == (
        monoid.is_finite,
        not monoid.is_finite,
    )
    assert (parent in monoids.Commutative()) == (not monoid.arrows and not monoid.edges)
    assert parent.cardinality() == (monoid.size if monoid.is_finite else sage.infinity)


def test_what_is_undecided_is_not_claimed(sage):
    monoid = hk.from_graph("1->3, 1-4, 2-3, 4->2, 4-5, 5->3")
    monoid.budget = 1
    parent = to_sage(monoid)
    assert not parent.category().axioms() & {"Finite", "Infinite", "JTrivial"}


def test_elements_go_both_ways(sage):
    monoid = hk.Kiselman(3)
    parent = to_sage(monoid)
    assert parent is to_sage(hk.Kiselman(3)) and parent(1) == parent.one() != parent("1")
    for x, y in zip(monoid, reversed(monoid[:]), strict=True):
        assert from_sage(monoid, parent(x) * parent(y) ** 2) == x * y * y
        is_before = monoid.index(x) < monoid.index(y)
        assert (parent(x) < parent(y), parent(x) >= parent(y)) == (is_before, not is_before)
    assert [x.value for x in parent] == list(monoid) and parent.rank(parent.unrank(7)) == 7
    assert sage.latex(parent([2, 1])) == "x_{2} x_{1}" and parent.random_element() in parent
    assert to_sage(hk.Circular(3))([1, 2, 3]) ** sage.Integer(10) ** 30 in to_sage(hk.Circular(3))
    with pytest.raises(ValueError, match="different monoids"):
        from_sage(hk.Linear(3), parent.one())


def test_sages_algebra_and_cayley_graph_agree_with_ours(sage):
    monoid = hk.Kiselman(3)
    parent = to_sage(monoid)
    graph = parent.cayley_graph(side="right")
    arcs = {(parent.rank(x), a, parent.rank(y)) for x, y, a in graph.edge_iterator()}
    table = monoid.cayley_graph()
    assert arcs == {(i, a + 1, table[i, a]) for i in range(18) for a in range(3)}
    x1, x2, _ = parent.algebra(sage.GF(2)).algebra_generators()
    assert (x1 + x2) ** 2 == x1 + x2 + x1 * x2 + x2 * x1 and x1 + x1 == 0
    radical = parent.algebra(sage.QQ).radical_basis()
    assert len(radical) == sum(monoid.algebra().radical_layers()[1:])


def test_sages_numbers_are_coefficients_and_its_other_rings_are_not(sage):
    x1 = hk.Linear(2).algebra()("x1")
    assert sage.QQ((2, 3)) * x1 * sage.Integer(3) == 2 * x1 == x1 + x1 ** sage.Integer(2)
    for number in (sage.GF(5)(2), sage.QQ["t"].gen(), sage.RDF(1)):
        with pytest.raises(TypeError, match="to_sage"):
            x1 * number


def test_a_stored_parent_and_element_open():
    stored = (Path(__file__).parents[1] / "fixtures" / "sage-v6.pickle").read_bytes()
    parent, x = pickle.loads(stored)
    assert parent is to_sage(hk.Circular(3)) and x == parent("x2 x1")
