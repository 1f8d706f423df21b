"""The computation of a Weyr form, as one would set it out on a blackboard."""

import re
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from galois import FieldArray

from gfweyr.display.blackboard import Grid, Line, Step, Working, Young
from gfweyr.fields.finite import modulus_of
from gfweyr.fields.number_field import QQ, NumberField
from gfweyr.fields.spec import FieldSpec
from gfweyr.linalg import plain
from gfweyr.linalg.arithmetic import Array, arithmetic_of, lane_type
from gfweyr.linalg.boundary import AnyField, FieldName, Matrix, unwrap_square
from gfweyr.linalg.symbolic import as_fractions
from gfweyr.notation import polynomial_text
from gfweyr.weyr.primary import generalized_weyr
from gfweyr.weyr.spectrum import Monic, root_of
from gfweyr.weyr.structure import Structure, conjugate_partition

MAX_WORKED = 12


class Solved(NamedTuple):
    """A matrix with its Weyr form, the similarity, and the structures in the form's order."""

    field: Any
    matrix: Array
    form: Array
    similarity: Array
    structures: dict[Monic, Structure]

    @property
    def blocks(self) -> list[int]:
        return [part * (len(f) - 1) for f, parts in self.structures.items() for part in parts]


def grid(values: Array, blocks: Any = ()) -> Grid:
    return Grid(as_fractions(values), blocks)


def _polynomial(coefficients: Any, letter: str = "x", one: str = "") -> str:
    return re.sub(
        r"\^(\d+)",
        r"^{\1}",
        polynomial_text(
            coefficients, letter, " " * any(re.search("[/a-z]", str(c)) for c in coefficients), one
        ),
    )


def field_words(field: AnyField) -> str:
    if isinstance(field, NumberField):
        return rf"$\mathrm{{Q}}{field.name[1:]}$" + re.sub(
            r"where (.*)", r"where $\1$", FieldSpec.of(field).definitions()
        )
    name = rf"$\mathrm{{GF}}({field.order})$"
    if field.order == field.characteristic:
        return name
    modulus = _polynomial(modulus_of(field)[::-1], "a")
    return (
        f"{name}, where the digits of a number in base {field.characteristic} are the "
        f"coefficients of a polynomial mod ${modulus}$"
    )


def _characteristic(solved: Solved) -> Step:
    field = arithmetic_of(solved.field)
    total, factors = np.ones((1, 1), lane_type(field)), []
    for factor, parts in solved.structures.items():
        name = _polynomial(factor)
        factors.append(
            (name if name == "x" else f"({name})") + f"^{{{sum(parts)}}}" * (sum(parts) > 1)
        )
        for _ in range(sum(parts)):
            shifts = np.zeros((total.size, total.size + len(factor) - 1), total.dtype)
            for at, row in enumerate(shifts):
                row[at : at + len(factor)] = factor
            total = plain.product(field, total, shifts)
    sides = dict.fromkeys([_polynomial(total[0].tolist()), " ".join(factors)])
    return Step(
        "The characteristic polynomial", [[r"\det(xI - A)", *(f"= {side}" for side in sides)]]
    )


def _nullities(solved: Solved, factor: Monic, parts: Structure) -> list[Line]:
    field, degree = arithmetic_of(solved.field), len(factor) - 1
    value = plain.evaluate(field, factor, solved.matrix)
    name = _polynomial(factor, "A", one="I")
    powers = [plain.power(field, value, k) for k in range(1, len(parts) + 1)]
    nullities = [len(value) - plain.rank(field, power) for power in powers]
    if nullities != [degree * total for total in accumulate(parts)]:
        raise ArithmeticError("the nullities fail their check; this is a fault in gfweyr")
    lines: list[Line] = [
        f"Put $B = {name}$, and take powers until the nullity reaches {nullities[-1]}."
    ]
    for k, (power, nullity) in enumerate(zip(powers, nullities, strict=True), 1):
        shown: list[Any] = ["B" + f"^{{{k}}}" * (k > 1) + " =", grid(power) if power.any() else "0"]
        lines.append([*shown, rf"\quad \mathrm{{nullity}} = {nullity}"])
    divided = f", divided by the degree {degree}," * (degree > 1)
    return [
        *lines,
        f"The rises in nullity{divided} are the Weyr structure, and the rows of this diagram. Its "
        f"columns are the Jordan blocks, of sizes "
        f"${', '.join(map(str, conjugate_partition(parts)))}$.",
        [f"({', '.join(map(str, parts))})", r"\quad", Young(parts)],
    ]


