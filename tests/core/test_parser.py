"""Words as text."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hkmonoid as hk
from hkmonoid import strategies as hks

L12 = hk.Linear(12)


@pytest.mark.parametrize(
    "text",
    [
        "x2 x1 x12", "x2*x1*x12", "x2x1x12", "2 1 12", "2,1,12", "[2, 1, 12]", "[ 2, 1, 12 ]",
        "(2, 1, 12,)", "[ 2  1 12]", "e x2 e x1 x12", "X2 X1 X12", "s2*s1*s12", "2*1*12",
        "pi[2]*pi[1]*pi[12]", "$x_2x_1x_{12}$", r"\(x_2 \cdot x_1^{3}\,x_{12}\)", "x_2 x_1 x_12",
        r"\left(\sigma_2\sigma_1\right)\sigma_{12}", "x₂x₁³x₁₂", "σ₂·σ₁·σ₁₂", "x2*x1^3*x12",
        "m.2*m.1*m.12", "x2 ** 3 * x1 * x12", "e2 e1 e12", "x2 x7^0 x1 (x3 x4)^0 x12",
        "\ufeff x2\u00a0x1\u2009\u200bx12\r\n",
    ],
)  # fmt: skip
def test_spellings(text):
    assert L12(text) == L12([2, 1, 12])


@pytest.mark.parametrize(
    "letter",
    [
        r"\overline{\pi}_@", r"\overline{\pi_@}", r"\bar x_@", r"\bar\pi_{@}", r"\bar{x}_@",
        r"\mathbf{x}_@", r"\mathbf{x_{@}}", r"{\bf x}_@", r"{\bar x}_{@}", "{x}_@", "x _ @",
        r"\hat{\mathbf{x}}_@", r"\tilde\mathbf x_@", r"\operatorname{pi}[@]", r"\mathbf{e}_@",
        r"{\overline {\pi }}_{@}", "π\u0304@", r"\bar@", "x^2_@", "x^{3}_{@}", "e^2_@",
        r"\bar\pi^2_@", r"\bar{x^2_@}", r"\bar{x_@^2}", r"\bar{x_@}^2", "{x^2}_@",
    ],
)  # fmt: skip
def test_decorated_letters(letter):
    assert L12(" ".join(letter.replace("@", i) for i in ("2", "1", "12"))) == L12([2, 1, 12])


def test_braces_do_not_change_a_prefix():
    assert L12(r"\bar x_1\bar{x}_2{\bar x}_3\bar{x_4}\mathrm{id}") == L12([1, 2, 3, 4])
    assert L12("{e}1 {2 3}^2") == L12([1, 2, 3])


@pytest.mark.parametrize(
    ("text", "word"),
    [("x^2_1 x_2", [1, 1, 2]), ("x^0_1 x^{12}_3", [3] * 12), ("x²₁x⁰₂", [1, 1]), ("e^2 1", [1])],
)
def test_a_power_may_come_before_its_index(text, word):
    assert L12(text) == L12(word)


@pytest.mark.parametrize(
    "word", ["x2 x1", "2 1", "m.2*m.1", "x2*x1^3", "[2, 1]", "$x_2x_{1}$", "x2 x1 e", "2 1 " * 9]
)
@pytest.mark.parametrize("end", [".", ",", ";", ";;", " .\n", r"\,.", r" \\", r", \\", r". \\"])
def test_closing_punctuation(word, end):
    assert L12(word + end) == L12([1, 2] if len(word) > 30 else [2, 1])


@pytest.mark.parametrize("line_break", ["\\\n", "\\\r\n"])
def test_gap_may_wrap_anywhere(line_break):
    text = "(x2*x1)^10*x12^0*x11;"
    for cut in range(1, len(text)):
        assert L12(text[:cut] + line_break + text[cut:]) == L12([1, 2, 11])


@pytest.mark.parametrize(
    ("text", "n", "advice"),
    [
        ("aba", 3, "abc"), ("(ab)^2 e", 2, "ab"), (r"b \cdot d", 5, "abcde"), ("BA", 2, "AB"),
        ("xyx", 3, "..."), ("abc", 2, None), ("x", 3, None), ("My words", 12, None),
        ("x1 a", 3, None), ("a 1", 3, None), ("a_i", 12, None), ("a + b", 3, None),
        (r"\pi", 3, None), (r"\bar{a}", 3, None), (r"a \pi", 3, None), ("ab", 0, None),
    ],
)  # fmt: skip
def test_an_alphabet_is_suggested_only_if_it_reads_the_word(text, n, advice):
    with pytest.raises(hk.WordError, match="has no index") as refusal:
        hk.Linear(n)(text)
    assert re.findall('alphabet="(.*)"', str(refusal.value)) == ([advice] if advice else [])
    if advice:
        assert hk.Linear(n)(text, alphabet=advice.replace("...", "xyz")).length == 2


@pytest.mark.parametrize(
    "text", ["", " ", "e", "[]", "()", "[  ]", "<identity ...>", "e^5", r"\varepsilon", "ε"]
)
def test_the_identity(text):
    assert L12(text) == L12([])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x1 y2", "column 4: mixed prefixes 'x' and 'y'"),
        ("x1 1", "column 4: bare numbers"),
        ("1*x1", "identity"),
        ("1e3", "bare numbers"),
        ("121", "separators between them: 1 2 1"),
        ("1" * 30, "separators"),
        ("012", "leading zero"),
        ("x1 x0", r"position 1 \(column 4\)(?s:.*)letters="),
        ("x₁ x₁₃", r"letter 13 at position 1 \(column 4\)"),
        ("1 -2", "letter -2"),
        ("1-2", "dash"),
        ("x1^-1", "no inverses"),
        ("x_1^{-1}", "no inverses"),
        ("x₁⁻¹", "no inverses"),
        ("x1^2^3", "ambiguous"),
        ("[1, 2]*3", "repetition"),
        ("x1^", "exponent"),
        ("x1^1.5", "exponent"),
        ("^2", "nothing to raise"),
        ("1.0 2.0", "decimal point"),
        ("1,,2", "column 3: a separator"),
        ("x1*", "ends in"),
        ("x1 (x2", "column 4: this bracket is never closed"),
        ("(x1]", "column 4: this bracket matches no"),
        ("abc", "alphabet="),
        (r"x_1 \cdots x_4", "dots"),
        ("x1 + x2", r"unexpected character '\+'"),
        ("x1 \ud800", "unexpected character"),
        ("<web 1:2", "a web is written"),
        (r"\bar x_1 x_2", "mixed prefixes"),
        (r"\bar x_1 \hat x_2", "mixed prefixes"),
        (r"\mathbf{x}_1 \bar{\mathbf{x}}_2", "mixed prefixes"),
        (r"\overline{x_1 x_2}", "one named letter"),
        (r"\mathbf{1}", "one named letter"),
        (r"\bar{e}", "no index"),
        (r"\bar{x_1}_2", "unexpected character '_'"),
        pytest.param(r"\bar" * 10**5 + " x_1", "at most 8", id="deep decorations"),
        ("x^{-1}_1", "no inverses"),
        ("x^2_1^3", "ambiguous"),
        ("x1. x2", "column 5: this follows a full stop"),
        ("x1; x2", "column 5: this follows"),
        ("x1 \\\\\n x2", "this follows"),
        ("x1*x2\\\n", "a backslash with no command"),
        ("1. 2 3", "decimal point"),
        ("1 .5", "decimal point"),
        ("(x1.)", "inside a bracket"),
        (".", "no letter before it"),
        ("x1*.", "no letter before it"),
        ("1 2...", "dots"),
        ("[ 1 .. 5 ]", "dots"),
    ],
)
@pytest.mark.parametrize("padding", ["", " " * 20])
def test_bad_or_ambiguous_text_is_refused_with_the_cause(text, cause, padding):
    with pytest.raises(hk.WordError, match=cause):
        L12(text + padding)


def test_limits():
    assert L12("(" * 1000 + "x1" + ")" * 1000) == L12([1])
    with pytest.raises(hk.LimitError, match="nested at most 1000"):
        L12("(" * 10**6)
    assert L12("x1^" + "9" * 100_000) == L12([1])
    with pytest.raises(hk.LimitError, match="100000 digits"):
        L12("x1^" + "9" * 100_001)


def test_alphabets():
    monoid = hk.Linear(5)
    assert monoid("b(ae)^2 c", alphabet="abcde") == monoid([2, 1, 5, 1, 5, 3])
    assert monoid("121", alphabet="12345") == monoid([1, 2, 1])
    assert monoid("e", alphabet="vwxyz") == monoid.identity
    with pytest.raises(hk.WordError, match="column 2: 'z' is not in the alphabet"):
        monoid("az", alphabet="abcde")
    for alphabet in ("abcd", "abcda", "abcd*"):
        with pytest.raises(ValueError, match="the alphabet"):
            monoid("a", alphabet=alphabet)


def expressions(n):
    """Pairs of text and the word that it stands for."""

    def group(parts, k):
        text, word = " ".join(t for t, _ in parts), [c for _, w in parts for c in w]
        k = min(k, 20_000 // (len(word) + 1))
        return f"({text})^{k}", word * k

    return st.recursive(
        st.integers(1, n).map(lambda i: (f"x{i}", [i])),
        lambda inner: st.builds(
            group, st.lists(inner, max_size=5), st.sampled_from([0, 1, 2, 300])
        ),
    )


@pytest.mark.slow
@given(hks.monoids(min_n=1, max_n=4), st.booleans(), st.data())
def test_brackets_and_powers_mean_repetition(monoid, backwards, data):
    text, word = data.draw(expressions(monoid.n))
    assert monoid(text, right_to_left=backwards) == monoid(word, right_to_left=backwards)


@given(hks.elements(hks.monoids(max_n=15)))
def test_what_is_printed_reads_back(x):
    assert x.monoid(str(x)) == x


# Wherever a letter may be about to begin. No shortcut crosses the spaces that are put there.
BEFORE_A_LETTER = re.compile(r"(?<=[ ,;\t])|(?<=\*)(?!\*)|(?<=[0-9}\]])(?=[xσp\\]|\{x)")
LETTERS = [
    "@", "x@", "x_@", "x_{@}", "x[@]", "pi@", "pi[@]", "σ@", r"\sigma_@", r"\sigma_{@}", r"\sigma@",
    r"\bar{x}_{@}", r"\bar{x_@}", "{x}_@", "x^2_@", "x_{ @ }", "x_-@", r"\overline{\pi}_{@}",
]  # fmt: skip
GAPS = ["", " ", ", ", "*", ";", '","', "\t", r"\,", r" \cdot ", r"\times ", "·", " e "]
JUNK = "x12 0*,;^()[]{}_\\-−.e₁²$<\0"


@st.composite
def regular_texts(draw):
    """Letters that are mostly spelled alike, with a few characters put in or replaced."""
    forms = draw(st.lists(st.sampled_from(LETTERS), min_size=1, max_size=2))
    gaps = draw(st.lists(st.sampled_from(GAPS), min_size=1, max_size=2))
    indices = st.sampled_from([*map(str, range(1, 12))] * 9 + ["0", "12", "13", "01", "1" * 10])
    parts = st.tuples(st.sampled_from(gaps), st.sampled_from(forms[:1] * 20 + forms), indices)
    text = "".join(g + f.replace("@", i) for g, f, i in draw(st.lists(parts, max_size=25)))
    for _ in range(draw(st.integers(0, 2))):
        at = draw(st.integers(0, len(text)))
        text = text[:at] + draw(st.text(JUNK, max_size=4)) + text[at + draw(st.integers(0, 1)) :]
    return forms[0].replace("@", "1") + text


@pytest.mark.filterwarnings("ignore::UserWarning")  # random text may be doubtful
@settings(max_examples=500)
@given(
    regular_texts()
    | st.tuples(st.sampled_from(["x1 ", "1 ", "x_1x_{2}"]), st.text(JUNK, max_size=30)).map(
        "".join
    ),
    st.sampled_from(["one-based", "zero-based", "mod-n"]),
    st.booleans(),
)
def test_the_shortcut_for_plain_letters_changes_nothing(text, letters, in_a_file):
    def outcome(spaces):
        """The element or the error, with columns as they are without the added spaces."""
        parts = BEFORE_A_LETTER.split(text)
        own = [True] * len(parts[0])
        for part in parts[1:]:
            own += [False] * spaces + [True] * len(part)
        wide = (" " * spaces).join(parts)
        try:
            if in_a_file:
                return L12._read_row([wide], 0, False, letters, None)
            return L12(wide, letters=letters)
        except hk.WordError as error:
            return re.sub(
                r"column (\d+)", lambda at: f"column {sum(own[: int(at[1])])}", str(error)
            )

    assert outcome(0) == outcome(40)


@pytest.mark.parametrize("letter", ["x@", "x_{@}", r"\sigma_@", "pi[@]"])
@pytest.mark.parametrize("gap", ["", r"\,", r" \cdot "])
def test_long_regular_text(letter, gap):
    monoid, word = hk.Circular(12), [(k * k // 7 + k) % 12 + 1 for k in range(70_000)]
    text = gap.join(letter.replace("@", str(a)) for a in word)
    assert monoid(text + "^0") == monoid(word[:-1])
    column = len(text + gap) + 1
    with pytest.raises(hk.WordError, match=rf"13 at position 70000 \(column {column}\)"):
        monoid(text + gap + letter.replace("@", "13"))
