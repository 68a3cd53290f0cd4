"""Submonoids, divisors, multiples, and counts of words, homomorphisms and rules."""

import collections
import itertools
import json
import math
import random
from pathlib import Path

import numpy as np
import pytest

import hkmonoid as hk
import oracles

KNOWN = json.loads((Path(__file__).parents[1] / "fixtures" / "known-values.json").read_text())
SIDES = ("left", "right", "both")
FINITE = [
    "1->2,2->3,1->3,3->4",
    "3->1->4->2",
    "1->3,4->2,4->5",
    "1-2-3",
    "1->4,2->3,2-4,4->3",
    "1->3,2-3,4-5",
]
INFINITE = ["1->2->3->1,3->4", "2->1->3->4->2", "1->2->3->1,5->4", "1-2-3-1", "1->2->3->1,3-4"]
WITH_A_ZERO = "1->3,1->4,2->3,2->4,1-2,3-4"


def build(name):
    return hk.from_graph(name) if isinstance(name, str) else name[0](name[1])


def with_table(monoid):
    monoid.array(np.ones((10**5, 32 if monoid.n else 0), np.uint8))
    return monoid


@pytest.mark.parametrize("prepare", [lambda monoid: monoid, with_table])
@pytest.mark.parametrize("name", [*FINITE, (hk.Linear, 4), (hk.Linear, 0)])
def test_subsets_agree_with_the_multiplication_table(name, prepare):
    elements, table = oracles.multiplication_table(build(name))
    left, right = (np.array([np.isin(table[0], row) for row in t], int) for t in (table, table.T))
    rng = random.Random(0)
    for side, order in zip(SIDES, (left, right, left @ right), strict=True):
        for i in (0, -1, *rng.choices(range(len(elements)), k=5)):
            monoid = prepare(build(name))
            assert monoid.index(monoid[i].multiples(side)).tolist() == [*order[i].nonzero()[0]]
            assert monoid.index(monoid[i].divisors(side)).tolist() == [*order[:, i].nonzero()[0]]
    for count in (0, 1, 2, 2, 3, 9):
        generators, found = rng.choices(range(len(elements)), k=count), {0}
        while not (more := set(table[np.ix_([*found], generators)].flat)) <= found:
            found |= more
        monoid = prepare(build(name))
        assert monoid.index(monoid.submonoid(monoid.take(generators))).tolist() == sorted(found)


@pytest.mark.parametrize("name", [(hk.Kiselman, 6), (hk.Linear, 9), (hk.Hecke.of_type, "E6")])
def test_large_subsets_agree_with_sweeps(name):
    monoid = build(name)
    assert (monoid.zero.divisors("both") == monoid.to_array()).all()
    monoid, whole = build(name), monoid.to_array()
    assert (monoid.submonoid(monoid.generators) == whole).all()
    x = monoid("x2 x1 x3 x2 x5")
    for side, products in (("left", x * whole), ("right", whole * x)):
        assert (monoid.index(x.multiples(side)) == np.unique(monoid.index(products))).all()
    y = x * monoid("x4 x3 x6 x5 x4 x2 x1 x3")
    assert (y.divisors() == whole[whole.divides(y)]).all()
    assert (
        len(monoid.submonoid(monoid.generators[1:])) == monoid.restrict(range(2, monoid.n + 1)).size
    )


@pytest.mark.parametrize("name", [*INFINITE, (hk.Circular, 3), (hk.Circular, 5), (hk.Circular, 6)])
def test_divisors_in_an_infinite_monoid(name):
    monoid, rng = build(name), random.Random(1)
    for length in (3, 5, 6, 7):
        y = monoid.random_element(length, rng.randrange(99))
        ball = list(itertools.chain(*oracles.ball(monoid, length + 5)))
        for side in SIDES:
            found = list(y.divisors(side))
            assert found == sorted(found, key=monoid.index)
            assert all(x.divides(y, side) for x in found)
            assert {x for x in ball if x.divides(y, side)} <= set(found)


@pytest.mark.parametrize("n", [3, 4, 5, 6])
def test_long_divisors_on_the_cylinder_are_in_order(n):
    monoid = hk.Circular(n)
    found = (monoid(range(1, n + 1)) ** 4).divisors("both")
    assert len(found) > 4 * n and (np.diff(monoid.index(found)) > 0).all()


