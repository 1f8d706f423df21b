"""The lessons of ``examples/`` as executed notebooks. The tests and the site share one run."""

import hashlib
from pathlib import Path
from tempfile import TemporaryDirectory

import jupytext
import nbclient
import nbformat

ROOT = Path(__file__).parents[1]
LESSONS = sorted(ROOT.glob("examples/*.py"))
FOLDER = ROOT / "docs" / "examples"


def executed(lesson: Path, again: bool = False) -> nbformat.NotebookNode:
    """Run a lesson, unless it has been run since it or the package last changed."""
    sources = [lesson, *sorted(ROOT.glob("gfweyr/**/*.py")), *ROOT.glob("gfweyr/*/*.json")]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
    path = FOLDER / f"{lesson.stem}.ipynb"
    if (
        not again
        and path.exists()
        and (old := nbformat.read(path, 4)).metadata.get("sources") == digest
    ):
        return old
    with TemporaryDirectory() as folder:
        notebook = nbclient.execute(
            jupytext.read(lesson), cwd=folder, timeout=300, kernel_name="python3"
        )
    notebook.metadata["sources"] = digest
    FOLDER.mkdir(exist_ok=True)
    nbformat.write(notebook, path)
    return notebook
