"""A missing optional library skips what needs it, and excuses nothing else."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

TESTS = """
import pytest, examples, needs
from hkmonoid._base.optional import require

late = needs.library("absent")

def test_import(): import absent.part
def test_late(): late.anything
def test_caught():
    try: require("absent", "extra")
    except ImportError: pass
    assert False
def test_quoted():
    try: require("absent", "extra")
    except ImportError as error: print(error)
    assert False
def test_page(): assert examples.run_doctest(">>> import absent", "page", {}).failed == 0
@pytest.mark.needs("absent")
def test_declared(): assert False

def test_wrong(): assert False
def test_misspelt(): import absnet
def test_no_such_part(): import numpy.absent
@pytest.mark.needs("absnet")
def test_misdeclared(): assert True

@pytest.mark.needs("numpy")
def test_present(): assert not late
"""


@pytest.fixture
def run(tmp_path):
    """Runs pytest in a project whose test group has a library that does not exist."""
    (tmp_path / "pyproject.toml").write_text('dependency-groups.test = ["numpy", "absent>=1"]')
    tests = tmp_path / "tests"
    tests.mkdir()
    for name in ("needs.py", "examples.py"):
        shutil.copy(Path(__file__).with_name(name), tests)
    (tests / "test_each.py").write_text(TESTS)
    (tests / "test_file.py").write_text("import absent")
    command = [sys.executable, "-m", "pytest", "-p", "needs", "-v", "-rs", "--color=no"]
    return lambda *more: subprocess.run([*command, *more], cwd=tests, capture_output=True)


@pytest.mark.slow
def test_only_what_needs_a_missing_library_is_skipped(run):
    output = run().stdout.decode(errors="replace")
    assert dict(re.findall(r"::test_(\w+) ([A-Z]+)", output)) == {
        **dict.fromkeys(["import", "late", "quoted", "page", "declared"], "SKIPPED"),
        **dict.fromkeys(["wrong", "caught", "misspelt", "no_such_part"], "FAILED"),
        "misdeclared": "ERROR",
        "present": "PASSED",
    }
    assert "test_file.py: needs absent" in output


def test_the_whole_group_can_be_required(run):
    done = run("--whole-group")
    assert done.returncode != 0 and b"not all installed: absent" in done.stderr
