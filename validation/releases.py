"""Running a command of an earlier release, to time it beside the present one."""

import contextlib
import io
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

RELEASE = "8005812"


@contextlib.contextmanager
def release(commit: str = RELEASE) -> Iterator[Callable[[str], str]]:
    """Yield a function that runs a command line of that commit, and returns its output."""
    checkout = Path(__file__).parents[1]
    archive = subprocess.check_output(["git", "archive", commit, "gfweyr"], cwd=checkout)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        command = [sys.executable, "-m", "gfweyr"]  # which looks in its working folder first
        yield lambda line: subprocess.check_output([*command, *line.split()], cwd=folder, text=True)
