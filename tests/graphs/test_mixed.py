"""Graphs with both arrows and edges."""

import itertools
import json
import math
import pickle
import random
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hkmonoid as hk
import oracles
from hkmonoid import strategies as hks

KNOWN = json.loads((Path(__file__).parents[1] / "fixtures" / "known-values.json").read_text())
SIZES = KNOWN["mixed_sizes"]["values"]
APART = "1->4,4-6,2-5,3->7"
HARD = "1->2,2->3,3->1,3->4,4-5"


@pytest.mark.parametrize("graph", SIZES)
def test_known_sizes(graph):
    monoid = hk.from_graph(graph)
    assert monoid.size == (math.inf if SIZES[graph] == "infinite" else SIZES[graph])


@pytest.mark.slow
@pytest.mark.parametrize("graph", [*list(SIZES)[::6], "2->3,2-4,4->1", "1->2,2->3,1-3"])
def test_short_words_agree_with_the_relations_alone(graph):
    monoid = hk.from_graph(graph)
    least = oracles.least_equal_words(
        monoid.n, monoid.arrows, 8 if monoid.n == 4 else 9, monoid.edges
    )
    # The oracle needs room to lengthen a word.
    assert all(monoid.reduce(word) == least[word] for word in oracles.words(monoid.n, 5))
    oracles.check_rules(monoid, 5)


def test_cancellations_and_braid_moves_are_not_enough():
    monoid, u, v = hk.from_graph("2->3,2-4,4->1"), (2, 3, 4, 1, 2, 4), (2, 3, 4, 1, 2)
    words = monoid.explain(u, v).words
    assert hk.checker.verify(4, monoid.arrows, u, v, words, edges=monoid.edges)
    assert not hk.checker.verify(4, monoid.arrows, u, v, words)
    assert max(map(len, words)) > 6


@pytest.mark.parametrize("graph", KNOWN["mixed_normal_forms"]["values"])
def test_known_normal_forms_and_counts(graph):
    word, least, _ = KNOWN["mixed_normal_forms"]["values"][graph]
    monoid, counts = hk.from_graph(graph), KNOWN["mixed_counts_by_length"]["values"][graph]
    assert monoid.reduce(map(int, word)) == tuple(map(int, least))
    assert [monoid.count(k) for k in range(10)] == counts
    assert [x.word() for x in monoid.elements(4)] == sorted(
        x.word() for x in oracles.ball(monoid, 4)[4]
    )
    assert len(monoid.cayley_graph(radius=5)) == sum(counts[:6])


@pytest.mark.parametrize("graph", [*list(SIZES)[::4], "1->2,2->3,1-3"])
def test_divisors_of_a_word_agree_with_completion(graph):
    library = pytest.importorskip("libsemigroups_pybind11")
    library.ReportGuard(False)
    presentation = hk.interop.to_libsemigroups(hk.from_graph(graph))
    theirs = library.KnuthBendix(library.congruence_kind.twosided, presentation)
    theirs.max_rules(2000).run()
    rng = random.Random(0)
    for _ in range(30):
        monoid = hk.from_graph(graph)  # a new one has no table of the whole
        word = rng.choices(range(1, monoid.n + 1), k=14)
        least = [a + 1 for a in theirs.reduce_no_run([a - 1 for a in word])]
        if theirs.confluent():
            assert list(monoid.reduce(word)) == least
        else:
            assert monoid.equal(word, least) and len(monoid.reduce(word)) <= len(least)


