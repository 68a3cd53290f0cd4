"""Large graphs with arrows and edges, which only gluing along bridges can decide."""

import itertools
import logging
import random
import re

import pytest

import hkmonoid as hk

LOGGER = "hkmonoid.scheduler"


def tree(n, seed, reach, piece=3):
    """A tree, numbered at random, in which each vertex joins one of the last `reach` before it."""
    rng, arrows, edges = random.Random(seed), [], []
    names, pieces = rng.sample(range(1, n + 1), n), [[0]]
    for b in range(1, n):
        a = rng.randrange(max(0, b - reach), b)
        is_edge = rng.random() < 0.5 and len(pieces[a]) < piece
        (edges if is_edge else arrows).append(tuple(rng.sample([names[a], names[b]], 2)))
        pieces.append(pieces[a] if is_edge else [])
        pieces[b].append(b)
    return hk.Mixed(n, arrows, edges)


def kiselman_with_a_tail():
    return hk.Mixed(23, [*itertools.combinations(range(1, 21), 2), (20, 21)], [(21, 22), (22, 23)])


def hub():
    arrows = [(1, a) if a % 2 else (a, 1) for a in range(2, 1002)]
    return hk.Mixed(1002, arrows, [(1001, 1002)])


def cycles_on_a_path():
    """An infinite monoid, in which the local words and the markers grow with the word."""
    cycles = ", ".join(f"{a}->{a + 1}->{a + 2}->{a}" for a in range(1, 22, 5))
    joins = ", ".join(f"{a}->{a + 1}-{a + 2}->{a + 3}" for a in range(3, 22, 5))
    return hk.from_graph(f"{cycles}, {joins}")


LARGE = {
    "path": lambda: tree(200, 0, reach=1, piece=4),
    "tree": lambda: tree(200, 1, reach=4),
    "K_20 with a tail": kiselman_with_a_tail,
    "hub": hub,
    "cycles": cycles_on_a_path,
}
large = pytest.mark.parametrize("make", LARGE.values(), ids=LARGE)


def random_word(monoid, letters, seed=0):
    """A vertex with many links is as much more frequent."""
    ends = [a for link in (*monoid.arrows, *monoid.edges) for a in link]
    return random.Random(seed).choices(ends, k=letters)


def rewritten(monoid, word, tries):
    """The word after that many tries of a defining relation at a random place."""
    rng, word = random.Random(1), list(word)
    classes = [[(a, b), (a, b, a), (b, a, b)] for a, b in monoid.arrows]
    classes += [[(a, b, a), (b, a, b)] for a, b in monoid.edges]
    classes += [[(a,), (a, a)] for a in range(1, monoid.n + 1)]
    sides = {side: others for others in classes for side in others}
    linked = {frozenset(link) for link in (*monoid.arrows, *monoid.edges)}
    for _ in range(tries):
        i, size = rng.randrange(len(word)), rng.choice([1, 2, 2, 2, 2, 2, 2, 3, 3, 3])
        factor = tuple(word[i : i + size])
        if factor in sides:
            word[i : i + size] = rng.choice(sides[factor])
        elif len(factor) == 2 and frozenset(factor) not in linked:
            word[i : i + 2] = factor[::-1]
    return word


@large
def test_relations_keep_the_normal_form_and_the_quotients_agree_with_it(make):
    monoid = make()
    word = random_word(monoid, 5 * monoid.n)
    normal, other = monoid.reduce(word), rewritten(monoid, word, 200_000)
    assert make().reduce(other) == normal and sorted(other) != sorted(word)
    assert make().equal(other, word) and not make().equal(word, word[::-1])
    for quotient in (
        hk.Hecke(monoid.n, monoid.edges),
        hk.Oriented(monoid.n, [*monoid.arrows, *monoid.edges]),
        hk.Oriented(monoid.n, [*monoid.arrows, *((b, a) for a, b in monoid.edges)]),
    ):
        assert quotient(normal) == quotient(word)
        assert quotient(word).length <= len(normal)


@large
def test_products_powers_and_arrays_are_the_values_of_their_words(make):
    monoid = make()
    u, v = (random_word(monoid, 2 * monoid.n, seed) for seed in (1, 2))
    assert monoid(u) * monoid(v) == monoid(u + v)
    assert monoid(u) ** 5 == monoid(u * 5)
    assert list(monoid.array([u, v]) * monoid(v)) == [monoid(u + v), monoid(v + v)]


