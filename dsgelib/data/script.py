"""The variables of a MATLAB data file (.m), found by reading it. Nothing in it is run.

Such a file assigns matrices, takes their columns and does some arithmetic. A value that needs more
than that is `Unknown`, which is an error only if it is asked for.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from dsgelib.data.limits import MAX_CELLS, too_many_cells
from dsgelib.errors import DataError

MAX_STATEMENTS = 5_000
MAX_WORK = 20 * MAX_CELLS  # numbers made by all the steps together
MAX_DEPTH = 40
MAX_LOADS = 10
MAX_TERMS = 200_000

RUN_IT = "Run the file in MATLAB or Octave, then save -v7 data.mat, and read data.mat."

_NUMBER = r"(?:\d+(?:\.(?![*/^']|\.\.)\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?"
_ENTRY = re.compile(rf"[-+]?(?:{_NUMBER}|NaN|nan|NA|Inf|inf)")
_NAME = re.compile(r"[A-Za-z]\w*", re.ASCII)
_STRING = r"""(?<![\w)\]}.'])'(?:[^'\n]|'')*'|"[^"\n]*\""""
_PIECES = re.compile(rf"{_STRING}|\.\.\.[^\n]*\n?|(?:[%#]|//)[^\n]*|[][(){{}};,\n]")
_BLOCK_COMMENT = re.compile(r"(?ms)^[ \t]*[%#]\{[ \t]*$.*?(?:^[ \t]*[%#]\}[ \t]*$|\Z)")
_ASSIGNMENT = re.compile(r"([A-Za-z]\w*)\s*([({.][^=]*)?=(?!=)(.*)", re.DOTALL | re.ASCII)
_LOAD = re.compile(r"""(?:(\w+) ?= ?)?load(?: +([\w.-]+)| ?\( ?['"]([\w. -]+)['"] ?\))""")
_HARMLESS = re.compile(
    r"(clc|close|format|figure|plot|subplot|hold|grid|title|legend|[xy]label|[xy]lim|axis|disp"
    r"|fprintf|save|warning|tic|toc)\b"
)
_CONSTANTS = {"NaN": np.nan, "nan": np.nan, "NA": np.nan, "Inf": np.inf, "inf": np.inf, "pi": np.pi}
_OPERATORS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power}
_COMPARISONS = {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal}


@dataclass(frozen=True)
class Unknown:
    reason: str


@dataclass(frozen=True)
class Variables:
    values: dict[str, Any]  # a matrix, a text, a list of texts, or Unknown
    used: frozenset[str] = frozenset()  # those from which others were made


class _NotReadError(Exception):
    pass


def read_script(text: str, load: Callable[[str], dict[str, Any]]) -> Variables:
    """`load` gives the variables in a file of numbers that the script names."""
    reader, loads = _Reader(), 0
    for count, (line, statement) in enumerate(_statements(text)):
        if count == MAX_STATEMENTS:
            raise DataError(f"The file has more than the limit of {MAX_STATEMENTS:,} statements.")
        if named := _LOAD.fullmatch(statement):
            if (loads := loads + 1) > MAX_LOADS:
                raise DataError(f"The file loads more than the limit of {MAX_LOADS} files.")
            loaded = load(named[2] or named[3])
            if named[1]:  # x = load('table.txt'); from a .mat file, x would be a structure
                plain = Path(named[2] or named[3]).suffix.lower() not in ("", ".mat")
                whole = (
                    next(iter(loaded.values())) if plain else Unknown(f"line {line} is a structure")
                )
                loaded = {named[1]: whole}
            reader.values |= loaded
        elif assignment := _ASSIGNMENT.fullmatch(statement):
            name, part, right = assignment.groups()
            try:
                with np.errstate(all="ignore"):
                    reader.assign(name, part, right)
            except _NotReadError as error:
                reader.values[name] = Unknown(f"line {line} {error}")
        elif re.fullmatch(r"clear(vars)?(\s+\w+)*", statement):
            names = statement.split()[1:]
            for name in list(reader.values) if names in ([], ["all"]) else names:
                reader.values.pop(name, None)
        elif not _HARMLESS.match(statement) and statement not in reader.values:
            raise DataError(
                f"Line {line} has {statement[:40]!r}, which is code, and code is not run. {RUN_IT}"
            )
    return Variables(reader.values, frozenset(reader.used))


def read_matrix(text: str) -> np.ndarray:
    """A text file of numbers, as MATLAB's `load` reads it."""
    text = re.sub("%.*", "", re.sub(r"\r\n?", "\n", text))
    if not all(map(_ENTRY.fullmatch, set(re.split(r"[\s,;]+", text, maxsplit=MAX_CELLS)) - {""})):
        raise DataError(f"It must hold only numbers, and at most {MAX_CELLS:,}.")
    reader = _Reader()
    try:
        reader.assign("table", None, f"[{text}]")
    except _NotReadError as error:
        raise DataError(f"It {error}.") from None
    return reader.values["table"]


def _statements(text: str) -> Iterator[tuple[int, str]]:
    """Each statement without its comments, and the line on which it starts."""
    text = re.sub(r"\r\n?", "\n", text)
    text = _BLOCK_COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text) + "\n\n"
    parts: list[str] = []
    depth, at, line, first = 0, 0, 1, 1
    for piece in _PIECES.finditer(text):
        parts.append(text[at : piece.start()])
        mark, at = piece[0], piece.end()
        line += mark.endswith("\n")
        depth += (mark in ("(", "[", "{")) - (mark in (")", "]", "}"))
        if depth < 0:
            raise DataError(f"Line {line} closes a bracket that is not open.")
        if len(parts) > 4 * MAX_CELLS:
            raise too_many_cells()
        if depth == 0 and mark in (";", ",", "\n"):
            if statement := "".join(parts).strip():
                yield first, statement
            parts, first = [], line
        else:
            parts.append(" " if mark.startswith(("...", "%", "#", "//")) else mark)
    if depth:
        raise DataError(f"Line {first} opens a bracket that is never closed.")


def _along(x: np.ndarray) -> int:
    """MATLAB works down the columns, or along a single row."""
    return int(len(x) == 1)


def _whole(x: np.ndarray) -> int:
    if x.size != 1 or not 0 <= x.item() <= MAX_CELLS or x.item() % 1:
        raise _NotReadError(f"has a size that is not a whole number up to {MAX_CELLS:,}")
    return int(x.item())


def _filled(value: float, *sizes: np.ndarray) -> np.ndarray:
    rows, columns = map(_whole, sizes * 2 if len(sizes) == 1 else sizes)
    return np.broadcast_to(value, (rows, columns))  # takes no memory until its size is checked


def _reshape(x: np.ndarray, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    return x.reshape([_whole(size) if size.size else -1 for size in (rows, columns)], order="F")


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "log": lambda x: np.emath.log(x),
    "log10": lambda x: np.emath.log10(x),
    "sqrt": lambda x: np.emath.sqrt(x),
    "exp": lambda x: np.exp(x),
    "abs": lambda x: np.abs(x),
    "diff": lambda x: np.diff(x, axis=_along(x)),
    "cumsum": lambda x: x.cumsum(_along(x)),
    "mean": lambda x: x.sum(_along(x), keepdims=True) / x.shape[_along(x)],
    "demean": lambda x: x - x.sum(_along(x), keepdims=True) / x.shape[_along(x)],
    "length": lambda x: max(x.shape),
    "size": lambda x, axis: x.shape[[1, 2].index(_whole(axis))],
    "transpose": lambda x: x.T,
    "flipud": lambda x: x[::-1],
    "reshape": _reshape,
    "ones": lambda *sizes: _filled(1.0, *sizes),
    "zeros": lambda *sizes: _filled(0.0, *sizes),
    "NaN": lambda *sizes: _filled(np.nan, *sizes),
    "nan": lambda *sizes: _filled(np.nan, *sizes),
}


class _Reader:
    """Recursive descent, with MATLAB's precedence. Every number is a matrix."""

    def __init__(self) -> None:
        self.values: dict[str, Any] = {}
        self.used: set[str] = set()
        self.work = self.terms = 0

    def assign(self, name: str, part: str | None, right: str) -> None:
        self.text, self.at, self.depth = right, 0, 0
        self.ends: list[int] = []  # what `end` stands for
        self.spaced = False  # directly inside [ ], where a space ends an entry
        try:
            value = self._comparison()
            self._finish()
            if part:
                value = self._with_part(name, part, _matrix(value))
        except (ValueError, TypeError):
            raise _NotReadError("has values whose sizes or kinds do not fit together") from None
        self.values[name] = value
        self.used.discard(name)

    def _finish(self) -> None:
        if rest := self.text[self.at :].strip():
            raise _NotReadError(f"has {rest[:20]!r}, which is not read")

    def _with_part(self, name: str, part: str, new: np.ndarray) -> np.ndarray:
        if part[0] != "(" or not isinstance(old := self.values.get(name), np.ndarray):
            raise _NotReadError(f"makes {name} a part at a time")
        self.text, self.at = part, 1
        self._charge(old.size)
        places = self._indexed(name, np.arange(old.size).reshape(old.shape))
        self._finish()
        if new.size != 1 and new.squeeze().shape != places.squeeze().shape:
            raise ValueError
        changed = old.astype(float, order="C")
        changed.reshape(-1)[places.ravel()] = new.ravel()
        return changed

    def _take(self, pattern: str) -> str:
        match = re.compile(rf"[ \t\xa0]*({pattern})").match(self.text, self.at)
        self.at = match.end() if match else self.at
        return match[1] if match else ""

    def _expect(self, pattern: str) -> str:
        if not (found := self._take(pattern)):
            raise _NotReadError(f"has {self.text[self.at :].strip()[:20]!r}, which is not read")
        return found

    def _charge(self, size: float) -> None:
        self.work += int(min(size, MAX_WORK))
        if size > MAX_CELLS or self.work > MAX_WORK:
            raise too_many_cells()

    def _comparison(self) -> Any:
        value = self._range()
        if operator := self._take("[<>]=?"):
            left, right = _matrix(value), _matrix(self._range())
            self._charge(np.broadcast(left, right).size)
            return _COMPARISONS[operator](left, right)
        return value

    def _range(self) -> Any:
        parts = [self._sum()]
        while len(parts) < 3 and self._take(":"):
            parts.append(self._sum())
        if len(parts) == 1:
            return parts[0]
        first, *steps, last = (_matrix(part).item() for part in parts)
        step = steps[0] if steps else 1.0
        count = max(np.floor((last - first) / step + 1e-10) + 1, 0) if step else 0
        self._charge(count)
        return first + step * np.arange(count)[None]

    def _sum(self) -> Any:
        value = self._product()
        # [1 -2] has two entries; [1 - 2] and [1-2] have one.
        while sign := self._take(r"(?<!\s)[-+]|[-+](?=\s)" if self.spaced else "[-+]"):
            value = self._apply(sign, value, self._product())
        return value

    def _product(self) -> Any:
        value = self._signed(self._power)
        while operator := self._take(r"\.?[*/]"):
            value = self._apply(operator, value, self._signed(self._power))
        return value

    def _signed(self, operand: Callable[[], Any]) -> Any:
        if self._take(r"[-+][-+ ]*").count("-") % 2:
            return self._apply("-", np.zeros((1, 1)), operand())
        return operand()

    def _power(self) -> Any:
        value = self._term()
        while operator := self._take(r"\.?\^|(?<!\s)\.?'"):
            if operator.endswith("'"):
                value = value if isinstance(value, list) else _matrix(value).T
            else:
                value = self._apply(operator, value, self._signed(self._term))
        return value

    def _apply(self, operator: str, left: Any, right: Any) -> np.ndarray:
        a, b = _matrix(left), _matrix(right)
        by_entry = {"*": 1 in (a.size, b.size), "/": b.size == 1, "^": a.size == b.size == 1}
        if not by_entry.get(operator, True):
            raise _NotReadError(f"has {operator} between matrices")
        if operator.endswith("^") and ((a < 0).any() and (b % 1).any()):
            raise _NotReadError("takes a root of a negative number")
        self._charge(np.broadcast(a, b).size)
        return _OPERATORS[operator[-1]](a.astype(float), b)

    def _term(self) -> Any:
        self.terms, self.depth, spaced = self.terms + 1, self.depth + 1, self.spaced
        if self.terms > MAX_TERMS:
            raise DataError(f"The file has more than the limit of {MAX_TERMS:,} terms. {RUN_IT}")
        if self.depth > MAX_DEPTH:
            raise _NotReadError(f"has brackets more than {MAX_DEPTH} deep")
        value: Any
        if number := self._take(_NUMBER):
            value = np.array([[_float(number)]])
        elif text := self._take(_STRING):
            value = text[1:-1].replace("''", "'")
        elif name := self._take(_NAME.pattern):
            value = self._named(name)
        elif (bracket := self._expect(r"[\[({]")) == "(":
            self.spaced = False
            value = self._comparison()
            self._expect(r"\)")
        else:
            value = self._joined() if bracket == "[" else [x for r in self._rows("}") for x in r]
        self.depth, self.spaced = self.depth - 1, spaced
        return value

    def _rows(self, closer: str) -> list[list[Any]]:
        rows: list[list[Any]] = [[]]
        self.spaced = True
        while not self._take(re.escape(closer)):
            if self._take("[;\n]"):
                rows.append([])
            elif not self._take(","):
                rows[-1].append(self._range())
                self._charge(getattr(rows[-1][-1], "size", 1))
                if not re.match(r"[\s,;\]}]", self.text[self.at : self.at + 1]):
                    self._expect(",")
        return [row for row in rows if row]

    def _joined(self) -> np.ndarray:
        end = self.text.find("]", self.at)
        body = self.text[self.at : end]
        # Nearly every matrix is plain numbers, which need no parsing one by one.
        if not re.search(r"[\[(]", body) and len(body.split(maxsplit=MAX_CELLS)) > MAX_CELLS:
            raise too_many_cells()
        rows = [row for r in re.split("[;\n]", body) if (row := r.replace(",", " ").split())]
        self._charge(sum(map(len, rows)))
        entries = {entry for row in rows for entry in row}
        # inf may be the file's own name for inflation.
        if all(_ENTRY.fullmatch(x) and x.lstrip("+-") not in self.values for x in entries):
            self.at = end + 1
            for number, row in enumerate(rows, 1):
                if len(row) != len(rows[0]):
                    raise _NotReadError(
                        f"has a matrix with {len(rows[0])} numbers in its first row and "
                        f"{len(row)} in row {number}"
                    )
            return np.array([[_float(entry) for entry in row] for row in rows], ndmin=2)
        blocks = [[m for x in row if (m := _matrix(x)).size] for row in self._rows("]")]
        self._charge(sum(block.size for row in blocks for block in row))
        return np.vstack([np.hstack(row) for row in blocks if row])

    def _named(self, name: str) -> Any:
        called = self._take(r"(?<!\s)\(" if self.spaced else r"\(")
        if name == "end" and self.ends and not called:
            return np.array([[float(self.ends[-1])]])
        if name in self.values:
            self.used.add(name)
            if isinstance(value := self.values[name], Unknown):
                raise _NotReadError(f"needs {name}, and {value.reason.rpartition(', and ')[2]}")
            return self._indexed(name, _matrix(value)) if called else value
        if not called and name in _CONSTANTS:
            return np.array([[_CONSTANTS[name]]])
        if not called or name not in (*_FUNCTIONS, "dates"):
            raise _NotReadError(f"uses {name[:40]}, which the file does not define")
        self.spaced = False
        inputs = [self._range()]
        while self._expect("[,)]") == ",":
            inputs.append(self._range())
        if name == "dates":  # Dynare's INIT__ = dates('1990Q1')
            return inputs[0]
        value = np.atleast_2d(_FUNCTIONS[name](*map(_matrix, inputs)))
        if np.iscomplexobj(value):
            raise _NotReadError(f"takes the {name} of a negative number")
        self._charge(value.size)
        return value.astype(float)

    def _indexed(self, name: str, matrix: np.ndarray) -> np.ndarray:
        self.spaced, depth, count = False, 0, 1
        for mark in re.compile(r"[][(),]").finditer(self.text, self.at):
            depth += (mark[0] in "([") - (mark[0] in ")]")
            count += mark[0] == "," and depth == 0
            if depth < 0:
                break
        indices = []
        for size in (matrix.size,) if count == 1 else matrix.shape:
            self.ends.append(size)
            whole = self._take(r":(?=\s*[,)])")
            index = np.arange(1.0, size + 1)[:, None] if whole else _matrix(self._comparison())
            if index.dtype == bool:  # as in y(year >= 1990)
                chosen = np.flatnonzero(index.ravel("F")) + 1.0
                index = chosen[None] if len(index) == 1 else chosen[:, None]
            self.ends.pop()
            if not ((index >= 1) & (index <= size) & (index % 1 == 0)).all():
                rows, columns = matrix.shape
                raise _NotReadError(f"reaches outside {name}, which is {rows} by {columns}")
            indices.append(index.astype(int) - 1)
            self._expect(r"\)" if len(indices) == count else ",")
        if count > 2:
            raise _NotReadError(f"gives {name} more than two indices")
        self._charge(np.prod([index.size for index in indices]))
        if count == 2:
            return matrix[np.ix_(*(index.ravel("F") for index in indices))]
        picked = matrix.ravel("F")[indices[0]]
        if whole or matrix.size == 1 or 1 not in matrix.shape or 1 not in picked.shape:
            return picked
        return picked.reshape((1, -1) if len(matrix) == 1 else (-1, 1))


def _matrix(value: Any) -> np.ndarray:
    if not isinstance(value, np.ndarray):
        raise _NotReadError("has text where numbers belong")
    return value


def _float(text: str) -> float:
    return np.nan if text.endswith("NA") else float(text.lower().replace("d", "e"))
