"""Edges alone: 0-Hecke monoids."""

import itertools
import math
import pickle
import random
import re

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import hkmonoid as hk
import oracles
from hkmonoid import strategies as hks

of_type = hk.Hecke.of_type
HECKE = hks.monoids(min_n=1, max_n=6, kinds=["hecke"])
K4 = hk.Hecke(4, itertools.combinations(range(1, 5), 2))


def renumbered(monoid, seed):
    names = [0, *random.Random(seed).sample(range(1, monoid.n + 1), monoid.n)]
    return hk.Hecke(monoid.n, [(names[a], names[b]) for a, b in monoid.edges])


def paths(table, longest):
    """The numbers of words of each length that an automaton accepts."""
    counts, totals = {0: 1}, []
    for _ in range(longest + 1):
        totals.append(sum(counts.values()))
        onward = {}
        for state, count in counts.items():
            for to in table[state][table[state] >= 0].tolist():
                onward[to] = onward.get(to, 0) + count
        counts = onward
    return totals


@settings(max_examples=60)
@given(HECKE, st.integers(0, 99))
def test_words_agree_with_knuth_bendix(monoid, seed):
    reduce = oracles.knuth_bendix(monoid.n, (), 150, monoid.edges)
    assume(reduce is not None)
    rng = random.Random(seed)
    for length in [*range(0, 60, 3), 1000]:
        word = rng.choices(range(1, monoid.n + 1), k=length)
        assert (
            monoid.reduce(word)
            == reduce(word)
            == monoid.reduce(word[::-1], right_to_left=True)[::-1]
        )


def test_numbers_past_64_bits():
    reduce, word = (
        oracles.knuth_bendix(4, (), 400, K4.edges),
        random.Random(0).choices((1, 2, 3, 4), k=40_000),
    )
    x = K4(word)
    assert x.word() == reduce(word) and x == K4(word[::-1], right_to_left=True)
    assert x.right_descents == {a for a in (1, 2, 3, 4) if reduce((*x.word(), a)) == x.word()}
    assert x.right_quotient(K4(word[999:])) * K4(word[999:]) == x
    assert K4(word[:999]) * x.left_quotient(K4(word[:999])) == x


@pytest.mark.needs("sage")
@pytest.mark.parametrize(
    ("name", "theirs"),
    [
        ("A5", ["A", 5]),
        ("D5", ["D", 5]),
        ("E8", ["E", 8]),
        ("A~4", ["A", 4, 1]),
        ("D~5", ["D", 5, 1]),
        ("E~6", ["E", 6, 1]),
        ("E~7", ["E", 7, 1]),
        ("E~8", ["E", 8, 1]),
    ],
)
def test_products_agree_with_sage(name, theirs):
    sage = pytest.importorskip("sage.all__sagemath_combinat")
    pytest.importorskip("sage.graphs.digraph", reason="needs passagemath-graphs")
    monoid = of_type(name)
    matrix = sage.CartanType(theirs).coxeter_matrix()
    nodes = [(a % monoid.n if "~" in name else a) for a in range(1, monoid.n + 1)]
    assert monoid.edges == tuple(
        (a, b)
        for a, b in itertools.combinations(range(1, monoid.n + 1), 2)
        if matrix[nodes[a - 1], nodes[b - 1]] == 3
    )
    if name == "A~4":
        word, one = (
            random.Random(0).choices(range(5), k=500),
            sage.AffinePermutationGroup(theirs).one(),
        )
        product = one.apply_demazure_product(word)
        assert monoid(word, letters="mod-n") == monoid(product.reduced_word(), letters="mod-n")
        assert monoid(word, letters="mod-n").length == product.length()


def test_sizes_of_the_finite_types():
    sizes = {"A0": 1, "A5": 720, "D4": 192, "D5": 1920, "E6": 51840, "E7": 2903040, "E8": 696729600}
    assert {name: of_type(name).size for name in sizes} == sizes
    assert of_type("A1000").size == math.factorial(1001)
    assert of_type("D1000").size == 2**999 * math.factorial(1000)
    assert (of_type("E8").zero.length, of_type("E8").count(120), of_type("E8").count(121)) == (
        120,
        1,
        0,
    )


