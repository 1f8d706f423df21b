"""The flags and the help of the commands in this folder. Nothing heavy may be imported here."""

from gfweyr.cli.flags import (
    STRUCTURE,
    STRUCTURE_WORDS,
    TRIAL_WORDS,
    Command,
    LastCounts,
    add_quiet,
    add_settings,
    add_tuple,
    list_of,
    whole,
)


def _exercise(command: Command) -> None:
    parser = command(
        "exercise",
        "teaching.exercise:exercise",
        "make problems, with worked solutions",
        "gfweyr exercise --structure 2,1 --structure 1 --eigenvalues 2,-1",
        "gfweyr exercise --size 4 --count 12 --no-solutions",
        about=STRUCTURE_WORDS,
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


def _template(command: Command) -> None:
    parser = command(
        "template",
        "teaching.template:template",
        "the shape of a Weyr matrix's centralizer",
        "gfweyr template 3,2,1",
        about="The centralizer is all that commutes with a matrix. For the nilpotent Weyr matrix "
        "with blocks of the given sizes, this prints its general member. Each letter is "
        "free.",
    )
    parser.add_argument("structure", type=STRUCTURE, metavar="N1,N2,...")
    parser.add_argument("--latex", action="store_true", help="print LaTeX")
    parser.add_argument("--jordan", action="store_true", help="use the Jordan basis")
    parser.add_argument("--plot", metavar="FILE", help="draw it, Weyr beside Jordan")
    parser.add_argument(
        "--young",
        metavar="FILE",
        help="draw the Weyr structure and the Jordan blocks as diagrams of dots",
    )


def _explain(command: Command) -> None:
    parser = command(
        "explain",
        "teaching.explain:explain",
        "one small trial, step by step",
        "gfweyr explain --structure 3,2,1 --field 5 --seed 2",
        about=TRIAL_WORDS,
    )
    add_tuple(parser, 3)
    parser.add_argument("--seed", type=whole, default=1, metavar="S")
    add_quiet(parser)
    add_settings(parser)


TITLE = "teach"
COMMANDS = _exercise, _template, _explain
