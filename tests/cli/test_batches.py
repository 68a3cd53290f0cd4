"""Lines that are answered many at a time give what they give one by one."""

import functools
import random
import signal
import subprocess
import sys

import pytest

import hkmonoid as hk
from hkmonoid._base import lines
from hkmonoid._cli import batches, commands

UNUSUAL = [
    "", " ", ",,", '""', "# a = b", "1 2 # c", "```", "~~~ e", "$$", "e", "[]",
    "<identity ...>", "x1*\nx2", "x1*x\\\n2", "[ 1,\n2,\n3,\n1 ]", r"x_1 x_2 \\", "(x1 x2 x3)^7 x2",
    "x1·x2²", "σ₁σ₂", "2.0,1e0,,", "1 " * 38, "1, " * 25, "x1 " * 26 + "\\  ", "1 2 " * 5000,
]  # fmt: skip
WRONG = [
    "x99", "1,,2", "#REF!", "1 #N/A", "aba", "* x1", "x1 = x2 = x3", "= x1", "x1 = ,", "(x1",
    "é x1 ?", "x1\\\n", "[ x1,\nx2*x1 ]", "sep=;", "<identity # >",
]  # fmt: skip


@pytest.fixture
def both_ways(cli, monkeypatch):
    """Checks a command against itself without batches. Gives its outcome and the lines batched."""
    skip = lines.Text.skip

    def run(*argv, data):
        counts = []
        with monkeypatch.context() as patch:
            patch.setattr(
                lines.Text, "skip", lambda text, n, size: (counts.append(n), skip(text, n, size))
            )
            outcome = cli(*argv, "--file", "f", data=data)
            patch.setattr(batches.Batches, "take", lambda *_, **__: ())
            assert outcome == cli(*argv, "--file", "f")
        return *outcome, sum(counts)

    return run


def ordinary(command, count, form="x{}", gap=" ", letters=(1, 2, 3)):
    rng = random.Random(count)

    def word():
        return gap.join(map(form.format, rng.choices(letters, k=rng.randint(1, 20))))

    return [word() if command == "reduce" else f"{word()} = {word()}" for _ in range(count)]


COMMANDS = pytest.mark.parametrize("command", ["reduce", "equal"])


@COMMANDS
@pytest.mark.parametrize("monoid", ["L12", "C3", "K4", "A3", "1->2,2->3,3->1", "1->2,2-3"])
@pytest.mark.parametrize("options", ["", "--json", "--right-to-left", "--json --right-to-left"])
def test_every_family_and_format(both_ways, command, monoid, options):
    data = "\n".join(ordinary(command, 1500))
    status, out, errors, batched = both_ways(command, monoid, *options.split(), data=data)
    assert (status, out.count("\n"), errors) == (command == "equal", 1500, "") and batched > 1000


@COMMANDS
@pytest.mark.parametrize(
    ("spelling", "options"),
    [
        (("{}", ",", range(12)), "--letters zero-based"),
        (("{}", ";", range(-30, 30)), "--letters mod-n"),
        (("{}", "", "abcλ"), "--alphabet abcdfghijkλm"),
        (('"{}.0"', ",", range(1, 13)), "--json"),
        (("x_{{{}}}", r"\,", range(1, 13)), "--skip-lines 7"),
        (("σ{}²", "·", range(1, 13)), ""),
    ],
)
@pytest.mark.parametrize(
    ("end", "encoding"), [("\n", "utf-8"), ("\r\n", "utf-16"), ("\r", "utf-8-sig")]
)
def test_every_spelling(both_ways, monkeypatch, command, spelling, options, end, encoding):
    monkeypatch.setattr(lines, "BLOCK", 5001)
    data = end.join(ordinary(command, 400, *spelling)).encode(encoding)
    _, _, errors, batched = both_ways(command, "C12", *options.split(), data=data)
    assert not errors and batched > 200


