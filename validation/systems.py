"""Asking GAP and Singular, where they are installed."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from galois import FieldArray

import gfweyr as gw

GAP, SINGULAR = shutil.which("gap"), shutil.which("Singular")


def _answers(command: list[str], script: str) -> list[list[int]]:
    """Run a script, and return the numbers on each line that it marks as an answer."""
    done = subprocess.run(command, input=script, capture_output=True, text=True, check=True)
    lines = [line.split()[1:] for line in done.stdout.splitlines() if line.startswith("answer")]
    return [[*map(int, line)] for line in lines]


def gap_dimensions(tuples: list[FieldArray]) -> list[list[int]]:
    """Return GAP's dimension of each tuple and the milliseconds it took. GAP reads our export."""
    script = ""
    with tempfile.TemporaryDirectory() as folder:
        for number, matrices in enumerate(tuples):
            gw.write_matrices(path := Path(folder, f"{number}.g"), matrices)
            field = f"GF({type(matrices).order})"
            names = ", ".join(f"ImmutableMatrix({field}, A{k + 1})" for k in range(len(matrices)))
            script += (
                f'Read("{path}");; generators := [{names}];; start := Runtime();;\n'
                f"d := Dimension(AlgebraWithOne({field}, generators));;\n"
                'Print("answer ", d, " ", Runtime() - start, "\\n");\n'
            )
        answers = _answers([str(GAP), "--bare", "-q", "-b"], script)
    if len(answers) != len(tuples):
        raise RuntimeError(f"GAP answered {len(answers)} of {len(tuples)} questions")
    return answers


def singular_on_relations(algebra: gw.Algebra) -> list[int]:
    """Return Singular's view of our relations over a prime field.

    The numbers are the dimension of the quotient by them, how many fail to vanish on the matrices,
    and how many differ from Singular's own reduced Groebner basis.
    """
    size, names = algebra.size, [*map(str, algebra.symbols)]
    lines = [f"ring r = {algebra.field.order}, ({', '.join(names)}), dp; option(redSB);"]
    for name, matrix in zip(names, algebra.generators, strict=True):
        lines.append(f"matrix m{name}[{size}][{size}] = {str(matrix.ravel().tolist())[1:-1]};")
    lines.append(f"matrix one = freemodule({size}); matrix zero[{size}][{size}]; int failing = 0;")
    for relation in algebra.relations:
        terms = [
            f"({c}) * one"
            + "".join(f" * m{name}" * power for name, power in zip(names, powers, strict=True))
            for powers, c in relation.terms()
        ]
        lines.append(f"failing = failing + ({' + '.join(terms)} != zero);")
    ours = ", ".join(str(relation.as_expr()) for relation in reversed(algebra.relations))
    lines += [
        f"ideal ours = {ours}; ideal theirs = simplify(std(ours), 1);",
        'print("answer " + string(vdim(std(ours))) + " " + string(failing) + " "',
        "  + string(size(ideal(matrix(ours) - matrix(theirs))))); quit;",
    ]
    (answer,) = _answers([str(SINGULAR), "-q", "--no-rc"], "\n".join(lines))
    return answer
