"""Words as arrays and iterables."""

import array
import tracemalloc

import numpy as np
import pytest

import hkmonoid as hk
import oracles

C5 = hk.Circular(5)
WORD = np.random.default_rng(0).integers(1, 6, 5000)
STATE = oracles.state(5, WORD)


@pytest.mark.parametrize("dtype", [o + k + s for o in "<>" for k in "iu" for s in "1248"])
def test_any_integer_type_stride_and_byte_order(dtype):
    word = WORD.astype(dtype)
    unaligned = np.frombuffer(b"\0" + word.tobytes(), dtype, offset=1)
    for view in (word, word.repeat(3)[::3], word[::-1].copy()[::-1], unaligned):
        assert C5(view).state == STATE
    assert C5(word - 1, letters="zero-based").state == STATE
    assert C5(word % 5, letters="mod-n").state == STATE


def test_any_iterable():
    letters = WORD.tolist()
    forms = [letters, tuple(letters), iter(letters), bytes(letters), array.array("h", letters)]
    for word in [*forms, list(WORD), WORD.astype(object), np.ma.array(WORD)]:
        assert C5(word).state == STATE
    assert C5(np.array([])) == C5(range(0)) == C5.identity
    assert C5([5 * 10**30 + 1, -3, 0], letters="mod-n") == C5([1, 2, 5])
    assert hk.Linear(999).reduce([300, 999, 300]) == (300, 999)


def test_a_memory_map_is_read_in_place(tmp_path):
    np.save(tmp_path / "word.npy", np.tile(WORD.astype("u1"), 1000))
    word = np.load(tmp_path / "word.npy", mmap_mode="r")
    tracemalloc.start()
    x = C5(word)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert x == C5(WORD) ** 1000
    assert peak < 10_000


@pytest.mark.parametrize("n", [3, 8, 9, 16, 32, 33, 255, 256, 65535, 65536])
def test_each_kernel_on_words_split_between_threads(kernel, n):
    monoid = hk.Circular(n)
    rng = np.random.default_rng(n)
    for period in (rng.integers(1, n + 1, 70_001), np.arange(1, n + 1)):
        repeats = 2_500_000 // len(period)
        expected = monoid.from_state(oracles.state(n, period)) ** repeats
        word = np.tile(period.astype(np.min_scalar_type(n)), repeats)
        assert monoid(word) == expected
        assert monoid(word[::-1].astype(np.int64), right_to_left=True) == expected


@pytest.mark.slow
@pytest.mark.parametrize("position", [0, 8191, 8192, 1_500_000, 2_999_999])
@pytest.mark.parametrize("monoid", [hk.Linear(5), hk.Circular(100), hk.Kiselman(5)], ids=repr)
def test_the_first_bad_letter_is_found_anywhere(monoid, position):
    word = np.ones(3_000_001, np.uint8)
    word[position], word[-1] = monoid.n + 1, 0
    for form in (word, word.astype(">i4"), word.tolist()):
        with pytest.raises(hk.WordError, match=f"^letter {monoid.n + 1} at position {position} "):
            monoid(form)


@pytest.mark.parametrize("letter", [-1, 257, 2**32 + 1, 2**63 + 1, 10**30])
def test_a_large_letter_does_not_wrap(letter):
    word = [1] * 2000 + [letter]
    for form in (word, np.array(word, np.min_scalar_type(letter))):
        with pytest.raises(hk.WordError, match=f"letter {letter} at position 2000 "):
            C5(form)


def test_letter_zero_suggests_the_option():
    with pytest.raises(hk.WordError, match=r'(?s)Circular\(5\).* 1 to 5.*letters="zero-based"'):
        C5([1, 0])
    with pytest.raises(hk.WordError, match="second word: .* has none"):
        hk.Linear(0).equal([], [1], letters="mod-n")
    with pytest.raises(ValueError, match="letters must be"):
        C5([1], letters="zero")


