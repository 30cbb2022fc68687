"""A table as HTML, CSV and LaTeX. In each, the file's own words stay text."""

from __future__ import annotations

import csv
import io
import math
import numbers
import re
from dataclasses import dataclass
from functools import cached_property
from html import escape

import pandas as pd

from dsgelib.run.records import Step

# Decimal places, by the name of a column or else of a table. Others get four significant digits.
_PLACES = {
    "ESS": 0,
    "R-hat": 3,
    "variance_decomposition": 2,
    "conditional_variance_decomposition": 2,
    "correlation": 3,
    "autocorrelation": 3,
}
# The value at which a cell is shaded most.
_SHADED = {
    "variance_decomposition": 100,
    "conditional_variance_decomposition": 100,
    "correlation": 1,
}
NOISE = 1e-14  # a smaller number is shown as zero
_NAMED_ROWS = ("variable", "parameter", "shock")
_TEX_LETTERS = 84  # that fit across a page in small type
_NOT_LATIN = re.compile(r"[^\x00-\u017f]+(?: +[^\x00-\u017f]+)*")
_TEX = {x: f"\\{x}" for x in "&%$#_{}"} | {x: f"{{{x}}}" for x in "[]*"}
_TEX |= {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_TEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}


def printable(text: object) -> str:
    """Without control characters. The joiners, which Persian spelling needs, stay."""
    return "".join(x if x.isprintable() or x in "\u200c\u200d" else " " for x in str(text))


def text_html(text: object) -> str:
    return escape(printable(text))


def meaning(step: Step, name: object) -> str:
    """The long name that the file gives to a variable, parameter or shock."""
    if step.model is None or name not in step.model.compiled.scope.roles:
        return ""
    found = step.model.label(str(name)).meaning
    return "" if found == name else found


def table_of(step: Step, name: str) -> pd.DataFrame:
    """A step's table. The steady state also has the shocks that stand away from zero."""
    table = step.tables[name]
    if name != "steady_state" or not step.shock_levels:
        return table
    shocks = pd.Series(step.shock_levels).to_frame("value")
    return pd.concat([table, shocks]).rename_axis(table.index.name)


def number(value: float, places: int | None = None, noise: float = 0) -> str:
    if isinstance(value, numbers.Integral):
        return str(value)
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "-∞" if value < 0 else "∞"
    if places is not None:
        return f"{value:z.{places}f}"
    if (size := abs(value)) <= noise:
        return "0"
    if not 1e-4 <= size < 1e7:
        return re.sub(r"e\+?(-?)0?", r"e\1", f"{value:.3e}")
    return f"{value:.{max(4, 3 - math.floor(math.log10(size))) if size < 1e4 else 1}f}"


def _is_number(cell: object) -> bool:
    return isinstance(cell, numbers.Real) and not isinstance(cell, bool)


def _joined(label: object) -> str:
    return ": ".join(map(str, label)) if isinstance(label, tuple) else str(label)


