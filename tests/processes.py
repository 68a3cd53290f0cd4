"""Scripts in a new process, for what an earlier import or compilation would hide."""

import os
import subprocess
import sys


def run_in_numba(script, folder):
    """Runs a script with two threads for Numba. It is a file, which Numba's cache needs."""
    (folder / "script.py").write_text(script, "utf-8")
    command, environment = [sys.executable, "script.py"], os.environ | {"NUMBA_NUM_THREADS": "2"}
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, timeout=300
    )
    assert done.returncode == 0, done.stderr
    return done
