"""The flags and the help of the commands in this folder. Nothing heavy may be imported here."""

from gfweyr.cli.flags import (
    EUREKA_WORDS,
    Command,
    add_field,
    add_keeping,
    add_workers,
    whole,
)


def _census(command: Command) -> None:
    parser = command(
        "census",
        "proving.census:census",
        "count all commuting tuples of a size, exactly",
        "gfweyr census --size 5 --matrices 4 --field 2 --classes",
        about="It gives the number of tuples over a finite field with each dimension, and so "
        f"proves which is greatest. {EUREKA_WORDS}",
    )
    parser.add_argument("--size", type=whole, required=True, metavar="N", help="of the matrices")
    parser.add_argument("--matrices", type=whole, default=3, metavar="K", help="how many (3)")
    add_field(parser)
    parser.add_argument(
        "--all",
        action="store_true",
        help="count all tuples (default: those whose matrices are nilpotent)",
    )
    parser.add_argument(
        "--classes", action="store_true", help="count them up to change of basis too"
    )
    parser.add_argument("--max-only", action="store_true", help="prove only the greatest dimension")
    parser.add_argument("--best", metavar="FILE", help="write a tuple of the greatest dimension")
    parser.add_argument("--export", metavar="FILE", help="write a tuple of each class, as .json")
    parser.add_argument("--plot", metavar="FILE", help="draw the counts, as .png, .svg or .pdf")
    add_keeping(parser)
    add_workers(parser)


def _verify(command: Command) -> None:
    parser = command(
        "verify",
        "proving.verifying:verify",
        "recheck a tuple file or a certificate",
        "gfweyr catalogue --size 10 --export ten.json",
        "gfweyr verify ten.json",
        about="A tuple file is the .json that --export writes: matrices, with claims about them. "
        "Each claim is checked by plain code that shares nothing with the code that made "
        "it.",
    )
    parser.add_argument("file", metavar="FILE")


TITLE = "prove"
COMMANDS = _census, _verify
