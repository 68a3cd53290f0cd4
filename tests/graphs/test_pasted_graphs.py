"""Graphs as other libraries hold or print them, and Graphviz's ways to fail."""

import os
import subprocess
import sys
import textwrap

import pytest

import hkmonoid as hk
from hkmonoid._base import graphviz
from needs import library

nx, pandas = library("networkx"), library("pandas")
PATH = [(1, 2), (2, 3)]
BAD_DOT = [
    "digraph { a -> ; }",
    'digraph { "a }',
    "graph { a -> b }",
    "digraph { 1a -> b }",
    "digraph { 1.2.3 -> b }",
    "digraph { node m = [shape=box] a -> b }",
]


@pytest.mark.parametrize("kind", ["DiGraph", "MultiDiGraph", "Graph", "MultiGraph"])
def test_a_view_of_edges_is_its_graph(kind):
    graph = getattr(nx, kind)(PATH)
    views = [graph.edges, graph.edges(), graph.edges(data=True), graph.edges([1, 2])]
    views += [graph.edges(keys=True, data=True)] if graph.is_multigraph() else []
    views += [graph.in_edges, graph.in_edges(data="weight")] if graph.is_directed() else []
    for view in views:
        assert hk.from_graph(view).size == (14 if graph.is_directed() else 24)
    for view in (graph.nodes, graph.degree, graph.nodes(data=True)):
        with pytest.raises(TypeError, match="pass the graph itself"):
            hk.from_graph(view)


def test_undirected_edges_are_no_arrows():
    assert hk.Oriented(3, nx.DiGraph(PATH).edges).size == 14
    assert hk.Hecke(3, nx.Graph(PATH).edges).size == 24
    with pytest.raises(ValueError, match="undirected"):
        hk.Oriented(3, nx.Graph(PATH).edges)


def test_vertices_and_then_edges():
    assert hk.from_graph("DiGraph([[1,2,3],[(1,2),(2,3)]])").size == 14
    assert hk.from_graph("Graph([[1,2],[(1,2)]])").size == 6
    assert hk.from_graph("DiGraph([[1,2,3],[]])").size == 8
    assert hk.from_graph([[1, 2, 3, 4], PATH]).size == 28
    assert hk.from_graph([((0, 0), (0, 1)), ((0, 1), (1, 1))]).size == 14


@pytest.mark.parametrize("bond", ["+Infinity", "+oo", "+inf", r"$+\infty$", "∞"])
def test_an_infinite_bond_is_refused(bond):
    with pytest.raises(ValueError, match="not simply laced"):
        hk.from_graph(f'graph {{ 1 -- 2 [label="{bond}"] }}')


def test_mathematicas_infinite_bond_is_refused():
    for edges in (r"Labeled[1 <-> 2, \[Infinity]]}", r"1 <-> 2}, EdgeLabels -> {1 <-> 2 -> ∞}"):
        with pytest.raises(ValueError, match="not simply laced"):
            hk.from_graph(f"Graph[{{{edges}]")


def test_gml_with_bare_words():
    text = "graph [ node [ id A ] node [ id B ] edge [ source B target A value W1 ] ]"
    assert hk.from_graph(text).size == 6


def test_a_table_keeps_its_labels():
    table = pandas.DataFrame([[1, 3], [3, 1]], index=["s", "t"], columns=["s", "t"])
    assert hk.from_graph(table, "coxeter").labels == ("s", "t")
    assert hk.from_graph(pandas.DataFrame([[0, 1], [0, 0]]), "matrix").labels == (1, 2)
    with pytest.raises(ValueError, match="different orders"):
        hk.from_graph(table[["t", "s"]], "coxeter")


@pytest.mark.needs("sage")
def test_sages_types_and_their_matrices():
    pytest.importorskip("sage.all__sagemath_combinat")
    graphs = pytest.importorskip("sage.all__sagemath_graphs")
    cartan = pytest.importorskip("sage.all__sagemath_modules").CartanType
    assert hk.Hecke.of_type(cartan("A3")).size == hk.from_graph(cartan("A3")).size == 24
    assert hk.Hecke.of_type(cartan("A2xA1")).size == 12
    affine = cartan(["D", 4, 1])
    assert hk.Hecke.of_type(affine) == hk.Hecke.of_type("D~4")
    monoid = hk.from_graph(affine.dynkin_diagram())
    assert monoid.labels == (0, 1, 2, 3, 4) and hk.from_graph(affine) == monoid
    assert hk.from_graph(affine.coxeter_matrix(), "coxeter") == monoid
    assert hk.from_graph(affine.cartan_matrix(), "cartan") == monoid
    assert hk.from_graph(graphs.Graph(PATH).edges()).size == 24
    for read in (hk.Hecke.of_type, hk.from_graph):
        with pytest.raises(ValueError, match="simply laced"):
            read(cartan("B3"))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["A~2", "A~11", "D~4", "D~9", "E~6", "E~7", "E~8", "D~64"])
def test_an_affine_series_is_in_lowest_terms(name):
    monoid = hk.Hecke.of_type(name)
    series, terms = monoid.growth_series(), [monoid.count(k) for k in range(40)]
    for k, coefficient in enumerate((*series.numerator, *[0] * 40)[:40]):
        assert (
            sum(a * b for a, b in zip(series.denominator, terms[k::-1], strict=False))
            == coefficient
        )
    if monoid.n < 13:
        sympy = pytest.importorskip("sympy")
        above, below = (
            sympy.Poly(p, sympy.Symbol("t")) for p in (series.numerator, series.denominator)
        )
        assert above.gcd(below).degree() == 0


@pytest.mark.skipif(not os.path.isdir("/dev/fd"), reason="counts descriptors")
@pytest.mark.parametrize("is_heard", [True, False])
def test_bad_dot_is_refused_and_leaves_nothing_open(is_heard, monkeypatch):
    if not is_heard:
        monkeypatch.setattr(graphviz, "_function", lambda binary, name: None)
    with pytest.raises(ValueError, match="nested"):
        hk.from_graph("digraph " + "{" * 20000 + "}" * 20000)
    before = len(os.listdir("/dev/fd"))
    for text in BAD_DOT * (200 if is_heard else 2):
        with pytest.raises(ValueError, match="not valid DOT"):
            hk.from_graph(text)
    assert len(os.listdir("/dev/fd")) <= before
    assert hk.from_graph("digraph { a -> 1.5 -> .5 }").size == 14


@pytest.mark.needs("pygraphviz")
@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_fork_while_another_thread_draws():
    script = """
        import os, signal, threading, time, warnings
        import hkmonoid as hk
        from hkmonoid._base import graphviz
        warnings.simplefilter("ignore")
        hk.Linear(2).cayley_picture().svg()
        inside = threading.Event()
        def draw():
            with graphviz.session("dot"):
                inside.set()
                time.sleep(0.2)
        threading.Thread(target=draw).start()
        inside.wait()
        if not os.fork():
            signal.alarm(20)
            os._exit(hk.from_graph("digraph { a -> b }").size)
        print(os.waitstatus_to_exitcode(os.wait()[1]))
    """
    command = [sys.executable, "-c", textwrap.dedent(script)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (done.stdout, done.stderr) == ("5\n", "")
