"""Tests a wheel with the oldest declared version of NumPy and of each extra."""

from __future__ import annotations

import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def pins() -> list[str]:
    """An extra with no lower bound, as Sage has none, is left out."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    declared = sum(project["optional-dependencies"].values(), project["dependencies"])
    return sorted({line.partition(",")[0].replace(">=", "==") for line in declared if ">=" in line})


def main(folder: str, *pytest_arguments: str) -> int:
    (wheel,) = Path(folder).resolve().glob("*.whl")
    with tempfile.TemporaryDirectory() as scratch:
        venv.create(scratch, with_pip=True, symlinks=True)
        python = Path(scratch) / "bin" / "python"
        print("Testing with", *pins(), flush=True)
        subprocess.run(
            [python, "-m", "pip", "install", "--quiet", wheel, "pytest", *pins()], check=True
        )
        tests = [python, "-m", "pytest", ROOT / "tests", "-p", "no:cacheprovider"]
        return subprocess.run([*tests, *pytest_arguments], cwd=scratch).returncode


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