@pytest.mark.parametrize(
    "word",
    [
        [1, 2.0], [1, True], [1, np.True_], [1, "2"], [1, None], [1, [2]], [1, np.float32(1)],
        np.ones(2), np.ones(2, bool), np.ma.array([1, 2], mask=[0, 1]), {1, 2}, {1: 2}, 1, None,
    ],
    ids=repr,
)  # fmt: skip
def test_only_integers_are_letters(word):
    with pytest.raises(TypeError, match="position 1" if isinstance(word, list) else None):
        C5(word)


def test_a_matrix_is_not_a_word():
    with pytest.raises(hk.WordError, match="1-D"):
        C5(np.ones((2, 2), int))


def test_errors_in_a_product_name_the_word_or_pass_through():
    with pytest.raises(hk.WordError, match="word 1: letter 9 at position 0"):
        C5.product([[1], [9]])

    def broken():
        yield 1
        raise TypeError("mine")

    with pytest.raises(TypeError, match="^mine$"):
        C5.product([broken()])


def test_a_list_that_shrinks_while_it_is_read():
    class Clears:
        def __index__(self):
            word.clear()
            return 2

    word = [1, Clears(), 3, 4]
    assert C5.reduce(word) == (1, 2)


@pytest.mark.slow
@pytest.mark.parametrize("dtype", [k + s for k in "iu" for s in "1248"])
@pytest.mark.parametrize("family", [hk.Linear, hk.Circular])
def test_no_byte_of_a_wide_letter_goes_unchecked(family, dtype, kernel):
    rng, bits = np.random.default_rng(1), 8 * int(dtype[1])
    for n, length in [(5, 33), (5, 97), (5, 9001), (100, 700), (127, 1500), (300, 999)]:
        if n > np.iinfo(dtype).max:
            continue
        monoid = family(n)
        word = rng.integers(1, n + 1, length, dtype)
        assert monoid(word).state == oracles.state(oracles.strands(monoid), word.tolist())
        for bit in range(n.bit_length(), bits):
            bad, position = word.copy(), int(rng.integers(length))
            bad.view(f"u{dtype[1]}")[position] |= np.array(1 << bit, f"u{dtype[1]}")
            with pytest.raises(
                hk.WordError, match=f"letter {bad[position]} at position {position} "
            ):
                monoid(bad)
            with pytest.raises(hk.WordError, match=f"row 40: .* at position {position} "):
                monoid.array(np.array([word] * 40 + [bad] + [word] * 40))


@pytest.mark.parametrize("n", [126, 127, 200, 255, 256, 300, 32767])
@pytest.mark.parametrize("family", [hk.Linear, hk.Circular])
def test_rows_of_many_strands(family, n):
    monoid, rng = family(n), np.random.default_rng(n)
    words = rng.choice([0, 1, 2, 3, n - 2, n - 1, n], (40, 75))
    plain = [[a for a in word if a] for word in words.tolist()]
    for rows in (
        monoid.array(words, pad=0),
        monoid.array(words[:, ::-1] - 1, pad=-1, letters="zero-based", right_to_left=True),
    ):
        states = [oracles.state(oracles.strands(monoid), word) for word in plain]
        assert list(map(tuple, rows.states.tolist())) == states
        assert list(rows * rows) == [monoid(word * 2) for word in plain]
        assert rows.words().dtype == (np.uint8 if oracles.strands(monoid) < 128 else np.uint32)
        assert (monoid.array(rows.words(), pad=0) == rows).all()


def test_small_and_large_descriptions_meet():
    x = hk.Circular(5)("x2 x1 x3 x4 x5")
    for k in (2**31, 2**32 - 1, 2**32, 2**33, 2**34, 2**35):
        y = x**k
        assert y.monoid.from_state(y.state) == y == y.monoid.from_couple(y.couple)
        assert y.state == tuple(y.monoid.array([y]).states[0])
