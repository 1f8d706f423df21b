"""The commands and their flags. Nothing heavy is imported here, so ``--help`` is instant."""

import argparse
from collections.abc import Callable
from typing import Any, NoReturn

from gfweyr import __version__
from gfweyr.cli.flags import (
    STRUCTURE,
    LastCounts,
    add_answer_files,
    add_certificate,
    add_entries,
    add_export,
    add_field,
    add_files,
    add_findings,
    add_keeping,
    add_layout,
    add_parameter,
    add_quiet,
    add_settings,
    add_tuple,
    add_workers,
    add_working,
    list_of,
    whole,
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see {self.prog} --help)")


def _to_ask(command: Callable[..., Any]) -> None:
    parser = command(
        "dim",
        "dimension:dim",
        "the dimension of the algebra that matrices generate",
        'echo "A = E13; B = E14; C = E23; D = E24" | gfweyr dim --field Q --primes all',
    )
    add_files(parser)
    add_parameter(parser)
    parser.add_argument(
        "--details",
        action="store_true",
        help="add a basis, relations and invariants, but none that would take long",
    )
    parser.add_argument(
        "--all-details", action="store_true", help="the same, however long they take"
    )
    parser.add_argument(
        "--primes",
        type=lambda text: text if text == "all" else list_of(int, "2,3,5, or all")(text),
        metavar="P,...|all",
        help="with --field Q, compare the dimension mod these, or mod every prime",
    )
    parser.add_argument(
        "--seconds", type=float, default=10, help="for --primes all to factor a number (10)"
    )
    add_export(parser, "the matrices")
    add_certificate(parser)

    parser = command(
        "weyr",
        "forms:weyr",
        "the Weyr structure, form and similarity of a matrix",
        'echo "[2 0 1; 1 2 0; 0 0 2]" | gfweyr weyr --field 7 --steps',
    )
    add_files(parser)
    add_parameter(parser)
    parser.add_argument("--index", type=whole, metavar="K", help="take matrix K (1)")
    parser.add_argument(
        "--extend", action="store_true", help="leave the field if some eigenvalues lie outside it"
    )
    parser.add_argument(
        "--generalized", action="store_true", help="stay in the field, with companion blocks"
    )
    parser.add_argument("--jordan", action="store_true", help="give the Jordan form")
    parser.add_argument(
        "--frobenius", action="store_true", help="give the Frobenius, or rational canonical, form"
    )
    parser.add_argument(
        "--structures",
        action="store_true",
        help="give only the structures, which need no splitting field",
    )
    add_working(parser)
    add_answer_files(parser)

    parser = command(
        "decompose",
        "modules:decompose",
        "split a tuple into indecomposables",
        'echo "A = E12 + E13; B = E45" | gfweyr decompose --field 2',
    )
    add_files(parser)
    add_export(parser, "the direct sum of the summands")
    add_certificate(parser)

    parser = command(
        "similar",
        "modules:similar",
        "decide whether two tuples are similar",
        'echo "[1 1; 0 1]" > a.txt',
        'echo "[1 0; 3 1]" > b.txt',
        "gfweyr similar a.txt b.txt --field 5",
    )
    add_files(parser, nargs=2)
    add_answer_files(parser)

    parser = command(
        "centralizer",
        "modules:centralizer",
        "all that commutes with some matrices",
        'echo "[2 1 0; 0 2 0; 0 0 2]" | gfweyr centralizer --field Q --steps',
    )
    add_files(parser)
    add_working(parser)

    parser = command(
        "ideal",
        "ideals:ideal",
        "the commuting matrices of an ideal's quotient",
        'gfweyr ideal "x^2, xy, y^3" --field 101',
    )
    parser.add_argument(
        "generators",
        nargs="*",
        default=["-"],
        metavar="TEXT_OR_FILE",
        help='like "x^2, xy, y^3", or as a system or a paper has it (default: stdin)',
    )
    add_field(parser, required=False, rational=True)
    parser.add_argument(
        "--variables", metavar="X,Y", help="name them, in order; then x2 is the square of x"
    )
    add_entries(parser)
    add_parameter(parser)
    parser.set_defaults(layout=None)
    parser.add_argument(
        "--seconds", type=float, help="give up after this long, with exit code 2 (default: never)"
    )
    add_quiet(parser)
    add_export(parser, "the matrices")

    parser = command(
        "convert",
        "converting:convert",
        "show what a file holds, or export it",
        'echo "A = E13; B = E14; C = E23; D = E24" | gfweyr convert --field 5 --export four.m2',
    )
    add_files(parser)
    add_parameter(parser)
    add_export(parser, "the matrices")

    parser = command(
        "lift",
        "climbing:lift",
        "try to lift a tuple from GF(p) to Q",
        'echo "A = E13; B = E14; C = E23; D = E24" | gfweyr lift --field 2',
    )
    add_files(parser, rational=False)
    add_export(parser, "the lift")


