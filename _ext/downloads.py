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
from dsgelib.replicate.paper import BASELINE

FOLDER = "models"
EXERCISES = re.compile(r"\s*## Exercises")


def file_name(paper: str, regime: str, reading: str = BASELINE) -> str:
    """Dynare takes only a name that MATLAB would take for a function, of at most 39 letters."""
    stem = f"{paper}_{regime}" + "_close" * (reading != BASELINE)
    return re.sub(r"\W", "_", stem, flags=re.ASCII) + ".mod"


def offered(paper: str) -> list[tuple[str, str]]:
    """Each regime, in the baseline and in the closest reading."""
    record = papers.get(paper)
    return [
        (x, reading)
        for reading in dict.fromkeys((BASELINE, record.closest))
        for x in record.regimes
    ]


def paper_of(docname: str) -> str | None:
    page = PurePosixPath(docname)
    return page.name if page.parent.name == "papers" and page.name in papers.NAMES else None


def section(paper: str, docname: str) -> str:
    folder = "../" * docname.count("/") + FOLDER
    record, items = papers.get(paper), ""
    for regime, reading in offered(paper):
        name = file_name(paper, regime, reading)
        words = (
            record.regimes[regime]
            if reading == BASELINE
            else f"The regime {regime}, in the closest reading."
        )
        items += f'<li><a href="{folder}/{name}" download>{name}</a>: {html.escape(words)}</li>'
    return (
        "## Check it in Dynare\n\n"
        "Each file holds one regime, and Dynare runs it as it is. The closest reading was chosen "
        "after the fact.\n\n"
        f"<ul>{items}</ul>\n\n"
        f'For other readings, `papers.load("{paper}", reading="a+b").to_mod()` gives the text.'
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
        for regime, reading in offered(paper):
            text = papers.load(paper, regime, reading).to_mod()
            (folder / file_name(paper, regime, reading)).write_text(text, encoding="utf-8")


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("source-read", add_section, priority=400)  # before `cells` arranges the page
    app.connect("build-finished", write_files)
    return {"parallel_read_safe": True}
