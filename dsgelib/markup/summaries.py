"""Tables that describe a model or a solution."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from dsgelib.errors import DsgeError, ModelError, unknown
from dsgelib.markup import tables
from dsgelib.markup.equations import equations_html, formula_tex
from dsgelib.markup.tables import Markup, Shown, code, escaped, folded, html_table, inline_math
from dsgelib.model.compiled import CompiledModel
from dsgelib.model.records import Parameter, Statement
from dsgelib.solve.first_order import STABLE_MODULUS
from dsgelib.validation import chosen


def _origin(model: CompiledModel, record: Parameter) -> Markup:
    parts: list[str] = []
    if isinstance(record.value, str):
        parts.append(inline_math(f"= {formula_tex(model.scope, record.value)}"))
    details = [f"printed as {record.printed}"] if record.printed is not None else []
    details += ["range {:g} to {:g}".format(*record.range)] if record.range else []
    if record.origin:
        parts.append(
            f"<b>{record.origin}</b>" + (f" ({escaped('; '.join(details))})" if details else "")
        )
    parts += [escaped(record.note)] if record.note else []
    return Markup(": ".join(parts))


def calibration_table(
    model: CompiledModel, names: Sequence[str], origin: str | None, caption: str, fold: bool
) -> Shown:
    records = model.statement.records
    if origin not in (kinds := (None, "printed", "corrected", "assumed", "derived")):
        raise ModelError(unknown("origin", origin, [kind for kind in kinds if kind]))
    values, rows = model.values(), []
    for name in chosen(names or None, records, "parameter or shock"):
        record, label = records[name], model.scope.label(name)
        kind = record.origin or ("derived" if isinstance(record.value, str) else "")
        if origin in (None, kind):
            tex = rf"\mathrm{{sd}}({label.tex})" if name in model.scope.shocks else label.tex
            digits = 4 if isinstance(record.value, str) else 6
            value = float(tables.number_cell(values[name], digits))
            rows.append(
                [inline_math(tex), code(name), label.meaning, value, _origin(model, record)]
            )
    header = ["Symbol", "Name", "Meaning", "Value", "Origin"]
    content = html_table(header, rows, "" if fold else caption, digits=6)
    shown = folded(caption or f"{len(rows)} values", content) if fold else content
    return Shown(shown, f"<calibration: {len(rows)} values>")


def model_html(model: CompiledModel) -> str:
    scope = model.scope
    counts = (
        f"{len(scope.trees)} equations, {len(scope.variables)} variables, "
        f"{len(scope.shocks)} shock{'s' * (len(scope.shocks) != 1)}"
    )
    try:
        values = calibration_table(model, (), None, "Parameters and shocks", fold=True).html
    except DsgeError as error:
        values = f"<p>{escaped(error)}</p>"
    return (
        f"<p><b>{escaped(model.statement.name or 'Model')}</b>: {counts}</p>"
        f"{equations_html(model, fold=len(scope.trees) > 8)}{values}"
    )


def solution_html(model: Statement, roots: np.ndarray, rules: pd.DataFrame) -> str:
    stable = roots[roots < STABLE_MODULUS]
    summary = f"<b>{escaped(model.name or 'Model')}</b> has a unique stable solution."
    if planner := model.planner:
        summary = f"<b>{escaped(model.name or 'Model')}</b> under {planner.kind}."
    else:
        count = len(roots) - len(stable)
        summary += f" Unstable roots: {count}, one for each forward-looking variable."
    if stable.size:
        summary += f" Largest stable root: {tables.number_cell(float(np.max(stable)))}."
    rows = [[code(name), *row] for name, *row in rules.itertuples(name=None)]
    content = html_table(["", *map(code, rules.columns)], rows)
    return f"<p>{summary}</p>" + (folded("Decision rules", content) if rules.size > 60 else content)
