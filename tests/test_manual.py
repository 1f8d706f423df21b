"""The examples in the docstrings, the README, the docs and the lessons all run."""

import doctest
import importlib
import pkgutil
import re
import shlex
from pathlib import Path

import galois
import jupytext
import nbclient
import pytest

import gfweyr as gw
from gfweyr.cli.parser import build_parser

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
MODULES = [
    each.name
    for each in pkgutil.walk_packages(gw.__path__, "gfweyr.")
    if "__main__" not in each.name
]


def test_docstrings():
    names = {"GF": galois.GF, "gw": gw}
    results = [doctest.testmod(importlib.import_module(name), extraglobs=names) for name in MODULES]
    assert (
        sum(result.failed for result in results) == 0 < sum(result.attempted for result in results)
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, run, tmp_path, monkeypatch):
    """``pycon`` blocks are doctests, and ``console`` blocks run; ``sh`` blocks are only parsed."""
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(), {}
    for kind, body in re.findall(r"^```(\w+)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        body = body.replace("\\\n", "")
        if kind == "pycon":
            test = doctest.DocTestParser().get_doctest(body, names, page.name, None, 0)
            assert (
                not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
                .run(test, clear_globs=False)
                .failed
            )
            names = test.globs
        for line in re.findall(r"^gfweyr (.*)", body, re.MULTILINE) if kind == "sh" else ():
            build_parser().parse_args(shlex.split(line, comments=True))
        for command, shown in (
            re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", body, re.MULTILINE)
            if kind == "console"
            else ()
        ):
            program, *words = shlex.split(command, comments=True)
            if program == "cat":
                Path(words[0]).write_text(shown)
                continue
            code, out, err = run(*words)
            assert code == 0, err
            assert not shown or doctest.OutputChecker().check_output(
                shown, out, doctest.ELLIPSIS
            ), out
    for link in re.findall(r"\]\(([^)#:]+)[)#]", text):
        assert (page.parent / link).exists()


def test_the_references_are_complete():
    api, commands = ((ROOT / "docs" / name).read_text() for name in ("api.md", "commands.md"))
    assert [name for name in gw.__all__ if not re.search(rf"`{name}\b", api)] == []
    for name, parser in build_parser()._subparsers._group_actions[0].choices.items():
        flags = [flag for action in parser._actions[1:] for flag in action.option_strings]
        assert [word for word in (name, *flags) if not re.search(rf"`{word}\b", commands)] == []
    assert [
        name for name in gw.paper.__all__ if f"{name}(" not in (ROOT / "docs/paper.md").read_text()
    ] == []


@pytest.mark.parametrize("lesson", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.stem)
def test_lesson_as_a_notebook(lesson, tmp_path):
    notebook = nbclient.execute(
        jupytext.read(lesson), cwd=tmp_path, timeout=300, kernel_name="python3"
    )
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    pictures = sum("image/png" in output.get("data", {}) for output in outputs)
    assert outputs and pictures == lesson.read_text().count(".figure\n")
