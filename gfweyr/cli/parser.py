"""The commands and their flags. Nothing heavy is imported here, so ``--help`` is instant."""

import argparse
import re
from collections.abc import Callable
from typing import Any, NoReturn

from gfweyr import __version__
from gfweyr.formats.source import LAYOUTS


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see {self.prog} --help)")


def whole(text: str) -> int:
    """Read 100000, 100_000, 1e5 or 10^5."""
    if match := re.fullmatch(r"(-?\d{1,40})(?:([e^])(\d{1,2}))?", text.replace("_", "")):
        base, exponent = int(match[1]), int(match[3] or 0)
        return int(base**exponent if match[2] == "^" else base * 10**exponent)
    raise argparse.ArgumentTypeError(f"expected a whole number, got {text!r}")


def _list_of(kind: Callable[[str], Any], example: str) -> Callable[[str], tuple[Any, ...]]:
    def parse(text: str) -> tuple[Any, ...]:
        try:
            return tuple(map(kind, re.split(r"\s*,\s*|\s+", text.strip("()[] "))))
        except ValueError:
            raise argparse.ArgumentTypeError(
                f"expected a list like {example}, got {text!r}"
            ) from None

    return parse


_STRUCTURE = _list_of(int, "7,5,5,2,1")

SETTING_FLAGS = (
    ("corner_sparsity", "--p0", float, "chance that a free entry of a corner is zero"),
    ("early_sparsity", "--p1", float, "chance that a free unknown of an early block is zero"),
    ("late_sparsity", "--p2", float, "the same for a late block"),
    ("early_percent", "--pc", float, "percentage of the blocks after the corner that are early"),
    ("min_corner_dimension", "--min", whole, "least first leading edge"),
    ("max_corner_dimension", "--max", whole, "greatest first leading edge"),
    ("corner_index_ratio", "--icr", float, "greatest nilpotent index in a corner, over n_1"),
    ("trials_per_corner", "--cs", whole, "trials between changes of corner"),
    ("corner_candidates", "--tr", whole, "candidates of which each corner is the best"),
)


def _field(parser: Any, required: bool = True, rational: bool = False) -> None:
    kinds = "a prime power such as 101 or 3^3" + ", or Q" * rational
    hint = "" if required else "; a file that states its field needs none"
    parser.add_argument("--field", required=required, metavar="ORDER", help=kinds + hint)
    parser.add_argument("--poly", help="an extension field's polynomial, like 'x^3+2x+1'")


def _layout(parser: Any) -> None:
    parser.add_argument(
        "--layout",
        choices=LAYOUTS,
        help="settle a table that reads two ways: with no labels, a header row, an index column, "
        "both, or MeatAxe headers",
    )


def _quiet(parser: Any) -> None:
    parser.add_argument("--quiet", action="store_true", help="say nothing but errors on stderr")


def _files(parser: Any, rational: bool = True, **how: Any) -> None:
    """The flags of a command that asks about the user's matrices."""
    how = how or {"nargs": "*", "default": ["-"], "help": "default: stdin"}
    parser.add_argument("files", metavar="FILE", **how)
    _field(parser, required=False, rational=rational)
    parser.add_argument(
        "--size", type=whole, metavar="N", help="the size of matrix units such as E13, and of I"
    )
    _layout(parser)
    _quiet(parser)


def _export(parser: Any, what: str) -> None:
    endings = ".json (a tuple file), .mat, .npz, .tex, .g, .m, .m2, .sing, .magma or .sage"
    parser.add_argument("--export", metavar="FILE", help=f"write {what} as {endings}")


def _tuple(parser: Any, count: int) -> None:
    parser.add_argument(
        "--structure",
        type=_STRUCTURE,
        required=True,
        metavar="N1,N2,...",
        help="the Weyr structure of the first matrix",
    )
    _field(parser)
    parser.add_argument(
        "--matrices", type=whole, default=count, metavar="K", help=f"how many (default {count})"
    )


def _settings(parser: Any) -> None:
    group = parser.add_argument_group("the paper's settings (defaults follow from the structure)")
    group.add_argument(
        "--corners", metavar="KIND", help="weyr (default), general, or a file of your own corners"
    )
    _layout(group)
    for name, alias, kind, description in SETTING_FLAGS:
        group.add_argument(
            f"--{name.replace('_', '-')}",
            alias,
            type=kind,
            metavar="X" if kind is float else "N",
            help=description,
        )


def _workers(parser: Any) -> None:
    parser.add_argument("--workers", type=whole, metavar="N", help="threads (default: all cores)")
    _quiet(parser)


