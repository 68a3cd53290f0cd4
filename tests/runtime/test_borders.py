"""Other threads, other processes, signals and CPython itself, at awkward moments."""

import os
import subprocess
import sys
import types

import numpy as np
import pytest

import hkmonoid as hk
from hkmonoid._base import immortal

unix = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs Unix")


def run(script, folder=None):
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=folder, capture_output=True, text=True, timeout=300
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@unix
def test_ctrl_c_during_an_import_is_heard_after_it(tmp_path):
    """Like a module of pybind11, this one turns whatever is raised in it into an `ImportError`."""
    (tmp_path / "libsemigroups_pybind11.py").write_text("""
import signal
try:
    signal.raise_signal(signal.SIGINT)
except BaseException as error:
    raise ImportError("initialization failed") from error
""")
    script = """
import signal, sys, hkmonoid as hk
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    hk.interop.to_libsemigroups(hk.Linear(2))
except KeyboardInterrupt:
    print("libsemigroups_pybind11" in sys.modules)
print(signal.getsignal(signal.SIGINT) is signal.default_int_handler)
"""
    assert run(script, tmp_path) == "True\nTrue\n"


@unix
@pytest.mark.native("qemu aborts when a forked child starts a thread")
@pytest.mark.parametrize("calls_before", [0, 10**6], ids=["any thread", "the favourite"])
def test_a_walker_that_was_in_use_at_a_fork_is_an_error_in_the_child(calls_before):
    """A log handler keeps the other thread in the middle of its call."""
    script = f"""
import logging, os, signal, sys, threading, hkmonoid as hk
sys.modules["libsemigroups_pybind11"] = None
busy, idle = (hk.from_graph("1->2, 2-3, 3->4").walker([1, 2]) for _ in range(2))
is_inside, may_go = threading.Event(), threading.Event()
class Waiting(logging.Handler):
    def handle(self, record):
        is_inside.set()
        may_go.wait()
logging.getLogger("hkmonoid.scheduler").addHandler(Waiting())
logging.getLogger("hkmonoid.scheduler").setLevel(logging.DEBUG)
def work():
    return sum(busy.length for _ in range({calls_before})), busy.index
thread = threading.Thread(target=work)
thread.start()
is_inside.wait()
if os.fork() == 0:
    signal.alarm(20)
    try:
        busy.length
    except ValueError as error:
        print("forked" in str(error), idle.length, flush=True)
    os._exit(0)
os.wait()
may_go.set()
print(busy.length)
"""
    assert run(script) == "True 2\n2\n"


RACE = """
import contextlib, sys, threading, time, numpy as np, hkmonoid as hk
rng, L, C, K = np.random.default_rng(0), hk.Linear(9), hk.Circular(9), hk.Kiselman(5)
K.array(rng.integers(1, 6, (10**5, 30)))  # now it has a table
def letters(n, shape, dtype="i8"):
    return rng.integers(1, n + 1, shape).astype(dtype)
rows = C.array(letters(9, (20_000, 40)))
a, b = rows.couples
chain = hk.Chain.from_tables(np.zeros((5, 5, 2), int))
monoids = [C, L, hk.Circular(60), hk.Circular(300), hk.Kiselman(9), hk.Hecke.of_type("A~8"),
           hk.Hecke.of_type("A8"), hk.Hecke.of_type("E~6"), hk.from_graph("1->2->3->1, 3->4")]
def types(M):
    return np.min_scalar_type(M.n), "i8"
starts, ends = L[:].couples
cases = [
    *((M, letters(M.n, 10**5, t)) for M in monoids for t in types(M)),
    *((M.array, letters(M.n, (4000, 30), t)) for M in (*monoids, K) for t in types(M)),
    (lambda b: C.from_couples(a, b), b), (lambda a: C.from_couples(a, b), a),
    (C.from_states, rows.states), (C.from_permutations, rows.permutations),
    (L.from_permutations, L[:].permutations), (lambda b: L.from_couples(starts, b), ends),
    (hk.Hecke.of_type("A9").from_permutations, L[:].permutations),
    *((M.take, rng.integers(1000, size=30_000)) for M in (L, C, K, hk.Kiselman(9))),
    (lambda s: rows[0].act(s, chain), letters(4, (20_000, 9))),
]
sys.setswitchinterval(1e-4)
for k, (call, given) in enumerate(cases):
    flat, is_running = given.reshape(-1), True
    good, top = flat.copy(), np.iinfo(given.dtype).max
    def write():
        # An entry is wrong for only a moment, so that a check may pass and a later read not.
        while is_running:
            for bad in (0, top, 255):
                flat[-2000:] = bad
                flat[-2000:] = good[-2000:]
    writer = threading.Thread(target=write)
    writer.start()
    end = time.monotonic() + float(sys.argv[1] if sys.argv[1:] else 0.1)
    try:
        while time.monotonic() < end:
            with contextlib.suppress(ValueError, IndexError):
                call(given)
    except BaseException as error:
        print(k, repr(error)[:200])
    finally:
        is_running = False
        writer.join()
print("done")
"""


@pytest.mark.slow
def test_a_thread_that_writes_to_an_array_causes_no_crash_and_no_panic():
    assert run(RACE) == "done\n"


@pytest.mark.parametrize(
    ("results", "called"),
    [
        ({}, []),
        ({"_Py_SetRefcnt": None}, ["_Py_SetRefcnt"]),
        ({"PyUnstable_SetImmortal": 1, "_Py_SetRefcnt": None}, ["PyUnstable_SetImmortal"]),
        (
            {"PyUnstable_SetImmortal": 0, "_Py_SetRefcnt": None},
            ["PyUnstable_SetImmortal", "_Py_SetRefcnt"],
        ),
    ],
)
def test_a_class_is_made_immortal_by_whichever_function_cpython_has(results, called, monkeypatch):
    calls = []

    def function(name_and_library):
        name = name_and_library[0]
        if name not in results:
            raise AttributeError(name)
        return lambda *_: calls.append(name) or results[name]

    monkeypatch.setattr(immortal, "is_free_threaded", lambda: True)
    monkeypatch.setattr(immortal.ctypes, "PYFUNCTYPE", lambda *_: function)
    assert immortal.immortal(types.SimpleNamespace) is types.SimpleNamespace and calls == called


def test_a_missing_function_of_cpython_is_found_missing():
    assert immortal._function("_Py_NoSuchFunction", None) is None


def test_a_long_scan_that_fails_leaves_the_walker_and_its_history():
    monoid = hk.Circular(3)
    start = monoid("x1 x2 x3") ** ((2**63 - 1) // 3 - 2000)
    mixed = hk.from_graph("1-2-3-1, 3->4")
    mixed.budget = 3
    for walker in (monoid.walker(start, history=True), mixed.walker(history=True)):
        walker.push(1)
        before = walker.element
        with pytest.raises(hk.LimitError):
            walker.scan(
                np.tile([2, 3, 1], 5000)
                if walker.monoid.n == 3
                else np.random.default_rng(0).integers(1, 5, 5000)
            )
        assert walker.element == before and walker.undo() == 1
        with pytest.raises(IndexError):
            walker.undo()