@pytest.mark.parametrize("seed", range(3))
def test_descents_and_quotients_agree_with_products(seed):
    monoid = tree(40, seed, reach=2)
    y = monoid(random_word(monoid, 150))
    word = y.word()
    assert word[0] == min(y.left_descents) and word[-1] in y.right_descents
    for a in y.left_descents:
        rest = y.left_quotient(monoid([a]))
        assert (monoid([a]) * rest, rest.length) == (y, y.length - 1)
    for a in y.right_descents:
        rest = y.right_quotient(monoid([a]))
        assert (rest * monoid([a]), rest.length) == (y, y.length - 1)
    assert y.left_quotient(monoid(word[:20])) == monoid(word[20:])
    assert not y.divides(monoid(word[:20] + tuple(range(1, 41))))


@large
def test_a_walker_has_the_values_of_its_words_through_undos_and_resets(make):
    monoid, rng = make(), random.Random(3)
    start = random_word(monoid, monoid.n, seed=4)
    walker, word = monoid.walker(monoid(start), history=True), []
    for step, a in enumerate(random_word(monoid, 400)):
        if step == 250:
            walker.reset()
            word.clear()
        if word and rng.random() < 0.3:
            assert walker.undo() == word.pop()
        else:
            word.append(a)
            is_change = walker.push(a)
            if step % 10 == 0:
                x = monoid(start + word)
                assert (is_change, walker.element) == (x != monoid(start + word[:-1]), x)
                assert walker.length == x.length


def test_a_step_of_a_walker_costs_no_more_in_a_larger_graph(caplog):
    def steps(n):
        monoid = hk.Mixed(
            n, [(a, a + 1) for a in range(2, n, 2)], [(a, a + 1) for a in range(1, n, 2)]
        )
        walker = monoid.walker(monoid(random_word(monoid, n)))
        walker.push(1)
        caplog.clear()
        with caplog.at_level(logging.DEBUG, LOGGER):
            walker.scan(random.Random(0).choices(range(1, 21), k=200))
        first, *_, last = (int(re.search(r"after (\d+)", line)[1]) for line in caplog.messages)
        return last - first

    assert steps(4000) < 3 * steps(40)


@pytest.mark.parametrize(
    ("make", "letters"),
    [
        *[
            (lambda seed=seed: tree(20, seed, reach=1 + seed % 3, piece=4), 120)
            for seed in range(6)
        ],
        (kiselman_with_a_tail, 100),
        (cycles_on_a_path, 100),
    ],
)
def test_the_checker_accepts_the_derivations(make, letters):
    monoid = make()
    u = random_word(monoid, letters)
    v = monoid.reduce(u)
    proof = monoid.explain(u, v)
    assert hk.checker.verify(monoid.n, monoid.arrows, u, v, proof.words, edges=monoid.edges)


def test_a_word_whose_piece_never_closes_goes_to_the_other_methods(caplog):
    """With the longer tail, gluing is the first choice."""
    graph, u, v = "1->3, 1->4, 2->3, 2->4, 1-2, 3-4, 3->5", [2, 1, 2, 4, 3, 4], [1, 2, 1, 3, 4, 3]
    with caplog.at_level(logging.DEBUG, LOGGER):
        assert hk.from_graph(graph).reduce([*u, 5]) == (*v, 5)
        assert hk.from_graph(graph + "->6->7->8").equal([*u, 5, 6, 7, 8], [*v, 5, 6, 7, 8])
    assert any("gluing along bridges: Paused" in line for line in caplog.messages)
    assert not any("gluing along bridges: Closed" in line for line in caplog.messages)


def test_a_piece_that_is_too_large_is_named_by_the_users_numbers():
    """The word lacks the letter 3, so the work is done in a subgraph with other numbers."""
    links = [(a, a + 1) for a in range(1, 30)]
    monoid = hk.Mixed(30, links[:9] + links[21:], links[9:21])
    monoid.budget = 2000
    vertices = ", ".join(map(str, range(10, 23)))
    with pytest.raises(hk.UndecidedError, match=f"in the piece with the vertices {vertices}, at"):
        monoid([a for a in random_word(monoid, 3000) if a != 3])
    assert monoid([10, 11, 10, 11]).length == 3


@pytest.mark.parametrize("is_infinite", [False, True])
def test_no_other_method_runs_on_twenty_vertices(caplog, is_infinite):
    path = ", ".join(f"{a}{'->' if a % 3 == 0 else '-'}{a + 1}" for a in range(1, 18))
    monoid = hk.from_graph(path + ", 18->19->20" + ", 20->21->19" * is_infinite)
    with caplog.at_level(logging.DEBUG, LOGGER):
        for seed in range(50):
            monoid([*range(1, monoid.n + 1), *random_word(monoid, 200, seed)])
    assert not any(re.search("study|completion|enumeration", line) for line in caplog.messages)
    assert sum("gluing along bridges: Closed" in line for line in caplog.messages) == 50
