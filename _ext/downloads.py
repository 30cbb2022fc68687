"""Offer each chapter's models as Dynare files, written as the book is built."""

from __future__ import annotations

import html
import inspect
import re
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

import nbformat
from nbformat.v4 import new_markdown_cell
from sphinx.application import Sphinx

from dsgelib import Model, SolutionError, course, papers
from dsgelib.replicate.paper import BASELINE

FOLDER = "models"
EXERCISES = re.compile(r"\s*## Exercises")


class Download(NamedTuple):
    name: str
    words: str
    build: Callable[[], Model]


def file_name(paper: str, regime: str, reading: str = BASELINE) -> str:
    """Dynare takes only a name that MATLAB would take for a function, of at most 39 letters."""
    stem = f"{paper}_{regime}" + "_close" * (reading != BASELINE)
    return re.sub(r"\W", "_", stem, flags=re.ASCII) + ".mod"


@cache
def of_paper(paper: str) -> list[Download]:
    """Each regime, in the baseline and in the closest reading."""
    record = papers.get(paper)

    def closest(regime: str) -> str:
        words = f"The regime “{regime}”, in the closest reading."
        try:
            papers.load(paper, regime, record.closest).solve()
        except SolutionError as error:
            words += f" At its printed values it is {error.kind}, and Dynare refuses it too."
        return words

    return [
        Download(
            file_name(paper, regime, reading),
            words if reading == BASELINE else closest(regime),
            partial(papers.load, paper, regime, reading),
        )
        for reading in dict.fromkeys((BASELINE, record.closest))
        for regime, words in record.regimes.items()
    ]


def of_page(docname: str) -> list[Download]:
    page = PurePosixPath(docname)
    if page.parent.name == "papers" and page.name in papers.NAMES:
        return of_paper(page.name)
    if page.parent.name == "foundations" and page.name in course.CHAPTERS:
        return [
            Download(f"{name}.mod", (inspect.getdoc(build) or "").partition("\n")[0], build)
            for name, build in course.models(page.name).items()
        ]
    return []


def section(docname: str) -> str:
    folder, chapter = "../" * docname.count("/") + FOLDER, PurePosixPath(docname).name
    items = "".join(
        f'<li><a href="{folder}/{name}" download>{name}</a>: {html.escape(words)}</li>'
        for name, words, _ in of_page(docname)
    )
    if chapter in papers.NAMES:
        before = (
            "Each file holds one regime, ready for Dynare. The closest reading was chosen "
            "after the fact."
        )
        call = f'papers.load("{chapter}", reading="a+b").to_mod()'
        after = f"For other readings, `{call}` gives the text."
    else:
        before = (
            "Dynare is the program in which most research of this kind is done. You do not need it "
            "for this book. If you have it, it runs each file below as it is."
        )
        after = "For a model that you have changed, `model.to_mod()` gives the text of such a file."
    return f"## Check it in Dynare\n\n{before}\n\n<ul>{items}</ul>\n\n{after}"


def add_section(app: Sphinx, docname: str, source: list[str]) -> None:
    if not of_page(docname):
        return
    notebook = nbformat.reads(source[0], as_version=4)
    cells = notebook.cells
    exercises = (at for at, cell in enumerate(cells) if EXERCISES.match(cell.source))
    cells.insert(next(exercises, len(cells)), new_markdown_cell(section(docname)))
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)  # the added cell has an id
    source[0] = nbformat.writes(notebook)


def write_files(app: Sphinx, error: Exception | None) -> None:
    if error:
        return
    folder = Path(app.outdir, FOLDER)
    folder.mkdir(exist_ok=True)
    for docname in app.env.found_docs:
        for name, _, build in of_page(docname):
            (folder / name).write_text(build().to_mod(), encoding="utf-8")


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("source-read", add_section, priority=400)  # before `cells` arranges the page
    app.connect("build-finished", write_files)
    return {"parallel_read_safe": True}