def test_small_subsets_of_huge_monoids():
    small = hk.Kiselman(4)
    for monoid in (
        hk.Kiselman(40),
        hk.Oriented(10**4, [*small.arrows, (9, 10), (10, 11), (11, 9)]),
    ):
        found = monoid.submonoid([[a] for a in range(1, 5)])
        assert sorted(x.word() for x in found) == [x.word() for x in small]
        assert len(monoid([1, 2, 3, 4]).divisors()) == 115
    assert len(hk.Linear(3000).submonoid(["x7", "x8", "x9", "x2000"])) == 28
    assert len(hk.Circular(2000)("x2000 x1").divisors("both")) == 5
    assert len(hk.Hecke.of_type("E8").submonoid({"x1", "x3", "x4"})) == 24
    assert len(hk.Kiselman(9)("x1 x2 x3 x4 x5 x6 x7 x8").multiples()) > 1
    assert list(hk.Linear(3).submonoid(np.array([[0, 1]]), letters="zero-based"))[1].word() == (
        1,
        2,
    )


def test_infinite_subsets_are_refused():
    for monoid in map(build, [*INFINITE, (hk.Circular, 4)]):
        with pytest.raises(hk.InfiniteError, match="submonoid is infinite"):
            monoid.submonoid(monoid.generators)
        with pytest.raises(hk.InfiniteError, match="infinitely many multiples"):
            monoid([1]).multiples()
    zero = hk.from_graph(WITH_A_ZERO).zero
    assert list(zero.multiples("both")) == [zero]
    for side in SIDES:
        with pytest.raises(hk.InfiniteError, match="infinitely many divisors"):
            zero.divisors(side)
    huge = hk.Circular(3)("x1 x2 x3") ** 10**30
    for work in (huge.divisors, huge.count_words, hk.Linear(200)(range(1, 200, 2)).divisors):
        with pytest.raises(hk.LimitError, match="steps"):
            work()
    with pytest.raises(TypeError, match="sequence of words"):
        hk.Linear(2).submonoid("x1 x2")
    with pytest.raises(ValueError, match="different monoids"):
        hk.Linear(2).submonoid([hk.Linear(3).zero])


@pytest.mark.parametrize(
    "name", [*FINITE, *INFINITE, (hk.Linear, 4), (hk.Circular, 3), WITH_A_ZERO]
)
def test_counts_of_words_agree_with_all_words(name):
    monoid = build(name)
    counts = [
        collections.Counter(map(monoid, itertools.product(range(1, monoid.n + 1), repeat=k)))
        for k in range(7)
    ]
    for x in (*random.Random(0).sample(sorted(counts[5]), 12), monoid.identity, monoid([2])):
        assert [x.count_words(k) for k in range(7)] == [count[x] for count in counts]
        assert x.count_words() == counts[x.length][x] == len(list(x.reduced_words()))


def test_known_counts_of_words():
    known = KNOWN["reduced_words_of_the_zero"]["values"]
    assert [hk.Hecke.of_type(f"A{n}").zero.count_words() for n in range(1, 6)] == known
    # Stanley's formula: the standard tableaux of a staircase.
    hooks = math.prod((2 * k - 1) ** (8 - k) for k in range(1, 8))
    assert hk.Hecke.of_type("A7").zero.count_words() == math.factorial(28) // hooks
    apart = hk.Linear(200)(range(1, 200, 2))
    assert apart.count_words() == math.factorial(100)
    onto = sum((-1) ** j * math.comb(100, j) * (100 - j) ** 130 for j in range(101))
    assert apart.count_words(130) == onto
    assert hk.Linear(2).zero.count_words(3000) == 2**3000 - 3001
    assert hk.Linear(2)([1]).count_words(10**30) == 1
    monoid = with_table(hk.Kiselman(4))
    assert sum(x.count_words(40) for x in monoid) == 4**40
    with pytest.raises(ValueError, match="negative"):
        apart.count_words(-1)


SMALL = [
    "1->2",
    "1-2",
    "2->1,2->3",
    "1->2->3->1",
    "1->2,2-3",
    "1-2-3-1",
    (hk.Linear, 0),
    (hk.Kiselman, 3),
]


@pytest.mark.parametrize("source", SMALL)
def test_homomorphisms_agree_with_brute_force(source):
    domain = build(source)
    relations = oracles.relations(domain.n, domain.arrows, domain.edges)
    for codomain in map(build, [*SMALL, "1->2->3->1,3-4", (hk.Circular, 3)]):
        idempotents = {x for sphere in oracles.ball(codomain, 7) for x in sphere if x * x == x}

        def value(images, word, codomain=codomain):
            return codomain.product(images[a - 1] for a in word)

        expected = {
            images
            for images in itertools.product(idempotents, repeat=domain.n)
            if all(value(images, u) == value(images, v) for u, v in relations)
        }
        found = list(domain.homomorphisms(codomain))
        assert {f.images for f in found} == expected and {f.codomain for f in found} == {codomain}
        assert domain.count_homomorphisms(codomain) == len(found) == len(expected)


