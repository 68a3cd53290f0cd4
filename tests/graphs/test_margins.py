"""Arrows that point left, and tables with labels, an index, a title or a slip."""

import warnings

import pytest

import hkmonoid as hk


@pytest.mark.parametrize("text", ["1->2<-3", "1 → 2 ← 3", "2 <- 1, 2 <- 3", "from,to\n1,2\n2<-3"])
def test_an_arrow_may_point_left(text):
    monoid = hk.from_graph(text)
    assert monoid == hk.Oriented(3, [(1, 2), (3, 2)]) and monoid.size == 13


@pytest.mark.parametrize("text", ["1<--2", "1 <-", "1 <- {2, 3}", "<- 1"])
def test_a_broken_left_arrow_is_refused(text):
    with pytest.raises(ValueError, match="line 1, column"):
        hk.from_graph(text)


@pytest.mark.parametrize("format", [None, "matrix"])
def test_a_matrix_may_have_its_labels(format):
    chain = hk.from_graph(",1,2,3\n1,0,1,0\n2,0,0,1\n3,0,0,0", format=format)
    assert chain.arrows == hk.Linear(3).arrows and chain.size == 14
    printed = "   c  a  b\nc  0  1  0\na  0  0  1\nb  0  0  0"
    assert hk.from_graph(printed, format=format) == hk.from_graph("c->a->b")


def test_a_labelled_matrix_heeds_a_comment_that_says_undirected():
    with pytest.raises(ValueError, match="the comment says undirected"):
        hk.from_graph("# undirected\n,1,2,3\n1,0,1,0\n2,0,0,1\n3,0,0,0")
    both_ways = "# undirected\n,1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0"
    assert hk.from_graph(both_ways).size == 24


@pytest.mark.parametrize("format", [None, "matrix"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",a,b,c|a,,1,|b,,,1|c,,,", "line 2: .* row 'a', column 'a' is empty"),
        (",a,b,c|a,0,1,0|b,0,0,|c,0,0,0", "line 3: .* row 'b', column 'c' is empty"),
        (",1,2,3|1,0,2,0|2,0,0,1|3,0,0,0", "line 2: .* row '1', column '2' has '2'"),
        (",0,1,2|0,0,1,0|1,0,0,x|2,0,0,0", "line 3: .* row '1', column '2' has 'x'"),
        (",a,b,c|a,0,1,0|b,0,1,1|c,0,0,0", "line 3: .* row 'b', column 'b' .* loop"),
        (",A,B,C|a,0,1,0|b,0,0,1|c,0,0,0", "line 2: .* label 'a', and column 1 the label 'A'"),
        (",1,2,3|2,0,0,1|1,0,1,0|3,0,0,0", "line 2: .* label '2', and column 1 the label '1'"),
        (",a,b,c|a,0,1,0|b,0,1|c,0,0,0", "line 3: .* row 'b' has 2 entries for 3 columns"),
        (",a,b,c|a,0,1,0|b,0,0,1", "line 1: .* column 'c' has no row"),
        (",a,b,c|a,0,1,0|b,0,0,1|c,0,0,0|d,0,0,0", "line 5: .* row 'd' has no column"),
        (",a,b,a|a,0,1,0|b,0,0,1|a,0,0,0", "line 1: .* two columns have the label 'a'"),
        ("name,a,b,c|a,0,1,0|b,0,0,1|c,0,0,0", "line 1: .* the corner has 'name'"),
        ("My graph,,,|,a,b,c|a,0,1,0|b,0,0,1|c,0,0,0", "line 1, 'My graph.*put a # before it"),
    ],
)
def test_a_flaw_in_a_labelled_matrix_is_named(text, cause, separator, format):
    with pytest.raises(ValueError, match=cause):
        hk.from_graph(text.replace(",", separator).replace("|", "\n"), format=format)


@pytest.mark.parametrize(
    "text", ["   0  1\n0  2  3\n1  3  4\n2  1  4", "  V1 V2\n1  2  3\n2  3  4"]
)
def test_an_index_column_is_named_and_not_taken_for_weights(text):
    with pytest.raises(ValueError, match="index column") as refusal:
        hk.from_graph(text)
    assert "weighted" not in str(refusal.value)


@pytest.mark.parametrize(
    ("rows", "format", "size"),
    [("0 1 0\n0 0 1\n0 0 0", "matrix", 14), ("2 -1 0\n-1 2 -1\n0 -1 2", "cartan", 24)],
)
def test_a_title_above_a_matrix_is_named_and_the_advice_works(rows, format, size):
    with pytest.raises(ValueError, match=f"'My matrix'.*put a # before it.*format=\"{format}\""):
        hk.from_graph(f"My matrix\n{rows}")
    assert hk.from_graph(f"# My matrix\n{rows}", format=format).size == size


def test_one_name_among_numbers_is_warned_of_and_kept():
    text = "from,to\n1,2\n2,3\nl,3"
    with pytest.warns(UserWarning, match="one name, 'l', among numbers"):
        assert hk.from_graph(text).labels == (1, 2, 3, "l")
    with warnings.catch_warnings(action="error"):
        assert hk.from_graph(text, format="edgelist").n == 4
        assert hk.from_graph("from,to\na,b\nb,3\n4,3").n == 4
