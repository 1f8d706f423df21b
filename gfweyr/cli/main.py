"""Running a command, and turning whatever goes wrong into one line and an exit code."""

import contextlib
import importlib
import os
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

from gfweyr.cli.parser import build_parser

INTERRUPTED = 130


def _fail(message: object, code: int) -> int:
    print(f"gfweyr: error: {' '.join(str(message).splitlines())}", file=sys.stderr)
    return code


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit code."""
    try:
        options = build_parser().parse_args(arguments)
        module, function = options.run.split(":")
        return getattr(importlib.import_module(f"gfweyr.cli.{module}"), function)(options) or 0
    except KeyboardInterrupt:
        print("gfweyr: interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:  # the reader, such as head, has seen enough
        return 141
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else error, 2)
    except ValueError as error:
        return _fail(error, 2)
    except MemoryError:
        return _fail("out of memory", 2)
    except ArithmeticError as error:
        return _fail(error, 3)


def console() -> NoReturn:
    """The entry point of the installed command."""
    # No kernel uses BLAS, whose idle threads would only spin against the workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    code = main()
    with contextlib.suppress(BrokenPipeError):
        sys.stdout.flush()
    if code in (INTERRUPTED, 141):
        os._exit(code)  # a thread may still be compiling, and all that matters is written
    sys.exit(code)