TYPES = ["A9", "D4", "D12", "E6", "E7", "E8", "A~2", "A~6", "D~4", "D~5", "D~7", "E~6"]


@pytest.mark.parametrize(
    ("name", "seed"), [*itertools.product(TYPES, [None, 1]), ("E~7", None), ("E~8", None)]
)
def test_the_classification_agrees_with_the_automaton(name, seed):
    monoid = of_type(name) if seed is None else renumbered(of_type(name), seed)
    counts = paths(monoid.automaton(), 140)
    assert [monoid.count(k) for k in range(141)] == counts
    numerator, denominator = monoid.growth_series()
    product = np.convolve(np.array(counts, object), np.array(denominator, object))[:141]
    assert product.tolist() == [*numerator, *[0] * 141][:141]
    assert monoid.gk_dimension == (monoid.n - 1 if "~" in name else 0)


@settings(max_examples=60)
@given(HECKE)
def test_counts_and_order_agree_with_a_search(monoid):
    for k, sphere in enumerate(oracles.ball(monoid, 5)):
        assert monoid.count(k) == len(sphere) and set(monoid.elements(k)) == sphere
    oracles.check_rules(monoid, 4)


@settings(max_examples=40, deadline=None)
@given(HECKE)
def test_steinbergs_formula_agrees_with_the_automaton(monoid):
    counts = paths(monoid.automaton(), 70)
    assert [monoid.count(k) for k in range(71)] == counts
    numerator, denominator = monoid.growth_series()
    product = np.convolve(np.array(counts, object), np.array(denominator, object))[:71]
    assert product.tolist() == [*numerator, *[0] * 71][:71]


def test_counts_and_small_indices_need_no_whole_automaton():
    e10 = hk.from_graph("1-3-4-5-6-7-8-9-10, 2-4")
    spheres = oracles.ball(e10, 4)
    assert [e10.count(k) for k in range(5)] == list(map(len, spheres)) and e10.count(2) == 54
    assert e10[:65] == sorted(itertools.chain(*spheres[:3])) and e10.index(e10[5000]) == 5000
    # Terragni, Groups Geom. Dyn. 10 (2016): the least growth rate is 1.13..., of degree 127.
    assert len(e10.growth_series().denominator) - 1 == 127 + 1  # with the factor 1 - t
    assert 1.13 < e10.count(1001) / e10.count(1000) < 1.14
    star = hk.Hecke(8, [(1, a) for a in range(2, 9)])
    counts, (numerator, denominator) = list(map(len, oracles.ball(star, 5))), star.growth_series()
    assert np.convolve(counts, denominator)[:6].tolist() == list(numerator[:6])
    large = of_type("A2000")
    assert large[:100] == sorted(large[:100], key=hk.Element.word) and large.index(large[77]) == 77
    assert [x.word() for x in of_type("E7")[:200]] == [
        x.word() for x in of_type("E7").take(range(999))
    ][:200]


@pytest.mark.parametrize(
    "monoid", [of_type("A5"), of_type("D5"), renumbered(of_type("D5"), 1)], ids=repr
)
def test_cayley_graphs_agree_with_products(monoid):
    everything, letters = monoid.take(range(len(monoid)))[:, None], monoid.array(monoid.generators)
    assert np.array_equal(monoid.cayley_graph("right"), monoid.index(everything * letters))
    assert np.array_equal(monoid.cayley_graph("left"), monoid.index(letters * everything))


def test_indefinite_types_grow_exponentially():
    assert K4.gk_dimension == K4.size == math.inf and K4("x1 x2 x3").idempotent_power() is None
    with pytest.raises(hk.LimitError, match="grow"):
        K4("x1 x2 x3") ** 10**30
    assert K4("x1 x2") ** 10**30 == K4("x1 x2 x1")


