"""HTML tables. Every cell is escaped, unless it is `Markup` that the library made."""

from __future__ import annotations

import html
import math
import numbers
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

# MathJax looks for these delimiters in any text that a notebook shows.
_MATH_OPENERS = re.compile(r"\$|\\")


class Markup(str):
    """HTML that is safe as it is."""

    __slots__ = ()


@dataclass(frozen=True)
class Shown:
    """Something to look at in a notebook. `text` stands in for it in a terminal."""

    html: str
    text: str

    def _repr_html_(self) -> str:
        return self.html

    def __repr__(self) -> str:
        return self.text


def escaped(text: object) -> Markup:
    """Text that neither a browser nor MathJax will interpret."""
    if isinstance(text, Markup):
        return text
    return Markup(_MATH_OPENERS.sub(r"<span>\g<0></span>", html.escape(str(text))))


def inline_math(tex: str) -> Markup:
    return Markup(rf'<span class="math">\({html.escape(tex)}\)</span>')


def code(text: str) -> Markup:
    return Markup(f"<code>{escaped(text)}</code>")


def prose(text: str) -> Markup:
    """The book's own words, with TeX between dollar signs and names between backticks."""
    parts = re.split(r"(\$[^$]+\$|`[^`]+`)", text)
    render = {"$": inline_math, "`": code}
    return Markup(
        "".join(render[x[0]](x[1:-1]) if i % 2 else escaped(x) for i, x in enumerate(parts))
    )


def number_cell(value: float, digits: int = 3) -> str:
    """A number to so many significant digits. Rounding error shows as 0, and NaN as a dash."""
    if math.isnan(value):
        return "–"
    if isinstance(value, numbers.Integral):
        return str(value)
    # Rounding twice keeps a value such as 0.125 from flipping with the last bit.
    rounded = float(f"{float(f'{value:.10g}'):.{digits}g}")
    return "0" if abs(value) < 1e-12 else f"{rounded:.{max(digits, 6)}g}"


def html_table(
    header: Sequence[object], rows: Iterable[Sequence[object]], caption: str = "", digits: int = 3
) -> str:
    body = list(rows)
    numeric = [any(_is_number(row[j]) for row in body) for j in range(len(header))]

    def line(tag: str, cells: Sequence[object]) -> str:
        texts = [number_cell(x, digits) if _is_number(x) else escaped(x) for x in cells]  # type: ignore[arg-type]
        pairs = zip(numeric, texts, strict=True)
        return f"<tr>{''.join(f'<{tag}{_look(n, text)}>{text}</{tag}>' for n, text in pairs)}</tr>"

    title = f"<caption>{escaped(caption)}</caption>" if caption else ""
    lines = "\n".join(line("td", row) for row in body)
    return (
        f'<div class="dsge-table"><table>{title}<thead>{line("th", header)}</thead>\n'
        f"<tbody>{lines}</tbody></table></div>"
    )


def _look(is_numeric: bool, text: str) -> str:
    """A cell's attributes. JupyterLab has none of the book's styles, and aligns to the right."""
    if is_numeric:
        return ' class="number"'
    is_long = len(re.sub("<[^>]*>", "", text)) > 40
    return ' class="long"' * is_long + ' style="text-align:left"'


def _is_number(cell: object) -> bool:
    return isinstance(cell, numbers.Real) and not isinstance(cell, bool)


def folded(summary: str, content: str) -> str:
    return f'<details class="dsge-fold"><summary>{escaped(summary)}</summary>{content}</details>'
