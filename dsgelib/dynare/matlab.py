"""MATLAB lines around a model. None is run: each is understood, skipped, or refused.

Understood are plain assignments, `set_param_value`, `load`, `if` on known values, and scripts made
of those. Skipped code makes whatever it might assign unknown, which is an error only if the model
needs it. Code that reaches into Dynare's own structures is refused at once.
"""

from __future__ import annotations

import difflib
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from dsgelib.dynare import fields
from dsgelib.dynare.saved import read_saved, saved_file
from dsgelib.dynare.source import Place, Source, Span, is_file, read_text
from dsgelib.dynare.statements import WORD, Scanner
from dsgelib.dynare.words import BLOCKS, COMMANDS, HARMLESS_MATLAB, REPORTING, words
from dsgelib.dynare.workspace import FIELD, MAX_VECTOR, NOT_RUN, Value, Workspace, by_code
from dsgelib.errors import DsgeError, closest

MAX_NESTING = 40
MAX_SCRIPTS = 20
KEYWORDS = COMMANDS | BLOCKS
OPENERS = words("if for parfor while switch try function do unwind_protect")
BRANCHES = words("elseif else case otherwise catch unwind_protect_cleanup")
CLOSERS = words(
    "end endif endfor endwhile endswitch endfunction until end_try_catch end_unwind_protect"
)
STRING = re.compile(r"""(?<![\w)\]}.'])'(?:[^'\n]|'')*'|"[^"\n]*\"""")
EQUALS = re.compile(r"(?<![=<>~!])=(?!=)")
FIELD_ASSIGNMENT = re.compile(rf"({FIELD.pattern})\s*=(?!=)")
SET_PARAMETER = re.compile(r"""set_param_value\s*\(\s*['"](\w+)['"]\s*,(.*)\)""", re.DOTALL)
LOAD = re.compile(
    r"""(?:(\w+)\s*=\s*)?load\s*\(((?:\s*(?:'[^']*'|"[^"]*")\s*,?)+)\s*\)|load\s+([^=(].*)"""
)
SET_OPTION = re.compile(rf"{fields.FIELD.pattern}\s*=(?!=)")
SOLVES = re.compile(r"\bstoch_simul\s*\(")
DYNARES_OWN = re.compile(
    r"\bM_\b(?!\.(?:\w*name\w*|bvar))|\b(?:oo_|options_)\b(?!\.)|\boo_\.\w*steady_state"
    r"|\boptions_\.(?:loglinear|partial_information|\w+_policy|instruments)\b"
)
SETTERS = re.compile(r"\b(?:set_param_value|set_shock_stderr_value|assignin|evalin|run|source)\b")
EVALUATED_CHANGE = re.compile(r"set_param_value|M_\.(?:params|Sigma_e)[^=]{0,200}=(?!=)")
CHANGES_MODEL = re.compile(
    r"set_param_value|set_shock_stderr_value|assignin|evalin"
    r"|M_\.(?:params|Sigma_e)\s*(?:\(.{0,200}\))?\s*=(?!=)"
)


@dataclass
class Block:
    """An open `if` or loop. `runs` is None where only running the code could tell."""

    head: Span
    runs: bool | None
    mark: int  # how many changes the workspace had seen when the branch began
    taken: bool | None = False  # whether an earlier branch ran
    is_loop: bool = False


