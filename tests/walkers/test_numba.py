"""Walkers in compiled loops, against the same loops in Python."""

import concurrent.futures
import runpy
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest

import hkmonoid as hk
from processes import run_in_numba

GRAPHS = [
    "1->2->3->1, 3->4",
    "1->2, 1->3, 2->3",
    "1-2-3",
    "1-2-3-1, 3-4",
    "1->2, 2-3",
    "1->2->3, 3-1",
]


@numba.njit(nogil=True)
def every_call(walker, calls, has_index):
    answers, depth = [0], 0
    for call in calls:
        if call > 0:
            answers += [int(walker.absorbs(call)), int(walker.push(call))]
            depth += 1
        elif call == 0 and depth > 0:
            answers.append(walker.undo())
            depth -= 1
        elif walker.is_zero or depth > 30:
            walker.reset()
            depth = 0
        answers += [walker.length, int(walker.is_zero), walker.index if has_index else 0]
    return answers


@numba.njit(nogil=True)
def push_all(walker, word):
    changes = 0
    for a in word:
        changes += walker.push(a)
    return changes


@pytest.mark.parametrize(
    "monoid", [hk.Linear(4), hk.Circular(4), *map(hk.from_graph, GRAPHS)], ids=repr
)
def test_numba_and_python_give_the_same_answers(monoid):
    calls = np.random.default_rng(0).integers(-1, monoid.n + 1, 3000)
    compiled, plain = (monoid.walker([2], history=True) for _ in range(2))
    has_index = monoid.is_finite or not monoid.edges
    assert every_call(compiled, calls, has_index) == every_call.py_func(plain, calls, has_index)
    assert compiled.element == plain.element


@pytest.mark.parametrize(
    "word", [np.array([1, 0], "u1"), np.array([1, -3], "i1"), np.array([1, 2**64 - 1], "u8")]
)
def test_a_bad_letter_is_the_same_error(word):
    walker = hk.Linear(3).walker()
    with pytest.raises(hk.WordError, match=f"letter {word[1]} is not a generator of Linear"):
        push_all(walker, word)
    assert walker.element.word() == (1,)


def test_other_errors_keep_their_classes(monkeypatch):
    monkeypatch.setitem(sys.modules, "libsemigroups_pybind11", None)
    undo = numba.njit(lambda w: w.undo())
    with pytest.raises(ValueError, match="no history"):
        undo(hk.Linear(3).walker())
    with pytest.raises(IndexError, match="no push to undo"):
        undo(hk.Linear(3).walker(history=True))
    for get in (lambda w: w.length, lambda w: w.index):
        with pytest.raises(hk.LimitError, match="64 bits"):
            numba.njit(get)(hk.Circular(3).walker("(x1 x2 x3)^10000000000000000000"))
    monoid = hk.from_graph("1-2-3-1, 3->4")
    monoid.budget = 3
    with pytest.raises(hk.UndecidedError):
        push_all(monoid.walker(), np.random.default_rng(0).integers(1, 5, 200))


def test_compiled_code_can_catch_an_error():
    @numba.njit
    def tolerant(walker, word):
        errors = 0
        for a in word:
            try:
                walker.push(a)
                walker.push(1)
            except Exception:
                errors += 1
        return errors

    walker = hk.Linear(3).walker()
    assert tolerant(walker, np.array([9, 2, 0])) == 2 and walker.element.word() == (2, 1)


@pytest.mark.parametrize(
    "call", [lambda w: w.push(1.0), lambda w: w.push(True), lambda w: w.push()]
)
def test_a_letter_must_be_typed_as_an_integer(call):
    with pytest.raises(numba.TypingError, match="one letter, which is an integer"):
        numba.njit(call)(hk.Linear(3).walker())


def test_a_global_walker_is_refused():
    walker = hk.Linear(3).walker()
    with pytest.raises(numba.TypingError, match="as an argument"):
        numba.njit(lambda: walker.push(1))()


def test_compiled_containers_keep_a_walker_alive_and_give_it_back():
    walker = hk.Linear(3).walker()
    references = sys.getrefcount(walker)
    assert numba.njit(lambda w: w)(walker) is walker and push_all(walker, np.array([2])) == 1
    assert sys.getrefcount(walker) == references
    walkers = numba.typed.List([hk.Linear(3).walker([a]) for a in (1, 2, 3)])
    others = [hk.Circular(5).walker() for _ in range(100)]
    assert numba.njit(lambda ws: [w.push(2) for w in ws])(walkers) == [True, False, True]
    assert walkers[2].element.word() == (3, 2) and not any(w.length for w in others)


@pytest.mark.parametrize("monoid", [hk.Circular(8), hk.from_graph(GRAPHS[0])], ids=repr)
def test_threads_that_share_a_walker_take_turns(monoid):
    words = np.random.default_rng(0).integers(1, monoid.n + 1, (4, 20_000))
    push_all(monoid.walker(), words[0])
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        for _ in range(8):
            walker = monoid.walker(history=True)
            pushers = [push_all, push_all, push_all, push_all.py_func]
            list(pool.map(lambda push, word, w=walker: push(w, word), pushers, words))
            x, pushed = walker.element, [walker.undo() for _ in range(words.size)][::-1]
            assert x == monoid(pushed) and sorted(pushed) == sorted(words.flat)


@pytest.mark.slow
def test_a_prange_loses_no_letter_and_hides_no_error(tmp_path):
    script = """
import numba, numpy as np, hkmonoid as hk
@numba.njit(parallel=True)
def push_all(walker, word):
    for i in numba.prange(len(word)):
        walker.push(word[i])
word, C = np.random.default_rng(0).integers(1, 9, 10**6), hk.Circular(8)
walker = C.walker(history=True)
push_all(walker, word)
x, pushed = walker.element, [walker.undo() for _ in word][::-1]
print(x == C(pushed), sorted(pushed) == sorted(word))
try:
    push_all(walker, np.array([1, 2, 3, 77]))
except SystemError as error:
    import sys; print(error.__cause__, file=sys.stderr)
"""
    done = run_in_numba(script, tmp_path)
    assert done.stdout == "True True\n" and "letter 77 is not a generator" in done.stderr


@pytest.mark.slow
def test_cached_code_serves_a_new_process(tmp_path):
    script = """
import hkmonoid as hk, numba
@numba.njit(cache=True)
def push(walker, letter):
    return walker.push(letter), walker.length
print(push(hk.Kiselman(3).walker([2]), 1), len(push.stats.cache_hits))
try:
    push(hk.Linear(3).walker(), 4)
except hk.WordError:
    print("refused")
"""
    assert run_in_numba(script, tmp_path).stdout == "(True, 2) 0\nrefused\n"
    again = subprocess.check_output([sys.executable, "script.py"], cwd=tmp_path, text=True)
    assert again == "(True, 2) 1\nrefused\n"


def test_the_example_finds_the_mean_time_to_the_zero():
    example = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "hitting_times.py"))
    mean = example["mean_time"](hk.Kiselman(7).walker(), 7, np.random.default_rng(0))
    assert mean == pytest.approx(49, rel=0.02)
