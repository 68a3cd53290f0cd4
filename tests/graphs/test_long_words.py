"""Long words on graphs with both arrows and edges, with NumPy alone."""

import random
import subprocess
import sys
import threading

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings

import hkmonoid as hk
from hkmonoid import strategies as hks
from hkmonoid._cli import main

# The tables of divisors are exponential here, so only a class automaton decides a long word.
CYCLE = "1->2,2->3,3->1,3-4"
# Its zero has infinitely many divisors on both sides.
WITH_A_ZERO = "1->3,1->4,2->3,2->4,1-2,3-4"
# The class is quadratic inside the triangle of edges.
TRIANGLE = "1-2,2-3,1-3,4->1"


@pytest.fixture(autouse=True)
def numpy_alone(monkeypatch):
    monkeypatch.setitem(sys.modules, "libsemigroups_pybind11", None)


def random_word(n, letters, seed=0):
    return random.Random(seed).choices(range(1, n + 1), k=letters)


def scrambled(monoid, word, seed=0):
    """An equal word, by many random uses of the defining relations."""
    rng, word, moves = random.Random(seed), list(word), {}
    for left, right in monoid.relations():
        moves.setdefault(tuple(left), []).append(right)
        moves.setdefault(tuple(right), []).append(left)
    for _ in range(20 * len(word)):
        start, size = rng.randrange(len(word)), rng.choice((1, 2, 2, 2, 3, 3, 3, 3))
        part = tuple(word[start : start + size])
        if part in moves and (size > 1 or rng.random() < 0.2):
            word[start : start + len(part)] = rng.choice(moves[part])
    return word


def text(word):
    return " ".join(map(str, word))


@pytest.mark.parametrize(
    "graph", [CYCLE, "1-2,1-3,1->4,4->2", "1->2,3->1,1-4,1-5,2->3,2-4,2->5,5->3"]
)
def test_equal_words_have_one_normal_form(graph):
    monoid = hk.from_graph(graph)
    word = random_word(monoid.n, 2000)
    form = monoid.reduce(word)
    assert hk.from_graph(graph).reduce(scrambled(monoid, word)) == form == monoid.reduce(form)
    assert monoid.opposite()(word[::-1]).length == len(form)


@pytest.mark.parametrize("graph", [CYCLE, "1->2,2->3,1-3", "1-2,1-3,1->4,4->2"])
def test_a_normal_form_agrees_with_the_completion_of_libsemigroups(graph, monkeypatch):
    monoid = hk.from_graph(graph)
    word = random_word(monoid.n, 2000)
    form = monoid.reduce(word)
    monkeypatch.undo()
    import libsemigroups_pybind11 as library

    presentation = library.Presentation(list(range(monoid.n)))
    presentation.contains_empty_word(True)
    presentation.rules = [[a - 1 for a in side] for pair in monoid.relations() for side in pair]
    guard = library.ReportGuard(False)
    system = library.KnuthBendix(library.congruence_kind.twosided, presentation)
    assert tuple(a + 1 for a in system.reduce([a - 1 for a in word])) == form
    del guard


@settings(max_examples=25, suppress_health_check=list(HealthCheck))
@given(hks.equivalent_words(hk.from_graph(CYCLE)))
def test_equivalent_words_are_equal_inside_a_long_one(pair):
    before, after = random_word(4, 200, 1), random_word(4, 200, 2)
    u, v = (hk.from_graph(CYCLE).reduce([*before, *word, *after]) for word in pair)
    assert u == v


@pytest.mark.needs("libsemigroups_pybind11")
def test_class_automata_agree_with_completion():
    script = """
import random, sys, hkmonoid as hk
for graph in ("1->2,2->3,1-3", "1-2,3->1,1->4,4->3", "1-2,1-3,1->4,4->2", "1-2,3->1,1->4,3-4"):
    completed = hk.from_graph(graph)
    try:
        completed.complete(30_000)
    except hk.UndecidedError:
        continue
    library = sys.modules["libsemigroups_pybind11"]
    sys.modules["libsemigroups_pybind11"] = None
    word = random.Random(0).choices(range(1, completed.n + 1), k=3000)
    assert hk.from_graph(graph).reduce(word) == completed.reduce(word)
    sys.modules["libsemigroups_pybind11"] = library
    print(graph)
"""
    assert len(subprocess.check_output([sys.executable, "-c", script]).split()) >= 2


