"""A hash of all that a robustness run's results depend on, apart from the solver."""

from __future__ import annotations

import ast
import dataclasses
import hashlib
import importlib
import inspect
import json
from collections.abc import Sequence
from pathlib import Path

from dsgelib.language.printing import to_text
from dsgelib.model.compiled import CompiledModel
from dsgelib.replicate import robustness
from dsgelib.replicate.paper import BASELINE, Outcome, Paper

_RULE = ("checks", "measures", "scorecard", "robustness", "nearest", "bounds")
_NOT_RUN = ("annotation", "returns", "type_comment", "kind")


def fingerprint(paper: Paper, *settings: object, combined: Sequence[str] = ()) -> str:
    """It covers every model, the claims, the paper's checks and the verdict rule."""
    checks = importlib.import_module(f"dsgelib.papers.{paper.name}.checks")
    used = {name: item for name, item in vars(checks).items() if not name.startswith("__")}
    helpers = {inspect.getmodule(item) for item in used.values() if callable(item)} | {checks}
    own = [Path(str(x.__file__)) for x in helpers if x and x.__name__.startswith("dsgelib.papers.")]
    files = [*sorted(own), *(Path(robustness.__file__).with_name(f"{name}.py") for name in _RULE)]
    readings = [*paper.readings, *combined]
    parts = [
        [*settings, list(paper.headlines), dict(paper.shocks), paper.scale],
        [(claim.id, claim.kind, claim.value) for claim in paper.claims],
        [(x, y, _model(paper.model(x, y).compiled)) for y in readings for x in paper.regimes],
        [robustness.marks(paper, BASELINE, {}), dataclasses.astuple(Outcome(None, ""))],
        [what_runs(ast.parse(file.read_text(encoding="utf-8"))) for file in files],
        [item for name, item in sorted(used.items()) if name.isupper()],  # imported ones too
    ]
    return hashlib.sha256(json.dumps(parts, default=lambda _: None).encode()).hexdigest()


def _model(model: CompiledModel) -> str:
    statement, scope = model.statement, model.scope
    records = statement.records
    # The last bits of a computed value may differ between machines.
    values = {k: f"{v.value:.10g}" for k, v in records.items() if isinstance(v.value, float | int)}
    ranges = {k: v.range for k, v in records.items() if v.origin == "assumed"}
    texts = [*map(to_text, scope.trees.values()), *statement.definitions.items()]
    planner = statement.planner and dataclasses.astuple(statement.planner)
    rest = (
        statement.steady_state,
        statement.guess,
        statement.logs,
        [*statement.correlations.items()],
    )
    found = [texts, {k: v.value for k, v in records.items()} | values, ranges, planner, rest]
    return json.dumps(found, default=lambda _: None).replace(" ", "")  # formulas are still text


def what_runs(node: object) -> object:
    """Python's syntax tree without layout, comments, docstrings, annotations and plain imports.

    Empty parts are left out, because versions of Python differ in those.
    """
    if isinstance(node, list):
        return [what_runs(item) for item in node if not _is_idle(item)]
    if not isinstance(node, ast.AST):
        return repr(node)
    parts = {k: v for k, v in ast.iter_fields(node) if k not in _NOT_RUN and v not in (None, [])}
    if isinstance(node, ast.JoinedStr):
        parts["values"] = [part for part in node.values if getattr(part, "value", None) != ""]
    return [type(node).__name__, {name: what_runs(part) for name, part in parts.items()}]


def _is_idle(node: object) -> bool:
    if isinstance(node, ast.Import | ast.ImportFrom):
        return not any(name.asname for name in node.names)
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)  # a docstring
