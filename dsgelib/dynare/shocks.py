"""The `shocks` blocks: standard deviations, correlations, measurement errors and given paths."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import NamedTuple

from dsgelib.dynare.source import Span
from dsgelib.dynare.statements import ModStatement
from dsgelib.dynare.workspace import Value, Workspace
from dsgelib.errors import ModelError, ParseError
from dsgelib.language.tree import Call

ENTRY = re.compile(r"(var|corr)\s+(\w+)\s*(?:,\s*(\w+)\s*)?(=|$)", re.IGNORECASE)


class DeterministicShock(NamedTuple):
    """A shock's value from period `first` to `last`. It is foreseen, unless it is a `surprise`."""

    name: str
    first: int
    last: int
    value: float
    surprise: bool


def _items(span: Span) -> list[Span]:
    """The parts between the commas or spaces that stand outside brackets."""
    spaced = Span(re.sub(r"\s", " ", span.text), span.start, span.source)
    return [item for part in spaced.split() for item in part.split(" ") if item.text]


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
        # Deterministic shocks as written. A fault in one matters only to those who need it.
        self.timed: list[tuple[Span, str, Span, list[Value], bool]] = []
        # Dynare stores covariances, so a correlation moves if a variance is changed later.
        self._scales: dict[tuple[str, ...], float] = {}
        self.is_covariance: dict[tuple[str, str], bool] = {}

    def deviation(self, name: str) -> Value:
        return self.workspace.values.get(("deviation", name), Value(0.0))

    def read(self, statement: ModStatement) -> None:
        options = statement.rest.options()[0]
        if "overwrite" in options:
            self.timed = [entry for entry in self.timed if entry[-1] != ("surprise" in options)]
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
                    values = self._values(next(lines, size))
                    self.timed.append((line, name, size, values, "surprise" in options))
                else:
                    raise size.error(f"expected `stderr` or `periods` after `var {name};`.")
        for pair in sorted(pairs, key=lambda pair: pair[3]):
            self.relate(*pair)

    def _values(self, line: Span) -> list[Value]:
        try:
            if not re.match(r"values\b", line.text, re.IGNORECASE):
                raise line.error("expected `values` after `periods`.")
            items = _items(line.cut(len("values")))
            named = [self.workspace.find(item.text.strip("() "), item, False) for item in items]
            pairs = zip(named, items, strict=True)
            return [x if x.vector else self.workspace.value(item) for x, item in pairs]
        except ParseError as error:
            return [Value(doubt=error)]

    def deterministic(self) -> tuple[DeterministicShock, ...]:
        found = []
        for _, name, periods, values, surprise in self.timed:
            numbers = [value.vector or value.sure() for value in values]
            spells = re.findall(r"(\d{1,9})(?:\s*:\s*(\d{1,9}))?", periods.text)
            if len(spells) != len(numbers) or re.search(r"[^\d\s:,]", periods.text[7:]):
                raise periods.error("expected whole periods or ranges, with a value for each.")
            for (start, end), number in zip(spells, numbers, strict=True):
                first, last = int(start), int(end or start)
                if not isinstance(number, tuple):
                    found.append(DeterministicShock(name, first, last, number, surprise))
                elif len(number) == last - first + 1:
                    dated = enumerate(number, first)
                    found += [DeterministicShock(name, t, t, x, surprise) for t, x in dated]
                else:
                    raise periods.error("expected a vector with one value for each period.")
        return tuple(found)

    def read_matrix(self, statement: ModStatement) -> None:
        """`Sigma_e = [...]`: the upper or the lower triangle of the covariance matrix."""
        rows, shocks = list(statement.body), self.names.of("varexo")
        rows[0] = rows[0].cut(rows[0].text.find("[") + 1)
        rows[-1] = rows[-1].cut(0, rows[-1].text.rfind("]"))
        cells = list(map(_items, rows))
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
            self.relate(first, second, self._scalar(cell), is_correlation=False)

    def _scalar(self, span: Span) -> Value:
        value = self.workspace.value(span)
        if not value.doubt and not math.isfinite(value.number):
            raise span.error("expected one finite number.")
        return value

    def relate(self, first: str, second: str, value: Value, is_correlation: bool) -> None:
        key = ("correlation", *sorted((first, second)))
        sizes = [self.deviation(first), self.deviation(second)]
        self._scales[key] = sizes[0].number * sizes[1].number if is_correlation else 1.0
        self.is_covariance[key[1], key[2]] = not is_correlation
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
