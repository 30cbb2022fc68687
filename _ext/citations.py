"""Citations from book/references.bib. In a chapter each is a plain link, which JupyterLab shows."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pybtex.plugin
import sphinxcontrib.bibtex.plugin
from cells import rewrite_markdown
from pybtex.style import template
from pybtex.style.formatting.plain import Style
from sphinx.application import Sphinx
from sphinxcontrib.bibtex.style.referencing import BracketStyle, PersonStyle
from sphinxcontrib.bibtex.style.referencing.author_year import AuthorYearReferenceStyle

CITATION = re.compile(
    r"\[([^\[\]]+ \(\d{4}\))\]\((?:[\w./-]*/)?references\.md#([a-z]+\d{4}[a-z]?)\)"
)


@dataclass
class RoundBrackets(AuthorYearReferenceStyle):
    """Calvo (1983), as economists write it."""

    bracket_textual: BracketStyle = field(default_factory=lambda: BracketStyle("(", ")"))
    person: PersonStyle = field(default_factory=lambda: PersonStyle(other=" et al."))


class SurnameFirst(Style):
    """A list that the eye can search, with each title's capitals as its record has them."""

    default_name_style = "lastfirst"

    def format_title(self, entry: Any, which_field: str, as_sentence: bool = True) -> Any:
        title = template.field(which_field)
        return template.sentence[title] if as_sentence else title


def read_source(app: Sphinx, docname: str, source: list[str]) -> None:
    path = Path(app.env.doc2path(docname))
    source[0] = rewrite_markdown(path, source[0], lambda x: CITATION.sub(r"{cite:t}`\2`", x))


def setup(app: Sphinx) -> dict[str, Any]:
    referencing = "sphinxcontrib.bibtex.style.referencing"
    sphinxcontrib.bibtex.plugin.register_plugin(referencing, "round_author_year", RoundBrackets)
    pybtex.plugin.register_plugin("pybtex.style.formatting", "surname_first", SurnameFirst)
    app.connect("source-read", read_source, priority=450)
    return {"parallel_read_safe": True}