def test_known_counts_of_homomorphisms():
    known = KNOWN["endomorphism_counts"]["values"]
    for family, counts in ((hk.Kiselman, known["kiselman"]), (hk.Linear, known["linear"])):
        assert [
            family(n).count_homomorphisms(family(n)) for n in range(1, len(counts) + 1)
        ] == counts
    assert hk.Kiselman(200).count_homomorphisms(hk.Linear(1)) == 2**200
    source, target = hk.Linear(2), hk.Linear(7)
    assert source.count_homomorphisms(target) == sum(1 for _ in source.homomorphisms(target))
    with pytest.raises(TypeError, match="expected a monoid"):
        source.count_homomorphisms("1->2")
    with pytest.raises(hk.LimitError, match="idempotents"):
        source.count_homomorphisms(hk.Linear(19))


def test_counts_of_rules():
    known = KNOWN["shortlex_rule_counts"]["values"]
    assert [hk.Circular(n).count_rules() for n in (3, 4, 5)] == known["circular 3, 4, 5"]
    assert [hk.Kiselman(n).count_rules() for n in (2, 3, 4)] == known["kiselman 2, 3, 4"]
    for monoid in map(build, [*FINITE, *INFINITE[:-1], *SMALL]):
        listed = sum(1 for _ in itertools.islice(monoid.rewriting_rules(), 500))
        assert monoid.count_rules() == (listed if listed < 500 else math.inf)
    assert build(INFINITE[0]).count_rules() == math.inf


def test_the_formula_for_the_rules_of_the_chain_agrees_with_the_automaton():
    for n in range(1, 16):
        assert hk.Linear(n).count_rules() == sum(1 for _ in hk.Linear(n).rewriting_rules())


def test_j_triviality():
    for monoid in map(build, [*FINITE, *INFINITE]):
        ball = monoid.array(list(itertools.chain(*oracles.ball(monoid, 4))))
        order = ball[:, None].divides(ball, "both")
        assert monoid.is_j_trivial is True and (order & order.T).sum() == len(ball)
    assert hk.Circular(10**6).is_j_trivial
    with pytest.raises(hk.InfiniteError, match="J-trivial"):
        _ = hk.from_graph(WITH_A_ZERO).is_j_trivial


@pytest.mark.parametrize("name", [*INFINITE, (hk.Circular, 3), (hk.Circular, 40)])
def test_counterexamples_in_an_infinite_monoid(name):
    monoid = build(name)
    for u, v in (("xy", "yx"), ("x" * 9, "x" * 10), ("xyzxy", "yxzxy"), ("xyxyxy", "yxyxyx")):
        values = monoid.identity_counterexample(u, v)
        assert monoid.product(map(values.get, u)) != monoid.product(map(values.get, v))
    assert monoid.identity_counterexample("(xy)^2", "x y x y") is None


def test_an_identity_of_an_infinite_monoid_is_not_called_proved():
    with pytest.raises(hk.InfiniteError, match="proves nothing"):
        hk.from_graph("1->2->3->1, 4").identity_counterexample(
            "(xy)^6 x (xy)^12", "(xy)^12 x (xy)^6"
        )


@pytest.mark.parametrize("name", FINITE)
def test_transformations(name):
    import libsemigroups_pybind11 as ls

    monoid, _quiet = build(name), ls.ReportGuard(False)
    x, y = monoid("x2 x1"), monoid("x3 x2")
    assert hk.interop.to_transf(x) * hk.interop.to_transf(y) == hk.interop.to_transf(x * y)
    semigroup = ls.FroidurePin([hk.interop.to_transf(z) for z in (monoid.identity, x, y)])
    assert {hk.interop.from_transf(monoid, t) for t in semigroup} == set(monoid.submonoid([x, y]))
    with pytest.raises(ValueError, match="not an element"):
        hk.interop.from_transf(monoid, ls.Transf([0] * monoid.size))
    with pytest.raises(hk.LimitError, match="a point for each element"):
        hk.interop.to_transf(hk.Kiselman(8).zero)
    with pytest.raises(hk.InfiniteError):
        hk.interop.to_transf(hk.Circular(3).identity)


@pytest.mark.parametrize("monoid", [hk.Hecke.of_type("A7"), hk.Linear(9), hk.Kiselman(5)], ids=repr)
def test_a_submonoid_passes_over_generators_that_it_has(monoid):
    every = monoid.to_array()
    assert (monoid.submonoid(every[::-1]) == every).all()


@pytest.mark.parametrize("with_a_table", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_a_submonoid_of_many_generators_is_their_naive_closure(seed, with_a_table):
    monoid = hk.Hecke.of_type("A6")
    if with_a_table:
        monoid.submonoid(monoid.to_array())
    generators = [monoid[int(i)] for i in np.random.default_rng(seed).integers(400, size=12)]
    found, fresh = set(), {monoid("e")}
    while fresh:
        found |= fresh
        fresh = {x * g for x in fresh for g in generators} - found
    assert monoid.submonoid(generators).tolist() == sorted(found, key=monoid.index)
