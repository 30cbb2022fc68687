"""The stored notebooks give nbval something to compare, and nbval does compare it."""

import re
import subprocess
import sys

import nbformat
import pytest
import refresh
from browsing import book_pages
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from needs import ROOT

import tasks

MYST_ONLY = re.compile(r"^(```|:::)\{|\{[a-z:]+\}`|^\([\w-]+\)=$", re.MULTILINE)


def nbval(path):
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "-q", path.name]
    return subprocess.run(command, cwd=path.parent, capture_output=True, text=True)


@pytest.mark.parametrize("path", tasks.notebooks(), ids=lambda path: path.stem)
def test_notebook_is_stored_as_refresh_leaves_it(path):
    assert path.relative_to(ROOT).with_suffix("").as_posix() in book_pages()
    notebook = nbformat.read(path, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    # nbval compares nothing in a cell without a count.
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    outputs = [output for cell in code for output in cell.outputs]
    assert not {kind for out in outputs for kind in out.get("data", ())} & {*refresh.NOT_STORED}
    assert not [out for out in outputs if out.get("name") == "stderr" or "traceback" in out]
    for cell in notebook.cells:
        if "solution" in cell.metadata.get("tags", ()):
            assert cell.metadata["jupyter"]["source_hidden"]
        if cell.cell_type == "markdown":
            assert not MYST_ONLY.search(cell.source), "JupyterLab would show this MyST as text"


def test_nbval_fails_when_a_parameter_changes(tmp_path):
    path = tmp_path / "chapter.ipynb"
    cells = [
        new_code_cell("import dsgelib\nmodel = dsgelib.papers.load('exchange_pressure')"),
        new_code_cell("model.solve(sigma_l=2.0).std().round(4)"),
    ]
    nbformat.write(new_notebook(cells=cells), path)
    refresh.refresh(path)
    assert (done := nbval(path)).returncode == 0, done.stdout
    path.write_text(path.read_text("utf-8").replace("sigma_l=2.0", "sigma_l=2.5"), "utf-8")
    assert "Cell outputs differ" in (done := nbval(path)).stdout
    assert done.returncode == 1


def test_refresh_drops_pictures_and_folds_solutions(tmp_path):
    path = tmp_path / "chapter.ipynb"
    picture = "display({'image/png': 'AAAA', 'text/plain': 'a figure'}, raw=True)"
    cells = [new_markdown_cell("Text"), new_code_cell(picture, metadata={"tags": ["solution"]})]
    nbformat.write(new_notebook(cells=cells), path)
    refresh.refresh(path)
    text, solution = nbformat.read(path, as_version=4).cells
    assert text.metadata == {}
    assert solution.metadata["jupyter"] == {"source_hidden": True, "outputs_hidden": True}
    assert solution.outputs[0].data == {"text/plain": "a figure"}


def test_refresh_leaves_a_failing_notebook_as_it_was(tmp_path):
    path = tmp_path / "chapter.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell("1"), new_code_cell("1 / 0")]), path)
    before = path.read_bytes()
    with pytest.raises(SystemExit, match="ZeroDivisionError"):
        refresh.main([str(path)])
    assert path.read_bytes() == before
