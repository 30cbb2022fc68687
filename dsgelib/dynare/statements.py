"""Cutting expanded text into Dynare's statements and blocks, and MATLAB's statements.

The rule is Dynare's own: a statement that begins with a command or a declared name runs to its
semicolon; anything else is MATLAB to the end of the line.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from dsgelib.dynare.source import Source, Span
from dsgelib.dynare.words import BLOCKS, COMMANDS, DECLARATIONS

MAX_STATEMENTS = 20_000
MAX_NAMES = 10_000
MAX_NAME_LENGTH = 400
MAX_MODEL_LENGTH = 1_000_000
WORD = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
BLANK = re.compile(r"[\s;]+|(?://|%).*|/\*(?s:.*?)\*/")
DYNARE_MARK = re.compile(r"""(?://|%|\.\.\.).*|/\*|'[^'\n]*'|"[^"\n]*"|\$[^$]{0,1000}\$|;""")
MATLAB_MARK = re.compile(
    r"""(?P<blank>\.\.\..*\n|(?://|%|\#).*|/\*)
    |(?<![\w)\]}.'])'(?:[^'\n]|'')*'|"[^"\n]*"|[][(){};,\n]""",
    re.VERBOSE,
)
ASSIGNS = re.compile(r"\s*=(?!=)")
END = re.compile(r"\bend\b", re.IGNORECASE)
BLOCK_END = re.compile(r"\bend\s*;|\Z", re.IGNORECASE)
ON_THE_FLY = re.compile(r"\b([A-Za-z_]\w*)\s*\|\s*([exp])\b")


@dataclass(frozen=True)
class ModStatement:
    """`word` is a command in lower case, "=" for an assignment, or "" for MATLAB."""

    word: str
    span: Span
    body: list[Span] = field(default_factory=list)

    @property
    def rest(self) -> Span:
        return self.span.cut(len(self.word))


class Scanner:
    def __init__(self, source: Source) -> None:
        self.source, self.text, self.at = source, source.text(), 0
        self.declared: set[str] = set()
        self.count = self.names = self.model_length = 0
        self.brackets_close = True

    def more(self) -> bool:
        while blank := BLANK.match(self.text, self.at):
            self.at = blank.end()
        self.count += 1
        if self.count > MAX_STATEMENTS:
            raise self.source.place(self.at).error(f"more than {MAX_STATEMENTS:,} statements.")
        return self.at < len(self.text)

    def comment_end(self, mark: re.Match[str]) -> int:
        if mark[0] != "/*":
            return mark.end()
        if (end := self.text.find("*/", mark.end())) < 0:
            raise self.source.place(mark.start()).error("expected */ to close this comment.")
        return end + 2

    def to_semicolon(self) -> Span:
        start, pieces = self.at, []
        while mark := DYNARE_MARK.search(self.text, self.at):
            pieces.append(self.text[self.at : mark.start()])
            self.at = self.comment_end(mark)
            if mark[0] == ";":
                return Span("".join(pieces).rstrip(), start, self.source)
            pieces.append(mark[0] if mark[0][0] in "'\"$" else " " * (self.at - mark.start()))
        raise self.source.place(start).error("expected ';' at the end of this statement.")

    def matlab_line(self, limit: int) -> Iterator[ModStatement]:
        """The statements of one line. Only a matrix, or `...`, carries one on to the next."""
        start = self.at
        opened: list[str] = []
        pieces: list[str] = []
        while mark := MATLAB_MARK.search(self.text, self.at, limit):
            pieces.append(self.text[self.at : mark.start()])
            self.at = self.comment_end(mark)
            if mark[0] in "([{":
                opened.append(mark[0])
            elif mark[0] in ")]}":
                del opened[-1:]
            elif mark[0] == "\n" and (opened[-1:] == ["("] or not self.brackets_close):
                opened.clear()
            if mark[0] in ";,\n" and not opened:
                if (span := Span("".join(pieces), start, self.source).cut(0)).text:
                    self.count += 1
                    yield ModStatement("", span)
                if mark[0] == "\n" or self.count > MAX_STATEMENTS:
                    return
                start, pieces = self.at, []
            else:
                pieces.append(" " * (self.at - mark.start()) if mark["blank"] else mark[0])
        if opened and self.brackets_close:  # no matrix after all: go line by line, as Dynare does
            self.at, self.brackets_close = start, False
            return
        pieces.append(self.text[self.at : limit])
        self.at = max(limit, self.at)
        if (span := Span("".join(pieces), start, self.source).cut(0)).text:
            yield ModStatement("", span)

    def matlab(self, limit: int) -> Iterator[ModStatement]:
        while self.more() and self.at < limit:
            yield from self.matlab_line(limit)

    def block(self, head: Span, word: str) -> list[Span]:
        body: list[Span] = []
        while self.more():
            line = self.to_semicolon()
            if line.text.lower() == "end":
                return body
            if stray := END.search(line.text, line.text.rfind("'") + 1):
                side = "before" if stray.start() else "after"
                raise line.error(f"expected ';' {side} `end`.", stray.start())
            if line.text.lower() in (*BLOCKS, "steady", "check"):
                raise line.error(f"expected `end;` to close the {word} block of {head.place}.")
            body.append(line)
        raise head.error(f"expected `end;` to close this {word} block.")

    def statements(self) -> Iterator[ModStatement]:
        while self.more():
            first = WORD.match(self.text, self.at)
            name = first[0] if first else ""
            word = name.lower()
            assigns = bool(first and ASSIGNS.match(self.text, first.end()))
            if name in self.declared and (assigns or word not in COMMANDS):
                yield ModStatement("=", self.to_semicolon())
            elif word == "sigma_e":
                yield self.covariance_matrix()
            elif assigns or not (word in COMMANDS or word in BLOCKS):
                yield from self.matlab_line(len(self.text))
            elif word == "verbatim":
                self.to_semicolon()
                end = BLOCK_END.search(self.text, self.at)
                assert end
                yield from self.matlab(end.start())
                self.at = end.end()
            else:
                yield self.command(word)

    def command(self, word: str) -> ModStatement:
        head = self.to_semicolon()
        if word in BLOCKS and (extra := head.cut(len(word)).options()[1]).text:
            raise extra.error(f"expected ';' after {word}.")
        statement = ModStatement(word, head, self.block(head, word) if word in BLOCKS else [])
        if word in DECLARATIONS:
            names = re.sub(r"'[^']*'|\$[^$]*\$|\w+\s*=", " ", statement.rest.options()[1].text)
            self.declared.update(listed := WORD.findall(names))
            self.names += len(listed)
            if self.names > MAX_NAMES:
                raise head.error(f"more than {MAX_NAMES:,} names are declared.")
            if any(len(name) > MAX_NAME_LENGTH for name in listed):
                raise head.error(f"a name is longer than {MAX_NAME_LENGTH} characters.")
        for line in statement.body if word == "model" else ():
            self.model_length += len(line.text)
            if self.model_length > MAX_MODEL_LENGTH:
                raise line.error(f"the equations are longer than {MAX_MODEL_LENGTH:,} characters.")
            self.declared.update(name for name, _ in ON_THE_FLY.findall(line.text))
            self.declared.update(re.findall(r"(?:genous|parameter)\s*=\s*'(\w+)'", line.text))
        return statement

    def covariance_matrix(self) -> ModStatement:
        """The old `Sigma_e = [...]`, whose rows end with semicolons."""
        rows = [self.to_semicolon()]
        while "[" in rows[0].text and "]" not in rows[-1].text and self.more():
            rows.append(self.to_semicolon())
        return ModStatement("sigma_e", rows[0], rows)
