"""How a run ends: a failure must never exit with 1, which means "different"."""

import errno
import io
import os
import subprocess
import sys

import pytest

from hkmonoid._cli import commands, output


@pytest.mark.parametrize("kind", [KeyError, RecursionError, type("Panic", (BaseException,), {})])
def test_unforeseen_failures(cli, monkeypatch, kind):
    def fail(*_):
        raise kind("cause")

    monkeypatch.setattr(commands.Run, "equal", fail)
    status, _, errors = cli("equal", "L2", "1", "2")
    assert status == 2 and f"unexpected {kind.__name__}" in errors


@pytest.mark.slow
@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize(
    "rest", ["1 >/dev/full", "1 >&-", "9 2>/dev/full", "9 2>&-", "2>/dev/full -x"]
)
def test_streams_that_cannot_be_written(rest):
    command = f'"{sys.executable}" -m hkmonoid equal L2 1 {rest}'
    assert subprocess.run(command, shell=True, capture_output=True).returncode == 2


@pytest.mark.parametrize("method", ["write", "flush"])
@pytest.mark.parametrize(("windows", "status"), [(True, 141), (False, 2)])
def test_a_closed_pipe_on_windows(cli, monkeypatch, method, windows, status):
    def fail(*_):
        raise OSError(errno.EINVAL, "Invalid argument")

    with monkeypatch.context() as patch:
        patch.setattr(output, "_WINDOWS", windows)
        patch.setattr(sys, "stdout", type("Closed", (io.StringIO,), {method: fail})())
        assert cli("equal", "L2", "1", "1")[0] == status
        patch.setattr(commands, "opened", fail)
        assert cli("reduce", "L2", "--file", "a?b")[0] == 2


@pytest.mark.parametrize(
    ("argv", "message"),
    [
        ("reduce L3 x1 x2", "in quotes, as in: hkmonoid reduce L3 'x1 x2'\n"),
        ("equal L3 x1 x2 = x2", "in quotes, as in: hkmonoid equal L3 'x1 x2' 'x2 x1'\n"),
        ("reduce L3 x1 --jsno", "unrecognized arguments: --jsno\n"),
        ("count", "either MONOID or --graphs FILE\n"),
        ("count L3 --graphs f", "either MONOID or --graphs FILE\n"),
    ],
)
def test_wrong_arguments(cli, capsys, argv, message):
    with pytest.raises(SystemExit) as stop:
        cli(*argv.split())
    assert stop.value.code == 2 and capsys.readouterr().err.endswith(message)
