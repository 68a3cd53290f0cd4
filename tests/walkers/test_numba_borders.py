"""Walkers in Numba: in a new process, in a `prange`, under signals, and in Numba's cache."""

import doctest
import logging
import os
import re
import subprocess
import sys
from pathlib import Path

import numba
import pytest

import hkmonoid as hk
from processes import run_in_numba

pytestmark = pytest.mark.slow
PAGE = (Path(__file__).parents[2] / "docs" / "embedding.md").read_text("utf-8")
BLOCKS = re.findall(r"<!-- if numba -->\n```pycon\n(.*?)```", PAGE, re.DOTALL)


@pytest.mark.parametrize("number", range(len(BLOCKS)))
def test_each_example_of_the_manual_runs_in_a_process_of_its_own(number, tmp_path):
    """It gets the imports and the functions of the examples above it, none of them called yet."""
    above = doctest.DocTestParser().get_examples("\n".join(BLOCKS[:number]))
    setup = "".join(e.source for e in above if e.source.startswith(("import", "from", "@", "def")))
    script = f"""import doctest, hkmonoid as hk
{setup}
test = doctest.DocTestParser().get_doctest({BLOCKS[number]!r}, globals(), "example", None, 0)
print(doctest.DocTestRunner().run(test).failed)
"""
    assert run_in_numba(script, tmp_path).stdout == "0\n"


@pytest.mark.parametrize(
    "first",
    [
        "numba.typeof(w).name.startswith('hkmonoid.Walker')",
        "numba.typed.List([w])[0] is w",
        "numba.njit((numba.typeof(w),))(lambda w: w.push(1))(w)",
    ],
)
def test_numba_knows_a_walker_before_it_has_compiled_anything(first, tmp_path):
    script = f"""import hkmonoid as hk
w = hk.Kiselman(3).walker()
assert not hasattr(w, "_numba_type_")
import numba
print({first})
"""
    assert run_in_numba(script, tmp_path).stdout == "True\n"


def test_a_prange_makes_each_call_where_python_does(tmp_path):
    """One round of the `prange` does all the work, so that the order of the calls is fixed."""
    script = """
import numba, numpy as np, hkmonoid as hk
@numba.njit(inline="always")
def inlined(w):
    return w.length
def each(w, word):
    out = np.zeros((len(word), 9), np.int64)
    before = w.length
    for _ in numba.prange(1):
        for i in range(len(word)):
            out[i, 0], out[i, 1], out[i, 2] = w.absorbs(1), w.push(word[i]), w.push(1)
            out[i, 3] = w.undo()
            out[i, 4], out[i, 5], out[i, 6], out[i, 7] = w.length, w.is_zero, w.index, inlined(w)
            if w.is_zero:
                w.reset()
    out[0, 8], out[1, 8] = before, w.length
    return out
def to_the_zero(w, n):
    steps = np.zeros(1, np.int64)
    for i in numba.prange(1):
        while not w.is_zero and steps[i] < 999:
            w.push(n - steps[i] % n)
            steps[i] += 1
    return steps
def with_none(w, word):
    out, own = np.zeros(len(word), np.int64), w if len(word) else None
    for i in range(len(word)):  # Numba itself mishandles any optional value in a prange
        w.push(word[i])
        out[i] = own.length
    return out
word = np.random.default_rng(0).integers(1, 4, 50)
for work, given in ((each, word), (to_the_zero, 3), (with_none, word)):
    compiled = numba.njit(parallel=True)(work)
    inlined, kept = inlined.py_func, inlined
    monoids = hk.Linear(3), hk.Kiselman(3), hk.from_graph("1->2, 2-3")
    expected = [work(monoid.walker(history=True), given) for monoid in monoids]
    inlined = kept
    print(np.array_equal([compiled(m.walker(history=True), given) for m in monoids], expected))
"""
    assert run_in_numba(script, tmp_path).stdout == "True\n" * 3


def test_is_compares_walkers():
    u, v = hk.Linear(2).walker(), hk.Linear(2).walker()
    compare = numba.njit(lambda u, v: (u is v, u is not v))
    assert (compare(u, u), compare(u, v)) == ((True, False), (False, True))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs Unix")
def test_except_exception_does_not_swallow_ctrl_c(tmp_path):
    script = """
import signal, sys, numba, numpy as np, hkmonoid as hk
sys.modules["libsemigroups_pybind11"] = None
@numba.njit
def tolerant(w, word):
    for a in word:
        try:
            w.push(a)
        except Exception:
            pass
word = np.random.default_rng(0).integers(1, 6, 10**5)
w = hk.from_graph("1-2-3-1, 3-4, 4-5, 5->1").walker(history=True)
tolerant(w, word[:0])
signal.signal(signal.SIGALRM, signal.default_int_handler)
try:
    signal.setitimer(signal.ITIMER_REAL, 0.1)
    tolerant(w, word)
    for _ in range(100):
        pass
except KeyboardInterrupt:
    print("heard")
w.reset()
tolerant(w, word[:1])
print(w.length)
"""
    assert run_in_numba(script, tmp_path).stdout == "heard\n1\n"


def test_the_error_of_a_log_handler_is_raised_by_its_own_call(monkeypatch):
    class Raising(logging.Handler):
        def emit(self, record):
            raise LookupError("from the handler")

    monkeypatch.setitem(sys.modules, "libsemigroups_pybind11", None)
    walker = hk.from_graph("1->2, 2-3, 3->4").walker([1, 2])
    logger, handler = logging.getLogger("hkmonoid.scheduler"), Raising()
    index = numba.njit(lambda w: w.index)
    logger.addHandler(handler)
    logger.setLevel(logging.DEBUG)
    try:
        with pytest.raises(LookupError, match="from the handler"):
            index(walker)
    finally:
        logger.removeHandler(handler)
        logger.setLevel(logging.NOTSET)
    assert hk.Kiselman(3).size == 18 and index(walker) == walker.index


def test_the_cache_does_not_serve_another_table_of_calls(tmp_path):
    """The second process has the table of an imagined release, in which two calls change places."""
    script = """
import os, hkmonoid as hk, numba
if os.path.exists("upgraded"):
    *others, one, other = hk._native.walker_calls()
    hk._native.walker_calls = lambda: [*others, other, one]
@numba.njit(cache=True)
def push(walker):
    return walker.push(1)
print(push(hk.Linear(3).walker()), len(push.stats.cache_hits))
"""
    outputs = [run_in_numba(script, tmp_path).stdout]
    for _ in range(2):
        outputs.append(
            subprocess.check_output([sys.executable, "script.py"], cwd=tmp_path, text=True)
        )
        (tmp_path / "upgraded").touch()
    assert outputs == ["True 0\n", "True 1\n", "True 0\n"]
