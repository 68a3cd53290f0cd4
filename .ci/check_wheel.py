"""Installs a wheel into a new environment, and runs the tests on it from an empty folder.

This is all that the release workflow does to test a wheel, and `.ci/package` runs it too. It is
in Python because Alpine has no bash. Arguments that it does not know go to pytest.
"""

from __future__ import annotations

import argparse
import os
import re
import subprocess
import sys
import sysconfig
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ESSENTIAL = {"pytest", "pytest-xdist", "hypothesis"}
PARALLEL = ["--numprocesses=auto", "--maxprocesses=4"]


def requirements() -> dict[str, str]:
    """The `test` group, by the name of each library."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    return {re.split(r"[^\w-]", line)[0]: line for line in project["dependency-groups"]["test"]}


def check(wheel: Path, optional: list[str], pytest_arguments: list[str], scratch: Path) -> None:
    venv.create(scratch / "clean", with_pip=True, symlinks=os.name != "nt")
    python = scratch / "clean" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    if "--elsewhere" in pytest_arguments:  # see tests/elsewhere.py
        environment |= {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
        environment["PYTHONIOENCODING"] = "cp1252"

    def run(*arguments: str | Path) -> None:
        subprocess.run([python, *arguments], cwd=scratch, env=environment, check=True)

    def install(*what: str | Path) -> None:
        quiet = "--quiet", "--disable-pip-version-check"
        run("-m", "pip", "install", *quiet, "--only-binary", ":all:", *what)

    # The first examples that a user meets must run with no extra at all.
    install(wheel)
    for page in ("README.md", "PYPI.md"):
        run(ROOT / "tests" / "examples.py", ROOT / page)

    group = requirements()
    install(*(group[name] for name in ESSENTIAL))
    for name in optional:
        try:
            install(group[name])
        except subprocess.CalledProcessError:
            print(f"{name} could not be installed here, so its tests are skipped.", flush=True)
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        environment["PYTHON_GIL"] = "0"  # or an optional library could turn the GIL back on
    run("-m", "pytest", ROOT / "tests", "-p", "no:cacheprovider", *PARALLEL, *pytest_arguments)


def main() -> None:
    optional = [name for name in requirements() if name not in ESSENTIAL]
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("folder", type=Path, help="a folder with one wheel in it")
    parser.add_argument(
        "--only", nargs="*", choices=optional, default=optional, help="the libraries to try"
    )
    arguments, rest = parser.parse_known_args()
    wheels = list(arguments.folder.resolve().glob("*.whl"))
    if len(wheels) != 1:
        parser.error(f"expected one wheel in {arguments.folder}, found {len(wheels)}")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        try:
            check(wheels[0], arguments.only, rest, Path(scratch))
        except subprocess.CalledProcessError as error:
            sys.exit(str(error))


if __name__ == "__main__":
    main()
