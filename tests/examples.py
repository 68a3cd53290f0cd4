"""Runs the examples of Markdown pages: `pycon` blocks as doctests, `console` blocks in a shell.

It needs only the standard library, so it also runs beside a freshly installed wheel.
"""

import contextlib
import doctest
import os
import re
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path


def run_doctest(text, name, names):
    """The numbers of examples that failed and that ran."""
    test = doctest.DocTestParser().get_doctest(text, names, name, name, 0)
    return doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS).run(test)


def run_console(text):
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    failed = 0
    examples = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE)
    for command, expected in examples:
        done = subprocess.run(
            command, shell=True, env=os.environ | {"PATH": path}, encoding="utf-8",
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        )  # fmt: skip
        if done.stdout != expected:
            print(f"$ {command}\nExpected:\n{expected}Got:\n{done.stdout}")
            failed += 1
    return failed, len(examples)


def run_page(page, installed=lambda name: False):
    """The numbers of examples that failed and that ran, in an empty folder. A block
    below `<!-- if sage -->` runs only if that is `installed`."""
    block = r"^(?:<!-- if (\w+) -->\n)?```(\S*)\n(.*?)^```"
    found = re.findall(block, page.read_text("utf-8"), re.MULTILINE | re.DOTALL)
    blocks = [(kind, text) for need, kind, text in found if not need or installed(need)]
    python, console = (
        "".join(text + gap for kind, text in blocks if kind == wanted)
        for wanted, gap in (("pycon", "\n"), ("console", ""))
    )
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        failed, ran = run_doctest(python, page.name, {})
        more_failed, more = run_console(console) if os.name == "posix" else (0, 0)
    return failed + more_failed, ran + more


if __name__ == "__main__":
    failed, ran = run_page(Path(sys.argv[1]))
    print(f"{ran - failed} passed, {failed} failed")
    sys.exit(failed > 0 or ran == 0)
