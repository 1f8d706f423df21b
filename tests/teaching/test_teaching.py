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


def test_the_working(run, tmp_path):
    (path := tmp_path / "a.txt").write_text("[2 0 1 0; 1 2 0 0; 0 0 2 0; 0 0 0 1/2]")
    found = json.loads(run("weyr", path, "--field", "Q", "--steps", "--json")[1])
    said = "\n".join(step["text"] for step in found["steps"])
    assert "= (x - 1/2) (x - 2)^3" in said and "B = A - 1/2 I" in said
    assert [said.count(f"nullity = {k}") for k in (1, 2, 3)] == [2, 1, 1]
    assert found["form"] == json.loads(run("weyr", path, "--field", "Q", "--json")[1])["form"]
    assert r"\tfrac{1}{2}" in gw.weyr_steps([[sympy.S.Half]])._repr_markdown_()
    assert "only up to n = 12" in repr(gw.weyr_steps(field_of(2).Identity(13)))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize(
    "command",
    [
        "exercise --structure 3,2,1 --count 30",
        "exercise --structure 4,3,2 --structure 2,1 --kind centralizer",
        "exercise --structure 3,2,2 --kind pair --field 9",
        "weyr a.txt --field Q --generalized --steps",
        "weyr a.txt --field 3 --extend --steps",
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
    ],
)
def test_refusals(run, flags, message):
    code, _, err = run("exercise", *flags.split())
    assert code == 2 and message in err
