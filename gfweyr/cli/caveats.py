"""Warnings, which go to stderr at once and into the JSON at the end."""

import sys
from argparse import Namespace


def warn(options: Namespace, *messages: str) -> None:
    """Say what was assumed. Since that could change the answer, ``--quiet`` does not hide it."""
    for message in messages:
        print(f"gfweyr: warning: {message}", file=sys.stderr)
    options.warnings = (*options.warnings, *messages)
