"""Dynare's macro processor: directives that start with `@#`, and `@{...}` in the text."""

from __future__ import annotations

import numbers
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, cast

from dsgelib.dynare.grammar import Parser
from dsgelib.dynare.macro_values import Macros, show, truth
from dsgelib.dynare.source import Place, Source, is_file, read_text
from dsgelib.errors import DsgeError, ParseError, unknown

MAX_EXPANDED = 2_000_000
MAX_LINES = 200_000
MAX_INCLUDES = 1000
MAX_NESTING = 40
DIRECTIVE = re.compile(r"\s*@#\s*([A-Za-z]*)")
CODE = re.compile(r'(?:"[^"]*"|(?!//|/\*|%).)*')
OPTIONS_LINE = re.compile(r"\s*//\s*--\+\s*options:([^+\n]*)\+--")
CLOSED_BY = {"if": "endif", "ifdef": "endif", "ifndef": "endif", "for": "endfor"}
SIMPLE = ("define", "include", "includepath", "error", "echo", "echomacrovars", "line")


@dataclass
class Line:
    """A line of text, or a directive with the lines that it governs."""

    place: Place
    word: str = ""
    argument: str = ""
    body: list[Line] = field(default_factory=list)
    others: list[Line] = field(default_factory=list)  # the @#elseif and @#else of an @#if


def _lines(name: str, text: str) -> Iterator[Line]:
    numbered = enumerate(text.split("\n"), 1)
    for number, line in numbered:
        if not (match := DIRECTIVE.match(line)):
            yield Line(Place(name, number, 1, line))
            continue
        parts, rest = [], line[match.end() :]
        while (code := CODE.match(rest)[0].rstrip()).endswith("\\\\"):  # type: ignore[index]
            parts.append(code[:-2])
            rest = next(numbered, (0, ""))[1]
        argument = " ".join([*parts, code]).removesuffix(";")
        yield Line(Place(name, number, match.end() + 1, line), match[1].lower() or "?", argument)


def _nest(name: str, text: str) -> list[Line]:
    top: list[Line] = []
    opened: list[Line] = []
    for line in _lines(name, text):
        inner = opened[-1] if opened else None
        if line.word in ("elseif", "else", "endif", "endfor"):
            wanted = "endfor" if line.word == "endfor" else "endif"
            if inner is None or CLOSED_BY[inner.word] != wanted:
                start = "for" if wanted == "endfor" else "if"
                raise line.place.error(f"this @#{line.word} has no @#{start} to belong to.")
            if line.word != "elseif" and line.argument.strip():
                raise line.place.error(f"expected nothing after @#{line.word}.")
            if line.word == wanted:
                opened.pop()
            elif inner.others and inner.others[-1].word == "else":
                raise line.place.error("expected @#endif after @#else.")
            else:
                inner.others.append(line)
            continue
        (top if inner is None else (inner.others or [inner])[-1].body).append(line)
        if line.word in CLOSED_BY:
            opened.append(line)
        elif line.word and line.word not in SIMPLE:
            known = [*CLOSED_BY, *SIMPLE, "else", "elseif", "endif", "endfor"]
            raise line.place.error(unknown("macro directive", line.word, known))
    if opened:
        word = opened[-1].word
        raise opened[-1].place.error(f"expected @#{CLOSED_BY[word]} to close this @#{word}.")
    return top


@contextmanager
def _at(place: Place) -> Iterator[None]:
    try:
        yield
    except ParseError as error:
        raise place.moved(min(error.offset, len(place.text))).error(error.reason) from None


def _macro_value(value: object, depth: int = 0) -> Any:
    if isinstance(value, bool | str):
        return value
    if isinstance(value, numbers.Real) and -1e300 < cast(float, value) < 1e300:
        return float(value)
    if isinstance(value, list | tuple | range) and depth < 10 and len(value) < MAX_LINES:
        items = [_macro_value(item, depth + 1) for item in value]
        return tuple(items) if depth and isinstance(value, tuple) else items
    raise DsgeError("A value in `defines` must be a number, a boolean, text or a list of them.")


