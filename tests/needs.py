"""A pytest plugin that skips what needs a library that is not installed.

A test or a page need not say what it needs. If it fails with the error of an optional library
that is not there, it is skipped; an import at the top of a file skips the file. The optional
libraries are those of the `test` group in pyproject.toml. With `--whole-group`, which `make test`
passes, that group must be installed, and nothing is skipped for want of it.

A program, Sage, or a library that only a child process imports, has to be declared:
`@pytest.mark.needs("gap")` on a test, and `<!-- needs: gap sage -->` in a page.
"""

import importlib
import importlib.util
import inspect
import re
import shutil
import sys
import tomllib
from pathlib import Path

import pytest

PROJECT = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf-8"))
GROUP = {re.match(r"[\w-]+", line)[0] for line in PROJECT["dependency-groups"]["test"]}
GROUP -= {"pytest", "pytest-xdist"}
# Sage comes in parts, and this is the one that we use.
OUTSIDE_THE_GROUP = {"sage": ("sage", "sage.all__sagemath_combinat")}
# How Python, and how this package, say that a library is missing.
COMPLAINT = r"No module named .?.{0}\b|needs {0}\b"
PROGRAMS = {"gap", "pdflatex", "geng", "directg", "nauty-geng", "nauty-directg"}


class Missing:
    """Stands for a library that is not installed: it is false, and using it is an import error."""

    def __init__(self, name):
        self._name = name

    def __bool__(self):
        return False

    def __getattr__(self, attribute):
        if attribute.startswith("_"):  # pytest probes every global of a file
            raise AttributeError(attribute)
        return getattr(importlib.import_module(self._name), attribute)


def library(name):
    """An import for the top of a file, which skips only the tests that use it."""
    return importlib.import_module(name) if installed(name) else Missing(name)


def installed(name):
    return all(map(importlib.util.find_spec, OUTSIDE_THE_GROUP.get(name, [name])))


class Watch:
    """The last finder of modules, so it is asked only for those that are not installed.

    It sees an import fail even where the command line or a doctest catches the error.
    """

    def __init__(self, optional):
        self.optional, self.missed = optional, set()

    def find_spec(self, name, path=None, target=None):
        if name in self.optional:
            frame = inspect.currentframe().f_back
            while frame.f_globals.get("__name__", "").startswith(("importlib", "_frozen")):
                frame = frame.f_back
            # Other libraries look for one another, and do without.
            ours = frame.f_globals.get("__name__", "").startswith("hkmonoid")
            if ours or "site-packages" not in frame.f_code.co_filename:
                self.missed.add(name)

    def excuse(self, report, error=None):
        """Turns a failure into a skip, if it is that of an optional library which is missing.

        Either its import error was raised, or whatever caught that error has quoted it.
        """
        if not report.failed:
            return
        shown = (
            f"{report.longrepr if error is None else error} {report.capstdout} {report.capstderr}"
        )
        names = {name for name in self.missed if re.search(COMPLAINT.format(name), shown)}
        while error is not None:
            if isinstance(error, ModuleNotFoundError) and error.name in self.optional:
                names |= set() if error.name in sys.modules else {error.name}
            error = error.__cause__
        if names:
            report.outcome = "skipped"
            report.longrepr = (report.fspath, None, f"needs {', '.join(sorted(names))}")

    @pytest.hookimpl(wrapper=True)
    def pytest_make_collect_report(self):
        self.missed.clear()
        report = yield
        self.excuse(report)
        return report

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self, call):
        report = yield
        self.excuse(report, call.excinfo and call.excinfo.value)
        self.missed.clear()
        return report

    def pytest_runtest_logstart(self):
        self.missed.clear()

    def pytest_runtest_setup(self, item):
        for name in (name for mark in item.iter_markers("needs") for name in mark.args):
            if name not in {*PROGRAMS, *GROUP, *OUTSIDE_THE_GROUP}:
                pytest.fail(f"{name} is not in the test group, nor known to tests/needs.py")
            if not (shutil.which(name) if name in PROGRAMS else installed(name)):
                pytest.skip(f"needs {name}")


def pytest_addoption(parser):
    parser.addoption(
        "--whole-group", action="store_true", help="require every library of the test group"
    )
    parser.addoption(
        "--only-sage", action="store_true", help="run what needs Sage, and fail where it would skip"
    )


def pytest_collection_modifyitems(config, items):
    if config.getoption("--only-sage"):
        items[:] = [
            item
            for item in items
            if item.get_closest_marker("shows_sage")
            or any("sage" in mark.args for mark in item.iter_markers("needs"))
        ]


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--only-sage"):
        report.outcome, report.longrepr = "failed", f"skipped: {report.longrepr[2]}"
    return report


def pytest_configure(config):
    config.addinivalue_line("markers", "needs(*names): skip without these libraries or programs")
    config.addinivalue_line("markers", "shows_sage: a page with blocks that run only with Sage")
    whole = config.getoption("--whole-group")
    if whole and (absent := sorted(name for name in GROUP if not installed(name))):
        raise pytest.UsageError(f"the test group is not all installed: {', '.join(absent)}")
    watch = Watch(set() if whole else GROUP)
    config.pluginmanager.register(watch)
    sys.meta_path.append(watch)
    config.add_cleanup(lambda: sys.meta_path.remove(watch))
