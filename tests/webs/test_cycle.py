"""The identities of a cycle against evaluation, and ranks and representations."""

import functools
import itertools
import json
import math
import operator
from pathlib import Path

import numpy as np
import pytest

import hkmonoid as hk
import oracles

KNOWN = json.loads((Path(__file__).parents[1] / "fixtures" / "known-values.json").read_text())
IDENTITIES = KNOWN["identities_of_cycles"]["values"]


def value(side, values):
    return functools.reduce(operator.mul, (values[z] for z in side))


def long_elements(monoid, rows, seed):
    """Of all ranks: a long random word has rank 1, so they have a power in the middle."""
    rng = np.random.default_rng(seed)
    parts = [
        monoid.array(rng.integers(0, monoid.n + 1, (rows, letters)), pad=0) for letters in (3, 6, 3)
    ]
    return parts[0] * parts[1] ** int(rng.integers(1, 40)) * parts[2]


def verdict(monoid, u, v):
    """Whether u = v holds. A counterexample is checked, and a proof is held against samples."""
    if (values := monoid.identity_counterexample(u, v)) is not None:
        assert value(u, values) != value(v, values)
        return False
    samples = {z: long_elements(monoid, 2000, ord(z)) for z in set(u)}
    assert (value(u, samples) == value(v, samples)).all()
    return True


def spelled(side):
    factors = (factor.partition("^") for factor in side.split())
    return "".join(z * int(k or 1) for z, _, k in factors)


@pytest.mark.parametrize("kind", ["hold", "fail"])
@pytest.mark.parametrize("name", ["C3", "C4"])
def test_known_identities_in_every_numbering(kind, name, kernel):
    n, (u, v) = int(name[1]), map(spelled, IDENTITIES[kind][name])
    order = [2, 4, 1, 3] if n == 4 else [1, 3, 2]
    arrows = list(zip(order, np.roll(order, 1).tolist(), strict=True))
    for monoid in (hk.Circular(n), hk.Oriented(n, arrows), hk.Mixed(n, arrows, [])):
        assert verdict(monoid, u, v) == (kind == "hold")


