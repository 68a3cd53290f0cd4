"""With both arrows and edges: what is undecided, and what needs libsemigroups."""

import contextlib
import os
import pickle
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import hkmonoid as hk

HARD = "1->2,2->3,3->1,3->4,4-5"
WITH_A_ZERO = "1->2,1->3,1-4,2-3,4->2,4->3"


def with_budget(graph, budget):
    monoid = hk.from_graph(graph)
    monoid.budget = budget
    return monoid


@pytest.fixture
def numpy_alone(monkeypatch):
    monkeypatch.setitem(sys.modules, "libsemigroups_pybind11", None)


def test_a_question_is_undecided_and_the_monoid_goes_on(numpy_alone):
    monoid, word = with_budget(HARD, 20), [int(a) for a in "5434521345143253"]
    with pytest.raises(hk.UndecidedError, match=r"table of divisors stopped.*M\.budget = 10000"):
        monoid(word)
    assert not monoid.is_finite and monoid("x1 x2 x1").word() == (1, 2)
    assert not monoid.equal("x1 x2 x3 x4 x5", "x1 x2 x3 x5 x4")
    monoid.budget = 10_000
    assert monoid(word).length == 8


def test_no_guess_is_made():
    graph = "1->3,1-4,2-3,4->2,4->3"
    exact, monoid, outcomes = hk.from_graph(graph), with_budget(graph, 0), set()
    rng = random.Random(0)
    for _ in range(300):
        u = rng.choices((1, 2, 3, 4), k=12)
        v = rng.choice([exact.reduce(u), exact.reduce([*u, rng.randint(1, 4)])])
        try:
            outcomes.add(answer := monoid.equal(u, v))
            assert answer == exact.equal(u, v)
        except hk.UndecidedError as error:
            outcomes.add("ways to orient" in str(error) and "undecided")
    assert outcomes == {True, False, "undecided"}
    with pytest.raises(hk.UndecidedError):
        _ = monoid.is_finite
    monoid.complete(10**6)
    assert monoid.size == 254


def test_only_the_whole_of_an_infinite_monoid_needs_the_extra(numpy_alone):
    monoid = hk.from_graph("1->2,2->3,1-3")
    assert monoid("x1 x3 x1 x2 x1").length == 4 and hk.from_graph("1->4,4-6,2-5,3->7").size == 510
    hint = "no wheel for Windows" if sys.platform == "win32" else r"hkmonoid\[libsemigroups\]"
    for ask in (monoid.complete, monoid.growth_series, monoid.automaton):
        with pytest.raises(ImportError, match=hint):
            ask()


def test_an_infinite_monoid_with_a_zero(numpy_alone):
    monoid = hk.from_graph(WITH_A_ZERO)
    zero = monoid.zero
    assert not monoid.is_finite and all(a * zero == zero == zero * a for a in monoid.generators)
    assert monoid("1 2 4 3").idempotent_power() is None


def test_more_letters_than_completion_takes():
    pytest.importorskip("libsemigroups_pybind11")
    monoid = hk.Mixed(129, [(a, a + 1) for a in range(2, 129)], [(1, 2)])
    assert monoid([1, 2]).word() == (1, 2)
    with pytest.raises(hk.UndecidedError, match="at most 128 letters"):
        monoid.complete(1000)


def test_a_pickle_keeps_the_budget_and_a_process_keeps_its_work():
    stored = pickle.dumps(with_budget(HARD, 12345))
    assert pickle.loads(stored).budget == 12345 and pickle.loads(stored) is pickle.loads(stored)
    assert pickle.loads(pickle.dumps(hk.from_graph(HARD))).budget == 10**6


def test_threads_get_the_answers_of_a_new_monoid():
    rng = random.Random(0)
    for graph in (HARD, "1->3,1-4,2-3,4->2,4->3"):
        shared = hk.from_graph(graph)
        words = [rng.choices(range(1, shared.n + 1), k=25) for _ in range(200)]
        with ThreadPoolExecutor(4) as pool:
            found = list(pool.map(shared.reduce, words))
        assert found == [hk.from_graph(graph).reduce(word) for word in words]


@pytest.mark.needs("libsemigroups_pybind11")
def test_a_completion_is_quiet_and_a_new_guard_turns_reports_on():
    script = """
import hkmonoid as hk, libsemigroups_pybind11 as library
monoid = hk.from_graph("1->2,2->3,1-3")
monoid.complete()
print("theirs", flush=True)
guard = library.ReportGuard(True)
library.KnuthBendix(library.congruence_kind.twosided, hk.interop.to_libsemigroups(monoid)).run()
"""
    ours, theirs = subprocess.check_output([sys.executable, "-c", script]).split(b"theirs")
    assert not ours and theirs.strip()


@pytest.mark.slow
@pytest.mark.needs("libsemigroups_pybind11")
@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a terminal")
@pytest.mark.parametrize(
    ("work", "shown"),
    [
        (f"hk.from_graph({HARD!r}).complete(10**12)", b"steps of completion"),
        ("hk.from_graph('1->2,2-3,3-4,4-5,5-6,6-7,7-8,8-9,9-10,10-11').complete(10**8)", b"states"),
    ],
)
def test_long_work_shows_progress_and_hears_a_signal(work, shown):
    script = f"""
import signal, hkmonoid as hk, libsemigroups_pybind11
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.alarm(4)
try:
    {work}
except KeyboardInterrupt:
    print("stopped")
"""
    ours, theirs = os.openpty()
    done = subprocess.run(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=theirs, timeout=100
    )
    os.set_blocking(ours, False)
    assert done.stdout == b"stopped\n" and shown in os.read(ours, 4000)
    os.close(ours)
    os.close(theirs)


@pytest.mark.needs("libsemigroups_pybind11")
@pytest.mark.parametrize("first", [0, 100, 1000, 4500])
def test_a_failure_does_not_spoil_a_later_question(first):
    fresh, tried = (hk.Mixed(4, [(3, 2), (2, 1), (4, 1)], [(4, 2), (3, 1)]) for _ in range(2))
    tried.budget = first
    with contextlib.suppress(hk.UndecidedError):
        tried.growth_series()
    fresh.budget = tried.budget = 5000
    assert tried.growth_series() == fresh.growth_series()
