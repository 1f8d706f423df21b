"""Problems with small whole numbers, made from their answers."""

import dataclasses
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from gfweyr.display.blackboard import Grid, Line, Step, Working, document
from gfweyr.display.letters import Template, letters_of
from gfweyr.fields.number_field import QQ
from gfweyr.limits import MAX_SEED, check_integer
from gfweyr.linalg import draws, plain
from gfweyr.linalg.arithmetic import Array, arithmetic_of, lane_type
from gfweyr.linalg.boundary import GaloisField, check_field, wrap
from gfweyr.linalg.draws import Dice
from gfweyr.linalg.symbolic import as_sympy
from gfweyr.teaching.working import MAX_WORKED, Solved, field_words, grid, worked
from gfweyr.weyr.structure import Structure, check_structure, offsets_of
from gfweyr.weyr.template import centralizer_template, spread, weyr_pattern

MAX_EXERCISES = 200

# Which sheet a seed gives depends on these, so they must never change.
_LARGEST, _LARGEST_IN_BASIS, _TRIES = 3, 2, 12


@dataclasses.dataclass(frozen=True, repr=False)
class Exercise:
    """A problem and its solution. It prints, and renders in a notebook, as the problem alone.

    Matrices are sympy matrices over Q, and otherwise galois arrays. A ``"centralizer"`` exercise
    also has ``dimension`` and ``basis`` in its ``answers``, and a ``"pair"`` has ``partner``,
    ``leading_edges`` and ``dimension``.
    """

    kind: str
    matrix: Any
    form: Any
    similarity: Any
    answers: dict[str, Any]
    problem: Step
    solution: Working

    def __repr__(self) -> str:
        return self.problem.text()

    def _repr_markdown_(self) -> str:
        return self.problem.markdown()


def _reduced(field: Any, integers: Array) -> Array:
    values = integers.astype(object)
    return (
        values
        if field is QQ
        else (values % field.characteristic).astype(lane_type(arithmetic_of(field)))
    )


def _disguised(form: Array, dice: Dice) -> tuple[Array, Array]:
    """Conjugate by elementary matrices, so long as the matrix, C and its inverse all stay small."""
    size = len(form)
    bound, order = _LARGEST + abs(form.diagonal()).max(), dice.order(size)
    change = np.eye(size, dtype=int)[order]
    undo = change.T
    for _ in range(_TRIES * size * (size > 1)):
        row, column = dice.order(size)[:2]
        step = np.zeros((size, size), int)
        step[row, column] = 1 - 2 * dice.below(2)
        moved, back = change + step @ change, undo - undo @ step
        if (
            max(abs(moved).max(), abs(back).max()) <= _LARGEST_IN_BASIS
            and abs(moved @ form @ back).max() <= bound
        ):
            change, undo = moved, back
    return change @ form @ undo, change


def _solved(field: Any, structures: dict[int, Structure], dice: Dice | None) -> Solved:
    """Without dice, the matrix is left in Weyr form."""
    blocks = [
        weyr_pattern(parts) + root * np.eye(sum(parts), dtype=int)
        for root, parts in structures.items()
    ]
    form = plain.direct_sum(blocks)
    matrix, change = _disguised(form, dice) if dice else (form, np.eye(len(form), dtype=int))
    factors = {
        tuple(_reduced(field, np.array([1, -root])).tolist()): parts
        for root, parts in structures.items()
    }
    return Solved(
        field, _reduced(field, matrix), _reduced(field, form), _reduced(field, change), factors
    )


def _form(solved: Solved, _: Dice) -> tuple[list[Line], list[Step], dict[str, Any]]:
    task = "find the Weyr form $W$ of $A$, and an invertible $C$ with $C^{-1} A C = W$."
    return [task, ["A =", grid(solved.matrix)]], worked(solved).steps[1:], {}


