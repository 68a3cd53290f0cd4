"""Ctrl-C, threads, fork and imports."""

import concurrent.futures
import itertools
import os
import signal
import subprocess
import sys
import threading
import time
import tracemalloc

import numpy as np
import pytest

import hkmonoid as hk

unix = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs Unix")
FOREVER = np.broadcast_to(np.uint8(1), 10**14)
C9, TAIL = hk.Circular(9), hk.Oriented(4, [(1, 2), (2, 3), (3, 1), (3, 4)])
RANDOM = np.random.default_rng(0).integers(1, 6, 10**4)
CENTRE_AND_LEAF = np.column_stack(
    [np.ones(10**6, "u4"), np.arange(10**6, dtype="u4") % 10**5 + 2]
).ravel()


def star(family):
    """The letter 1 costs 10^5 steps, though the mean degree is 2."""
    return family(10**5 + 1, [(leaf, 1) for leaf in range(2, 10**5 + 2)])


LONG_WORK = {
    "class automaton": lambda: hk.from_graph("1-2,2-3,1-3,4->1")(RANDOM[RANDOM < 5]),
    "array": lambda: C9(FOREVER),
    "iterator": lambda: C9(itertools.repeat(1)),
    "product": lambda: C9.product(itertools.repeat([1])),
    "power": lambda: hk.Circular(10**7)(np.arange(1, 10**7 + 1)[::-1].copy()) ** 10**50,
    "text": lambda: hk.Circular(10**6)("(x1 x2)^9999999 " * 10**4),
    "counts": lambda: hk.Linear(180).growth_series(),
    "ranking": lambda: hk.Linear(10**6)[10**500_000],
    "slice": lambda: C9[10**9 : 10**9 + 10**7],
    "array power": lambda: C9[:2000][np.zeros(10**7, int)] ** 10**9,
    "oriented": lambda: TAIL(FOREVER),
    "oriented power": lambda: TAIL([1, 2, 3]) ** (3 * 10**7),
    "automaton": lambda: hk.Kiselman(17)[1],
    "recurrence": lambda: hk.Kiselman(24).size,
    "tree": lambda: hk.Oriented(600, [(1, 3), *((i, i + 1) for i in range(2, 600))]).size,
    "take": lambda: hk.Kiselman(8).take(range(0, 10**10, 1000)),
    "oriented cayley graph": lambda: hk.Kiselman(7).cayley_graph("left"),
    "enumeration": lambda: hk.from_graph("6->1,6->5,1-5,2-6,3-6,4-6").size,
    "divisors": lambda: hk.from_graph("1->3,4->2,1-4,3-4,2-5,3-5,1->5")(RANDOM),
    "strands": lambda: hk.Hecke.of_type("A~9")(FOREVER),
    "affine power": lambda: hk.Hecke.of_type("A~200000")(np.arange(1, 200_002)) ** 10**12,
    "covers": lambda: hk.Linear(13).covers("both"),
    "cartan matrix": lambda: hk.Kiselman(7).cartan_matrix(),
    "table": lambda: hk.Kiselman(7).array(np.broadcast_to(np.uint8(1), (3 * 10**6, 256))),
    "submonoid": lambda: (K := hk.Kiselman(9)).submonoid(K.generators),
    "left divisors": lambda: hk.Kiselman(9).zero.divisors(),
    "multiples": lambda: hk.Hecke.of_type("E8")("x1").multiples("both"),
    "count of words": lambda: hk.Hecke.of_type("E8").zero.count_words(),
    "count of homomorphisms": lambda: hk.Kiselman(12).count_homomorphisms(hk.Kiselman(12)),
    "radical": lambda: hk.Kiselman(7).algebra().radical_layers(),
    "orthogonal idempotents": lambda: hk.Hecke.of_type("A8").algebra().idempotents(),
    "sum of a power": lambda: sum(C9.algebra().generators) ** 10**4,
    "identity of a cycle": lambda: C9.identity_counterexample("x^848 y x^8", "x^8 y x^848"),
    "quiver": lambda: hk.Linear(12).quiver(),
    "endomorphisms": lambda: sum(1 for _ in hk.Kiselman(9).endomorphisms()),
    "automorphisms": lambda: list(hk.Circular(10**4).automorphisms()),
    "rules": lambda: sum(1 for _ in TAIL.rewriting_rules()),
    "scan of dear letters": lambda: (
        hk.Kiselman(1000).walker().scan(np.tile(np.arange(1000, 0, -1), 10**4))
    ),
    "scan of a star": lambda: star(hk.Hecke).walker().scan(CENTRE_AND_LEAF),
    "scan of a star of arrows": lambda: star(hk.Oriented).walker().scan(CENTRE_AND_LEAF),
    "word of a star": lambda: star(hk.Hecke)(CENTRE_AND_LEAF),
    "gluing": lambda: hk.from_graph("-".join(map(str, range(1, 14))) + "->14")(
        np.random.default_rng(0).integers(1, 15, 1000)
    ),
    "cayley graph": lambda: hk.Linear(14).cayley_graph(radius=12),
}
# In seconds: half a second on each of two threads, and as much again for a slow processor.
MOST_WORK_AFTER_A_SIGNAL = 2


@pytest.fixture
def two_threads():
    before = hk.get_num_threads()
    hk.set_num_threads(2)
    yield
    hk.set_num_threads(before)