class Expander:
    def __init__(self, path: Path, defines: Mapping[str, object]) -> None:
        self.folders = [path.parent]
        self.source, self.macros = Source(), Macros()
        self.fixed = {name: _macro_value(value) for name, value in defines.items()}
        self.macros.variables.update(self.fixed)
        self.mentioned: set[str] = set()
        self.files: list[Path] = []
        self.includes = self.depth = self.characters = self.lines = 0

    def file(self, path: Path, text: str) -> None:
        self.characters += len(text)
        self.lines += text.count("\n")
        if self.lines > MAX_LINES or self.characters > 2 * MAX_EXPANDED:
            raise DsgeError(f"With {path.name}, the model is longer than {MAX_LINES:,} lines.")
        for macro in re.findall(r"@#(?:.*\\\\\s*\n)*.*|@\{[^}\n]*", text):
            self.mentioned.update(re.findall(r"[A-Za-z_]\w*", macro))
        self.files.append(path.resolve())
        self.run(_nest(path.name, text))
        self.files.pop()

    def run(self, lines: list[Line]) -> None:
        self.depth += 1
        for line in lines:
            if self.depth > MAX_NESTING:
                raise line.place.error(f"macros are nested more than {MAX_NESTING} deep.")
            with _at(line.place):
                self.macros.charge(2 + len(line.argument) / 4)
            if not line.word:
                self.text(line.place)
            elif line.word == "for":
                for _ in self.turns(line):
                    self.run(line.body)
            elif line.word in CLOSED_BY:
                self.run(next((b.body for b in (line, *line.others) if self.holds(b)), []))
            elif line.word == "include":
                self.include(line)
            else:
                with _at(line.place):
                    self.directive(line)
        self.depth -= 1

    def value(self, line: Line) -> Any:
        return self.macros.value(Parser(line.argument).whole())

    def turns(self, line: Line) -> Iterator[Any]:
        with _at(line.place):
            parser = Parser(line.argument)
            loop = parser.loop(parser.expression())
            if parser.token:
                raise parser.expected("the end of the line")
            yield from self.macros.each(*loop)

    def holds(self, line: Line) -> bool:
        with _at(line.place):
            if line.word in ("ifdef", "ifndef"):
                tree = Parser(line.argument).whole()
                if tree[0] != "name":
                    raise ParseError("expected the name of a macro variable.")
                return self.macros.value(("call", "defined", [tree])) == (line.word == "ifdef")
            return line.word == "else" or truth(self.value(line))

    def directive(self, line: Line) -> None:
        if line.word == "define":
            self.define(line.argument)
        elif line.word == "includepath":
            self.folders.append(self.folders[0] / show(self.value(line)).replace("\\", "/"))
        elif line.word == "error":
            raise ParseError(f"the file stops itself with @#error: {show(self.value(line))[:300]}")

    def define(self, text: str) -> None:
        parser = Parser(text)
        if parser.kind != "name":
            raise parser.expected("a name")
        target = parser.atom()
        if parser.token:
            parser.require("=")
            body = parser.whole()
        else:
            body = ("value", 1.0)
        if target[0] == "call" and all(name[0] == "name" for name in target[2]):
            self.macros.functions[target[1]] = [name[1] for name in target[2]], body
        elif target[0] != "name":
            raise ParseError("expected `name = value` or `name(x) = value`.")
        elif target[1] not in self.fixed:
            self.macros.variables[target[1]] = self.macros.value(body)
        elif body[0] == "value" and isinstance(body[1], bool | float):
            # A switch keeps the file's type, since `true == 1` is false in Dynare.
            given = self.fixed[target[1]]
            if not isinstance(given, bool | float):
                raise ParseError(f"`defines` must give {target[1]} a number, as the file does.")
            self.macros.variables[target[1]] = type(body[1])(given)

    def include(self, line: Line) -> None:
        with _at(line.place):
            name = show(self.value(line)).replace("\\", "/")
            self.macros.charge(10 * len(self.folders))
        paths = (folder / name for folder in (*self.folders, self.files[-1].parent))
        path = next(filter(is_file, paths), None)
        self.includes += 1
        if path is None:
            raise line.place.error(f"there is no file {name[:200]!r} to include.")
        if path.resolve() in self.files:
            raise line.place.error(f"{path.name} includes itself.")
        if self.includes > MAX_INCLUDES:
            raise line.place.error(f"more than {MAX_INCLUDES} files are included.")
        self.file(path, read_text(path))

    def text(self, place: Place) -> None:
        line, done = place.text, 0
        while (start := line.find("@{", done)) >= 0:
            with _at(place):
                self.macros.charge(4)
            try:
                parser = Parser(line, start + 2)
                tree = parser.expression()
                if parser.token != "}":
                    raise parser.expected("'}'")
                value = show(self.macros.value(tree))
            except ParseError as error:
                if re.search("//|%", line[:start]):  # in a comment it does no harm
                    break
                raise place.moved(error.offset or start).error(error.reason) from None
            self.source.add(line[done:start] + value, place.moved(done))
            done = parser.end
        self.source.add(line[done:] + "\n", place.moved(done) if done else place)
        if self.source.size > MAX_EXPANDED:
            raise place.error(f"the macros expand to more than {MAX_EXPANDED:,} characters.")


def expand(path: Path, defines: Mapping[str, object]) -> Source:
    """The file with its macros expanded. `defines` wins over the file's own `@#define`."""
    text = read_text(path)
    expander = Expander(path, defines)
    if options := OPTIONS_LINE.match(text):
        with _at(Place(path.name, 1, 1, options[0].strip())):
            for flag, value in re.findall(r"(?<![^\s,])-([DI])(\S+)", options[1]):
                if flag == "D":
                    expander.define(value)
                else:
                    expander.folders.append(path.parent / value)
    expander.file(path, text)
    for name in defines:
        if name not in expander.mentioned:
            names = sorted(expander.macros.variables.keys() - defines.keys())
            raise DsgeError(f"{path.name}: {unknown('macro variable', name, names)}")
    return expander.source
