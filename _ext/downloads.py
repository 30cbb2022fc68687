"""Offer each paper's model as a Dynare file, in every regime, written as the book is built."""

from __future__ import annotations

import html
import re
from pathlib import Path, PurePosixPath
from typing import Any

import nbformat
from nbformat.v4 import new_markdown_cell
from sphinx.application import Sphinx

from dsgelib import papers

FOLDER = "models"
EXERCISES = re.compile(r"\s*## Exercises")


def file_name(paper: str, regime: str) -> str:
    """Dynare takes only a name that MATLAB would take for a function."""
    return re.sub(r"\W", "_", f"{paper}_{regime}", flags=re.ASCII) + ".mod"


def paper_of(docname: str) -> str | None:
    page = PurePosixPath(docname)
    return page.name if page.parent.name == "papers" and page.name in papers.NAMES else None


def section(paper: str, docname: str) -> str:
    folder = "../" * docname.count("/") + FOLDER
    items = "".join(
        f'<li><a href="{folder}/{file_name(paper, regime)}" download>{file_name(paper, regime)}</a>'
        f": {html.escape(description)}</li>"
        for regime, description in papers.get(paper).regimes.items()
    )
    return (
        "## Check it in Dynare\n\n"
        "Each file holds the baseline reading in one regime, and Dynare runs it as it is.\n\n"
        f"<ul>{items}</ul>\n\n"
        f'For another reading, `papers.load("{paper}", reading=...).to_mod()` gives the text.'
    )


def add_section(app: Sphinx, docname: str, source: list[str]) -> None:
    if not (paper := paper_of(docname)):
        return
    notebook = nbformat.reads(source[0], as_version=4)
    cells = notebook.cells
    exercises = (at for at, cell in enumerate(cells) if EXERCISES.match(cell.source))
    cells.insert(next(exercises, len(cells)), new_markdown_cell(section(paper, docname)))
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)  # the added cell has an id
    source[0] = nbformat.writes(notebook)


def write_files(app: Sphinx, error: Exception | None) -> None:
    if error:
        return
    folder = Path(app.outdir, FOLDER)
    folder.mkdir(exist_ok=True)
    for paper in filter(None, map(paper_of, app.env.found_docs)):
        for regime in papers.get(paper).regimes:
            text = papers.load(paper, regime).to_mod()
            (folder / file_name(paper, regime)).write_text(text, encoding="utf-8")


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("source-read", add_section, priority=400)  # before `cells` arranges the page
    app.connect("build-finished", write_files)
    return {"parallel_read_safe": True}
