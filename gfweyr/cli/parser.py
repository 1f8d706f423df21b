"""The list of commands. Only their flags are imported here, so ``--help`` is instant."""

import argparse
import textwrap
from typing import NoReturn

from gfweyr import __version__
from gfweyr.cli.asking import flags as asking
from gfweyr.cli.looking import flags as looking
from gfweyr.cli.proving import flags as proving
from gfweyr.cli.teaching import flags as teaching

_HEAD = """\
The Weyr form and commuting matrices, exactly: over finite fields, Q and number fields.

A tuple is a list of n x n matrices. Its algebra is all the polynomials in them, and
its dimension is that of the algebra as a vector space."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see {self.prog} --help)")


def build_parser() -> argparse.ArgumentParser:
    """Return the parser. A command's ``run`` names the ``module:function`` that does it."""
    as_typed, listing = argparse.RawDescriptionHelpFormatter, list[str]()
    parser = _Parser(
        prog="gfweyr",
        usage="gfweyr COMMAND ...",
        epilog="gfweyr COMMAND --help gives a command's flags, and an example.",
        formatter_class=as_typed,
    )
    parser.add_argument("--version", action="version", version=f"gfweyr {__version__}")
    commands = parser.add_subparsers(
        required=True, metavar="COMMAND", prog="gfweyr", help=argparse.SUPPRESS
    )

    def command(
        name: str, run: str, summary: str, *example: str, about: str = ""
    ) -> argparse.ArgumentParser:
        """``about`` defines the words that the command's help and output use."""
        each = commands.add_parser(
            name,
            description=f"gfweyr {name}: {summary}.\n\n{textwrap.fill(about, 79)}",
            epilog="\n  ".join(["example:", *example]),
            formatter_class=as_typed,
            allow_abbrev=False,  # it would break when a later release adds a flag with that start
        )
        each.add_argument("--json", action="store_true", help="print one JSON object")
        each.set_defaults(run=run, warnings=())
        listing.append(f"  {name:<13}{summary}")
        return each

    for group in asking, looking, proving, teaching:
        listing.append(f"\n{group.TITLE}:")
        for declare in group.COMMANDS:
            declare(command)
    parser.description = "\n".join([_HEAD, *listing])
    return parser