def _chains(basis: Array, start: int, degree: int, parts: Structure) -> list[Line]:
    """``basis`` is the similarity, whose columns from ``start`` on belong to this factor."""
    lines: list[Line] = [
        "Make a chain for each column, the longest first. A chain of length $k$ starts from a "
        "vector "
        "that $B^{k}$ kills, and ends in one that is independent of the earlier ends. Each "
        "arrow applies $B$."
        if degree == 1
        else "Here $A = S + N$, where $S$ is a root of the factor, $N$ is nilpotent, and they "
        "commute. "
        "A link of a chain is a vector beside its images under the first powers of $S$. Each "
        "arrow applies $N$."
    ]
    offsets = [0, *accumulate(parts)]
    for chain, length in enumerate(conjugate_partition(parts)):
        links: list[Any] = []
        for level in reversed(range(length)):
            first = start + degree * (offsets[level] + chain)
            names = ", ".join(f"v_{{{first + k + 1}}}" for k in range(degree))
            links += [
                r"\mapsto " * bool(links) + f"{names} =",
                grid(basis[:, first : first + degree]),
            ]
        lines.append([*links, r"\mapsto 0"])
    return lines


def worked(solved: Solved, in_full: bool = True) -> Working:
    field, size = solved.field, len(solved.matrix)
    answer: list[Line] = [
        ["C =", grid(solved.similarity), r"\quad W =", grid(solved.form, solved.blocks)]
    ] * bool(size)
    if not (in_full and 0 < size <= MAX_WORKED):
        note = (
            f"The working is shown only up to $n = {MAX_WORKED}$. " * in_full
            + "Here $C^{-1} A C = W$."
        )
        return Working([Step("The result", [note, *answer])])
    steps = [
        Step("The matrix", [f"We work over {field_words(field)}.", ["A =", grid(solved.matrix)]]),
        _characteristic(solved),
    ]
    start = 0
    for factor, parts in solved.structures.items():
        degree = len(factor) - 1
        name = (
            f"the eigenvalue ${root_of(field, factor)}$"
            if degree == 1
            else f"the factor ${_polynomial(factor)}$"
        )
        steps.append(Step(f"Nullities for {name}", _nullities(solved, factor, parts)))
        steps.append(Step(f"Chains for {name}", _chains(solved.similarity, start, degree, parts)))
        start += degree * sum(parts)
    arithmetic = arithmetic_of(field)
    left = plain.product(arithmetic, solved.matrix, solved.similarity)
    if not np.array_equal(left, plain.product(arithmetic, solved.similarity, solved.form)):
        raise ArithmeticError("the working fails its check; this is a fault in gfweyr")
    order = (
        "The columns of $C$ are those vectors in order: the ends of the chains first, then "
        "the vectors above them."
    )
    return Working(
        [
            *steps,
            Step("The Weyr form", [order, *answer]),
            Step("The check", [["A C = C W =", grid(left)], "So $C^{-1} A C = W$."]),
        ]
    )


def weyr_steps(matrix: Matrix, *, field: FieldName = None) -> Working:
    """Return the working of a matrix's Weyr form, which prints, renders, and has ``latex()``.

    The matrix is a galois array, a sympy matrix, or nested lists over Q. Factors with no root get
    companion blocks. Past n = 12 only the result is given.

    Examples
    --------
    >>> [step.title for step in weyr_steps([[2, 0], [1, 2]]).steps[1:3]]
    ['The characteristic polynomial', 'Nullities for the eigenvalue $2$']
    """
    over, values = unwrap_square(
        "matrix", matrix, field or (None if isinstance(matrix, FieldArray) else QQ)
    )
    return worked(Solved(over, values, *generalized_weyr(over, values)))
