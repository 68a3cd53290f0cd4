"""Paths and cycles of edges, whose long elements are permutations; and the Bruhat order."""

import itertools
import pickle
import random
import runpy
from pathlib import Path

import numpy as np
import pytest

import hkmonoid as hk
import oracles

of_type = hk.Hecke.of_type


def naive(strands, word):
    """Where the strands end, by the loop that people write."""
    ends = list(range(1, strands + 1))
    for a in reversed(word):
        shift = strands * (a == strands)
        left, right = ends[a - 1], ends[a - shift] + shift
        ends[a - 1], ends[a - shift] = max(left, right), min(left, right) - shift
    return tuple(ends)


@pytest.mark.parametrize("name", ["A1", "A2", "A12", "A70", "A~2", "A~7", "A~70"])
def test_words_and_products_agree_with_a_naive_loop(name):
    monoid, rng = of_type(name), np.random.default_rng(0)
    strands = len(monoid.identity.permutation)
    words = [rng.integers(1, monoid.n + 1, k).tolist() for k in (0, 5, 40, 170, 400, 3000)]
    for u, v in itertools.product(words, repeat=2):
        z = monoid(u) * monoid(v)
        assert z.permutation == naive(strands, u + v) == naive(strands, z.word())
        same = monoid(u + v), monoid.product([u, monoid(v)]), monoid.from_permutation(z.permutation)
        same += (monoid.product([monoid(v), u[::-1]], right_to_left=True), monoid(str(z)))
        same += (monoid.array([u + v])[0], (monoid.array([u]) * monoid(v))[0])
        assert {z, *same, pickle.loads(pickle.dumps(z))} == {z} and z.length == len(z.word())
    elements = [monoid(rng.permutation(word).astype(int)) for word in words * 5]
    assert sorted(elements) == sorted(elements, key=lambda x: (x.length, x.word()))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["A7", "A400", "A~7", "A~200"])
@pytest.mark.parametrize("right_to_left", [False, True])
def test_threads_read_a_long_word(name, right_to_left):
    monoid, threads = of_type(name), hk.get_num_threads()
    word = np.random.default_rng(0).integers(1, monoid.n + 1, 10**6, np.uint16)
    expected = naive(len(monoid.identity.permutation), word[:: -1 if right_to_left else 1].tolist())
    try:
        for count in (1, 3):
            hk.set_num_threads(count)
            assert monoid(word, right_to_left=right_to_left).permutation == expected
    finally:
        hk.set_num_threads(threads)


@pytest.mark.parametrize("name", ["A7", "E8", "A~7"])
def test_letters_after_the_zero_are_checked(name):
    word = np.random.default_rng(0).integers(1, 8 + (name == "E8"), 3 * 10**6, np.uint8)
    word[[2_500_000, 2_900_000]] = 9
    with pytest.raises(hk.WordError, match="letter 9 at position 2500000"):
        of_type(name)(word)


@pytest.mark.parametrize("name", ["A30", "A~9"])
def test_any_numbering(name):
    monoid, rng = of_type(name), random.Random(0)
    names = [0, *rng.sample(range(1, monoid.n + 1), monoid.n)]
    edges = [(names[a], names[b]) for a, b in monoid.edges]
    # With one more vertex, the elements are held as words.
    other, as_words = hk.Hecke(monoid.n, edges), hk.Hecke(monoid.n + 1, edges)
    u, v = (rng.choices(range(1, monoid.n + 1), k=500) for _ in "uv")
    z, expected = other(u) * other(v), as_words(u + v)
    assert z.word() == expected.word() and z == pickle.loads(pickle.dumps(z))
    assert (z.left_descents, z.right_descents) == (expected.left_descents, expected.right_descents)
    assert z.left_quotient(other(u)).word() == expected.left_quotient(as_words(u)).word()


def test_elements_too_long_to_write():
    monoid, rng = of_type("A29999"), np.random.default_rng(0)
    x = monoid.from_permutation(rng.permutation(30_000) + 1)
    assert x.length > 10**8 and str(x).startswith("<permutation ") and monoid(str(x)) == x
    assert pickle.loads(pickle.dumps(x)) == x and x**10**9 == monoid.zero == x.idempotent_power()
    assert monoid.zero.permutation == tuple(range(30_000, 0, -1)) and x < x * x
    assert x.bruhat_le(x * x) and not (x * x).bruhat_le(x) and x * (x * x).left_quotient(x) == x * x
    with pytest.raises(hk.LimitError, match="letters"):
        x.word()


def test_affine_powers_go_as_far_as_64_bits():
    monoid, k = of_type("A~3"), 10**18
    x, circular = monoid("x1 x2 x3 x4"), hk.Circular(4)("x1 x2 x3 x4")
    # Its powers have no braid, so they are those of the cycle of arrows.
    assert (x**k).permutation == (circular**k).permutation and (x**k).length == 4 * k
    assert monoid(str(x**k)) == x**k == monoid(f"(x1 x2 x3 x4)^{k}")
    assert monoid("x1 x2") ** 10**50 == monoid("x1 x2 x1")
    for too_far in (lambda: x ** (3 * k), lambda: x**10**1000, lambda: x ** (2 * k) * x**k):
        with pytest.raises(hk.LimitError, match="64 bits"):
            too_far()