@pytest.mark.slow
@unix
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("name", LONG_WORK)
def test_a_signal_stops_long_work(name, two_threads, request):
    """The signal comes after a fixed amount of work, and the work that follows is counted. Both are
    in the processor's time, which a busy machine does not stretch."""

    def handler(*_):
        raise KeyboardInterrupt

    previous, start = signal.signal(signal.SIGPROF, handler), time.process_time()
    try:
        with pytest.raises(KeyboardInterrupt):
            # The signal repeats, as Python drops an exception in a callback of the collector.
            signal.setitimer(signal.ITIMER_PROF, 0.2, 0.5)
            LONG_WORK[name]()
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)
    if not request.config.getoption("--emulated"):
        assert time.process_time() - start < 0.2 + MOST_WORK_AFTER_A_SIGNAL
    assert C9.index(C9[12345]) == 12345 and TAIL.count(2) == 10


@unix
def test_a_signal_cannot_land_where_numpy_is_first_used():
    script = """
import builtins, hkmonoid as hk
def refuse(*arguments):
    raise KeyboardInterrupt
builtins.__import__ = refuse
print(hk._native.cartan_matrix(hk.Linear(2)).size, hk.Linear(2)([1]).length)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True)
    assert done.stdout.split() == [b"16", b"1"], done.stderr


@unix
def test_a_signal_takes_back_a_scan_and_its_handler_cannot_use_the_walker():
    walker = hk.from_graph("1-2,2-3,1-3,4->1").walker([4, 1])
    previous = signal.signal(signal.SIGALRM, lambda *_: walker.push(2))
    try:
        with pytest.raises(ValueError, match="in the middle of a call"):
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            walker.scan(np.tile(RANDOM[RANDOM < 5], 100))
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    assert walker.push(3) and walker.element.word() == (4, 1, 3)


def test_long_work_lets_other_threads_run():
    word, others, seen = np.ones(10**7, np.uint8), [], []

    def work():
        seen.append(any(C9(word) and others for _ in range(10_000)))

    interval, worker = sys.getswitchinterval(), threading.Thread(target=work)
    sys.setswitchinterval(1000)  # so that only a release of the GIL lets this thread back in
    try:
        worker.start()
        others.append("ran")
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert seen == [True]


@pytest.mark.parametrize("build", [lambda: hk.Circular(9), lambda: hk.Kiselman(8)])
def test_threads_share_a_monoid(build):
    word = np.random.default_rng(0).integers(1, 9, 3 * 10**6, np.uint8)

    def work(monoid, i):
        return monoid[i**3], monoid.count(i % 12), monoid(word[i:])

    shared = build()
    with concurrent.futures.ThreadPoolExecutor(8) as pool:
        results = list(pool.map(work, [shared] * 24, range(24)))
    assert results == [work(build(), i) for i in range(24)]


def test_the_thread_count_changes_no_answer():
    word, threads = np.random.default_rng(0).integers(1, 10, 10**7, np.uint8), hk.get_num_threads()
    try:
        answers = set()
        for count in (1, 2, 7):
            hk.set_num_threads(count)
            assert hk.get_num_threads() == count
            answers.add(C9(word))
    finally:
        hk.set_num_threads(threads)
    assert len(answers) == 1
    with pytest.raises(ValueError, match="at least 1"):
        hk.set_num_threads(0)


def run(script):
    return subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=120
    ).stdout


@unix
@pytest.mark.native("qemu aborts when a forked child starts a thread")
def test_a_forked_child_does_not_wait_for_its_parents_threads():
    script = """
import os, signal, numpy, hkmonoid as hk
hk.set_num_threads(3)
word = numpy.tile(numpy.arange(1, 5, dtype="u1"), 5 * 10**6)
x = hk.Circular(4)(word)
if os.fork() == 0:
    signal.alarm(60)
    os._exit(7 if hk.Circular(4)(word) == x else 1)
print(os.waitstatus_to_exitcode(os.wait()[1]), hk.Circular(4)(word) == x)
"""
    assert run(script) == "7 True\n"


def test_importing_loads_no_optional_library():
    loaded = set(run("import sys, hkmonoid; print(*sys.modules)").split())
    optional = {"matplotlib", "hypothesis", "networkx", "dask", "libsemigroups_pybind11", "sage"}
    assert "hkmonoid" in loaded and not loaded & {*optional, "numba"}


def test_the_outer_parts_are_imported_on_first_use():
    script = "import sys, hkmonoid as hk; str(hk.Circular(4)('x1 x2')); print(*sys.modules)"
    outer = "reading.text", "_pictures.scene", "_webs.diagram", "_algebra", "interop", "_core.proof"
    assert not [name for name in run(script).split() if name.endswith(outer) and "hkmonoid" in name]
    listed = run("import hkmonoid; print(*dir(hkmonoid))").split()
    assert [name for name in listed if not name.startswith("_")] == sorted(hk.__all__)
    starred = "from hkmonoid import *; print(Diagram.__name__, chains.__name__)"
    assert run(starred) == "Diagram hkmonoid.chains\n"
    assert not hasattr(hk, "Diagrams")


@unix
def test_each_outer_part_can_be_the_first_that_is_used():
    """Each name is asked for in a process of its own, so that no other has prepared for it."""
    script = """
import os, hkmonoid as hk
M = hk.Linear(2)
for use in [*(f"hk.{name}" for name in hk.__all__), "M.algebra()", "M.opposite()", "M('x1').svg()"]:
    if os.fork() == 0:
        eval(use)
        os._exit(0)
    assert os.wait()[1] == 0, use
print("done")
"""
    assert run(script) == "done\n"


def test_streams_need_no_memory():
    tracemalloc.start()
    x = C9.product(list(range(1, 10)) for _ in range(50_000))
    count = sum(1 for _ in hk.Linear(10))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (x.length, count) == (450_000, 58786) and peak < 10**6
