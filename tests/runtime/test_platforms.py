"""What differs on macOS, Windows and musl, as far as it can be imitated anywhere."""

import multiprocessing
import operator
import os
import subprocess
import sys
import sysconfig

import numpy as np
import pytest

import hkmonoid as hk
from hkmonoid._base.optional import how_to_get

NOT_UTF8 = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
"""The default encoding is then ASCII on Linux, and the system's on Windows."""


def run(*arguments, console, cwd):
    environment = os.environ | NOT_UTF8 | {"PYTHONIOENCODING": console}
    strict = "-X", "warn_default_encoding", "-W", "error::EncodingWarning"
    command = [sys.executable, *strict, *arguments]
    return subprocess.run(command, env=environment, cwd=cwd, capture_output=True)


@pytest.mark.parametrize("console", ["ascii", "cp437", "cp1252"])
def test_values_print_on_any_console(console, tmp_path):
    script = """
import hkmonoid as hk
for M in hk.Linear(3), hk.Circular(3), hk.Kiselman(3), hk.from_graph("1->2, 2-3"):
    x = M("x2 x1 x3")
    for value in (
        M, x, M.array([x]), M.growth_series(), M.explain("1 2 1", "1 2"), M.explain("1", "2"),
        M.explain_infinite(), M.hom(M.generators),
    ):
        print(value, repr(value))
x = hk.Circular(3)("x2 x1 x3")
print(x.couple, x.web, x.monoid.trace("1 2"), x.monoid.diagram("1 2 1").disentangle())
"""
    done = run("-c", script, console=console, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, b"") and done.stdout.isascii()


@pytest.mark.slow
@pytest.mark.parametrize("console", ["ascii", "cp437", "cp1252"])
def test_the_command_line_needs_no_default_encoding(console, tmp_path):
    (tmp_path / "graph").write_text("α -> β\nβ -> γ\n", "utf-8")
    (tmp_path / "words").write_text("α β α\n", "utf-8")
    (tmp_path / "wrong").write_text("α δ\n", "utf-8")

    def cli(*arguments):
        return run("-m", "hkmonoid", *arguments, console=console, cwd=tmp_path)

    assert cli("reduce", "graph", "--file", "words").stdout.decode().split() == ["α", "β"]
    assert cli("reduce", "graph", "--file", "words", "--output", "out").returncode == 0
    assert (tmp_path / "out").read_text("utf-8") == "α β\n"
    assert cli("draw", "L3", "1 2", "--output", "out.svg").returncode == 0
    refusal = cli("reduce", "graph", "--file", "wrong")
    assert refusal.returncode == 2 and b"line 1" in refusal.stderr
    for command in ([], ["reduce"], ["count"], ["draw"]):
        assert cli(*command, "--help").returncode == 0


def test_values_go_to_a_spawned_process_and_back():
    monoids = (
        hk.Circular(4),
        hk.Kiselman(4),
        hk.Hecke.of_type("A~3"),
        hk.from_graph("1->2,2-3,3->4"),
    )
    elements = [monoid("x1 x3 x2 x4") for monoid in monoids]
    arrays = [monoid.array([[1, 2], [4, 3]]) for monoid in monoids]
    # A ProcessPoolExecutor hangs under Wine 8, even on integers.
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        work = pool.starmap_async(operator.mul, zip(elements + arrays, elements * 2, strict=True))
        for x, found in zip(elements + arrays, work.get(timeout=300), strict=True):
            assert np.all(found == x * x.monoid("x1 x3 x2 x4"))


def test_32_bit_integers_do_not_wrap():
    most = np.int32(2**31 - 1)
    monoid, circular = hk.Linear(30), hk.Circular(3)
    indices = np.array([most, -most], np.int32)
    assert monoid.index(monoid.take(indices)).tolist() == [2**31 - 1, monoid.size - 2**31 + 1]
    assert monoid[most] == monoid[2**31 - 1] and len(monoid[most - 1 : 2**31 + 1]) == 3
    assert (circular("1 2 3") ** most).length == 3 * (2**31 - 1)
    assert (circular.array([[1, 2, 3]]) ** most).lengths.tolist() == [3 * (2**31 - 1)]


@pytest.mark.parametrize(
    ("platform", "host", "without"),
    [
        ("win-amd64", None, {"libsemigroups": "Windows"}),
        ("win-arm64", None, {"libsemigroups": "Windows", "dot": "Windows on arm64"}),
        ("linux-x86_64", "x86_64-pc-linux-musl", {"dot": "Linux with musl"}),
        ("macosx-11.0-arm64", "aarch64-apple-darwin", {}),
    ],
)
def test_an_extra_with_no_wheel_says_so(platform, host, without, monkeypatch):
    monkeypatch.setattr(sysconfig, "get_platform", lambda: platform)
    monkeypatch.setattr(sysconfig, "get_config_var", lambda name: host)
    for name in ("libsemigroups_pybind11", "pygraphviz", "pygraphviz.graphviz"):
        monkeypatch.setitem(sys.modules, name, None)
    calls = {
        "libsemigroups": hk.from_graph("1->2, 2->3, 1-3").growth_series,
        "dot": lambda: hk.from_graph("digraph { a -> b }", "dot"),
    }
    for extra, call in calls.items():
        said = f"no wheel for {without[extra]}," if extra in without else rf"hkmonoid\[{extra}\]"
        with pytest.raises(ImportError, match=said):
            call()


@pytest.mark.parametrize(
    ("version", "free_threaded", "lagging"),
    [
        ((3, 14), 0, {}),
        ((3, 15), 0, {"libsemigroups": "3.15"}),
        ((3, 14), 1, {"libsemigroups": "3.14t", "dot": "3.14t"}),
    ],
)
def test_an_extra_with_no_wheel_for_this_python_says_so(version, free_threaded, lagging):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sysconfig, "get_platform", lambda: "linux-x86_64")
        patch.setattr(sysconfig, "get_config_var", lambda name: None)
        patch.setattr(sys, "version", "free-threading build" if free_threaded else "")
        patch.setattr(sys, "version_info", (*version, 0))
        advice = {extra: how_to_get(extra) for extra in ("libsemigroups", "dot", "plot")}
    for extra, text in advice.items():
        said = f"no wheel for Python {lagging[extra]} " if extra in lagging else "install it with"
        assert said in text and f"hkmonoid[{extra}]" in text
