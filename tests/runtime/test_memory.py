"""A process that may not have the memory gets an error, and goes on."""

import subprocess
import sys

import pytest

SCRIPT = """
import resource, sys, numpy as np, hkmonoid as hk
sys.modules["libsemigroups_pybind11"] = None  # its completion would spare some of the work
rng = np.random.default_rng(0)
C, K = hk.Circular(4), hk.Kiselman(7)
TAIL = hk.Oriented(4, [(1, 2), (2, 3), (3, 1), (3, 4)])
turn, few = np.arange(1, 4, dtype="u1"), hk.Linear(9)[:]
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + int(sys.argv[1]) * 10**6,) * 2)
for work in sys.argv[2:]:
    try:
        eval(work)
        print("fits:", work, flush=True)
    except (hk.LimitError, MemoryError):
        assert K.index(K[1234]) == 1234 and TAIL.count(2) == 10 and C[7].length == 2
        print("refused", flush=True)
"""
TOO_MUCH = {
    "listings": [
        "hk.Linear(17)[: 10**8]",
        "K[:]",
        "K.take(range(len(K)))",
        "K.take(range(5000))[:, None] * K.take(range(5000))",
        "list(K.elements())",
        "list(hk.Linear(14))",
        "few[:, None] * few",
        "hk.Linear(10**5).array([] for _ in range(10**4))",
    ],
    "cayley graphs": [
        "hk.Linear(15).cayley_graph()",
        "K.cayley_graph()",
        "C.cayley_graph(radius=10**6)",
    ],
    "long words": [
        "(C('x1 x2 x3 x4') ** (2 * 10**7)).word()",
        "(C('x1 x2 x3 x4') ** (2 * 10**7)).word('shortlex')",
        "TAIL(turn) ** (3 * 10**7)",
        "TAIL.product(np.tile(turn, 10**5) for _ in range(300))",
        "C.diagram('(x1 x2)^5000000').disentangle()",
        "C.explain('x1^90000000', 'x1')",
        "hk.Circular(10**7)('x1').permutation",
        "hk.Hecke.of_type('A14000').zero.word()",
        "hk.from_graph('1->2->3->1, 3-4')(rng.integers(1, 5, 2 * 10**6, 'u1'))",
    ],
    "tables": [
        "hk.Linear(150).random_element(5000)",
        "hk.Oriented(10**7, []).size",
        "hk.Kiselman(17)[1]",
        "hk.Kiselman(4000).arrows",
        "hk.Linear(10**7).arrows",
        "hk.Kiselman(7).covers()",
        "K.algebra().radical_layers()",
        "hk.Linear(12).cartan_matrix(graded=True)",
        "(f := hk.Circular(30).algebra()(hk.Circular(30)[:40000])) * f",
        "hk.Kiselman(8).to_array()",
        "hk.Kiselman(9).zero.divisors()",
        "hk.Hecke.of_type('E8').zero.count_words()",
        "hk.from_graph('1->2,2-3,3-4,4-5,5-6,6-7,7-8,8-9,9-10,10-11').size",
        "hk.from_graph('1->2-3-4-5-6-7-8-9-10-11-12-13-14')(rng.integers(1, 15, 1000))",
        "hk.Linear(4000).relations()",
    ],
}


@pytest.mark.slow
@pytest.mark.native("the emulator ignores a limit on the address space")
@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit on the address space")
@pytest.mark.parametrize("megabytes", [70, 250])
@pytest.mark.parametrize("kind", TOO_MUCH)
def test_too_much_is_refused_in_a_capped_process(kind, megabytes):
    command = [sys.executable, "-c", SCRIPT, str(megabytes), *TOO_MUCH[kind]]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert (done.stdout, done.returncode) == ("refused\n" * len(TOO_MUCH[kind]), 0), done.stderr


LARGE_VALUES = """
import os, pickle, resource, sys, numpy as np, hkmonoid as hk
hk.set_num_threads(1)
exec(sys.argv[1])
y, R = M([2]), M.algebra()
w, A, f = M.walker(x), M.array([x, y]), R(x)
for call in sys.argv[2:]:
    for megabytes in (12, 60, 130):
        if os.fork() == 0:
            used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_AS, (used + megabytes * 10**6,) * 2)
            try:
                eval(call)
            except (hk.LimitError, MemoryError):
                os._exit(0)
            os._exit(0 if megabytes > 12 else 3)
        if status := os.wait()[1]:
            print(call, megabytes, os.waitstatus_to_exitcode(status), flush=True)
"""
ON_ANY = ["M(x)", "M.walker(x)", "pickle.dumps(w)", "A[0]", "A.cumprod()", "A == x", "hash(f)"]
ON_WEBS = [
    *("hash(x)", "x.content", "repr(x)", "x.idempotent_power()", "y.divides(x, 'both')"),
    *("x.divisors()", "x.multiples()", "x.count_words()", "M.submonoid([x])"),
    *("A * y", "A ** 2", "A.words()", "A.contents", "A.prod()", "np.sort(A)", "f.support"),
]


@pytest.mark.slow
@pytest.mark.native("the emulator ignores a limit on the address space")
@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit on the address space")
@pytest.mark.parametrize(
    ("setup", "calls"),
    [
        ("M = hk.Linear(10**7); x = M([3, 2, 1])", ON_ANY + ON_WEBS),
        ("M = hk.from_graph('1->2->3->1, 3->4'); x = M('1 2 3') ** (4 * 10**6)", ON_ANY),
        (
            "M = hk.Kiselman(6); x = M.zero; X = M.to_array(); many = [3**5000] * len(X)",
            ["R(X, many)", "R(X) * 3**5000"],
        ),
    ],
    ids=["many strands", "a long word", "long coefficients"],
)
def test_no_call_on_a_large_value_aborts(setup, calls):
    """Each call is refused with 12 MB left. With more it may also succeed."""
    command = [sys.executable, "-c", LARGE_VALUES, setup, *calls]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert (done.stdout, done.returncode) == ("", 0), done.stderr


WALK = """
import itertools, resource, sys, hkmonoid as hk
monoid, history = eval(sys.argv[1]), sys.argv[2] == "history"
walker = monoid.walker(history=history)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
before = resource.getrlimit(resource.RLIMIT_AS)
resource.setrlimit(resource.RLIMIT_AS, (used + 70 * 10**6, before[1]))
try:
    for done, letter in enumerate(itertools.cycle((1, 2, 3))):
        walker.push(letter)
except hk.LimitError as error:
    resource.setrlimit(resource.RLIMIT_AS, before)
    print("memory" in str(error), walker.length == done, walker.absorbs((done - 1) % 3 + 1))
    print(not history or walker.undo() == (done - 1) % 3 + 1)
"""


@pytest.mark.slow
@pytest.mark.native("the emulator ignores a limit on the address space")
@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit on the address space")
@pytest.mark.parametrize(
    "walker",
    [
        ("hk.Circular(3)", "history"),
        ("hk.from_graph('1->2->3->1, 3->4')", "none"),
        ("hk.from_graph('1-2-3-1, 3-4')", "none"),
        ("hk.from_graph('1->2->3->1, 3-4')", "history"),
    ],
    ids=" ".join,
)
def test_a_walker_that_runs_out_of_memory_stays_where_it_was(walker):
    command = [sys.executable, "-c", WALK, *walker]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.stdout == "True True True\nTrue\n", done.stderr
