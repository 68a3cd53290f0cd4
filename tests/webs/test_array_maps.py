"""The paper's maps on arrays, against the maps on one element and the paper's definitions."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hkmonoid as hk
import oracles
from hkmonoid import strategies as hks

# The types of the cells, and the loops that need no allocation, change at these numbers of strands.
STRANDS = [3, 4, 5, 11, 16, 17, 32, 33, 63, 64, 65, 127, 128, 129]
WEBS = st.sampled_from(
    [hk.Linear(0), hk.Linear(1), *(hk.Linear(m - 1) for m in STRANDS), *map(hk.Circular, STRANDS)]
)
SHAPES = st.sampled_from([(), (0,), (1,), (5,), (2, 3), (2, 0), (0, 2), (1, 2, 2)])
INTEGERS = ["u1", "i1", "u2", "i2", ">i2", "u4", "i4", "u8", "i8", ">u8"]


def padded(rows, width, shape):
    return np.array([[*row, *[0] * (width - len(row))] for row in rows], int).reshape(*shape, width)


def disguised(data, table):
    """The same integers, in any type that holds them and in any layout."""
    types = [t for t in INTEGERS if np.array_equal(table.astype(t).astype(object), table)]
    table = table.astype(data.draw(st.sampled_from([*types, object])))
    layouts = [table, np.asfortranarray(table), np.repeat(table, 2, -1)[..., ::2]]
    lists = [table.tolist()] if table.size else []
    return data.draw(st.sampled_from([*layouts, table[..., ::-1].copy()[..., ::-1], *lists]))


@given(WEBS, SHAPES, st.data())
def test_each_array_form_is_the_single_form_of_each_row(monoid, shape, data):
    n, strands = monoid.n, oracles.strands(monoid)
    couples = [data.draw(hks.couples(monoid)) for _ in np.ndindex(shape)]
    singles = [monoid.from_couple(couple) for couple in couples]
    a, b = (padded([tuple(couple)[k] for couple in couples], n, shape) for k in (0, 1))
    ends = padded([x.permutation for x in singles], strands, shape)
    for array in (
        monoid.from_couples(disguised(data, a), disguised(data, b)) if n else None,
        monoid.from_couples(a, b),
        monoid.from_permutations(disguised(data, ends)),
    ):
        if array is None:
            continue
        assert (array.shape, array.ravel().tolist()) == (shape, singles)
        assert np.array_equal(array.permutations, ends)
        assert np.array_equal(array.couples, (a, b))
        words = array.words()
        assert np.array_equal(words, padded(map(monoid.spiral, couples), words.shape[-1], shape))


@pytest.mark.parametrize("strands", [*STRANDS, 300])
@pytest.mark.parametrize("family", ["Linear", "Circular"])
def test_the_maps_on_many_strands_are_the_papers(family, strands, kernel):
    monoid = getattr(hk, family)(strands - (family == "Linear"))
    rng = np.random.default_rng(strands)
    for letters in (1, strands, 4 * strands, 30 * strands):
        array = monoid.array(rng.integers(1, monoid.n + 1, (3, letters)))
        for x, word, ends in zip(array, array.words(), array.permutations, strict=True):
            spiral = oracles.spiral(strands, *x.couple)
            assert x.word() == monoid.spiral(x.couple) == tuple(word[word > 0]) == spiral
            assert x.permutation == tuple(ends) == oracles.permutation(strands, spiral)
            assert x.state == oracles.state(strands, spiral)


def outcome(make, *rows):
    try:
        return make(*rows)
    except ValueError as error:
        return str(error)


@pytest.mark.parametrize("monoid", [hk.Linear(2), hk.Linear(3), hk.Circular(3)], ids=repr)
def test_an_array_refuses_a_row_for_the_reason_that_one_element_does(monoid):
    strands, identity = oracles.strands(monoid), monoid.identity.permutation
    for row in itertools.product(range(-3, 8) if strands == 3 else range(6), repeat=strands):
        one = outcome(monoid.from_permutation, row)
        for table in (np.array([identity, row]), [identity, row]):
            many = outcome(lambda table=table: monoid.from_permutations(table)[1])
            assert many == (f"row 1: {one}" if isinstance(one, str) else one)
    for a, b in itertools.product(itertools.product(range(-1, 7), repeat=2), repeat=2):
        one = outcome(monoid.from_couple, [np.trim_zeros(list(row), "b") for row in (a, b)])
        many = outcome(monoid.from_couples, np.array([(0, 0), a]), np.array([(0, 0), b]))
        assert many == f"row 1: {one}" if isinstance(one, str) else many[1] == one


@pytest.mark.parametrize("monoid", [hk.Linear(3), hk.Circular(3)], ids=repr)
@pytest.mark.parametrize("value", [2**63 - 1, -(2**63), 2**64 - 1, 2**32 + 2, 258])
def test_no_entry_wraps(monoid, value):
    strands = oracles.strands(monoid)
    with pytest.raises(ValueError, match="row 0"):
        monoid.from_permutations(np.array([[1, value, 3, 4][:strands]], np.array(value).dtype))
    with pytest.raises(ValueError, match="row 0"):
        monoid.from_couples(np.array([[value]]), np.array([[3]]))
    ends = np.array([[value]])
    if value < 0 or monoid.is_finite:
        with pytest.raises(ValueError, match="row 0"):
            monoid.from_couples(np.array([[1]]), ends)
    elif value < 2**62:
        assert monoid.from_couples(np.array([[1]]), ends)[0].couple.b == (value,)
    else:
        with pytest.raises(hk.LimitError, match="row 0"):
            monoid.from_couples(np.array([[1]]), ends)


@pytest.mark.parametrize(
    "monoid",
    [hk.Linear(4), hk.Circular(4), *map(hk.Hecke.of_type, ["A1", "A4", "A~3"])],
    ids=repr,
)
@pytest.mark.parametrize("right_to_left", [False, True])
def test_permutations_make_arrays_wherever_they_make_elements(monoid, right_to_left):
    ends = monoid.array(np.random.default_rng(0).integers(1, monoid.n + 1, (4, 9, 7))).permutations
    singles = [
        [monoid.from_permutation(row, right_to_left=right_to_left) for row in rows] for rows in ends
    ]
    for table in (ends, ends.astype("i1"), ends.tolist()):
        assert monoid.from_permutations(table, right_to_left=right_to_left).tolist() == singles
    assert monoid.from_permutations(np.array([[2, 1], [1, 2]])).tolist() == [
        monoid("x1"),
        monoid.identity,
    ]
    assert monoid.from_permutations(ends[:0]).shape == (0, 9)
    ends[2, 3, 0] = ends[2, 3, 1]
    with pytest.raises(ValueError, match="row 21: "):
        monoid.from_permutations(ends)


L3 = hk.Linear(3)


@pytest.mark.parametrize(
    ("ask", "error", "cause"),
    [
        (lambda: L3.from_couples(np.ones((2, 1), int), np.ones((3, 1), int)), ValueError, "shape"),
        (lambda: L3.from_couples([[1], [2]], [[2]]), ValueError, "shape"),
        (lambda: L3.from_couples(np.ones((1, 1)), np.ones((1, 1))), TypeError, "integers"),
        (lambda: L3.from_couples([[1], [1.0]], [[2], [2]]), TypeError, "row 1"),
        (lambda: L3.from_couples(np.array(1), np.array(2)), ValueError, "no axis"),
        (lambda: L3.from_permutations(np.ones((1, 5), int)), ValueError, "4 entries"),
        (lambda: L3.from_permutations(np.array([[3, 2, 1, 4]])), ValueError, "row 0.*321"),
        (lambda: L3.from_permutations(np.ma.array([[1, 2]], mask=[[0, 1]])), TypeError, "masked"),
        (lambda: hk.Hecke.of_type("D4").from_permutations([[1, 2, 3]]), TypeError, "type A"),
    ],
)
def test_refusals(ask, error, cause):
    with pytest.raises(error, match=cause):
        ask()
