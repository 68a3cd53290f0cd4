"""Where results go: standard output, or a file that is replaced only when the run succeeds."""

from __future__ import annotations

import contextlib
import errno
import json
import os
import re
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

JSON_FORMAT = 1
_WINDOWS = sys.platform == "win32"


def json_line(**fields: object) -> str:
    return json.dumps({"format": JSON_FORMAT, **fields})


def write_line(stream: TextIO, line: str) -> None:
    try:
        stream.write(line + "\n")
    except OSError as error:
        raise _of_writing(stream, error) from None


def _of_writing(stream: TextIO, error: OSError) -> OSError:
    """Windows reports a closed pipe as an invalid argument, which elsewhere is a true failure."""
    if _WINDOWS and error.errno == errno.EINVAL and stream is sys.stdout:
        return BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE))
    return error


def settle(stream: TextIO) -> None:
    """Flush a standard stream, or give it up: a failure at exit would change the status."""
    try:
        stream.flush()
    except (OSError, ValueError, AttributeError):
        with (
            contextlib.suppress(OSError, ValueError, AttributeError),
            open(os.devnull, "w") as null,
        ):
            os.dup2(null.fileno(), stream.fileno())


def in_options(message: object) -> str:
    """A message of the package, with options in place of its keywords."""
    text = re.sub(r'(letters|alphabet)="([^"]*)"', r"--\1 \2", str(message))
    text = re.sub(r"set M\.budget = (\d+)", r"pass --budget \1", text)
    return re.sub(r'format="(\w+)"', r"--graph-format \1", text)


def tell(message: str) -> None:
    """Say something on standard error, if that is still possible."""
    with contextlib.suppress(OSError, ValueError, AttributeError):
        sys.stderr.write(f"hkmonoid: {message}\n")


@contextlib.contextmanager
def replacing(name: str) -> Iterator[Path]:
    """A path to write to, which becomes the file `name` unless an exception ends the block."""
    if Path(name).exists() and not Path(name).is_file():  # a device or a pipe cannot be replaced
        yield Path(name)
        return
    target = Path(name).resolve()
    draft = target.with_name(f".hkmonoid-{os.urandom(6).hex()}{target.suffix}")
    try:
        draft.touch(exist_ok=False)
    except OSError as error:
        raise OSError(error.errno, error.strerror, name) from None
    try:
        if target.exists():
            shutil.copymode(target, draft)
        yield draft
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


@contextlib.contextmanager
def writing(name: str | None) -> Iterator[TextIO]:
    if name in (None, "-"):
        yield sys.stdout
        try:
            sys.stdout.flush()
        except OSError as error:
            raise _of_writing(sys.stdout, error) from None
    else:
        assert name is not None
        with replacing(name) as path, path.open("w", encoding="utf-8") as stream:
            yield stream
