"""The neighbours. GAP and Sage are tested where they are installed."""

import shutil
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import find, given
from hypothesis import strategies as st

import hkmonoid as hk
import needs
from hkmonoid import interop
from hkmonoid import strategies as hks

distributed = needs.library("distributed")
ls = needs.library("libsemigroups_pybind11")
nx = needs.library("networkx")

L4 = hk.Linear(4)
QUIET = ls and ls.ReportGuard(False)


def test_libsemigroups_finds_the_same_size():
    presentation = interop.to_libsemigroups(hk.Kiselman(4))
    assert ls.ToddCoxeter(ls.congruence_kind.twosided, presentation).number_of_classes() == 115


@given(hks.monoids(max_n=300, kinds=["linear"]), st.data())
def test_transformations_multiply_as_elements_do(monoid, data):
    x, y = (data.draw(hks.elements(monoid)) for _ in range(2))
    assert interop.to_transf(x) * interop.to_transf(y) == interop.to_transf(x * y)
    assert interop.from_transf(monoid, interop.to_transf(x)) == x


def test_other_transformations_are_refused():
    for images in ([0, 0, 2, 3, 4], [2, 1, 2, 3, 4], [0, 1]):
        with pytest.raises(ValueError):
            interop.from_transf(L4, ls.Transf(images))
    with pytest.raises(hk.InfiniteError):
        interop.to_transf(hk.Circular(3).identity)


NAMES = ['a"); Print("oops"); #', "b\\\n", "é"]


def test_users_text_stays_text_in_gap():
    line = interop.to_gap(hk.Oriented(3, [(1, 2)], NAMES)).splitlines()[2]
    assert line.count('"') == 6 and line.isascii()
    for name in ("M; QUIT", "end", "1", ""):
        with pytest.raises(ValueError, match="GAP variable"):
            interop.to_gap(L4, name)


@pytest.mark.skipif(not shutil.which("gap"), reason="needs GAP")
def test_gap_finds_the_same_sizes():
    monoids = [L4, hk.Kiselman(4), hk.Oriented(3, [(1, 2)], NAMES), hk.Linear(0)]
    script = "".join(interop.to_gap(m) + ';\nPrint(Size(M), " ");\n' for m in monoids)
    done = subprocess.run(["gap", "-q"], input=script, capture_output=True, text=True, timeout=120)
    assert done.stdout.split() == [str(m.size) for m in monoids]


@pytest.mark.needs("sage")
def test_sage():
    sage = pytest.importorskip("sage.all__sagemath_combinat")
    for monoid in (L4, hk.Circular(4)):
        for x in monoid[:42]:
            permutation = interop.to_sage(x)
            assert interop.from_sage(monoid, permutation) == x
            assert permutation.length() == x.length
            assert monoid(permutation.reduced_word(), letters="mod-n", right_to_left=True) == x
    two = sage.Integer(2)
    assert hk.Linear(two + 2)([two, 1, two]) ** two == L4([1, 2])
    with pytest.raises(ValueError, match="321"):
        interop.from_sage(hk.Linear(2), sage.Permutation([3, 2, 1]))


def test_networkx_distances_are_lengths():
    for monoid, radius, size in ((L4, None, 42), (L4, 99, 42), (hk.Circular(3), 4, 22)):
        graph = interop.to_networkx(monoid, "left", radius=radius)
        distances = nx.shortest_path_length(graph, monoid.identity)
        assert len(distances) == size and all(x.length == d for x, d in distances.items())
        assert all(monoid([a]) * x == y for x, y, a in graph.edges(data="letter"))


@pytest.mark.slow
def test_dask_on_two_worker_processes():
    monoid, start = hk.Linear(20), 24 * 10**9
    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    # Even with no dashboard a scheduler takes a fixed port, which a parallel test may hold.
    local["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, processes=True, **local) as cluster,
        distributed.Client(cluster),
    ):
        states = interop.to_dask(monoid, start, start + 10_500, chunk=1000)
        assert np.array_equal(states.compute(), monoid[start : start + 10_500].states)
        everything = interop.to_dask(monoid)
        assert everything.shape == (24466267020, 21)
        assert everything[-1].compute().tolist() == [1] * 21
        long = interop.to_dask(hk.Circular(5), 10**15, 10**15 + 7, chunk=3)
        assert long.compute().tolist() == [list(hk.Circular(5)[10**15 + i].state) for i in range(7)]
        assert interop.to_dask(monoid, 5, 5).compute().shape == (0, 21)
    with pytest.raises(hk.InfiniteError):
        interop.to_dask(hk.Circular(5))


@pytest.mark.parametrize(
    ("module", "ask", "extra"),
    [
        ("networkx", lambda: interop.to_networkx(L4), "networkx"),
        ("dask.array", lambda: interop.to_dask(L4), "dask"),
        ("libsemigroups_pybind11", lambda: interop.to_libsemigroups(L4), "libsemigroups"),
        ("matplotlib.pyplot", L4.identity.plot, "plot"),
        ("sage.combinat.permutation", lambda: interop.to_sage(L4.identity), "sage"),
    ],
)
def test_a_missing_library_gets_a_hint(monkeypatch, module, ask, extra):
    monkeypatch.setitem(sys.modules, module, None)
    hint = rf"pip install (--only-binary :all: )?'hkmonoid\[{extra}\]'"
    if sys.platform == "win32":
        hint = "no wheel for Windows" if extra == "libsemigroups" else hint.replace("'", '"')
    with pytest.raises(ImportError, match=hint):
        ask()


def test_the_strategies_shrink():
    assert find(hks.monoids(), lambda m: m.n > 1) == hk.Linear(2)
    assert find(hks.words(L4), lambda word: 3 in word) == (3,)
    assert find(hks.elements(L4), lambda x: not x.is_idempotent) == L4([2, 1])
    a, b = find(hks.couples(hk.Circular(4)), lambda couple: len(couple.a) == 2)
    assert b == (a[0] + 1, a[1] + 1)
    assert find(hks.equivalent_words(L4), lambda pair: pair[0] != pair[1]) == ((1,), (1, 1))


def test_a_transformation_is_not_taken_for_a_word():
    monoid = hk.Linear(3)
    with pytest.raises(TypeError, match="from_transf"):
        monoid(hk.interop.to_transf(monoid("x2 x1")))