def _centralizer(solved: Solved, _: Dice) -> tuple[list[Line], list[Step], dict[str, Any]]:
    field, blocks, count = arithmetic_of(solved.field), [], 0
    for parts in solved.structures.values():
        numbers = Template(parts).numbers
        blocks.append(numbers + count * (numbers > 0))
        count += int(numbers.max())
    numbers, undo = plain.direct_sum(blocks), plain.inverse(field, solved.similarity)
    names = [letters_of(k) if count <= 26 else f"t_{{{k + 1}}}" for k in range(count)]
    units = (numbers == np.arange(1, count + 1)[:, None, None]).astype(int).astype(undo.dtype)
    squares = " + ".join(f"{part}^{{2}}" for part in solved.blocks)
    lines: list[Line] = [
        "A matrix $K$ commutes with $W$ when it keeps each eigenvalue's part, is block upper "
        "triangular "
        "there, and has each block as the top-left corner of the one above and to the left, "
        "with zeros below.",
        [
            "K =",
            Grid(np.array(["0", *names])[numbers].tolist(), solved.blocks),
            r"\quad C^{-1} =",
            grid(undo),
        ],
        f"The matrices that commute with $A$ are the $C K C^{{-1}}$. Their dimension is "
        f"${squares} = {count}$.",
    ]
    task = "find all the matrices that commute with $A$, and the dimension of their space."
    steps = [*worked(solved).steps[1:-1], Step("The centralizer", lines)]
    return (
        [task, ["A =", grid(solved.matrix)]],
        steps,
        {"dimension": count, "basis": plain.conjugate(field, units, undo)},
    )


