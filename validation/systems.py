"""Asking GAP, Singular, M4RI, M4RIE and FFPACK, where they are installed."""

import contextlib
import ctypes
import functools
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from galois import FieldArray

import gfweyr as gw

PATIENCE = 150  # seconds for one script

GAP, SINGULAR = shutil.which("gap"), shutil.which("Singular")


def _answers(command: list[str], script: str) -> list[list[int]]:
    """Run a script, and return the numbers on each line that it marks as an answer."""
    done = subprocess.run(
        command, input=script, capture_output=True, text=True, check=True, timeout=PATIENCE
    )
    lines = [line.split()[1:] for line in done.stdout.splitlines() if line.startswith("answer")]
    return [[*map(int, line)] for line in lines]


def _ask_gap(tuples: list[FieldArray], question: str, step: int = 1) -> list[list[int]]:
    """GAP reads our export of each tuple as ``new``, with the one before as ``old``.

    After each ``step`` of them it works out a list of numbers, and adds the milliseconds taken.
    """
    script = "new := 0;;\n"
    with tempfile.TemporaryDirectory() as folder:
        for number, matrices in enumerate(tuples, 1):
            gw.write_matrices(path := Path(folder, f"{number}.g"), matrices)
            names = ", ".join(f"ImmutableMatrix(F, A{k + 1})" for k in range(len(matrices)))
            script += (
                f'Read("{path}");; F := GF({type(matrices).order});; old := new;; new := '
                f"[{names}];;\n"
            )
            if number % step == 0:
                script += (
                    f"start := Runtime();; found := {question};; Add(found, Runtime() - start);;\n"
                )
                script += 'Print("answer ", JoinStringsWithSeparator(found, " "), "\\n");\n'
        answers = _answers([str(GAP), "--bare", "-q", "-b", "-x", "4000"], script)
    if len(answers) != len(tuples) // step:
        raise RuntimeError(f"GAP answered {len(answers)} of {len(tuples) // step} questions")
    return answers


def gap_dimensions(tuples: list[FieldArray]) -> list[list[int]]:
    return _ask_gap(tuples, "[Dimension(AlgebraWithOne(F, new))]")


def gap_summands(tuples: list[FieldArray]) -> list[list[int]]:
    """Return the sizes of each tuple's summands, largest first."""
    sizes = "List(MTX.Indecomposition(GModuleByMats(new, F)), each -> Length(each[1]))"
    return _ask_gap(tuples, f"Reversed(SortedList({sizes}))")


def gap_similar(pairs: list[tuple[FieldArray, FieldArray]]) -> list[list[int]]:
    """Return 1 for each pair that is similar, and 0 for the others."""
    found = "MTX.IsomorphismModules(GModuleByMats(old, F), GModuleByMats(new, F))"
    return _ask_gap(
        [each for pair in pairs for each in pair], f"[Number([{found}], x -> x <> fail)]", 2
    )


def gap_rational_dimension(matrices: list[list[list[int]]]) -> list[int]:
    script = (
        f"new := {matrices};; start := Runtime();; d := "
        f"Dimension(AlgebraWithOne(Rationals, new));;\n"
    )
    return _answers(
        [str(GAP), "--bare", "-q", "-b"],
        script + 'Print("answer ", d, " ", Runtime() - start, "\\n");',
    )[0]


@functools.cache
def specialists() -> Any:
    """Build ``specialists.cpp``, or return None without a compiler or the libraries."""
    libraries = ["-lopenblas", "-lgivaro", "-lgmpxx", "-lgmp", "-lm4rie", "-lm4ri"]
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.suppress(OSError, subprocess.CalledProcessError),
    ):
        source, built = Path(__file__).with_name("specialists.cpp"), Path(folder, "specialists.so")
        flags = ["-O3", "-march=native", "-shared", "-fPIC", "-o", built]
        subprocess.run(["g++", *flags, source, *libraries], check=True, capture_output=True)
        return ctypes.CDLL(str(built))
    return None


def specialist_rank(matrix: FieldArray) -> tuple[int, float]:
    """Return the rank of a square matrix, and the seconds that its echelon form took."""
    entries, seconds = np.array(matrix, np.int64), ctypes.c_double()
    size, order = map(ctypes.c_long, (len(matrix), type(matrix).order))
    return specialists().echelon_rank(
        entries.ctypes, size, order, ctypes.byref(seconds)
    ), seconds.value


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