@pytest.mark.slow
def test_all_that_takes_a_word_has_the_reach():
    monoid = hk.from_graph(CYCLE)
    u, v = random_word(4, 1500, 1), random_word(4, 1500, 2)
    x, y, z = monoid(u), monoid(v), monoid(u + v)
    assert x * y == z and x**3 == monoid(u * 3) == monoid(f"({text(u)})^3")
    assert list(monoid.array(np.array([u, v]))) == [x, y]
    assert x.divides(z, "left") and y.divides(z, "right") and not z.divides(x, "left")
    assert x * z.left_quotient(x) == z == z.right_quotient(y) * y
    assert x.word()[0] in x.left_descents and x.word()[-1] in x.right_descents
    assert x.left_descents == monoid.opposite()(u[::-1]).right_descents
    assert x.count_words() == monoid.opposite()(u[::-1]).count_words() > 2**30
    assert next(x.reduced_words()) == x.word()


@pytest.mark.slow
def test_a_word_is_not_undecided_for_being_long():
    monoid, word = hk.from_graph(CYCLE), random_word(4, 40_000)
    monoid.budget = 20_000
    found = []
    # A small stack would not hold a recursion as deep as the word.
    threading.stack_size(1 << 18)
    try:
        thread = threading.Thread(target=lambda: found.append(monoid(word)))
        thread.start()
        thread.join()
    finally:
        threading.stack_size(0)
    assert found[0] == monoid(word[:20_000]) * monoid(word[20_000:])


def test_an_undecided_part_does_not_fail_the_word():
    monoid = hk.from_graph(TRIANGLE + ",4->2,4->3")
    monoid.budget = 300
    hard = random_word(3, 20_000)
    hard[::500] = [4] * 40
    with pytest.raises(hk.UndecidedError, match="class automaton stopped"):
        monoid(hard)
    assert monoid.equal(hard, [hard[0], *hard]) and not monoid.equal(hard, hard + [1, 2, 3, 4] * 9)
    assert monoid.equal(f"({text(hard)})^2", hard * 2)


def test_an_undecided_prefix_is_absorbed():
    monoid = hk.from_graph(WITH_A_ZERO)
    zero = monoid.zero
    assert monoid([1, 3, 2, 4] * 6000 + random_word(4, 3000)) == zero
    assert monoid(f"(x1 x3 x2 x4)^6000 {zero}") == zero


def test_files_of_pairs_have_the_fallbacks(tmp_path, capsys):
    u, v = "1 2 3 4 1 2 4 3", "4 3 1 2 1 4 3 2"
    (tmp_path / "pairs").write_text(f"{u} = {v}\n{u} = {u} 3\n" * 3)
    np.save(tmp_path / "pairs.npy", [[list(map(int, word.split())) for word in (u, v)]])
    arguments = ["equal", CYCLE, "--budget", "0"]
    assert main(["reduce", CYCLE, "--budget", "0", u]) > 1
    assert main([*arguments, "--file", str(tmp_path / "pairs")]) == 1
    assert main([*arguments, "--file", str(tmp_path / "pairs.npy")]) == 1
    assert capsys.readouterr().out.split() == ["different", "equal"] * 3 + ["different"]


@pytest.mark.slow
def test_a_ball_with_a_few_hard_elements():
    arrows = [(4, 2), (5, 2), (2, 3), (1, 2), (4, 5), (4, 3), (1, 5), (1, 3)]
    assert hk.Mixed(5, arrows, [(4, 1), (5, 3)]).count(7) == 1954