def _pair(solved: Solved, dice: Dice) -> tuple[list[Line], list[Step], dict[str, Any]]:
    field, (parts,) = arithmetic_of(solved.field), solved.structures.values()
    top, offsets = parts[0], offsets_of(parts)
    free = np.triu(centralizer_template(parts), 1)
    entries = np.array([(0, 0, 0, 0, 1, 1, -1, 2)[dice.below(8)] for _ in range(free.size)])
    partner = _reduced(solved.field, spread(free * entries.reshape(free.shape), parts))
    words, lines = {"I": plain.identity(field, offsets[-1])}, list[Line]()
    for degree in range(1, offsets[-1]):
        for power in range(degree + 1):
            word = words["I"]
            for factor in [solved.form] * (degree - power) + [partner] * power:
                word = plain.product(field, word, factor)
            name = "".join(
                letter + f"^{{{k}}}" * (k > 1)
                for letter, k in (("W", degree - power), ("K", power))
                if k
            )
            if plain.rank(
                field, np.array([each.ravel() for each in (*words.values(), word)])
            ) > len(words):
                words[name] = word
    lines.append(
        "All that commutes with $W$ is fixed by its top row of blocks. Take the products $W^{i} "
        "K^{j}$ degree by "
        "degree, and keep those that are independent of the ones before. These are their top rows."
    )
    lines += [[rf"{name} : \quad", grid(word[:top])] for name, word in words.items()]
    basis = plain.row_basis(field, np.array([word[:top].T.ravel() for word in words.values()]))
    leading = np.searchsorted(offsets, (basis != 0).argmax(axis=1) // top, "right") - 1
    edges: list[Line] = [
        "Row-reduce the top rows, column by column. The first nonzero blocks then span the "
        "leading edges."
    ]
    for block in range(len(parts)):
        found = [
            row.reshape(-1, top).T[:, offsets[block] : offsets[block + 1]]
            for row in basis[leading == block]
        ]
        edges.append(
            [f"U_{{{block + 1}}} :", *(piece for each in found for piece in (r"\quad", grid(each)))]
        )
    counts = np.bincount(leading).tolist()
    edges.append(
        f"Their dimensions add up to that of the algebra: ${' + '.join(map(str, counts))} = "
        f"{len(words)}$. "
        f"By Gerstenhaber's theorem it could not exceed $n = {offsets[-1]}$."
    )
    task = (
        "find the leading edges of the algebra that the commuting $W$ and $K$ generate, and "
        "its dimension."
    )
    steps = [Step("A basis of products", lines), Step("The leading edges", edges)]
    answers = {"partner": partner, "leading_edges": counts, "dimension": len(words)}
    return (
        [task, ["W =", grid(solved.form, parts), r"\quad K =", grid(partner, parts)]],
        steps,
        answers,
    )


KINDS = {"form": _form, "centralizer": _centralizer, "pair": _pair}


def _by_eigenvalue(
    structure: Any, eigenvalues: Iterable[int] | None, prime: int
) -> dict[int, Structure]:
    several = isinstance(structure, Sequence) and structure and isinstance(structure[0], Iterable)
    shapes = [*map(check_structure, structure if several else [structure])]
    if (size := sum(map(sum, shapes))) > MAX_WORKED:
        raise ValueError(f"an exercise is done by hand, so n is at most {MAX_WORKED}, got {size}")
    usual = (
        range(len(shapes))
        if prime
        else [(k + 1) // 2 * (-1) ** (k + 1) for k in range(len(shapes))]
    )
    roots = [
        check_integer("an eigenvalue", x, -99, 99)
        for x in (usual if eigenvalues is None else eigenvalues)
    ]
    if len(roots) != len(shapes):
        raise ValueError(
            f"give one structure for each eigenvalue, got {len(shapes)} for {len(roots)}"
        )
    if len({root % prime if prime else root for root in roots}) < len(roots):
        raise ValueError(f"the eigenvalues must be distinct in the field, got {tuple(roots)}")
    return dict(
        sorted(
            zip(roots, shapes, strict=True), key=lambda each: each[0] % prime if prime else each[0]
        )
    )


def exercises(
    structure: Iterable[int] | Sequence[Iterable[int]],
    count: int = 1,
    seed: int = 1,
    *,
    kind: str = "form",
    eigenvalues: Iterable[int] | None = None,
    field: GaloisField | None = None,
) -> "Sheet":
    """Return a sheet of exercises. A seed always gives the same one, and more ``count`` extends it.

    Parameters
    ----------
    structure, eigenvalues
        A Weyr structure, or one for each eigenvalue. Those are integers, by default 0, 1, -1, ...
    kind
        ``"form"``: find the Weyr form, for which there is a similarity with an integral inverse.
        ``"centralizer"``: find all that commutes with a matrix.
        ``"pair"``: find the leading edges and the dimension of a commuting pair.
    field
        By default Q. Over a finite field the integers are reduced.

    Examples
    --------
    >>> (first,) = exercises((2, 1), eigenvalues=[3])
    >>> first.similarity**-1 * first.matrix * first.similarity == first.form
    True
    """
    over: Any = QQ if field is None else check_field(field)
    count = check_integer("count", count, 1, MAX_EXERCISES)
    structures = _by_eigenvalue(structure, eigenvalues, over.characteristic)
    if kind not in KINDS:
        raise ValueError(f"kind must be one of {', '.join(KINDS)}, got {kind!r}")
    if kind == "pair" and list(structures) != [0]:
        raise ValueError(
            "a pair is nilpotent, so give one structure and no other eigenvalue than 0"
        )
    dice, sheet, seen = (
        Dice(draws.word(draws.EXERCISE, check_integer("seed", seed, 0, MAX_SEED))),
        Sheet(),
        set(),
    )
    out = as_sympy if over is QQ else lambda values: wrap(over, values)
    while len(sheet) < count:
        solved = _solved(over, structures, None if kind == "pair" else dice)
        (task, shown), steps, answers = KINDS[kind](solved, dice)
        if repr(shown) not in seen or not dice.below(20):  # a small structure has few problems
            seen.add(repr(shown))
            answers = {
                key: out(x) if isinstance(x, np.ndarray) else x for key, x in answers.items()
            }
            problem = Step("", [f"Over {field_words(over)}, {task}", shown])
            matrix, form, similarity = map(out, solved[1:4])
            sheet.append(Exercise(kind, matrix, form, similarity, answers, problem, Working(steps)))
    return sheet


class Sheet(list[Exercise]):
    """Exercises, which print with their solutions after them."""

    def __repr__(self) -> str:
        problems = (f"Exercise {k}\n\n{each!r}" for k, each in enumerate(self, 1))
        solutions = (f"Solution {k}\n\n{each.solution!r}" for k, each in enumerate(self, 1))
        return "\n\n".join([*problems, *solutions])

    def latex(self) -> str:
        """Return a document for pdflatex, in which the solutions start on a new page."""
        problems = (
            rf"\begin{{minipage}}{{\linewidth}}\textbf{{Exercise {k}.}} "
            rf"{each.problem.latex()}\end{{minipage}}\medskip"
            for k, each in enumerate(self, 1)
        )
        solutions = (
            rf"\subsection*{{Solution {k}}}" + f"\n{each.solution.latex(whole=False)}"
            for k, each in enumerate(self, 1)
        )
        return document(
            "\n\n".join(
                [r"\section*{Exercises}", *problems, r"\newpage\section*{Solutions}", *solutions]
            )
        )

    def _repr_markdown_(self) -> str:
        return "\n\n".join(
            f"**Exercise {k}.** {each.problem.markdown()}" for k, each in enumerate(self, 1)
        )