@pytest.mark.parametrize("name", ["E8", "A40", "D30"])
def test_indices_and_samples_without_listing(name):
    monoid = of_type(name)
    for seed in range(20):
        x = monoid.random_element(rng=seed)
        i = monoid.index(x)
        assert monoid[i] == x == monoid(x.word()) and monoid[i - 1].word() < x.word()


@settings(max_examples=60)
@given(HECKE, st.data())
def test_shortest_words_descents_and_proofs(monoid, data):
    word = data.draw(hks.words(monoid, max_size=9))
    x = monoid(word)
    words = sorted(oracles.same_length_words(monoid, x.word()))
    assert list(x.reduced_words()) == words
    assert x.left_descents == {w[0] for w in words if w} and x.right_descents == {
        w[-1] for w in words if w
    }
    proof = monoid.explain(word, words[-1])
    assert hk.checker.verify(monoid.n, (), word, words[-1], proof.words, edges=monoid.edges)


@pytest.mark.parametrize(
    "monoid", [of_type("A3"), of_type("D4"), hk.Hecke(4, [(1, 4), (2, 3)])], ids=repr
)
def test_structure(monoid):
    oracles.check_orders(monoid)
    oracles.check_algebra(monoid)
    elements, table = oracles.multiplication_table(monoid)
    everything = monoid.take(range(len(elements)))
    assert np.array_equal(monoid.index(everything[:, None] * everything), table)
    assert np.array_equal(
        monoid.cayley_graph(), table[:, monoid.index(monoid.array(monoid.generators))]
    )
    x = elements[7]
    for y, z in ((y, y.right_quotient(x)) for y in elements):
        assert z is None or (z * x, z.length) == (y, y.length - x.length)


def test_permutations():
    monoid = of_type("A4")
    for x in monoid:
        assert x.permutation == oracles.permutation(5, x.word())
        assert monoid.from_permutation(x.permutation) == x
    with pytest.raises(ValueError, match="not a permutation"):
        monoid.from_permutation([1, 1, 2, 3, 4])
    with pytest.raises(TypeError, match="type A"):
        _ = of_type("D4").identity.permutation


@pytest.mark.parametrize(
    "name", ["B3", "A~1", "D1", "A2xG2", ["A", 4, 2], "E9", "E", "A-1", "A99999999999"]
)
def test_other_types_are_refused(name):
    with pytest.raises(ValueError, match="type"):
        of_type(name)


def test_types_as_people_write_them():
    sizes = [("A2xA1", 12), ("D3", 24), ("D2", 4), ("A2~", math.inf), (["A", 3], 24)]
    sizes += [("a1 × D4", 384), ([["A", 2], "A2"], 36), ("E_{6}", 51840)]
    assert [of_type(name).size for name, _ in sizes] == [size for _, size in sizes]
    assert of_type(("A", 2, 1)) == of_type("Ã2") == of_type("A2^(1)") == of_type("A~2")
    assert hk.from_graph("A2xA2").edges == ((1, 2), (3, 4))
    with pytest.raises(ValueError, match="B3 is not simply laced"):
        hk.from_graph("B3")


def test_node_zero_of_an_affine_type_gets_the_right_advice():
    with pytest.raises(hk.WordError) as refusal:
        of_type("D~4")("s0*s2*s0")
    first = re.search(r'letters="(.*?)"', str(refusal.value))[1]
    assert of_type("D~4")("s0*s2*s0", letters=first).length == 3


def test_graphs_and_pickles():
    monoid = hk.Hecke(3, [{2, 1}, (3, 2), (2, 3)], "abc")
    assert eval(repr(monoid), vars(hk)) == monoid == hk.from_graph("a--b--c") == monoid.opposite()
    assert pickle.loads(pickle.dumps(monoid("x2 x1 x2"))).labelled_word() == ("a", "b", "a")
    assert len(list(of_type("D4").automorphisms())) == 6
    for edges, cause in (([(1, 1)], "edge 1 - 1 is a loop"), ([(1, 4)], "vertices are 1 to 3")):
        with pytest.raises(ValueError, match=cause):
            hk.Hecke(3, edges)
