import json
import shutil
import subprocess

import pytest
import sympy
from helpers import field_of

import gfweyr as gw
from gfweyr import reference


def plain(matrix):
    return sympy.Matrix(matrix.tolist())


@pytest.mark.parametrize("prime", [0, 2, 5])
@pytest.mark.parametrize("structure", [(1,), (3,), (3, 2, 1), (1, 1, 1, 1), [(2, 1), (1, 1)]])
def test_the_reference_solves_each_exercise(structure, prime):
    field = field_of(prime) if prime else None

    def vanishes(matrix):
        return (matrix % prime if prime else matrix).is_zero_matrix

    for each in gw.exercises(structure, 3, field=field):
        A, W, C = map(plain, (each.matrix, each.form, each.similarity))
        assert reference.weyr_form(A, prime)[0] == W and vanishes(A * C - C * W)
        assert C.det() % prime if prime else abs(C.det()) == 1 and max(map(abs, A)) <= 4
    for each in gw.exercises(structure, 2, kind="centralizer", field=field):
        A, basis = plain(each.matrix), [*map(plain, each.answers["basis"])]
        assert (
            len(reference.centralizer_basis([A], prime)) == each.answers["dimension"] == len(basis)
        )
        assert all(vanishes(A * X - X * A) for X in basis)
    for each in (
        gw.exercises(structure, 4, kind="pair", field=field) if isinstance(structure, tuple) else ()
    ):
        edges = reference.leading_edge_dimensions(
            [plain(each.matrix), plain(each.answers["partner"])], prime
        )
        assert (list(edges), sum(edges)) == (
            each.answers["leading_edges"],
            each.answers["dimension"],
        )


def test_a_sheet_is_varied_and_grows_from_its_start():
    sheet = gw.exercises((3, 2, 1), 30, seed=4)
    assert len(set(map(repr, sheet))) == 30
    assert repr(gw.exercises((3, 2, 1), seed=4)[0].solution) == repr(sheet[0].solution)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize(
    "command",
    [
        "exercise --structure 3,2,1 --count 30",
        "exercise --structure 4,3,2 --structure 2,1 --kind centralizer",
        "exercise --structure 3,2,2 --kind pair --field 9",
        "weyr a.txt --field Q --generalized --steps",
        "weyr a.txt --field 3 --extend --steps",
        "weyr a.txt --field Q --extend --jordan --steps",
        "weyr a.txt --field Q --extend",
        "weyr a.txt --field 5 --frobenius --steps",
        "centralizer a.txt --field Q --steps",
        "exercise --size 5 --count 8 --kind mixed",
    ],
)
def test_the_latex_compiles(run, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.txt").write_text("[0 -1 1 0 0; 1 0 0 1 0; 0 0 0 -1 0; 0 0 1 0 0; 1 1 1 1 1/2]")
    (tmp_path / "a.tex").write_text(run(*command.split(), "--latex")[1])
    subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "a.tex"], check=True, capture_output=True
    )
    assert "Overfull" not in (tmp_path / "a.log").read_text()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--structure 7,6", "at most 12"),
        ("--structure 2 --eigenvalues 1,2", "one structure for each"),
        ("--structure 1 --structure 1 --eigenvalues 1,3 --field 2", "distinct"),
        ("--structure 2 --kind pair --eigenvalues 1", "nilpotent"),
        ("--size 13", "at most 12"),
        ("--size 3 --structure 2,1", "not allowed with"),
        ("--size 3 --eigenvalues 1", "goes with --structure"),
        ("--size 3 --field Q(i)", "over Q or a finite field"),
        ("", "--size --structure is required"),
    ],
)
def test_refusals(run, flags, message):
    code, _, err = run("exercise", *flags.split())
    assert code == 2 and message in err


def jordan_blocks(matrix):
    return sorted((block[0, 0], block.rows) for block in matrix.jordan_form()[1].get_diag_blocks())


@pytest.mark.parametrize("seed", range(1, 6))
def test_a_graded_sheet_varies_and_grows_harder(seed):
    sheet = gw.graded_exercises(4, 12, seed, brief=True)
    blocks = [jordan_blocks(each.matrix) for each in sheet]
    longest = [max(size for _, size in each) for each in blocks]
    assert len({*map(tuple, blocks)}) == 12 and longest == sorted(longest)
    assert (longest[0], longest[-1]) == (1, 4)
    assert len({value for each in blocks for value, _ in each}) >= 4
    for each in sheet:
        assert each.matrix * each.similarity == each.similarity * each.form != each.matrix * 0
        assert each.matrix != each.form and max(map(abs, each.similarity)) <= 9


@pytest.mark.parametrize(("size", "order"), [(1, 0), (2, 2), (4, 2), (3, 4), (6, 0), (5, 3)])
def test_each_kind_on_a_graded_sheet(size, order):
    field = field_of(order) if order else None
    prime = field.characteristic if order else 0
    for each in gw.graded_exercises(size, 8, kind="mixed", field=field):
        A, C, form = map(plain, (each.matrix, each.similarity, each.form))
        difference = A * C - C * form
        assert (difference % prime if prime else difference).is_zero_matrix
        assert C.det() % prime if prime else C.det()
        if each.kind == "jordan":
            assert all(form[i, j] == 0 for i in range(size) for j in range(i + 2, size))
        if each.kind == "similar":
            M = plain(each.answers["partner"])
            alike = reference.weyr_form(A, prime)[0] == reference.weyr_form(M, prime)[0]
            assert each.answers["similar"] == alike == ("conjugator" in each.answers)


def test_similar_exercises_go_both_ways_and_the_polynomials_do_not_tell():
    sheet = gw.exercises((2, 2), 8, kind="similar", brief=True)
    assert {each.answers["similar"] for each in sheet} == {True, False}
    for each in sheet:
        A, M = each.matrix, each.answers["partner"]
        assert (A**2).is_zero_matrix and (M**2).is_zero_matrix
        assert each.answers["similar"] == (M.rank() == 2)
        if each.answers["similar"]:
            assert each.answers["conjugator"].inv() * A * each.answers["conjugator"] == M


@pytest.mark.parametrize("flags", [(), ("--latex",)])
def test_the_students_copy_is_the_same_sheet(run, flags):
    command = "exercise", "--size", 4, "--count", 5, "--kind", "mixed", *flags
    whole, copy = run(*command)[1], run(*command, "--no-solutions")[1]
    assert "Solution" in whole and "Solution" not in copy
    assert whole.startswith(copy.replace(r"\end{document}", "").rstrip())
    whole, copy = (json.loads(run(*command, "--json", *x)[1]) for x in ((), ("--no-solutions",)))
    assert whole["exercises"][2]["similar"] in (True, False)
    for full, bare in zip(whole["exercises"], copy["exercises"], strict=True):
        assert bare.items() <= full.items() and {*bare} - {"partner"} == {
            "kind",
            "problem",
            "matrix",
        }


@pytest.mark.parametrize("structure", [(2, 2, 1), (2, 2, 2), (4, 2, 1), (3, 3, 1, 1)])
def test_the_spanning_set_that_the_course_states(structure):
    for each in gw.exercises(structure, 6, kind="pair"):
        W, K = each.matrix, each.answers["partner"]
        words = [W**i * K**j for i, part in enumerate(structure) for j in range(part)]
        assert sympy.Matrix([[*word] for word in words]).rank() == reference.algebra_dimension(
            [W, K]
        )