@settings(max_examples=40, deadline=None)
@given(st.sampled_from([HARD, "1->3,4->2,1-4,3-4"]).map(hk.from_graph), st.data())
def test_words_where_no_completion_ends(monoid, data):
    u, v = data.draw(hks.equivalent_words(monoid, max_size=10))
    x, y = monoid(u), monoid(v)
    assert (
        monoid.equal(u, v) and x == y and hash(x) == hash(y) and x * x == x**2 == monoid([*u, *v])
    )
    assert pickle.loads(pickle.dumps(x)) == x == monoid.array([v])[0]
    assert hk.checker.verify(
        monoid.n, monoid.arrows, u, v, monoid.explain(u, v).words, edges=monoid.edges
    )
    words = list(itertools.islice(x.reduced_words(), 5000))
    assert words[0] == x.word() and all(monoid(word) == x for word in words[:20])
    if len(words) < 5000 and x.length:
        assert x.left_descents == {w[0] for w in words} and x.right_descents == {
            w[-1] for w in words
        }
    prefix = monoid(u[: len(u) // 2])
    assert prefix.divides(x, "left") and prefix * x.left_quotient(prefix) == x


@pytest.mark.parametrize(
    "graph", ["1->3,2-3", "2->3,2-4,4->1", "1->4,2-4,3-4", "1->3,3-5,2->4", "1->3,3-5,2-4"]
)
def test_structure(graph):
    monoid = hk.from_graph(graph)
    oracles.check_orders(monoid)
    oracles.check_algebra(monoid)
    oracles.check_rules(monoid, 4)
    for x in monoid[:: 1 + len(monoid) // 10]:
        words = [w for w in oracles.words(monoid.n, min(x.length, 6)) if monoid(w) == x]
        if 0 < x.length <= 6:
            assert list(x.reduced_words()) == words
            assert (x.left_descents, x.right_descents) == (
                {w[0] for w in words},
                {w[-1] for w in words},
            )
        assert x * monoid.zero == monoid.zero == monoid.zero.right_quotient(x) * x
    assert monoid.identity_counterexample("(xy)^9", "(yx)^9") is None
    assert monoid.identity_counterexample("xyx", "yxy") is not None
    assert all(
        monoid.hom(f.images) == f for f in itertools.islice(monoid.endomorphisms(), 0, 2000, 50)
    )


@settings(max_examples=40)
@given(st.sampled_from([APART, "1->2,2->3,1-3,4-5"]).map(hk.from_graph), st.data())
def test_components_of_each_kind(monoid, data):
    u, v = data.draw(hks.equivalent_words(monoid, max_size=12))
    proof = monoid.explain(u, v)
    assert hk.checker.verify(monoid.n, monoid.arrows, u, v, proof.words, edges=monoid.edges)
    x = monoid(u)
    assert monoid[monoid.index(x)] == x == monoid.array([v])[0]
    assert x.word() == oracles.knuth_bendix(monoid.n, monoid.arrows, 400, monoid.edges)(u)


def test_long_words_and_arrays_in_an_infinite_monoid():
    monoid = hk.from_graph("1->2,2->3,1-3")
    reduce = oracles.knuth_bendix(3, monoid.arrows, 400, monoid.edges)
    words = np.random.default_rng(0).integers(1, 4, (3, 50_000))
    assert [x.word() for x in monoid.array(words)] == [reduce(word.tolist()) for word in words]
    assert monoid(words[0][::-1], right_to_left=True) == monoid(words[0])
    assert [monoid.count(k) for k in range(9)] == list(map(len, oracles.ball(monoid, 8)))
    assert monoid("x1 x2").left_descents == {1}
    assert set(monoid.idempotents()) == {x for x in monoid[:200] if x * x == x}
    for ask in (monoid.identity.matrix, lambda: hk.UpdateSystem(monoid, abs)):
        with pytest.raises(TypeError, match="arrows alone"):
            ask()


def test_bad_graphs():
    with pytest.raises(ValueError, match="both an arrow and an edge"):
        hk.Mixed(2, [(2, 1)], [(1, 2)])
    with pytest.raises(ValueError, match="Mixed, Hecke or from_graph"):
        hk.Oriented(2, [(1, 2), (2, 1)])


@settings(max_examples=25)
@given(hks.monoids(max_n=3, kinds=["mixed"]))
def test_the_presentation_for_other_tools(monoid):
    assert sorted(monoid.relations()) == sorted(
        oracles.relations(monoid.n, monoid.arrows, monoid.edges)
    )
    assert len(hk.interop.to_libsemigroups(monoid).rules) == 2 * len(monoid.relations())
    assert hk.interop.to_gap(monoid).count("    [x[") == len(monoid.relations())


@pytest.mark.parametrize("graph", ["1->2,2-3,3->4,2->4,4-5", "1->3,1-4,2-3,4->2,4->3"])
def test_a_long_first_word_in_a_finite_monoid(graph):
    for seed in range(40):
        monoid = hk.from_graph(graph)
        word = np.random.default_rng(seed).integers(1, monoid.n + 1, 20_000)
        assert monoid(word) == monoid.zero