@pytest.mark.slow
@COMMANDS
@pytest.mark.parametrize("line", UNUSUAL + WRONG, ids=range(len(UNUSUAL + WRONG)))
def test_an_odd_line_at_each_end_of_a_batch(both_ways, monkeypatch, command, line):
    monkeypatch.setattr(batches, "LEAST", 100)
    monkeypatch.setattr(lines, "BLOCK", 200)
    plain = "x1 x3 x2 x1 x2\n" if command == "reduce" else "x1 x1 = x1\n"
    for odd in (line, f"{line} = x1") if command == "equal" else (line,):
        for before in (1, 2, 7, 8, 13, 14, 18, 19):
            data = f"{plain * before}{odd}\n{plain * 9}*x1\n"
            status, out, _, batched = both_ways(command, "C3", data=data)
            assert status == 2 and out.count("\n") >= before and batched >= before - 2


@COMMANDS
@pytest.mark.parametrize("threads", [1, 3])
def test_the_first_fault_is_reported_whichever_task_has_it(both_ways, command, threads):
    rows, default = ordinary(command, 3000), hk.get_num_threads()
    try:
        for at in range(1900, 2900, 111):
            data = "\n".join([*rows[:at], "x4", *rows[at : at + 400], "?", *rows])
            status, out, errors, _ = both_ways(command, "C3", "--threads", str(threads), data=data)
            assert (status, out.count("\n")) == (2, at) and f"line {at + 1}, " in errors
    finally:
        hk.set_num_threads(default)


@pytest.mark.parametrize("every", [1, 3, 10, 300])
def test_many_unusual_lines(both_ways, every):
    rng = random.Random(every)
    rows = [
        row if k % every else f"{row}\n{rng.choice(UNUSUAL[:-1])}"
        for k, row in enumerate(ordinary("reduce", 2000))
    ]
    status, _, _, batched = both_ways("reduce", "C3", data="\n".join(rows))
    assert status == 0 and (batched > 1500 or every < 10)


def test_one_different_pair_sets_the_status(both_ways):
    same = "1 1 = 1\n" * 50
    assert both_ways("equal", "L2", data=same)[0] == 0
    assert both_ways("equal", "L2", data=f"{same}1 = 2\n{same}")[0] == 1


@pytest.mark.parametrize("options", ["", "--json", "--right-to-left"])
def test_large_answers(both_ways, monkeypatch, options):
    monkeypatch.setattr(commands, "LISTED_LETTERS", 100)
    data = "".join(f"x2 (x1 x2 x3)^{10**k} x1\n" for k in (0, 1, 2, 5, 5, 1, 5, 0))
    for monoid in ("C3", "1->2,2->3,3->1,3->4"):
        status, out, _, batched = both_ways("reduce", monoid, *options.split(), data=data)
        assert (status, out.count("\n")) == (0, 8) and batched


def test_a_completion_that_fails_is_told_at_its_line(both_ways):
    data = "x5\n" * 20 + "x1 x2 x3 x4 x1 x2 x3\n"
    graph = "1->2,2-3,3->4,4-1,5->6"
    status, out, errors, _ = both_ways("reduce", graph, "--budget", "1", data=data)
    assert (status, out) == (2, "x5\n" * 20) and "line 21, " in errors


def test_a_lone_surrogate_is_a_fault_of_its_line(both_ways):
    data = "x1\n" * 9 + "\\ud800\n"
    assert both_ways("reduce", "L2", "--encoding", "unicode_escape", data=data)[:2] == (
        2,
        "x1\n" * 9,
    )


def test_lines_that_have_arrived_are_answered_though_the_next_is_cut(converse):
    for _ in range(3):
        assert converse("x2\n" + "x1 x2\n" * 49 + "x1 ", 50)[1:] == ["x1 x2\n"] * 49


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
def test_ctrl_c_ends_a_batch(tmp_path):
    (tmp_path / "f").write_text("x1 = x1\n" + "(x1 x2 x3)^3000000 = x1\n" * 10**5)
    graph = "1->2,2->3,3->1,3->4"
    command = [sys.executable, "-u", "-m", "hkmonoid", "equal", graph, "--file", tmp_path / "f"]
    # A job in the background would pass on that it ignores the signal.
    heed = functools.partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, preexec_fn=heed) as run:
        try:
            assert run.stdout.readline() == "equal\n"
            run.send_signal(signal.SIGINT)
            assert run.wait(timeout=60) == 130
        finally:
            run.kill()