@dataclass
class Table:
    """`step` gives the meanings of the names in the rows."""

    name: str
    title: str
    frame: pd.DataFrame
    step: Step
    has_meanings: bool = True

    @cached_property
    def corner(self) -> list[str]:
        return [str(name or "") for name in self.frame.index.names]

    @cached_property
    def header(self) -> list[str]:
        prefix = f"{self.frame.columns.name} " if self.frame.columns.name == "lag" else ""
        return [prefix + _joined(column) for column in self.frame]

    @cached_property
    def keys(self) -> list[list[str]]:
        return [list(map(str, x if isinstance(x, tuple) else [x])) for x in self.frame.index]

    @cached_property
    def meanings(self) -> list[str]:
        """One for each row, or none if no row has one."""
        is_named = self.has_meanings and self.corner[-1] in _NAMED_ROWS
        found = [meaning(self.step, key[-1]) for key in self.keys] if is_named else []
        return found if any(found) else []

    @cached_property
    def values(self) -> list[list[object]]:
        """Column by column."""
        return [column.tolist() for _, column in self.frame.items()]

    @cached_property
    def is_numeric(self) -> list[bool]:
        return [any(map(_is_number, column)) for column in self.values]

    @cached_property
    def rounded(self) -> list[list[str]]:
        found = []
        for head, column in zip(self.header, self.values, strict=True):
            is_own = self.name == "posterior" and head in _PLACES
            places = _PLACES.get(head if is_own else self.name)
            found.append([_cell(cell, places) for cell in column])
        return found

    def html(self) -> str:
        kinds = [' class="number"' * x for x in self.is_numeric]
        heads = [f'<th scope="col">{text_html(x)}</th>' for x in self.corner]
        heads += [
            f'<th scope="col"{kind}>{text_html(x)}</th>'
            for x, kind in zip(self.header, kinds, strict=True)
        ]
        rows = []
        for i, key in enumerate(self.keys):
            names = [f"<bdi>{text_html(x)}</bdi>" for x in key]
            if self.meanings and self.meanings[i]:
                names[-1] += f' <small dir="auto">{text_html(self.meanings[i])}</small>'
            cells = [f'<th scope="row">{x}</th>' for x in names]
            for j, column in enumerate(self.rounded):
                if self.is_numeric[j]:
                    text = escape(column[i]).replace("-", "−")
                    cells.append(f"<td{self._shade(self.values[j][i])}>{text}</td>")
                else:
                    cells.append(f'<td class="words" dir="auto">{escape(column[i])}</td>')
            rows.append(f"<tr>{''.join(cells)}</tr>\n")
        return (
            f'<div class="sheet{" broad" * (len(heads) > 11)}" tabindex="0" role="group" '
            f'aria-label="{text_html(self.title)}"><table><thead><tr>{"".join(heads)}</tr></thead>'
            f"<tbody>{''.join(rows)}</tbody></table></div>"
        )

    def _shade(self, value: object) -> str:
        if self.name not in _SHADED or not isinstance(value, float) or not math.isfinite(value):
            return ""
        depth = round(4 * min(abs(value) / _SHADED[self.name], 1))
        return f' class="{"np"[value > 0]}{depth}"' if depth else ""

    def csv(self) -> bytes:
        """Every digit. The byte-order mark tells Excel that the text is UTF-8."""
        made = io.StringIO()
        writer, extra = csv.writer(made), [self.meanings] * bool(self.meanings)
        writer.writerow(map(_csv_cell, [*self.corner, *self.header, *["meaning"] * len(extra)]))
        for key, *cells in zip(self.keys, *self.values, *extra, strict=True):
            writer.writerow(map(_csv_cell, [*key, *cells]))
        return made.getvalue().encode("utf-8-sig")

    def tex(self) -> bytes:
        """A longtable, or several if the columns do not fit across a page."""
        stubs = [list(map(_tex_text, key)) for key in self.keys]
        corner, layout = list(map(_tex_text, self.corner)), "l" * len(self.corner)
        used = max(len("  ".join(key)) for key in [self.corner, *self.keys]) + 2
        if self.meanings:
            labels = (rf"\raggedright {_tex_text(label)}" for label in self.meanings)
            stubs = [[*stub, label] for stub, label in zip(stubs, labels, strict=True)]
            corner, layout, used = [*corner, "meaning"], layout + "p{3.2cm}", used + 22
        groups: list[list[int]] = [[]]
        room = _TEX_LETTERS - used
        for j, column in enumerate(self.rounded):
            width = 2 + max(len(x) + 3 * ("e" in x) for x in [self.header[j], *column])
            if groups[-1] and width > room:
                groups.append([])
                room = _TEX_LETTERS - used
            groups[-1].append(j)
            room -= width
        lines = []
        for group in groups:
            caption = rf"\caption{{{_tex_text(self.title)}}}\\"
            if group is not groups[0]:
                lines.append(r"\addtocounter{table}{-1}")
                caption = rf"\caption[]{{{_tex_text(self.title)} (continued)}}\\"
            head = " & ".join([*corner, *(_tex_text(self.header[j]) for j in group)])
            head = rf"\toprule {head} \\ \midrule"
            kinds = "".join("lr"[self.is_numeric[j]] for j in group)
            lines += [rf"\begin{{longtable}}{{{layout}{kinds}}}", caption]
            lines += [rf"{head} \endfirsthead", rf"{head} \endhead", r"\bottomrule \endfoot"]
            for i, stub in enumerate(stubs):
                cells = [_tex_cell(self.rounded[j][i], self.values[j][i]) for j in group]
                lines.append(" & ".join([*stub, *cells]) + r" \\")
            lines.append(r"\end{longtable}")
        opening = [r"% Needs \usepackage{booktabs,longtable}, and two runs to align its columns."]
        if any(r"\dsgetext{" in x for x in lines):
            opening.append(
                r"% Needs XeLaTeX or LuaLaTeX too. \dsgetext holds each non-Latin label."
            )
            opening.append(r"\providecommand{\dsgetext}[1]{#1}")
        opening.append(r"\begingroup\footnotesize\setlength{\tabcolsep}{4pt}")
        return "\n".join([*opening, *lines, "\\endgroup\n"]).encode()


def _cell(cell: object, places: int | None) -> str:
    if _is_number(cell):
        return number(cell, places, noise=NOISE)  # type: ignore[arg-type]
    return "" if cell is None else printable(cell)


def _csv_cell(cell: object) -> object:
    if _is_number(cell) or cell is None:
        return "" if cell is None or cell != cell else cell
    # The apostrophe keeps a spreadsheet from running a label as a formula. Where its columns
    # part at semicolons, as in much of Europe, a cell may begin after one of those too.
    return re.sub(r"(^|;)(?=[\s\"]*[=+\-@])", r"\1'", printable(cell))


def _tex_text(text: str) -> str:
    safe = "".join(_TEX.get(letter, letter) for letter in printable(text))
    if re.search("[A-Za-z]", text):  # English words stay outside, and keep their order
        return _NOT_LATIN.sub(r"\\dsgetext{\g<0>}", safe)
    return rf"\dsgetext{{{safe}}}" if _NOT_LATIN.search(safe) else safe


def _tex_cell(text: str, value: object) -> str:
    if not _is_number(value):
        return _tex_text(text)
    text = re.sub(r"e(-?\d+)", r" \\times 10^{\1}", text).replace("∞", r"\infty")
    return "--" if text == "–" else f"${text}$"
