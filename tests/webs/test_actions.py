"""Elements acting on many states, and chains of tables that reduce words. The oracle is the paper's
definition: each letter applies its map to two entries."""

import itertools
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hkmonoid as hk
import oracles
from hkmonoid import chains
from hkmonoid import strategies as hks

C4 = hk.Circular(4)
WEBS = st.sampled_from(
    [*map(hk.Linear, (0, 1, 2, 7, 63, 64, 130)), *map(hk.Circular, (3, 8, 17, 64, 65, 130))]
)
SHAPES = st.sampled_from(
    [
        ((), ()), ((), (3,)), ((3,), ()), ((3,), (3,)), ((2, 1), (3,)), ((3,), (2, 1)),
        ((2, 1, 2), (3, 1)), ((2, 3), (2, 1)), ((1, 2), (2, 2)),
        ((0,), ()), ((), (0,)), ((2, 1), (0,)),
    ]
)  # fmt: skip
SORTING = hk.Chain.from_tables([[sorted((a, b)) for b in range(3)] for a in range(3)])


def lawful_tables(n, size, rng):
    """σ_i(a, b) = (0, c_i a + b) modulo `size`: the paper's chain of homomorphisms, in which both
    new entries differ from the old ones."""
    a, b = np.indices((size, size))
    return np.array([np.dstack([0 * a, (c * a + b) % size]) for c in rng.integers(size, size=n)])


def by_letters(tables, word, states):
    states = np.array(states, np.int64)
    for i in map(int, word):
        left, right = i - 1, i % states.shape[-1]
        pairs = tables[min(left, len(tables) - 1)][states[..., left], states[..., right]]
        states[..., left], states[..., right] = pairs[..., 0], pairs[..., 1]
    return states


@given(WEBS, SHAPES, st.sampled_from([None, 1, 3, 20]), st.data())
def test_an_array_acts_as_each_of_its_words_does(monoid, shapes, size, data):
    rng, strands = np.random.default_rng(monoid.n), oracles.strands(monoid)
    words = [data.draw(hks.words(monoid, max_size=60)) for _ in np.ndindex(shapes[0])]
    dtype = data.draw(st.sampled_from(["u1", "i1", ">u2", "i4", "u8", "i8", object]))
    states = rng.integers(size or 100, size=(*shapes[1], 2 * strands)).astype(dtype)[..., ::2]
    chain = slow = None
    if size:
        table = lawful_tables(1, size, rng)[0]
        chain, slow = hk.Chain.from_tables(table), hk.Chain(lambda a, b: tuple(table[a, b]))
    result = monoid.array(words).reshape(shapes[0]).act(states, chain)
    shape = np.broadcast_shapes(*shapes)
    assert result.shape == (*shape, strands)
    numbers = np.broadcast_to(np.arange(len(words)).reshape(shapes[0]), shape)
    for index in np.ndindex(shape):
        word, state = words[numbers[index]], np.broadcast_to(states, result.shape)[index]
        expected = monoid.trace(word, state.tolist(), slow)[-1]
        assert tuple(result[index]) == tuple(monoid(word).act(state, chain)) == expected
        assert monoid.act(word, state, chain) == expected


@pytest.mark.parametrize("size", [1, 2, 3, 4, 5, 100, 256, 257])
def test_each_kernel_acts_on_many_states_letter_by_letter(size, kernel):
    rng = np.random.default_rng(size)
    tables = lawful_tables(3, size, rng)
    for monoid in (*map(hk.Circular, (3, 8, 16, 17, 33)), hk.Linear(1), hk.Linear(64)):
        own = (
            tables
            if monoid.n == 3
            else lawful_tables(monoid.n, size, rng)
            if size < 9
            else tables[:1]
        )
        if size > 100 and monoid.n != 17:
            continue
        chain = hk.Chain.from_tables(own if len(own) > 1 else own[0])
        for rows, dtype in ((63, "u2"), (256, "i8"), (1000, np.min_scalar_type(size - 1))):
            word = rng.integers(1, monoid.n + 1, 6 * monoid.n)
            states = rng.integers(size, size=(rows, oracles.strands(monoid))).astype(dtype)
            result = monoid(word).act(states, chain)
            assert result.dtype == dtype
            assert np.array_equal(result, by_letters(own, word, states))


