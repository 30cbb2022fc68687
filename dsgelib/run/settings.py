"""The options that hold at a command. As in Dynare, one that is set holds until it is set again."""

from __future__ import annotations

import re
from collections.abc import Mapping

from dsgelib.dynare.fields import ANY, UNSUPPORTED, Write
from dsgelib.dynare.source import Span

MAX_LIST = 1000


class Settings:
    def __init__(self) -> None:
        self.spans: dict[str, Span] = {}
        self.written: dict[str, Write] = {}  # by lines of `options_`, and by no command since
        self._own: set[str] = set()
        self._inherited: dict[str, Span] = {}

    def write(self, write: Write) -> None:
        self.written[write.option] = write
        self.spans[write.option] = write.value or write.line
        text = write.value.text if write.value else ""
        if text == "[]" or (text == "0" and write.option in UNSUPPORTED):  # back to the default
            del self.written[write.option], self.spans[write.option]

    def current(self, name: str) -> Span | None:
        """An option as it stands. It is an error if code that was not run has set it."""
        for write in filter(None, (self.written.get(name), self.written.get(ANY))):
            if write.value is None:
                raise write.line.error(
                    f"this code can change the option {name}, and dsgelib does not run it. "
                    "Remove it, and give the option in the command."
                )
        return self.spans.get(name)

    def update(self, options: Mapping[str, Span]) -> None:
        """Begin a command."""
        self.spans.pop("order", None)  # the one option that Dynare sets afresh
        self.spans |= options
        self.written = {k: x for k, x in self.written.items() if k not in (*options, "order")}
        if "hp_ngrid" in options:  # the old name
            self.spans["filtered_theoretical_moments_grid"] = options["hp_ngrid"]
        self._own, self._inherited = {*options, "filtered_theoretical_moments_grid"}, {}

    def inherited(self) -> list[str]:
        """A note of the earlier commands' options that this one has used."""
        shown = [
            f"{name}{'=' * bool(span.text)}{span.text[:40]} (line {span.place.line})"
            for name, span in self._inherited.items()
        ]
        return [f"As in Dynare, earlier options still hold: {', '.join(shown)}."] if shown else []

    def get(self, name: str) -> Span | None:
        if (span := self.current(name)) and name not in self._own:
            self._inherited[name] = span
        return span

    def flag(self, name: str) -> bool:
        span = self.get(name)
        return span is not None and span.text.lower() not in ("0", "false")

    def text(self, name: str, default: str = "") -> str:
        span = self.get(name)
        return span.text.strip("'\"") if span else default

    def whole(self, name: str, default: int, least: int = 0, most: int = 100_000_000) -> int:
        if (span := self.get(name)) is None:
            return default
        if not (re.fullmatch(r"[0-9]{1,12}", span.text) and least <= int(span.text) <= most):
            raise span.error(f"{name} must be one whole number from {least} to {most:,}.")
        return int(span.text)

    def number(self, name: str, default: float, least: float, most: float) -> float:
        if (span := self.get(name)) is None:
            return default
        try:
            if least <= (number := float(span.text.lower().replace("d", "e"))) <= most:
                return number
        except ValueError:
            pass
        raise span.error(f"{name} must be a number from {least:g} to {most:g}.")

    def share(self, name: str, default: float) -> float:
        return self.number(name, default, 0.001, 0.9999)

    def wholes(self, name: str, most: int) -> list[int]:
        """A list such as `4`, `[1 4 8]` or `[1:12]`."""
        if (span := self.get(name)) is None:
            return []
        fault = span.error(f"{name} must be whole numbers from 1 to {most:,}, like [1 4 8].")
        found: list[int] = []
        for item in re.sub(r"\s*:\s*", ":", span.text.strip("[]")).replace(",", " ").split():
            if not (ends := re.fullmatch(r"([0-9]{1,9})(?::([0-9]{1,9}))?", item)):
                raise fault
            first, last = int(ends[1]), int(ends[2] or ends[1])
            if not 1 <= first <= last <= most:
                raise fault
            if len(found) + last - first >= MAX_LIST:
                raise span.error(f"{name} lists more than {MAX_LIST:,} numbers.")
            found += range(first, last + 1)
        return found
