"""The flags and the help of the commands in this folder. Nothing heavy may be imported here."""

from gfweyr.cli.flags import (
    EUREKA_WORDS,
    STRUCTURE_WORDS,
    Command,
    add_answer_files,
    add_certificate,
    add_entries,
    add_export,
    add_field,
    add_files,
    add_parameter,
    add_quiet,
    add_working,
    list_of,
    whole,
)


def _dim(command: Command) -> None:
    parser = command(
        "dim",
        "asking.dimension:dim",
        "the dimension of the algebra that matrices generate",
        'echo "A = E13; B = E14; C = E23; D = E24" | gfweyr dim --field Q --primes all',
        about=f"The algebra is all the polynomials in the matrices. {EUREKA_WORDS} If the first "
        "matrix is in Weyr form, the leading edges say how much each of its blocks adds to "
        "the dimension.",
    )
    add_files(parser)
    add_parameter(parser)
    parser.add_argument(
        "--details",
        action="store_true",
        help="add a basis of the algebra, its relations, and more, but nothing that takes long",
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
        "--seconds",
        type=float,
        default=10,
        help="how long --primes all may try to factor a number (10)",
    )
    add_export(parser, "the matrices")
    add_certificate(parser)


def _weyr(command: Command) -> None:
    parser = command(
        "weyr",
        "asking.forms:weyr",
        "the Weyr structure, form and similarity of a matrix",
        'echo "[2 0 1; 1 2 0; 0 0 2]" | gfweyr weyr --field 7 --steps',
        about=f"{STRUCTURE_WORDS} The Weyr form W has diagonal blocks of those sizes, and is the "
        "Jordan form with its basis in another order. The similarity is a C with inv(C) A C "
        "= W.",
    )
    add_files(parser)
    add_parameter(parser)
    parser.add_argument(
        "--index", type=whole, metavar="K", help="which matrix of the file to take (1)"
    )
    parser.add_argument(
        "--extend", action="store_true", help="leave the field if some eigenvalues lie outside it"
    )
    parser.add_argument(
        "--generalized",
        action="store_true",
        help="or stay in it: put companion matrices for those eigenvalues",
    )
    parser.add_argument("--jordan", action="store_true", help="give the Jordan form")
    parser.add_argument(
        "--frobenius", action="store_true", help="give the Frobenius, or rational canonical, form"
    )
    parser.add_argument(
        "--structures",
        action="store_true",
        help="give only the Weyr structures, for each irreducible factor",
    )
    add_working(parser)
    add_answer_files(parser)


def _decompose(command: Command) -> None:
    parser = command(
        "decompose",
        "asking.decomposition:decompose",
        "split a tuple into blocks, as far as it goes",
        'echo "A = E12 + E13; B = E45" | gfweyr decompose --field 2',
        about="A tuple splits if some basis makes all its matrices block diagonal. The blocks are "
        "its summands, and one that splits no further is indecomposable. Similar summands "
        "have the same class.",
    )
    add_files(parser)
    add_export(parser, "the direct sum of the summands")
    add_certificate(parser)


def _similar(command: Command) -> None:
    parser = command(
        "similar",
        "asking.similarity:similar",
        "decide whether two tuples are similar",
        'echo "[1 1; 0 1]" > a.txt',
        'echo "[1 0; 3 1]" > b.txt',
        "gfweyr similar a.txt b.txt --field 5",
        about="They are similar if one invertible C takes each matrix A of the first to its "
        "partner inv(C) A C in the second. The answer is such a C, or a reason why there is "
        "none.",
    )
    add_files(parser, nargs=2)
    add_answer_files(parser)


def _centralizer(command: Command) -> None:
    parser = command(
        "centralizer",
        "asking.centralizer:centralizer",
        "all that commutes with some matrices",
        'echo "[2 1 0; 0 2 0; 0 0 2]" | gfweyr centralizer --field Q --steps',
        about="The centralizer is the space of all X with A X = X A for each given A.",
    )
    add_files(parser)
    add_working(parser)


def _ideal(command: Command) -> None:
    parser = command(
        "ideal",
        "asking.ideals:ideal",
        "the commuting matrices of an ideal's quotient",
        'gfweyr ideal "x^2, xy, y^3" --field 101',
        about="Take polynomials modulo an ideal, and multiply by each variable. If the quotient "
        "has finite dimension, those maps are commuting matrices.",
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


def _convert(command: Command) -> None:
    parser = command(
        "convert",
        "asking.converting:convert",
        "show what a file holds, or export it",
        'echo "A = E13; B = E14; C = E23; D = E24" | gfweyr convert --field 5 --export four.m2',
    )
    add_files(parser)
    add_parameter(parser)
    add_export(parser, "the matrices")


def _lift(command: Command) -> None:
    parser = command(
        "lift",
        "asking.lifting:lift",
        "try to lift a tuple from GF(p) to Q",
        'echo "A = E13; B = E14; C = E23; D = E24" | gfweyr lift --field 2',
        about="A lift is a tuple of commuting integer matrices that reduce to the given ones mod "
        "p, and whose algebra over Q has the same dimension.",
    )
    add_files(parser, rational=False)
    add_export(parser, "the lift")


TITLE = "ask about my matrices"
COMMANDS = _dim, _weyr, _decompose, _similar, _centralizer, _ideal, _convert, _lift