def test_the_threads_share_all_pairs_of_elements_and_states():
    rng = np.random.default_rng(0)
    tables, words = lawful_tables(4, 5, rng), rng.integers(1, 5, (7, 40))
    states, array = rng.integers(5, size=(30_011, 4)), C4.array(words)
    expected = [by_letters(tables, word, states) for word in words]
    assert np.array_equal(array[:, None].act(states, hk.Chain.from_tables(tables)), expected)
    places = np.array([oracles.state(4, word) for word in words]) - 1
    expected = [states[:, own % 4] + own - own % 4 for own in places]
    assert np.array_equal(array[:, None].act(states), expected)


@pytest.mark.parametrize("size", [3, 7, 60])
@pytest.mark.parametrize("exponent", [0, 1, 50, 70, 1000, 10**12, 10**40 + 1])
def test_a_huge_power_acts_through_the_cycle_of_its_states(size, exponent):
    """The oracle squares the map that x makes on the set of all states."""
    rng, monoid = np.random.default_rng(size), hk.Circular(3)
    units = [c for c in range(2, size) if math.gcd(c, size) == 1]
    a = np.indices((size, size))[0]
    tables = np.array([np.dstack([a, (c * a + 1) % size]) for c in rng.choice(units, 3)])
    chain, word, states = (
        hk.Chain.from_tables(tables),
        (1, 3, 2),
        np.indices((size,) * 3).reshape(3, -1).T,
    )
    step, power = by_letters(tables, word, states) @ [size**2, size, 1], np.arange(size**3)
    for bit in reversed(f"{exponent:b}"):
        power, step = step[power] if bit == "1" else power, step[step]
    some, x = rng.integers(size**3, size=80), monoid(word) ** exponent
    assert np.array_equal(x.act(states[some], chain), states[power[some]])
    for given_as in (x, f"(x1 x3 x2)^{exponent}"):
        fresh = hk.Chain.from_tables(tables)
        assert monoid.act(given_as, states[some[0]], fresh) == tuple(states[power[some[0]]])


def test_a_long_word_acts_alike_before_and_after_its_chain_is_checked():
    rng = np.random.default_rng(1)
    tables, word, state = lawful_tables(4, 40, rng), rng.integers(1, 5, 2000), (1, 39, 7, 20)
    chain, expected = hk.Chain.from_tables(tables), tuple(by_letters(tables, word, state))
    assert not chain._tables.reduces(C4, 0)
    for _ in range(300):
        assert (
            C4.act(iter(word[::-1] - 1), state, chain, right_to_left=True, letters="zero-based")
            == expected
        )
    assert chain._tables.reduces(C4, 0)


def test_a_chain_that_fails_the_axioms_acts_by_letters_and_not_by_elements():
    assert C4.act("x1 x2 x1", (2, 1, 0, 0), SORTING) == (0, 1, 2, 0)
    assert C4.act("x1 x2", (2, 1, 0, 0), SORTING) == (1, 0, 2, 0)
    for actors in (C4("x1"), C4[:3]):
        with pytest.raises(ValueError, match="no action") as refusal:
            actors.act((2, 1, 0, 0), SORTING)
        assert str(SORTING.check(C4)) in str(refusal.value)
    with pytest.raises(hk.LimitError, match="letters"):
        C4.act(C4("x1 x2 x3 x4") ** 10**12, (2, 1, 0, 0), SORTING)
    # The chain remembers a result for each class of monoids: L_1 needs only idempotence.
    assert hk.Linear(1)("x1").act((2, 1), SORTING).tolist() == [1, 2]


