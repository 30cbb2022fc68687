"""Numbered equations and figures, and links to them, from Markdown that JupyterLab can show.

An anchor, `<span id="eq-euler"></span>`, stands before an equation that ends in `\\tag{3}`, or
before a caption that starts `**Figure 2.**`. `renumber` keeps those numbers and the links' in step.
"""

from __future__ import annotations

import re
from collections import Counter
from functools import cache
from pathlib import Path, PurePosixPath
from typing import Any

from cells import rewrite_markdown
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.util import logging

ANCHOR = re.compile(r'<span id=\\?"((eq|fig)-[\w-]+)\\?"></span>')  # also inside a notebook's JSON
EQUATION = re.compile(
    r'<span id="(eq-[\w-]+)"></span>\s*\$\$((?:(?!\$\$).)*?)\s*\\tag\{([^}]*)\}\s*\$\$', re.DOTALL
)
CAPTION = re.compile(r'\A<span id="(fig-[\w-]+)"></span>\*\*Figure ([^*]*)\.\*\*(.*)', re.DOTALL)
NUMBER_LINK = re.compile(r"\[(?:\([\d?]+\)|Figure [\d?]+)\]\(#((eq|fig)-[\w-]+)\)")
LINK = re.compile(r"\[([^\[\]]+)\]\(([\w./-]+\.ipynb)?#((?:eq|fig)-[\w-]+)\)")
WORDING = {"eq": "({})", "fig": "Figure {}"}


def renumber(cells: list[NotebookNode]) -> None:
    """Number the equations and the figures in their order, and bring the links into line."""
    prose = [cell for cell in cells if cell.cell_type == "markdown"]
    numbers: dict[str, int] = {}
    counts: Counter[str] = Counter()
    for cell in prose:
        marked = {found[1] for form in (EQUATION, CAPTION) for found in form.finditer(cell.source)}
        for label, kind in ANCHOR.findall(cell.source):
            if label in numbers:
                raise ValueError(f"The label {label} is used twice.")
            if label not in marked:
                raise ValueError(f"No tagged equation or caption follows the label {label}.")
            counts[kind] += 1
            numbers[label] = counts[kind]

    def renumbered(found: re.Match[str], group: int) -> str:
        before, after = found.start(group) - found.start(), found.end(group) - found.start()
        return f"{found[0][:before]}{numbers[found[1]]}{found[0][after:]}"

    def link(found: re.Match[str]) -> str:
        if found[1] not in numbers:
            raise ValueError(f"A link points to {found[1]}, which labels nothing.")
        return f"[{WORDING[found[2]].format(numbers[found[1]])}](#{found[1]})"

    for cell in prose:
        cell.source = EQUATION.sub(lambda found: renumbered(found, 3), cell.source)
        cell.source = CAPTION.sub(lambda found: renumbered(found, 2), cell.source)
        cell.source = NUMBER_LINK.sub(link, cell.source)


@cache
def labels_in(notebook: Path) -> set[str]:
    text = notebook.read_text("utf-8") if notebook.is_file() else ""
    return {label for label, _ in ANCHOR.findall(text)}


def for_the_page(text: str, path: Path) -> str:
    """The number leaves the TeX, so that a phone can break the equation and keep it in view."""

    def link(found: re.Match[str]) -> str:
        words, other, label = found.groups()
        if label not in labels_in(path.parent / other if other else path):
            logging.getLogger(__name__).warning(f"{path}: {found[0]} points to no label")
        page = PurePosixPath(other).with_suffix(".html") if other else ""
        return f'<a class="reference internal" href="{page}#{label}">{words}</a>'

    text = EQUATION.sub(
        r'<div class="dsge-numbered" id="\1">\n\n$$\2\n$$\n\n'
        r'<a class="dsge-number" href="#\1">\n(\3)</a></div>',  # alone on its line, it is a block
        text,
    )
    text = CAPTION.sub(r'<div class="dsge-caption" id="\1">\n\n**Figure \2.**\3\n\n</div>', text)
    return LINK.sub(link, text)


def read_source(app: Sphinx, docname: str, source: list[str]) -> None:
    path = Path(app.env.doc2path(docname))
    source[0] = rewrite_markdown(path, source[0], lambda text: for_the_page(text, path))


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("source-read", read_source, priority=450)  # before `cells` rewrites the links
    return {"parallel_read_safe": True}