@pytest.mark.parametrize(
    ("name", "ends", "cause"),
    [
        ("A2", [3, 1], "expected 3 entries"),
        ("A2", [0, 2, 4], "fails"),
        ("A2", [-(2**63), 2, 4], "fails"),
        ("A~2", [1, 2, 6], "net twist"),
        ("A~2", [1, 4, 1], "equal modulo 3"),
        ("A~2", [1 + 3 * 2**70, 2 - 3 * 2**70, 3], "64 bits"),
        ("A0", [2], "not a permutation"),
    ],
)
def test_bad_permutations(name, ends, cause):
    for given in (ends, np.array(ends)):
        with pytest.raises(ValueError, match=cause):
            of_type(name).from_permutation(given)


def test_a_permutation_is_no_word_elsewhere():
    for monoid in (hk.Linear(2), of_type("D4")):
        with pytest.raises(hk.WordError, match="not a word of"):
            monoid("<permutation 2 1 3>")
    with pytest.raises(hk.WordError, match="is written"):
        of_type("A2")("<permutation 2 1 3> x1")


def subwords(x):
    below = {x.monoid.identity}
    for a in x.word():
        below |= {u * x.monoid([a]) for u in below}
    return below


@pytest.mark.parametrize("graph", ["1-2-3", "1-3,2-3,3-4", "1-4,2-3", "1-2-3-1", "1-2-3-1,3-4"])
def test_the_bruhat_order_is_that_of_subwords(graph):
    monoid = hk.from_graph(graph)
    elements = list(monoid) if monoid.is_finite else [x for s in oracles.ball(monoid, 4) for x in s]
    pairs = {(x, y) for x in elements for y in elements if x.bruhat_le(y)}
    assert pairs == {(x, y) for y in elements for x in subwords(y)}
    if monoid.is_finite:
        covers = [[monoid.index(x), monoid.index(y)] for x, y in pairs if x.length + 1 == y.length]
        assert monoid.covers("bruhat").tolist() == sorted(covers)
    if graph == "1-2-3":
        assert len(pairs) == 213 and monoid.hasse_picture("bruhat").dot().count("->") == 58


def test_the_bruhat_order_of_long_words():
    rng, monoid = random.Random(0), hk.Hecke(4, itertools.combinations(range(1, 5), 2))
    word = monoid.reduce(rng.choices((1, 2, 3, 4), k=5000))
    x, y = monoid(a for a in word if rng.random() < 0.9), monoid(word)
    assert x.bruhat_le(y) and not y.bruhat_le(x) and not monoid(word[::-1][1:]).bruhat_le(y)


def test_the_bruhat_order_needs_no_arrow():
    for monoid in (hk.Linear(2), hk.Kiselman(3), hk.from_graph("1->2,3-4")):
        with pytest.raises(TypeError, match="has an arrow"):
            monoid.identity.bruhat_le(monoid.identity)
        with pytest.raises(TypeError, match="has an arrow"):
            monoid.covers("bruhat")
    assert hk.Oriented(2, []).covers("bruhat").tolist() == [[0, 1], [0, 2], [1, 3], [2, 3]]


def test_two_sided_divisors_go_by_length():
    monoid = of_type("E7")
    assert not monoid.zero.divides(monoid.zero.left_quotient(monoid([1])), "both")
    assert monoid(monoid.zero.word()[1:-1]).divides(monoid.zero, "both")


@pytest.mark.needs("sage")
@pytest.mark.parametrize("name", ["A14", "A~4"])
def test_windows_products_and_order_agree_with_sage(name):
    monoid, rng, outcomes = of_type(name), random.Random(0), set()
    for _ in range(30):
        x, y = (monoid(rng.choices(range(1, monoid.n + 1), k=rng.randint(0, 300))) for _ in "xy")
        ours, theirs = map(hk.interop.to_sage, (x, y))
        assert hk.interop.from_sage(monoid, ours) == x and ours.length() == x.length
        # Sage composes from the right, so its words are ours reversed.
        word = theirs.reduced_word()
        assert monoid(word, letters="mod-n", right_to_left=True) == y
        if "~" in name:
            product, is_below = (
                theirs.apply_demazure_product(ours.reduced_word()),
                ours.bruhat_le(theirs),
            )
            assert hk.interop.from_sage(monoid, product) == x * y
        else:
            is_below = ours.bruhat_lequal(theirs)
        assert x.bruhat_le(y) == is_below
        outcomes.add(is_below)
    assert outcomes == {True, False}


def test_the_pipe_dream_example(tmp_path, capsys):
    example = runpy.run_path(Path(__file__).parents[2] / "examples" / "pipe_dream.py")
    example["main"](str(tmp_path / "dream.png"))
    assert (tmp_path / "dream.png").read_bytes().startswith(b"\x89PNG")
    assert "crossings" in capsys.readouterr().out