def _add_tuples(command: Callable[..., Any]) -> None:
    parser = command(
        "tuples",
        "experiments:tuples",
        "write the tuples of a search, for a question of your own",
        "gfweyr tuples --structure 4,3,2 --field 101 --matrices 4 --export tuples.npz",
    )
    add_tuple(parser, 3)
    parser.add_argument("--export", required=True, metavar="FILE", help=".npz, .g (GAP) or .sage")
    parser.add_argument("--trials", type=whole, default=10_000, metavar="N", help="default 10000")
    parser.add_argument("--first-seed", type=whole, default=1, metavar="S", help="default 1")
    parser.add_argument("--min-dimension", type=whole, metavar="D", help="keep none smaller")
    parser.add_argument("--max-dimension", type=whole, metavar="D", help="keep none larger")
    add_workers(parser)
    add_settings(parser)


def _add_sweep(command: Callable[..., Any]) -> None:
    parser = command(
        "sweep",
        "experiments:sweep",
        "search each of several structures, fields and numbers of matrices",
        "gfweyr sweep --structure 4,3,2 --structure 3,3 --field 2,101 --matrices 4 --trials 2000",
    )
    which = parser.add_mutually_exclusive_group(required=True)
    which.add_argument(
        "--structure", type=STRUCTURE, action="append", metavar="N1,N2,...", help="may be repeated"
    )
    which.add_argument("--size", type=whole, metavar="N", help="every structure of this size")
    orders, counts = list_of(str, "2,9,101"), list_of(int, "3,4")
    parser.add_argument(
        "--field", type=orders, action="extend", required=True, metavar="Q1,Q2,...", help="orders"
    )
    parser.add_argument(
        "--matrices",
        dest="counts",
        type=counts,
        action="extend",
        metavar="K1,K2,...",
        help="default 3",
    )
    parser.add_argument(
        "--trials", type=whole, default=10_000, metavar="N", help="for each row (default 10000)"
    )
    parser.add_argument(
        "--out", metavar="FOLDER", help="keep a run file for each row; the same command resumes"
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on a Dask cluster")
    parser.add_argument("--csv", metavar="FILE", help="write the table as CSV")
    parser.add_argument("--plot", metavar="FILE", help="draw the rates, as .png, .svg or .pdf")
    add_workers(parser)
    add_settings(parser, own_corners=False)


def _to_look(command: Callable[..., Any]) -> None:
    parser = command(
        "catalogue",
        "climbing:catalogue",
        "the best tuples that we know",
        "gfweyr catalogue --matrices 4 --records",
    )
    parser.add_argument("--matrices", type=whole, metavar="K", help="4, 5 or 6")
    parser.add_argument("--size", type=whole, metavar="N", help="4 to 64")
    parser.add_argument("--records", action="store_true", help="list only the indecomposable ones")
    parser.add_argument("--plot", metavar="FILE", help="draw dimension / n against n")
    add_export(parser, "one entry")
    parser.add_argument("--rational", action="store_true", help="export its lift to Q")

    parser = command(
        "climb",
        "climbing:climb",
        "walk toward the largest algebras",
        "gfweyr climb --method shapes --size 20 --field 2 --target 30",
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--size", type=whole, metavar="N", help="try any structure of this size")
    where.add_argument("--structure", type=STRUCTURE, metavar="N1,N2,...", help="keep to this one")
    parser.add_argument(
        "--start", metavar="FILE", help="begin from these commuting nilpotent matrices"
    )
    add_layout(parser)
    add_field(parser, required=False)
    parser.add_argument("--matrices", type=whole, metavar="K", help="how many (default 4)")
    parser.add_argument(
        "--method",
        choices=("entries", "shapes"),
        default="entries",
        help="walk over matrix entries (default), or anneal shapes, which is better at large sizes",
    )
    parser.add_argument("--seconds", type=float, help="the budget in time (10; for shapes, 25)")
    parser.add_argument(
        "--steps", type=whole, metavar="N", help="a budget that is reproducible from the seed"
    )
    parser.add_argument("--target", type=whole, metavar="D", help="stop on reaching this dimension")
    parser.add_argument("--seed", type=whole, default=1, metavar="S")
    parser.add_argument("--temperature", type=float, metavar="T", help="default: a range of them")
    parser.add_argument("--walkers", type=whole, metavar="N", help="separate walks (default 8)")
    parser.add_argument("--best", metavar="FILE", help="write each new best tuple here at once")
    add_workers(parser)

    parser = command(
        "search",
        "searching:search",
        "build commuting tuples and count their dimensions",
        "gfweyr search --structure 4,3,2 --field 101 --matrices 4",
    )
    add_tuple(parser, 3)
    parser.add_argument("--trials", type=whole, metavar="N", help="how many seeds (default 10000)")
    parser.add_argument(
        "--first-seed", type=whole, default=1, metavar="S", help="the first of them (default 1)"
    )
    parser.add_argument("--seconds", type=float, help="stop after this long")
    add_keeping(parser)
    parser.add_argument("--each", action="store_true", help="print every trial's leading edges")
    add_workers(parser)
    add_findings(parser)
    add_settings(parser)

    _add_tuples(command)
    _add_sweep(command)

    parser = command(
        "report",
        "runs:report",
        "show stored runs, merged",
        "gfweyr search --structure 2,2 --field 2 --matrices 4 --out a.run",
        "gfweyr report a.run --classes 20",
    )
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
    add_export(parser, "a seed's tuple")
    parser.add_argument(
        "--classes",
        nargs="?",
        type=whole,
        const=100,
        metavar="N",
        help="sort the first N Eurekas (100) by the summands that cause their excess",
    )
    add_findings(parser)

    parser = command(
        "tune",
        "searching:tune",
        "try many settings on quadruples, and rank them",
        "gfweyr tune --structure 3,2 --field 101 --trials 200",
    )
    parser.set_defaults(best=None, plot=None)
    add_tuple(parser, 4)
    parser.add_argument(
        "--trials",
        type=whole,
        default=5000,
        metavar="N",
        help="for each combination (default 5000)",
    )
    add_workers(parser)

    parser = command(
        "sample", "searching:sample", "run one of the paper's sample trials", "gfweyr sample 1"
    )
    parser.add_argument("number", type=int, choices=(1, 2, 3))
    add_workers(parser)
    add_findings(parser)


def _to_prove(command: Callable[..., Any]) -> None:
    parser = command(
        "census",
        "census:census",
        "count all commuting tuples of a size, exactly",
        "gfweyr census --size 5 --matrices 4 --field 2 --classes",
    )
    parser.add_argument("--size", type=whole, required=True, metavar="N", help="of the matrices")
    parser.add_argument("--matrices", type=whole, default=3, metavar="K", help="how many (3)")
    add_field(parser)
    parser.add_argument("--all", action="store_true", help="not only the nilpotent tuples")
    parser.add_argument("--classes", action="store_true", help="count similarity classes too")
    parser.add_argument("--max-only", action="store_true", help="prove only the greatest dimension")
    parser.add_argument("--best", metavar="FILE", help="write a tuple of the greatest dimension")
    parser.add_argument("--export", metavar="FILE", help="write a tuple of each class, as .json")
    parser.add_argument("--plot", metavar="FILE", help="draw the counts, as .png, .svg or .pdf")
    add_keeping(parser)
    add_workers(parser)

    parser = command(
        "verify",
        "verifying:verify",
        "recheck a tuple file or a certificate",
        "gfweyr catalogue --size 10 --export ten.json",
        "gfweyr verify ten.json",
    )
    parser.add_argument("file", metavar="FILE")


def _to_teach(command: Callable[..., Any]) -> None:
    parser = command(
        "exercise",
        "teaching:exercise",
        "make problems, with worked solutions",
        "gfweyr exercise --structure 2,1 --structure 1 --eigenvalues 2,-1",
        "gfweyr exercise --size 4 --count 12 --no-solutions",
    )
    which = parser.add_mutually_exclusive_group(required=True)
    which.add_argument(
        "--size", type=whole, metavar="N", help="vary the N x N forms, from easy to hard"
    )
    which.add_argument(
        "--structure",
        type=STRUCTURE,
        action="append",
        metavar="N1,N2,...",
        help="keep to one Weyr structure; repeat the flag for each further eigenvalue",
    )
    parser.add_argument(
        "--eigenvalues",
        "--eigenvalue",
        type=list_of(int, "2,-1"),
        metavar="X,...",
        help="one for each structure (0, 1, -1, ...); write --eigenvalues=-1,2 to start with a "
        "minus",
    )
    parser.add_argument(
        "--kind",
        choices=("form", "jordan", "similar", "centralizer", "mixed", "pair"),
        default="form",
        help="what is asked: the Weyr form (default), the Jordan form, whether two matrices are "
        "similar, all that commutes with a matrix, those four in turn, or the dimension of the "
        "algebra of a commuting pair",
    )
    parser.add_argument(
        "--field",
        action=LastCounts,
        default="Q",
        metavar="ORDER",
        help="Q (default), or a prime power",
    )
    parser.add_argument("--count", type=whole, default=1, metavar="N", help="how many (1)")
    parser.add_argument(
        "--seed", type=whole, default=1, metavar="S", help="gives the same sheet again"
    )
    parser.add_argument("--latex", action="store_true", help="print a document for pdflatex")
    parser.add_argument(
        "--no-solutions", action="store_true", help="the students' copy of the same sheet"
    )
    parser.add_argument("--brief", action="store_true", help="solve without the row reductions")
    parser.set_defaults(poly=None)

    parser = command(
        "template",
        "teaching:template",
        "the shape of a Weyr matrix's centralizer",
        "gfweyr template 3,2,1",
    )
    parser.add_argument("structure", type=STRUCTURE, metavar="N1,N2,...")
    parser.add_argument("--latex", action="store_true", help="print LaTeX")
    parser.add_argument("--jordan", action="store_true", help="use the Jordan basis")
    parser.add_argument("--plot", metavar="FILE", help="draw it, Weyr beside Jordan")
    parser.add_argument("--young", metavar="FILE", help="draw the two Young diagrams")

    parser = command(
        "explain",
        "teaching:explain",
        "one small trial, step by step",
        "gfweyr explain --structure 3,2,1 --field 5 --seed 2",
    )
    add_tuple(parser, 3)
    parser.add_argument("--seed", type=whole, default=1, metavar="S")
    add_quiet(parser)
    add_settings(parser)


_GROUPS = {
    "ask about my matrices": _to_ask,
    "look for examples": _to_look,
    "prove": _to_prove,
    "teach": _to_teach,
}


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

    def command(name: str, run: str, summary: str, *example: str) -> argparse.ArgumentParser:
        each = commands.add_parser(
            name,
            description=f"gfweyr {name}: {summary}.",
            epilog="\n  ".join(["example:", *example]),
            formatter_class=as_typed,
            allow_abbrev=False,  # it would break when a later release adds a flag with that start
        )
        each.add_argument("--json", action="store_true", help="print one JSON object")
        each.set_defaults(run=run, warnings=())
        listing.append(f"  {name:<13}{summary}")
        return each

    for title, add in _GROUPS.items():
        listing.append(f"\n{title}:")
        add(command)
    head = "The Weyr form and commuting matrices, exactly: over finite fields, Q and number fields."
    parser.description = "\n".join([head, *listing])
    return parser
