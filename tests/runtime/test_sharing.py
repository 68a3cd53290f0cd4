"""Threads that share an iterator or a monoid, with the GIL or without it."""

import copy
import gc
import os
import pickle
import random
import subprocess
import sys
import sysconfig
import threading
import weakref
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

import hkmonoid as hk

ITERATORS = {
    "chain": lambda: iter(hk.Linear(9)),
    "one length": lambda: hk.Circular(8).elements(9),
    "oriented": lambda: iter(hk.Kiselman(5)),
    "array": lambda: iter(hk.Linear(9).to_array()),
    "rows of an array": lambda: iter(hk.Linear(7).to_array().reshape(-1, 2)),
    "idempotents": lambda: hk.Linear(12).idempotents(),
    "words": lambda: hk.Linear(8)("x1 x3 x5 x7 x2 x4 x6 x8").reduced_words(),
    "homomorphisms": lambda: hk.Kiselman(3).endomorphisms(),
    "rules": lambda: hk.Linear(12).rewriting_rules(),
    "diagrams": lambda: hk.Circular(4).diagram("(x1 x2 x1 x3)^30").disentangle().diagrams(),
}


@pytest.fixture
def frequent_switches():
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    yield
    sys.setswitchinterval(before)


@pytest.mark.parametrize("name", ITERATORS)
def test_each_item_goes_to_one_thread(name, frequent_switches):
    expected = Counter(map(repr, ITERATORS[name]()))
    for _ in range(3):
        shared = ITERATORS[name]()
        with ThreadPoolExecutor(4) as pool:
            parts = pool.map(lambda items: [repr(item) for item in items], [shared] * 4)
        assert Counter(item for part in parts for item in part) == expected


def test_an_iterator_of_elements_can_be_stored_halfway():
    monoid = hk.Linear(4)
    items = iter(monoid)
    assert [next(items) for _ in range(5)] == list(monoid[:5])
    for other in (pickle.loads(pickle.dumps(items)), copy.copy(items), items):
        assert list(other) == list(monoid[5:])


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="Python has the GIL")
def test_the_import_leaves_the_gil_off():
    environment = {name: value for name, value in os.environ.items() if name != "PYTHON_GIL"}
    script = "import sys, hkmonoid; print(sys._is_gil_enabled())"
    assert (
        subprocess.check_output([sys.executable, "-c", script], env=environment).strip() == b"False"
    )


def questions(monoid, seed):
    """Each fills a cache of the monoid, or of an array, on its first use."""
    rng = random.Random(seed)
    words = [rng.choices(range(1, monoid.n + 1), k=12) for _ in range(200)]
    elements, array, walker = list(map(monoid, words)), monoid.array(words * 20), monoid.walker()
    x = elements[0] * monoid.generators[0]
    return (
        [y.word() for y in elements],
        (array * array[::-1]).lengths.tolist(),
        walker.scan(words[0]).tolist(),
        [monoid.count(length) for length in range(6)],
        (monoid[17].word(), hash(x), x.monoid is monoid, pickle.loads(pickle.dumps(x)).word()),
    )


@pytest.mark.parametrize(
    "graph",
    ["1->2->3->4->1", "1->2->3, 1->3->4", "1-2-3-4", "1->3,1-4,2-3,4->2,4->3", "1->2->3->1,3-4"],
)
def test_threads_that_start_together_get_the_answers_of_one_thread(graph, frequent_switches):
    expected = [questions(hk.from_graph(graph), seed) for seed in range(4)]
    for _ in range(3):
        shared, start = hk.from_graph(graph), threading.Barrier(4)

        def ask(seed, shared=shared, start=start):
            start.wait()
            return questions(shared, seed)

        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(ask, range(4))) == expected


def test_a_monoid_that_threads_have_used_lives_as_long_as_its_elements_and_no_longer():
    class Label:
        pass

    label = Label()
    monoid, watched = hk.Oriented(2, [(1, 2)], labels=[label, "b"]), weakref.ref(label)
    with ThreadPoolExecutor(2) as pool:
        elements = list(pool.map(monoid, [[1, 2], [2, 1, 2]] * 10))
    del monoid, label
    gc.collect()
    assert watched() is not None and elements[1].monoid([1, 2]) == elements[0] == elements[1]
    del elements
    gc.collect()
    assert watched() is None