def classes(n):
    """An element of each class, by the states: a full turn adds n to each entry."""
    found = {}
    for x in (x for sphere in oracles.ball(hk.Circular(n), n * n) for x in sphere):
        found.setdefault(tuple(entry - (x.state[0] - 1) // n * n for entry in x.state), x)
    return list(found.values())


def test_the_numbers_of_classes():
    counts = [len(classes(n)) for n in (3, 4, 5)]
    assert counts == KNOWN["classes_modulo_the_full_turn"]["values"]
    assert counts == [n * math.comb(2 * n - 1, n - 1) - n + 1 for n in (3, 4, 5)]


@pytest.mark.slow
@pytest.mark.parametrize(("n", "variables", "letters"), [(3, "xy", 9), (3, "xyz", 7)])
def test_all_short_identities_agree_with_evaluation_on_a_ball(n, variables, letters):
    monoid, rng = hk.Circular(n), np.random.default_rng(0)
    ball = monoid[: 60 if len(variables) == 2 else 34]
    values = dict(zip(variables, np.meshgrid(*[ball] * len(variables)), strict=True))
    by_value, by_letters = {}, {}
    for word in map("".join, itertools.product(variables, repeat=letters)):
        by_value.setdefault(value(word, values).states.tobytes(), []).append(word)
    for equal in by_value.values():
        assert all(verdict(monoid, equal[0], word) for word in equal[1:])
        by_letters.setdefault("".join(sorted(equal[0])), []).append(equal[0])
    assert any(len(equal) > 1 for equal in by_value.values())
    for different in by_letters.values():
        for u, v in zip(different, rng.permutation(different).tolist(), strict=True):
            assert u == v or not verdict(monoid, u, v)


@pytest.mark.slow
@pytest.mark.parametrize("n", [4, 5, 6])
def test_counterexamples_that_only_long_elements_give(n, kernel):
    """An element of rank r can have the period r, so the powers must differ by all of those."""
    period, shuffled = math.lcm(*range(1, n)), np.random.default_rng(n).permutation(n) + 1
    renumbered = hk.Oriented(n, zip(shuffled, np.roll(shuffled, -1), strict=True))
    for more in (period // d for d in range(1, n)):
        u, v = "x" * (n + more) + "y" + "x" * n, "x" * n + "y" + "x" * (n + more)
        assert verdict(hk.Circular(n), u, v) == (more == period) == verdict(renumbered, u, v)


def test_a_variable_that_occurs_more_often_on_one_side_fails():
    C = hk.Circular(3)
    assert not verdict(C, "x" * 10, "x" * 16) and not verdict(hk.Circular(40), "x" * 99, "x" * 98)


def test_long_sides_and_variables_that_do_not_occur():
    C = hk.Circular(3)
    assert C.identity_counterexample("x^400002 y x^2 z^0", "x^2 y x^400002 w^0") is None
    noise = "".join(np.random.default_rng(0).choice(list("xy"), 30_000))
    assert C.identity_counterexample(noise + "xxxxyxx" + noise, noise + "xxyxxxx" + noise) is None


def test_too_many_cases_are_counted_and_short_counterexamples_still_found():
    with pytest.raises(hk.LimitError, match=f"9 variables on a cycle of 3 have {28**9} cases"):
        hk.Circular(3).identity_counterexample("x^4 y x^2 abcdfgh", "x^2 y x^4 abcdfgh")
    assert not verdict(hk.Circular(3), "abcdfghxy", "abcdfghyx")
    assert not verdict(hk.Circular(1000), "xyx", "xxy")


def test_other_infinite_monoids_are_not_taken_for_a_cycle():
    sides = "x^26 y x^14", "x^14 y x^26"
    assert hk.Circular(3).identity_counterexample(*sides) is None
    with pytest.raises(hk.InfiniteError):
        hk.from_graph("1->2->3->1, 4->5->6->4").identity_counterexample(*sides)
    for graph in ("1->2->3->1, 4->1", "2->3->4->2, 1->2"):
        x, y = hk.from_graph(graph).identity_counterexample(*sides).values()
        assert x**26 * y * x**14 != x**14 * y * x**26


@pytest.mark.parametrize(
    "monoid", [hk.Linear(0), hk.Linear(5), hk.Circular(5), hk.Circular(200)], ids=repr
)
def test_a_rank_counts_the_entries_of_the_state_and_never_rises(monoid):
    a, b = (long_elements(monoid, 300, seed) for seed in (0, 1))
    strands = oracles.strands(monoid)
    expected = [len({entry % strands for entry in oracles.state(strands, x.word())}) for x in a]
    assert a.ranks.tolist() == [x.rank for x in a] == expected
    assert ((a * b).ranks <= np.minimum(a.ranks, b.ranks)).all() and a[None].ranks.shape == (1, 300)


def test_other_families_have_no_ranks():
    with pytest.raises(TypeError, match="Linear or Circular"):
        hk.Kiselman(3).to_array().ranks  # noqa: B018


def determinant(matrix):
    signed = (
        (
            (-1) ** k * a * determinant(np.delete(matrix[1:], k, 1))
            for k, a in enumerate(matrix[0])
            if a
        )
        if len(matrix)
        else [1]
    )
    return sum(signed)


@pytest.mark.parametrize(("n", "r"), [(n, r) for n in range(3, 7) for r in range(1, n)])
def test_the_exterior_powers_are_irreducible(n, r):
    prime, subsets = 101, list(itertools.combinations(range(n), r))
    matrices = (x.matrix([2] + [1] * (n - 1)) for x in hk.Circular(n).generators)
    generators = [
        np.array([[determinant(m[np.ix_(i, j)]) for j in subsets] for i in subsets])
        for m in matrices
    ]
    rows, waiting = {}, [np.eye(len(subsets), dtype=np.int64)]
    for matrix in waiting:
        vector = matrix.ravel() % prime
        while vector.any() and (lead := np.flatnonzero(vector)[0]) in rows:
            vector = (vector - vector[lead] * rows[lead]) % prime
        if vector.any():
            rows[lead] = vector * pow(int(vector[lead]), -1, prime) % prime
            waiting += [matrix @ generator % prime for generator in generators]
    assert len(rows) == len(subsets) ** 2