def _keeping(parser: Any) -> None:
    parser.add_argument(
        "--out", metavar="RUN", help="keep the run in this file; the same command resumes it"
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on a Dask cluster")


def _findings(parser: Any) -> None:
    parser.add_argument("--best", metavar="FILE", help="write the best tuple as a tuple file")
    parser.add_argument("--plot", metavar="FILE", help="draw the results, as .png, .svg or .pdf")
    parser.add_argument(
        "--interval",
        type=_list_of(float, "7.5,21.5"),
        metavar="A,B",
        help="the interval of the beta fit",
    )
    parser.add_argument(
        "--confidence",
        type=float,
        default=0.95,
        metavar="X",
        help="for the trials needed and the binomial bound (default 0.95)",
    )


def _search_commands(command: Callable[..., Any]) -> None:
    parser = command(
        "search", "searching:search", "build commuting tuples and count their dimensions"
    )
    _tuple(parser, 3)
    parser.add_argument("--trials", type=whole, metavar="N", help="how many seeds (default 10000)")
    parser.add_argument(
        "--first-seed", type=whole, default=1, metavar="S", help="the first of them (default 1)"
    )
    parser.add_argument("--seconds", type=float, help="stop after this long")
    _keeping(parser)
    parser.add_argument("--each", action="store_true", help="print every trial's leading edges")
    _workers(parser)
    _findings(parser)
    _settings(parser)

    parser = command("sample", "searching:sample", "run one of the paper's sample trials")
    parser.add_argument("number", type=int, choices=(1, 2, 3))
    _workers(parser)
    _findings(parser)

    parser = command("tune", "searching:tune", "sweep settings on quadruples, and rank them")
    parser.set_defaults(best=None, plot=None)
    _tuple(parser, 4)
    parser.add_argument(
        "--trials",
        type=whole,
        default=5000,
        metavar="N",
        help="for each combination (default 5000)",
    )
    _workers(parser)

    parser = command("report", "runs:report", "show stored runs, merged")
    parser.add_argument("runs", nargs="+", metavar="RUN")
    parser.add_argument(
        "--csv",
        nargs="?",
        const="-",
        metavar="FILE",
        help="write the counts as CSV (default: to stdout)",
    )
    parser.add_argument("--html", metavar="FILE", help="write one self-contained page")
    parser.add_argument(
        "--seed", type=whole, metavar="S", help="with --export, the seed (default: the best)"
    )
    _export(parser, "a seed's tuple")
    parser.add_argument(
        "--classes",
        nargs="?",
        type=whole,
        const=100,
        metavar="N",
        help="sort the first N Eurekas (100) by the summands that cause their excess",
    )
    _findings(parser)


def _matrix_commands(command: Callable[..., Any]) -> None:
    parser = command("convert", "converting:convert", "show what a file holds, or export it")
    _files(parser)
    _export(parser, "the matrices")

    parser = command("dim", "dimension:dim", "the dimension of the algebra that matrices generate")
    _files(parser)
    parser.add_argument(
        "--details", action="store_true", help="add a basis, relations and invariants"
    )
    parser.add_argument(
        "--primes",
        type=lambda text: text if text == "all" else _list_of(int, "2,3,5, or all")(text),
        metavar="P,...|all",
        help="with --field Q, compare the dimension mod these, or mod every prime",
    )
    parser.add_argument(
        "--seconds", type=float, default=10, help="for --primes all to factor a number (10)"
    )
    _export(parser, "the matrices")

    parser = command("weyr", "forms:weyr", "the Weyr structure, form and similarity of a matrix")
    _files(parser)
    parser.add_argument("--index", type=whole, default=1, metavar="K", help="take matrix K (1)")
    parser.add_argument(
        "--extend", action="store_true", help="work in the splitting field if need be"
    )
    parser.add_argument(
        "--generalized", action="store_true", help="stay in the field, with companion blocks"
    )
    parser.add_argument("--jordan", action="store_true", help="give the Jordan form")
    parser.add_argument(
        "--structures",
        action="store_true",
        help="give only the structures, which need no splitting field",
    )

    parser = command("decompose", "modules:decompose", "split a tuple into indecomposables")
    _files(parser, rational=False)
    _export(parser, "the direct sum of the summands")

    parser = command("similar", "modules:similar", "decide whether two tuples are similar")
    _files(parser, rational=False, nargs=2)

    parser = command("ideal", "modules:ideal", "the commuting matrices of an ideal's quotient")
    parser.add_argument("generators", nargs="+", metavar="POLYNOMIALS", help='like "x^2, xy, y^3"')
    _field(parser, rational=True)
    _export(parser, "the matrices")

    parser = command("census", "census:census", "count all commuting tuples of a size, exactly")
    parser.add_argument("--size", type=whole, required=True, metavar="N", help="of the matrices")
    parser.add_argument("--matrices", type=whole, default=3, metavar="K", help="how many (3)")
    _field(parser)
    parser.add_argument("--all", action="store_true", help="not only the nilpotent tuples")
    parser.add_argument("--classes", action="store_true", help="count similarity classes too")
    parser.add_argument("--max-only", action="store_true", help="prove only the greatest dimension")
    parser.add_argument("--best", metavar="FILE", help="write a tuple of the greatest dimension")
    parser.add_argument("--export", metavar="FILE", help="write a tuple of each class, as .json")
    parser.add_argument("--plot", metavar="FILE", help="draw the counts, as .png, .svg or .pdf")
    _keeping(parser)
    _workers(parser)

    parser = command("verify", "verifying:verify", "recheck a tuple file with sympy alone")
    parser.add_argument("file", metavar="FILE")


def _teaching_commands(command: Callable[..., Any]) -> None:
    parser = command("template", "teaching:template", "the shape of a Weyr matrix's centralizer")
    parser.add_argument("structure", type=_STRUCTURE, metavar="N1,N2,...")
    parser.add_argument("--latex", action="store_true", help="print LaTeX")
    parser.add_argument("--jordan", action="store_true", help="use the Jordan basis")
    parser.add_argument("--plot", metavar="FILE", help="draw it, Weyr beside Jordan")
    parser.add_argument("--young", metavar="FILE", help="draw the two Young diagrams")

    parser = command("explain", "teaching:explain", "one small trial, step by step")
    _tuple(parser, 3)
    parser.add_argument("--seed", type=whole, default=1, metavar="S")
    _quiet(parser)
    _settings(parser)


def _climbing_commands(command: Callable[..., Any]) -> None:
    parser = command("climb", "climbing:climb", "walk toward the largest algebras")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--size", type=whole, metavar="N", help="try any structure of this size")
    where.add_argument("--structure", type=_STRUCTURE, metavar="N1,N2,...", help="keep to this one")
    parser.add_argument(
        "--start", metavar="FILE", help="begin from these commuting nilpotent matrices"
    )
    _layout(parser)
    _field(parser, required=False)
    parser.add_argument("--matrices", type=whole, metavar="K", help="how many (default 4)")
    parser.add_argument(
        "--method",
        choices=("entries", "shapes"),
        default="entries",
        help="walk over matrix entries (default), or anneal shapes, which is better at large sizes",
    )
    parser.add_argument("--seconds", type=float, help="the budget in time (10; for shapes, 20)")
    parser.add_argument(
        "--steps", type=whole, metavar="N", help="a budget that is reproducible from the seed"
    )
    parser.add_argument("--target", type=whole, metavar="D", help="stop on reaching this dimension")
    parser.add_argument("--seed", type=whole, default=1, metavar="S")
    parser.add_argument("--temperature", type=float, metavar="T", help="default: a range of them")
    parser.add_argument("--walkers", type=whole, metavar="N", help="separate walks (default 8)")
    parser.add_argument("--best", metavar="FILE", help="write each new best tuple here at once")
    _workers(parser)

    parser = command("lift", "climbing:lift", "try to lift a tuple from GF(p) to Q")
    _files(parser, rational=False)
    _export(parser, "the lift")

    parser = command("catalogue", "climbing:catalogue", "the best tuples that we know")
    parser.add_argument("--matrices", type=whole, metavar="K", help="4, 5 or 6")
    parser.add_argument("--size", type=whole, metavar="N", help="4 to 64")
    parser.add_argument("--records", action="store_true", help="list only the indecomposable ones")
    parser.add_argument("--plot", metavar="FILE", help="draw dimension / n against n")
    _export(parser, "one entry")
    parser.add_argument("--rational", action="store_true", help="export its lift to Q")


def build_parser() -> argparse.ArgumentParser:
    """Return the parser. A command's ``run`` names the ``module:function`` that does it."""
    parser = _Parser(
        prog="gfweyr",
        description="The Weyr form and commuting matrices over finite fields, exactly.",
    )
    parser.add_argument("--version", action="version", version=f"gfweyr {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND", title="commands")

    def command(name: str, run: str, summary: str) -> argparse.ArgumentParser:
        # Abbreviated flags would break when a later release adds a flag with the same start.
        each = commands.add_parser(
            name, help=summary, description=f"gfweyr {name}: {summary}.", allow_abbrev=False
        )
        each.add_argument("--json", action="store_true", help="print one JSON object")
        each.set_defaults(run=run)
        return each

    for add in (_search_commands, _matrix_commands, _teaching_commands, _climbing_commands):
        add(command)
    return parser
