"""Equality and normal forms, against the relations and against libsemigroups."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hkmonoid as hk
import oracles
from hkmonoid import strategies as hks

SMALL = [(hk.Linear(n), oracles.chain(n)) for n in range(6)]
SMALL += [(hk.Circular(n), oracles.cycle(n)) for n in (3, 4, 5)]
SMALL += [
    (hk.Oriented(4, arrows), arrows)
    for arrows in (
        [(1, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4)],
        [(1, 2), (2, 3), (3, 1), (3, 4)],
        [(2, 1), (2, 3), (4, 3)],
        [(1, 2), (2, 3), (3, 1), (2, 4), (4, 1)],
    )
]


@pytest.mark.slow
@pytest.mark.parametrize(("monoid", "arrows"), SMALL, ids=repr)
def test_short_words_are_equal_exactly_when_the_relations_say_so(monoid, arrows):
    assert monoid.arrows == tuple(arrows and sorted(arrows))
    assert sorted(monoid.relations()) == sorted(oracles.relations(monoid.n, arrows))
    longest = 6 if monoid.n < 5 else 5
    # A derivation may need a word two letters longer than its ends.
    least = oracles.least_equal_words(monoid.n, arrows, longest + 2)
    seen = {}
    for word in oracles.words(monoid.n, longest):
        x = monoid(word)
        assert x.word("shortlex") == least[word] == least[x.word()]
        assert x.length == len(least[word]) == len(x.word())
        assert x.content == set(word)
        assert seen.setdefault(least[word], x) == x
    assert len(set(seen.values())) == len(seen)


@pytest.mark.parametrize("monoid", [hk.Linear(9), hk.Circular(3), hk.Circular(7)], ids=repr)
def test_long_words_agree_with_knuth_bendix(monoid):
    reduce = oracles.knuth_bendix(monoid.n, monoid.arrows, most_rules=10**5)
    rng = random.Random(1)
    for length in [*range(120), 2000, 5000]:
        word = rng.choices(range(1, monoid.n + 1), k=length)
        assert monoid(word).word("shortlex") == reduce(word)


@given(hks.monoids(max_n=10), st.data())
def test_rewritten_words_stay_equal(monoid, data):
    u, v = data.draw(hks.equivalent_words(monoid))
    assert monoid.equal(u, v)
    assert monoid.reduce(u) == monoid.reduce(v)
    assert hash(monoid(u)) == hash(monoid(v))


@given(hks.monoids(max_n=20), st.data())
def test_products_agree_with_concatenation(monoid, data):
    u, v, w = (data.draw(hks.words(monoid)) for _ in range(3))
    assert monoid(u) * monoid(v) == monoid(u + v)
    assert monoid.product(iter([u, monoid(v), " ".join(map(str, w))])) == monoid(u + v + w)
    assert monoid.product([u, v], right_to_left=True) == monoid((u + v)[::-1])


@given(hks.monoids(), st.integers(0, 70), st.data())
def test_powers_agree_with_repetition(monoid, k, data):
    u = data.draw(hks.words(monoid))
    assert monoid(u) ** k == monoid(u * k)
    assert monoid(u).is_idempotent == monoid.equal(u, u + u)


@given(hks.monoids(), st.data())
def test_right_to_left_only_reverses_the_word(monoid, data):
    u = data.draw(hks.words(monoid))
    assert monoid(u[::-1], right_to_left=True) == monoid(u)
    assert monoid.reduce(u[::-1], right_to_left=True) == monoid.reduce(u)[::-1]


@given(hks.elements(hks.monoids(kinds=["circular"])), st.integers(0, 10**45))
def test_huge_powers_agree_with_squaring_and_read_back(x, k):
    monoid, expected = x.monoid, x.monoid.identity
    for bit in bin(k)[2:]:
        expected = expected * expected * (x if bit == "1" else monoid.identity)
    y = x**k
    assert y == expected
    assert monoid(str(y)) == monoid.from_state(y.state) == y
    assert monoid.from_couple(y.couple) == monoid.from_permutation(y.permutation) == y
    assert y.length == sum(y.couple.b) - sum(y.couple.a)
    assert len(repr(y)) < 200


def test_a_power_past_pythons_limit_on_digits_prints():
    monoid = hk.Circular(3)
    x = monoid("x1 x2 x3") ** 10**6000
    assert str(x) == "(x1 x2 x3)^1" + "0" * 6000
    assert x.length == 3 * 10**6000
    assert len(repr(x)) < 80 and len(repr(x.couple)) < 80 < len(str(x.couple))


def test_an_element_too_long_to_spell_prints_as_its_couple():
    monoid = hk.Circular(10_000)
    x = monoid([*range(1, 10_001, 2), *range(2, 10_001, 2)]) ** 10**30
    assert str(x).startswith("<web 1:2000000000000000000000000000001 3:")
    assert monoid(str(x)) == x
    with pytest.raises(hk.LimitError, match="letters"):
        x.word()


def test_equal_monoids_share_elements_and_others_do_not():
    x = hk.Circular(4)([1])
    assert x * hk.Circular(4)([2]) == hk.Circular(4)([1, 2])
    assert x != hk.Linear(3)([1]) and hk.Linear(4) != hk.Circular(4)
    for mix in (
        lambda: x * hk.Linear(3)([1]),
        lambda: hk.Linear(3)(x),
        lambda: x * hk.Kiselman(4)([1]),
    ):
        with pytest.raises(ValueError, match="different monoids"):
            mix()


def test_bad_operations_are_refused():
    x = hk.Circular(3)("x1 x2 x3")
    with pytest.raises(ValueError, match="negative power"):
        x**-1
    for bad in (lambda: x**2.0, lambda: x**True, lambda: x * 2, lambda: pow(x, 2, 3), hk.Element):
        with pytest.raises(TypeError):
            bad()
    with pytest.raises(AttributeError):
        x.length = 2
    with pytest.raises(ValueError, match="'spiral' or 'shortlex'"):
        x.word("shortest")
    with pytest.raises(hk.LimitError, match="digits"):
        x**10**100_000
    with pytest.raises(hk.LimitError, match="wind"):
        (x**10**60_000) ** 10**60_000


@pytest.mark.parametrize(
    ("family", "n", "error", "cause"),
    [
        (hk.Circular, 2, ValueError, "n >= 3"),
        (hk.Linear, -1, ValueError, "negative"),
        (hk.Linear, 10**7 + 1, hk.LimitError, "10000000"),
        (hk.Circular, 10**30, hk.LimitError, "10000000"),
        (hk.Linear, 3.0, TypeError, "float"),
        (hk.Linear, True, TypeError, "bool"),
    ],
)
def test_bad_sizes_are_refused(family, n, error, cause):
    with pytest.raises(error, match=cause):
        family(n)


def test_the_largest_monoid_works():
    n = 10**7
    assert hk.Circular(n).reduce([n, 1, n]) == (n, 1)