class Matlab:
    def __init__(self, workspace: Workspace, folder: Path, notes: list[str]) -> None:
        self.workspace, self.folder, self.notes = workspace, folder, notes
        self.blocks: list[Block] = []
        self.skipped: list[Place] = []
        self.assigned: dict[str, Span] = {}
        self.shared: set[str] = set()  # declared `global`
        self.finished = False
        self.edits_path: Span | None = None  # code that changes what a path solver starts from
        self.is_last = False  # no command follows, so no code can change a result
        self.solves: Span | None = None  # code that calls Dynare's solver itself
        self._options: list[fields.Write] = []
        self._scripts = 0
        self._files: dict[str, str | None] = {}

    @property
    def live(self) -> bool:
        return all(block.runs is not False for block in self.blocks)

    @property
    def certain(self) -> bool:
        return all(block.runs for block in self.blocks)

    def read(self, span: Span) -> None:
        word = first[0] if (first := WORD.match(span.text)) else ""
        rest = span.cut(len(word))
        if word in OPENERS | BRANCHES | CLOSERS:
            self._control(word, span, rest)
        elif not self.live:
            return
        elif SOLVES.search(STRING.sub("''", span.text)):
            self.finished, self.solves = True, span
        elif (option := SET_OPTION.match(span.text)) and self.certain:
            self._set_option(option[1], span, span.cut(option.end()))
        elif (load := LOAD.fullmatch(span.text)) and self._load(load, span):
            return
        elif word and EQUALS.match(rest.text) and not DYNARES_OWN.match(word):
            self._assign(word, span, rest.cut(1))
        elif (field := FIELD_ASSIGNMENT.match(span.text)) and not word.endswith("_"):
            self.workspace.set_field(field[1], self._value(span.cut(field.end())), span)
        elif call := SET_PARAMETER.fullmatch(span.text):
            name = call[1]
            if name != "optimal_policy_discount_factor":
                self.workspace.names.known(span.group(call, 1), "parameters")
            self.workspace.set(("parameter", name), self._value(span.group(call, 2)))
        elif word in ("break", "continue"):
            for block in self.blocks:
                if block.is_loop:
                    self._doubt(block)
        elif word in ("return", "error") and self.certain:
            if word == "error":
                raise span.error("the file stops itself with an error here.")
            self.finished = True
        elif word == "global":
            self.shared.update(WORD.findall(rest.text))
        else:
            self._command(word, span, rest)

    def options_set(self) -> list[fields.Write]:
        """The writes to `options_` since the last call, in order."""
        found, self._options = self._options, []
        return found

    def _set_option(self, field: str, span: Span, right: Span) -> None:
        if (write := fields.write_of(field, span)) and not DYNARES_OWN.match(span.text):
            write = fields.with_value(write, self.workspace.value(right, native=True), right)
            if write.value:
                self.skipped.append(span.place)  # until a command takes it
                return self._options.append(write)
        return self.skip(span)

    def _lose_options(self, written: list[str], span: Span) -> None:
        self._options += filter(None, (fields.write_of(field, span) for field in written))

    def _load(self, load: re.Match[str], span: Span) -> bool:
        """Take in a file's numbers. False if the line must be treated as any other code."""
        given = re.findall(r"""'([^']*)'|"([^"]*)"|([^\s,]+)""", load[2] or load[3])
        file, *wanted = [x for x in map("".join, given) if x not in ("-mat", "-ascii")] or [""]
        path = saved_file(self.folder, file)
        if path is None or self.is_last or not all(map(WORD.fullmatch, wanted)):
            return False
        try:
            found = read_saved(path)
        except DsgeError as error:
            self.notes.append(f"{span.place}: {error}.")
            return False
        found = {name: item for name, item in found.items() if not wanted or name in wanted}
        if not load[1] and found.keys() & {"M_", "oo_", "options_"}:
            raise span.error(f"this file holds Dynare's own M_, oo_ or options_. {NOT_RUN}.")
        if load[1]:
            found = {load[1]: found if path.suffix.lower() == ".mat" else found[path.stem]}
        for name, item in found.items():
            self._put(name, item, span)
        return True

    def _put(self, name: str, item: object, span: Span) -> None:
        value = by_code(span, repr(name))
        if isinstance(item, np.ndarray | float | int):
            array = np.asarray(item)
            if array.dtype.kind in "fiub" and array.size == 1:
                value = Value(float(array.item()))
            elif array.dtype.kind in "fiub" and array.ndim <= 2 and 0 < array.size <= MAX_VECTOR:
                numbers = tuple(array.astype(float).ravel("F").tolist())
                value = Value(vector=numbers, rows=len(array))
        if "." in name:
            self.workspace.set_field(name, value, span)
        else:
            self.workspace.set(("matlab", name), value)
            self.assigned[name] = span
        if isinstance(item, dict) and name.count(".") < 8:
            for field, inner in item.items():
                self._put(f"{name}.{field}", inner, span)

    def _value(self, span: Span) -> Value:
        value = self.workspace.value(span, native=True)
        if value.doubt:
            self.skip(span)
        return value

    def _assign(self, name: str, span: Span, right: Span) -> None:
        self.workspace.set(("matlab", name), self._value(right))
        self.assigned[name] = span

    def _command(self, word: str, span: Span, rest: Span) -> None:
        known = word in HARMLESS_MATLAB or ("matlab", word) in self.workspace.values
        if not word or known or word in ("load", "return", "run"):
            return self.skip(span)
        text = self._beside(word)
        if text is not None and not re.match(r"\s*function\b", re.sub("%.*", "", text)):
            return self._script(word, text, span)
        # Only a command that matters: `plot` is no misspelling of `rplot`.
        misspelt = difflib.get_close_matches(word.lower()[:100], KEYWORDS - REPORTING, 1, 0.85)
        is_bare = not rest.text or bool(WORD.match(rest.text))
        is_call = rest.text.startswith("(") and not EQUALS.search(rest.text.rpartition(")")[2])
        if self.is_last and (word in KEYWORDS or not misspelt):
            return self.skip(span)
        if word in KEYWORDS and text is None and (is_bare or is_call):
            raise span.error(f"{word} is called from MATLAB code here, which dsgelib does not run.")
        if text is None and not word.endswith("_") and (is_bare or (is_call and misspelt)):
            hint = closest(word, sorted(KEYWORDS))
            raise span.error(
                f"expected a Dynare command, but found {word[:100]!r}. "
                + (f"Did you mean {hint!r}?" if hint else f"If it is a script: {NOT_RUN}.")
            )
        return self.skip(span)

    def _script(self, name: str, text: str, call: Span) -> None:
        self._scripts += 1
        if self._scripts > MAX_SCRIPTS:
            raise call.error(f"more than {MAX_SCRIPTS} MATLAB scripts are called.")
        text = re.sub(r"(?ms)^[ \t]*%\{[ \t]*$.*?(?:^[ \t]*%\}[ \t]*$|\Z)", _blank_lines, text)
        scanner = Scanner(Source.plain(f"{name}.m", text))
        for statement in scanner.matlab(len(scanner.text)):
            if statement.span.text == "return" and self.live:
                raise statement.span.error(f"this script's path depends on code. {NOT_RUN}.")
            if not self.finished:
                self.read(statement.span)

    def _beside(self, name: str) -> str | None:
        """The text of the script or function of that name in the model's folder."""
        if name not in self._files:
            path = self.folder / f"{name}.m"
            self._files[name] = read_text(path) if is_file(path) else None
        return self._files[name]

    def skip(self, span: Span) -> None:
        self.skipped.append(span.place)
        code = re.sub(r"\+\+$|--$", "=", STRING.sub("''", span.text))  # Octave's a++ assigns
        equals = list(EQUALS.finditer(code))
        targets = code[: equals[-1].start()] if equals else ""
        while (inner := re.sub(r"\([^()]*\)|\{[^{}]*\}", "", targets[-2000:])) != targets:
            targets = inner
        evaluates = re.search(r"\b(?:f?eval|evalc)\b", code)
        if not self.is_last and (
            DYNARES_OWN.search(targets)
            or SETTERS.search(code)
            or (evaluates and (code == span.text or EVALUATED_CHANGE.search(span.text)))
            or re.search(r"^load\b.*(?:_results|M_)", span.text)
            or self._calls_setter(code, span)
        ):
            raise span.error(f"this code can change the model or its values. {NOT_RUN}.")
        self._lose_options(fields.FIELD.findall(targets), span)
        if evaluates:
            self._lose_options(SET_OPTION.findall(span.text), span)
        if re.search(r"\boo_\.(?:endo|exo)_simul|\boptions_\.(?:occbin|lmmcp)", targets):
            self.edits_path = span
        if evaluates or (re.search(r"\bload\b", code) and not equals):
            self.workspace.forget_matlab(span)
        for name in (*re.findall(r"(?<![\w.])[A-Za-z]\w*", targets), *self.shared):
            self.workspace.set(("matlab", name), by_code(span, repr(name)))

    def _calls_setter(self, code: str, call: Span) -> bool:
        """Whether a function beside the model, or one that it calls, changes Dynare's values."""
        waiting, seen = set(WORD.findall(code)), set()
        while waiting:
            seen.add(name := waiting.pop())
            if ("matlab", name) not in self.workspace.values and (text := self._beside(name)):
                text = re.sub(r"(?m)^\s*%.*", "", text)
                if CHANGES_MODEL.search(text):
                    return True
                if re.search(r"\bglobal\b.*\boptions_", text):
                    self._lose_options(SET_OPTION.findall(text), call)
                waiting |= set(WORD.findall(text)) - seen
        return False

    def _control(self, word: str, span: Span, rest: Span) -> None:
        if word in OPENERS:
            if len(self.blocks) >= MAX_NESTING:
                raise span.error(f"MATLAB blocks are nested more than {MAX_NESTING} deep.")
            self.blocks.append(Block(span, False, len(self.workspace.changed)))
        if not self.blocks:
            return self.skipped.append(span.place)
        block = self.blocks.pop()
        if block.runs is None:
            self._doubt(block)
        if word in CLOSERS:
            return None
        block.mark, block.is_loop = len(self.workspace.changed), word in ("for", "parfor", "while")
        if not self.live or block.taken or word == "function":
            block.runs = False
            self.blocks.append(block)
            return None
        test = self.workspace.value(rest, native=True) if word in ("if", "elseif") else Value(1.0)
        holds = None if test.doubt or test.vector else bool(test.number)
        if word not in ("if", "elseif", "else"):
            holds = None
        block.runs = None if holds and block.taken is None else holds
        block.taken = block.taken if holds is False else holds
        self.blocks.append(block)
        if word == "else" and rest.text:
            self.read(rest)
        elif holds is None:
            self.skip(span.cut(len(word)) if rest.text else span)
        if word in ("for", "parfor") and (loop := re.match(r"(\w+)\s*=", rest.text)):
            # If the solving command is inside the loop, the file stands at its first turn.
            turns = self.workspace.value(rest.cut(loop.end()), native=True)
            first = Value(turns.vector[0]) if turns.vector else turns
            self.workspace.set(("matlab", loop[1]), first)
        return None

    def _doubt(self, block: Block) -> None:
        """Whatever was set inside the block depends on code that was not run."""
        changed = dict.fromkeys(self.workspace.changed[block.mark :])
        del self.workspace.changed[block.mark :]
        for key in changed:
            self.workspace.set(key, by_code(block.head, repr(key[1])))


def _blank_lines(comment: re.Match[str]) -> str:
    return "\n" * comment[0].count("\n")
