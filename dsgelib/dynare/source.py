"""The text of a .mod file: decoding it, and knowing where each character came from."""

from __future__ import annotations

import bisect
import codecs
import re
from dataclasses import dataclass
from pathlib import Path

from dsgelib.encoding import wide_encoding
from dsgelib.errors import DsgeError, ParseError

MAX_FILE_BYTES = 2_000_000
# Editors for right-to-left scripts scatter direction marks; they and odd spaces count as spaces.
INVISIBLE = re.compile("[\x1a\xa0\u2000-\u200b\u200e\u200f\u202a-\u202f\u2066-\u2069\ufeff]")


def decode(data: bytes) -> str:
    """Text with plain line ends. A legacy code page is guessed: it can only affect labels."""
    encoding = wide_encoding(data, zeros=1 / 4)
    text = data.decode(encoding or "utf-8-sig", errors="replace")
    # A stray byte leaves UTF-8 as it is: in a legacy file most high bytes are invalid.
    if encoding is None and 2 * text.count("\ufffd") > len(re.findall("[^\0-\x7f]", text)):
        # A Persian word is a run of high bytes; Western accents stand among Latin letters.
        is_persian = re.search(rb"[\x80-\xff]{3}|(?<![A-Za-z])[\x80-\xff]{2}(?![A-Za-z])", data)
        legacy = "cp1256" if is_persian else "cp1252"
        text = data.removeprefix(codecs.BOM_UTF8).decode(legacy, errors="replace")
    return INVISIBLE.sub(" ", re.sub(r"\r+\n|\r", "\n", text))


def read_text(path: Path) -> str:
    try:
        if not path.is_file():
            raise DsgeError(f"There is no file {str(path)!r}.")
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise DsgeError(f"Cannot read {str(path)!r}: {error}.") from None
    if len(data) > MAX_FILE_BYTES:
        raise DsgeError(f"{path.name} is larger than the limit of {MAX_FILE_BYTES:,} bytes.")
    text = decode(data)
    if "\0" in text:
        raise DsgeError(f"{path.name} is not a text file: it holds a zero byte.")
    return text


def is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except (OSError, ValueError):  # a name too long for the system
        return False


@dataclass(frozen=True)
class Place:
    """A position in a file as its author sees it, before macros are expanded."""

    file: str
    line: int
    column: int
    text: str  # the whole line

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}"

    def moved(self, columns: int) -> Place:
        return Place(self.file, self.line, self.column + columns, self.text)

    def error(self, reason: str, kind: type[ParseError] = ParseError) -> ParseError:
        start = max(0, self.column - 70)
        shown = "".join(c if c.isprintable() else " " for c in self.text[start : start + 110])
        pointer = " " * (self.column - 1 - start) + "^"
        message = f"{self}, column {self.column}: {reason}\n    {shown.rstrip()}\n    {pointer}"
        error = kind(message, self.column - 1, reason)
        error.file, error.line = self.file, self.line
        return error


class Source:
    """Text put together from pieces of files, which can trace an offset back to its place."""

    def __init__(self) -> None:
        self.size = 0
        self._pieces: list[str] = []
        self._starts: list[int] = []
        self._places: list[Place] = []

    @classmethod
    def plain(cls, name: str, text: str) -> Source:
        source = cls()
        for number, line in enumerate(text.split("\n"), 1):
            source.add(line + "\n", Place(name, number, 1, line))
        return source

    def add(self, piece: str, place: Place) -> None:
        self._pieces.append(piece)
        self._starts.append(self.size)
        self._places.append(place)
        self.size += len(piece)

    def text(self) -> str:
        return "".join(self._pieces)

    def place(self, offset: int) -> Place:
        index = max(0, bisect.bisect_right(self._starts, offset) - 1)
        place = self._places[index]
        return place.moved(min(offset - self._starts[index], len(place.text) + 1 - place.column))


@dataclass(frozen=True)
class Span:
    """A stretch of a source, with its comments blanked so that offsets still hold."""

    text: str
    start: int
    source: Source

    def cut(self, begin: int, end: int | None = None) -> Span:
        """A part of this span, without the space around it."""
        part = self.text[begin:end]
        return Span(part.strip(), self.start + begin + len(part) - len(part.lstrip()), self.source)

    def group(self, match: re.Match[str], index: int) -> Span:
        return self.cut(match.start(index), match.end(index))

    @property
    def place(self) -> Place:
        return self.source.place(self.start)

    def error(
        self, reason: str, offset: int = 0, kind: type[ParseError] = ParseError
    ) -> ParseError:
        return self.source.place(self.start + offset).error(reason, kind)

    def split(self, separator: str = ",") -> list[Span]:
        """The parts between separators that stand outside brackets and quotes."""
        parts, depth, begin = [], 0, 0
        for mark in re.finditer(rf"'[^']*'|\$[^$]*\$|[][(){{}}{separator}]", self.text):
            depth += (mark[0] in "([{") - (mark[0] in ")]}")
            if mark[0] == separator and depth == 0:
                parts.append(self.cut(begin, mark.start()))
                begin = mark.end()
        return [*parts, self.cut(begin)]

    def bracketed(self) -> tuple[Span, Span]:
        """For a span that opens with a bracket: what is inside it, and what follows it."""
        depth = 0
        for mark in re.finditer(r"'[^']*'|\$[^$]*\$|[][()]", self.text):
            depth += (mark[0] in "([") - (mark[0] in ")]")
            if depth == 0:
                return self.cut(1, mark.start()), self.cut(mark.end())
        raise self.error(f"this {self.text[0]!r} is never closed.")

    def options(self) -> tuple[dict[str, Span], Span]:
        """A leading list such as `(order=1, nograph)` by lower-case name, and what follows."""
        if not self.text.startswith(("(", "[")):
            return {}, self
        inside, rest = self.bracketed()
        options = {}
        for part in inside.split():
            if match := re.match(r"(\w+)\s*(?:=|$)", part.text):
                options[match[1].lower()] = part.cut(match.end())
            elif part.text:
                raise part.error("expected an option, as `name` or `name=value`.")
        return options, rest
