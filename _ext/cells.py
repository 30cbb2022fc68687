"""Turn cell tags into page structure, so that the notebooks can stay plain Markdown.

`exercise` cells are boxed, a run of `solution` cells is folded, and `check` cells run unseen.
An unanswered self-check shows only its output, which in a page is a number box.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from itertools import groupby
from pathlib import Path
from typing import Any

import nbformat
from markdown_it import MarkdownIt
from myst_parser.mdit_to_docutils.base import default_slugify
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from sphinx.application import Sphinx

WRAPPERS = {
    "exercise": ('<div class="dsge-exercise">', "</div>"),
    "solution": ('<details class="dsge-solution"><summary>Solution</summary>', "</details>"),
}
LEADING_HEADINGS = re.compile(r"\A(?:\s*#{1,6} .*\n?)+")
# JupyterLab shows the first line of a collapsed cell; on the page the fold has that label.
SOLUTION_LABEL = re.compile(r"\A\s*(?:\*\*Solution[^*\n]{0,20}\*\*[.:]?|#+ Solution.*)\s*")
SELF_CHECK = re.compile(r"answer = \.\.\.(?: +# (.*))?\ncheck\(.*, answer\)\s*")
LINK_TO_HEADING = re.compile(r"(\]\((?:[\w./-]+\.(?:ipynb|md))?#)([^)\s]+)\)")


def tags(cell: NotebookNode) -> list[str]:
    return cell.metadata.get("tags", [])


def headings_to_bold(text: str) -> str:
    """A heading would open a new section, and so end the box or fold around it."""
    lines = text.split("\n")
    for token in MarkdownIt().parse(text):
        if token.type == "heading_open" and token.markup.startswith("#") and token.map:
            lines[token.map[0]] = f"\n**{lines[token.map[0]].strip('# ')}**\n"
    return "\n".join(lines)


def wrap(kind: str, cells: list[NotebookNode]) -> list[NotebookNode]:
    opening, closing = WRAPPERS[kind]
    first = cells[0]
    if first.cell_type == "markdown":
        if kind == "solution":
            first.source = SOLUTION_LABEL.sub("", first.source)
        elif headings := LEADING_HEADINGS.match(first.source):
            opening = f"{headings[0]}\n\n{opening}"
            first.source = first.source[headings.end() :]
    for cell in cells:
        if cell.cell_type == "markdown":
            cell.source = headings_to_bold(cell.source)
    return [new_markdown_cell(opening), *cells, new_markdown_cell(closing)]


def arrange(cells: list[NotebookNode]) -> list[NotebookNode]:
    """The cells as the page shows them. Code cells keep their order, and all of them run."""
    runs, run = [], ("", 0)
    for number, cell in enumerate(cells):
        if "check" in tags(cell):  # unseen, so it does not end a run
            cell.metadata["tags"] = [*tags(cell), "remove-cell"]
        elif "solution" in tags(cell):
            run = ("solution", 0)
        elif "exercise" in tags(cell):
            starts = cell.cell_type == "markdown" or run[0] != "exercise"
            run = ("exercise", number) if starts else run
        else:
            run = ("", 0)
        runs.append((run, cell))
    arranged = []
    for (kind, _), pairs in groupby(runs, key=lambda pair: pair[0]):
        group = [cell for _, cell in pairs]
        arranged += wrap(kind, group) if kind else group
    return arranged


def number_box(cell: NotebookNode) -> list[NotebookNode]:
    """Hide a self-check's code, but keep its comment if that says which number is wanted."""
    match = cell.cell_type == "code" and SELF_CHECK.fullmatch(cell.source)
    if not match:
        return [cell]
    cell.metadata["tags"] = [*tags(cell), "remove-input"]
    is_telling = match[1] not in (None, "your number")
    return [new_markdown_cell(f"To enter below: {match[1]}.")] * is_telling + [cell]


def page_links(text: str) -> str:
    """JupyterLab's anchors keep a heading's capitals and punctuation; the page's do not."""
    return LINK_TO_HEADING.sub(lambda link: f"{link[1]}{default_slugify(link[2])})", text)


def rewrite_markdown(path: Path, source: str, rewrite: Callable[[str], str]) -> str:
    """Apply `rewrite` to a Markdown page, or to each Markdown cell of a notebook."""
    if path.suffix != ".ipynb":
        return rewrite(source)
    notebook = json.loads(source)
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            cell["source"] = rewrite("".join(cell["source"]))
    return json.dumps(notebook)


def read_source(app: Sphinx, docname: str, source: list[str]) -> None:
    path = Path(app.env.doc2path(docname))
    source[0] = rewrite_markdown(path, source[0], page_links)
    if path.suffix != ".ipynb":
        return
    notebook = nbformat.reads(source[0], as_version=4)
    notebook.cells = [part for cell in arrange(notebook.cells) for part in number_box(cell)]
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)  # the added cells have ids
    source[0] = nbformat.writes(notebook)


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("source-read", read_source)
    return {"parallel_read_safe": True}
