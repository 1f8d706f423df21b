"""The flags and the help of the commands in this folder. Nothing heavy may be imported here."""

from gfweyr.cli.flags import (
    EUREKA_WORDS,
    STRUCTURE,
    TRIAL_WORDS,
    Command,
    add_export,
    add_field,
    add_findings,
    add_keeping,
    add_layout,
    add_settings,
    add_tuple,
    add_workers,
    list_of,
    whole,
)


def _catalogue(command: Command) -> None:
    parser = command(
        "catalogue",
        "looking.catalogue:catalogue",
        "the best tuples that we know",
        "gfweyr catalogue --matrices 4 --records",
        about="For each size and number of commuting matrices, the one whose algebra has the "
        "greatest dimension that we have found. A tuple is indecomposable if no basis makes "
        "it block diagonal.",
    )
    parser.add_argument("--matrices", type=whole, metavar="K", help="4, 5 or 6")
    parser.add_argument("--size", type=whole, metavar="N", help="4 to 64")
    parser.add_argument("--records", action="store_true", help="list only the indecomposable ones")
    parser.add_argument("--plot", metavar="FILE", help="draw dimension / n against n")
    add_export(parser, "one entry")
    parser.add_argument("--rational", action="store_true", help="export its lift to Q")


def _climb(command: Command) -> None:
    parser = command(
        "climb",
        "looking.climbing:climb",
        "walk toward the largest algebras",
        "gfweyr climb --method shapes --size 20 --field 2 --target 30",
        about="A climb changes a commuting tuple a little at a time, and mostly keeps the changes "
        "that raise its dimension. A shape is a set of lattice points, which the matrices "
        "move by fixed steps.",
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
        help="change matrix entries (default), or shapes, which is better at large sizes",
    )
    parser.add_argument("--seconds", type=float, help="the budget in time (10; for shapes, 25)")
    parser.add_argument(
        "--steps", type=whole, metavar="N", help="a budget that is reproducible from the seed"
    )
    parser.add_argument("--target", type=whole, metavar="D", help="stop on reaching this dimension")
    parser.add_argument("--seed", type=whole, default=1, metavar="S")
    parser.add_argument(
        "--temperature",
        type=float,
        metavar="T",
        help="how readily a worse tuple is kept (default: a range of values)",
    )
    parser.add_argument("--walkers", type=whole, metavar="N", help="separate walks (default 8)")
    parser.add_argument("--best", metavar="FILE", help="write each new best tuple here at once")
    add_workers(parser)


def _search(command: Command) -> None:
    parser = command(
        "search",
        "looking.searching:search",
        "build commuting tuples and count their dimensions",
        "gfweyr search --structure 4,3,2 --field 101 --matrices 4",
        about=f"{TRIAL_WORDS} {EUREKA_WORDS}",
    )
    add_tuple(parser, 3)
    parser.add_argument("--trials", type=whole, metavar="N", help="how many seeds (default 10000)")
    parser.add_argument(
        "--first-seed", type=whole, default=1, metavar="S", help="the first of them (default 1)"
    )
    parser.add_argument("--seconds", type=float, help="stop after this long")
    add_keeping(parser)
    parser.add_argument(
        "--each", action="store_true", help="print each trial's dimension, block by block"
    )
    add_workers(parser)
    add_findings(parser)
    add_settings(parser)


def _tuples(command: Command) -> None:
    parser = command(
        "tuples",
        "looking.experiments:tuples",
        "write the tuples of a search, for a question of your own",
        "gfweyr tuples --structure 4,3,2 --field 101 --matrices 4 --export tuples.npz",
        about=TRIAL_WORDS,
    )
    add_tuple(parser, 3)
    parser.add_argument("--export", required=True, metavar="FILE", help=".npz, .g (GAP) or .sage")
    parser.add_argument("--trials", type=whole, default=10_000, metavar="N", help="default 10000")
    parser.add_argument("--first-seed", type=whole, default=1, metavar="S", help="default 1")
    parser.add_argument("--min-dimension", type=whole, metavar="D", help="keep none smaller")
    parser.add_argument("--max-dimension", type=whole, metavar="D", help="keep none larger")
    add_workers(parser)
    add_settings(parser)


def _sweep(command: Command) -> None:
    parser = command(
        "sweep",
        "looking.experiments:sweep",
        "search each of several structures, fields and numbers of matrices",
        "gfweyr sweep --structure 4,3,2 --structure 3,3 --field 2,101 --matrices 4 --trials 2000",
        about=f"{TRIAL_WORDS} {EUREKA_WORDS}",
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


def _report(command: Command) -> None:
    parser = command(
        "report",
        "looking.runs:report",
        "show stored runs, merged",
        "gfweyr search --structure 2,2 --field 2 --matrices 4 --out a.run",
        "gfweyr report a.run --classes 20",
        about=f"A run is the file that search --out keeps. {EUREKA_WORDS}",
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
        help="split the first N Eurekas (100) into blocks, and sort those that are Eurekas",
    )
    add_findings(parser)


def _tune(command: Command) -> None:
    parser = command(
        "tune",
        "looking.tuning:tune",
        "try many settings on quadruples, and rank them",
        "gfweyr tune --structure 3,2 --field 101 --trials 200",
        about="The settings say how sparse the random choices of a search are. Four matrices do "
        f"give Eurekas, so they show which settings are good. {EUREKA_WORDS}",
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


def _sample(command: Command) -> None:
    parser = command(
        "sample",
        "looking.searching:sample",
        "run one of the paper's sample trials",
        "gfweyr sample 1",
        about="These are the three searches that Holbrook and O'Meara report (arXiv:2006.08588).",
    )
    parser.add_argument("number", type=int, choices=(1, 2, 3))
    add_workers(parser)
    add_findings(parser)


TITLE = "look for examples"
COMMANDS = _catalogue, _climb, _search, _tuples, _sweep, _report, _tune, _sample
