"""The `steady_state_model` block, as assignments that `Model` can make."""

from __future__ import annotations

import re
from pathlib import Path

from dsgelib.dynare.declarations import Declarations
from dsgelib.dynare.expressions import CALLED, assignment, check_names, parse, substitute
from dsgelib.dynare.source import Span, is_file
from dsgelib.dynare.statements import ModStatement
from dsgelib.dynare.workspace import NOT_RUN, OF_SCALARS
from dsgelib.errors import ParseError
from dsgelib.language.functions import FUNCTIONS
from dsgelib.language.syntax import parse_expression
from dsgelib.language.tree import Name, Node, Number

Assignment = tuple[str, Node, Span]

NORMINV = re.compile(r"\bnorminv\s*(?=\()")
MAX_NORMINV = 100
SOLVERS = ("fzero", "fsolve", "csolve", "fminsearch", "fminbnd", "roots")
# The language has no inverse of normcdf. Newton's steps on its log, from a bound on the tail,
# reach rounding error within these steps, and unlike a number they follow an override.
_TAIL = "min(p, 1 - p)"
_STEP = f"z - (log(normcdf(z)) - log({_TAIL}))*normcdf(z)/normpdf(z)"
_NORMINV_LINES = (f"-sqrt(-2*log(2*{_TAIL}))", *[_STEP] * 7, "mean + sd*sign(0.5 - p)*z")


class ClosedForm:
    def __init__(self, blocks: list[ModStatement], names: Declarations, folder: Path) -> None:
        self.lines: list[Assignment] = []
        self._known = dict.fromkeys(names.kinds)
        self._inverses = 0
        for line in (line for block in blocks for line in block.body):
            try:
                name, right = assignment(line)
                tree = self._expression(right)
            except ParseError:
                for call in CALLED.finditer(line.text):
                    is_matlabs = call[0] in (*SOLVERS, *OF_SCALARS) and call[0] not in self._known
                    if call[0] not in (*FUNCTIONS, "norminv", "logncdf", "lognpdf") and (
                        is_matlabs or is_file(folder / f"{call[0]}.m")
                    ):
                        reason = f"{call[0]} is a MATLAB function. {NOT_RUN}."
                        raise line.error(reason, call.start()) from None
                raise
            if names.kinds.get(name) in ("varexo", "varexo_det"):
                raise line.error(f"{name!r} is a shock, so it takes no steady state here.")
            self._add(name, tree, line)

    def _add(self, name: str, tree: Node, span: Span) -> None:
        self._known[name] = None
        self.lines.append((name, tree, span))

    def _expression(self, span: Span) -> Node:
        text = span.text
        results: dict[str, Node] = {}
        while "norminv" not in self._known and (call := NORMINV.search(text)):
            rest = Span(text[call.end() :], span.start + call.end(), span.source)
            inside, after = rest.bracketed()
            end = after.start - span.start
            results[stand_in := f"__{len(results)}"] = self._norminv(inside)
            text = text[: call.start()] + stand_in.ljust(end - call.start()) + text[end:]
        tree = substitute(parse(Span(text, span.start, span.source), self._known), results)
        check_names(tree, span, self._known, "variable, parameter or earlier name")
        return tree

    def _norminv(self, inside: Span) -> Name:
        self._inverses += 1
        if self._inverses > MAX_NORMINV:
            raise inside.error(f"norminv is used more than {MAX_NORMINV} times.")
        stem = f"norminv_{self._inverses}"
        while any(name.startswith(stem) for name in self._known):
            stem += "_"
        inputs = [self._expression(part) for part in inside.split()]
        if len(inputs) not in (1, 3):
            raise inside.error("expected norminv(p) or norminv(p, mean, sd).")
        probability, mean, sd = [*inputs, Number(0.0), Number(1.0)][:3]
        self._add(f"{stem}_p", probability, inside)
        parts: dict[str, Node] = {"p": Name(f"{stem}_p"), "mean": mean, "sd": sd}
        for step, formula in enumerate(_NORMINV_LINES):
            self._add(f"{stem}_z{step}", substitute(parse_expression(formula), parts), inside)
            parts["z"] = Name(f"{stem}_z{step}")
        return Name(f"{stem}_z{step}")
