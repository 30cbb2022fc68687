"""The `shocks` blocks: standard deviations, correlations and measurement errors."""

from __future__ import annotations

import math
import re
from collections.abc import Callable

from dsgelib.dynare.source import Span
from dsgelib.dynare.statements import Statement
from dsgelib.dynare.workspace import Value, Workspace
from dsgelib.errors import ModelError
from dsgelib.language.syntax import Call

ENTRY = re.compile(r"(var|corr)\s+(\w+)\s*(?:,\s*(\w+)\s*)?(=|$)", re.IGNORECASE)


def _root(variance: Value, span: Span) -> Value:
    if variance.doubt:
        return variance
    if variance.number < 0:
        raise span.error("a variance cannot be negative.")
    formula = Call("sqrt", (variance.formula,)) if variance.formula else None
    if square := re.fullmatch(r"\(?\s*([0-9]*\.?[0-9]+)\s*\)?\s*\^\s*2", span.text):
        return Value(float(square[1]))
    return Value(math.sqrt(variance.number), formula, variance.inputs)


def _size(deviation: Value) -> Value:
    """Dynare squares a standard deviation, so its sign is lost."""
    if deviation.number >= 0 or deviation.doubt:
        return deviation
    formula = deviation.formula and Call("abs", (deviation.formula,))
    return Value(-deviation.number, formula, deviation.inputs)


class Shocks:
    def __init__(self, workspace: Workspace, notes: list[str]) -> None:
        self.workspace, self.names, self.notes = workspace, workspace.names, notes
        # Dynare stores covariances, so a correlation moves if a variance is changed later.
        self._scales: dict[tuple[str, ...], float] = {}

    def deviation(self, name: str) -> Value:
        return self.workspace.values.get(("deviation", name), Value(0.0))

    def read(self, statement: Statement) -> None:
        options = statement.rest.options()[0]
        if "overwrite" in options and "surprise" not in options:
            for key in list(self.workspace.values):
                if key[0] in ("deviation", "correlation"):
                    self.workspace.set(key, Value(0.0))
        pairs, lines = [], iter(statement.body)
        for line in lines:
            if not (entry := ENTRY.match(line.text)):
                raise line.error("expected `var NAME;`, `var NAME = ...;` or `corr A, B = ...;`.")
            name = self.names.known(line.group(entry, 2), "varexo", "varexo_det", "var")
            right = line.cut(entry.end())
            if entry[3] and self.names.kinds[name] == self.names.kinds.get(entry[3]) == "var":
                self.notes.append(f"Measurement errors are independent here, despite {line.place}.")
            elif entry[3]:
                other = self.names.known(line.group(entry, 3), "varexo")
                self.names.known(line.group(entry, 2), "varexo")
                pairs.append((name, other, self._scalar(right), entry[1].lower() == "corr"))
            elif entry[1].lower() == "corr":
                raise line.error("expected two shocks after corr.")
            elif entry[4]:
                self.workspace.set(("deviation", name), _root(self._scalar(right), right))
            else:
                size = next(lines, line)
                if re.match(r"stderr\b", size.text, re.IGNORECASE):
                    value = _size(self._scalar(size.cut(len("stderr"))))
                    self.workspace.set(("deviation", name), value)
                elif re.match(r"periods\b", size.text, re.IGNORECASE):
                    next(lines, None)
                    self.notes.append(f"The deterministic shock at {line.place} is left out.")
                else:
                    raise size.error(f"expected `stderr` or `periods` after `var {name};`.")
        for pair in sorted(pairs, key=lambda pair: pair[3]):
            self._relate(*pair)

    def read_matrix(self, statement: Statement) -> None:
        """`Sigma_e = [...]`: the upper or the lower triangle of the covariance matrix."""
        rows, shocks = list(statement.body), self.names.of("varexo")
        rows[0] = rows[0].cut(rows[0].text.find("[") + 1)
        rows[-1] = rows[-1].cut(0, rows[-1].text.rfind("]"))
        spaced = (Span(re.sub(r"[\s,]", " ", row.text), row.start, row.source) for row in rows)
        cells = [[cell for cell in row.split(" ") if cell.text] for row in spaced]
        lengths, count = [len(row) for row in cells], len(shocks)
        if lengths not in (list(range(1, count + 1)), list(range(count, 0, -1))):
            raise statement.span.error("expected a triangle with one row for each shock.")
        table = {
            (shocks[i], shocks[j if lengths[0] == 1 else i + j]): cell
            for i, row in enumerate(cells)
            for j, cell in enumerate(row)
        }
        for name in shocks:
            cell = table.pop((name, name))
            self.workspace.set(("deviation", name), _root(self._scalar(cell), cell))
        for (first, second), cell in table.items():
            self._relate(first, second, self._scalar(cell), is_correlation=False)

    def _scalar(self, span: Span) -> Value:
        value = self.workspace.value(span)
        if not value.doubt and not math.isfinite(value.number):
            raise span.error("expected one finite number.")
        return value

    def _relate(self, first: str, second: str, value: Value, is_correlation: bool) -> None:
        key = ("correlation", *sorted((first, second)))
        sizes = [self.deviation(first), self.deviation(second)]
        self._scales[key] = sizes[0].number * sizes[1].number if is_correlation else 1.0
        doubtful = [size for size in sizes if size.doubt and is_correlation]
        self.workspace.set(key, doubtful[0] if doubtful else value)

    def correlations(
        self, stated: Callable[[Value], float | str]
    ) -> dict[tuple[str, str], float | str]:
        found: dict[tuple[str, str], float | str] = {}
        for key, value in self.workspace.values.items():
            if key[0] != "correlation":
                continue
            covariance = value.sure() * self._scales[key]
            # A formula that gives zero today may not after an override.
            if not covariance and not (value.formula and self._scales[key]):
                continue
            scale = self.deviation(key[1]).sure() * self.deviation(key[2]).sure()
            if scale and key[1] != key[2]:
                unchanged = scale == self._scales[key]
                found[key[1], key[2]] = stated(value) if unchanged else covariance / scale
            elif covariance:
                raise ModelError(f"{key[1]} and {key[2]} have a covariance but not two variances.")
        return found