def test_no_integer_wraps():
    x, top = C4("x4"), 2**63 - 1
    assert x.act(np.array([0, 0, 0, 127], "i1")).tolist() == [131, 0, 0, 127]
    assert x.act(np.array([top, 0, 0, top - 4])).tolist() == [top, 0, 0, top - 4]
    for states in (np.array([[0, 0, 0, 0], [0, 0, 0, top]]), np.array([0, 0, 0, top + 1], "u8")):
        with pytest.raises(hk.LimitError, match="array of objects"):
            x.act(states)
        for exact in (states.tolist(), states.astype(object)):
            assert x.act(exact).flat[-4] == int(states.flat[-1]) + 4
    huge = C4("x1 x2 x3 x4") ** 10**30
    assert tuple(huge.act([1, 2, 3, 4])) == huge.state
    with pytest.raises(hk.LimitError):
        huge.act(np.arange(4))
    wide = hk.Chain.from_tables([[(a, 200)] * 201 for a in range(201)])
    assert x.act(np.zeros(4, "i1"), wide).tolist() == [200, 0, 0, 0]


@pytest.mark.parametrize("bad", [-1, 3, 256, 2**32, -(2**63)])
@pytest.mark.parametrize("rows", [2, 700])
def test_a_value_outside_the_chain_is_refused(bad, rows):
    chain = hk.Chain.from_tables(lawful_tables(4, 3, np.random.default_rng(0)))
    for dtype in (np.min_scalar_type(bad), np.int64):
        states = np.zeros((rows, 4), dtype)
        states[-1, 2] = bad
        with pytest.raises(ValueError, match=f"row {rows - 1}: .* 0 to 2, got {bad}"):
            C4("x1 x2").act(states, chain)


def test_the_faithful_chains_take_any_entries():
    x, y = hk.Linear(3)("x2 x1"), C4("x4 x1")
    assert x.act("abcd").tolist() == ["a", "a", "b", "d"]
    assert x.act([2**70, "b", 0.5, None]).tolist() == [2**70, 2**70, "b", None]
    assert x.act(np.array([0.5, 1, 2, 3])).tolist() == [0.5, 0.5, 1, 3]
    assert y.act([0, 0, 0, Fraction(1, 2)]).tolist() == [4.5, 4.5, 0, 0.5]
    named = chains.faithful_linear(), pickle.loads(pickle.dumps(chains.faithful_circular(4)))
    for z, chain in (*itertools.product([y], named), (x, named[0])):
        assert tuple(z.act([1, 2, 3, 4], chain)) == z.monoid.act(z, [1, 2, 3, 4], chain)


@pytest.mark.parametrize(
    ("ask", "error", "cause"),
    [
        (
            lambda: C4("x1").act([1, 2, 3, 4], chains.absorbing(max)),
            TypeError,
            r"M\.act.*from_tables",
        ),
        (lambda: hk.Linear(3)("x1").act(range(4), chains.faithful_circular(3)), TypeError, "M.act"),
        (lambda: C4("x1").act([1, 2, 3, 4], max), TypeError, "Chain"),
        (lambda: C4("x1").act([1, 2, 3]), ValueError, "4 entries"),
        (lambda: C4("x1").act([[1, 2, 3, 4], [1]]), ValueError, "4 entries"),
        (lambda: C4("x1").act({1, 2, 3, 4}), TypeError, "set"),
        (lambda: C4("x1").act(np.ones(4)), TypeError, "integers"),
        (lambda: C4("x1").act(np.ma.masked_equal([1, 2, 3, 4], 1)), TypeError, "masked"),
        (lambda: C4[:3].act(np.ones((2, 4), int)), ValueError, "all pairs"),
        (lambda: hk.Kiselman(3).to_array().act([1, 2, 3]), TypeError, "Linear or Circular"),
    ],
)
def test_refusals(ask, error, cause):
    with pytest.raises(error, match=cause):
        ask()
