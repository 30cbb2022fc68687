"""Tables that describe a model or a solution."""

from __future__ import annotations

import numpy as np

from dsgelib.display.tables import (
    Markup,
    Shown,
    code,
    escaped,
    folded,
    html_table,
    inline_math,
    number_cell,
)
from dsgelib.display.typeset import equations, name_tex
from dsgelib.errors import DsgeError, ModelError, unknown
from dsgelib.language.printing import to_tex
from dsgelib.language.syntax import parse_expression
from dsgelib.model.model import Model
from dsgelib.model.records import Parameter
from dsgelib.solve.first_order import STABLE_MODULUS
from dsgelib.solve.solution import Solution, positions


def _origin(model: Model, record: Parameter) -> Markup:
    parts: list[str] = []
    if isinstance(record.value, str):
        tex = to_tex(parse_expression(record.value), lambda *at: name_tex(model, *at))
        parts.append(inline_math(f"= {tex}"))
    details = [f"printed as {record.printed}"] if record.printed is not None else []
    details += ["range {:g} to {:g}".format(*record.range)] if record.range else []
    if record.origin:
        parts.append(
            f"<b>{record.origin}</b>" + (f" ({escaped('; '.join(details))})" if details else "")
        )
    parts += [escaped(record.note)] if record.note else []
    return Markup(": ".join(parts))


def calibration(
    model: Model, *names: str, origin: str | None = None, caption: str = "", fold: bool = False
) -> Shown:
    """The named parameters and shock standard deviations, or all of them, with their origins.

    `origin` keeps only the "printed", "corrected", "assumed" or "derived" ones.

    >>> from dsgelib import papers
    >>> calibration(papers.load("interbank"), "beta", "phi_b")
    <calibration: 2 values>
    """
    records = model._statement.parameters | model._statement.shocks
    positions(names, tuple(records), "parameter or shock")
    if origin not in (kinds := (None, "printed", "corrected", "assumed", "derived")):
        raise ModelError(unknown("origin", origin, [kind for kind in kinds if kind]))
    values = dict(zip(records, model._system.values(model._defaults), strict=False))
    rows = []
    for name in names or records:
        record, label = records[name], model.label(name)
        kind = record.origin or ("derived" if isinstance(record.value, str) else "")
        if origin in (None, kind):
            tex = rf"\mathrm{{sd}}({label.tex})" if name in model.shocks else label.tex
            digits = 4 if isinstance(record.value, str) else 6
            value = float(number_cell(values[name], digits))
            rows.append(
                [inline_math(tex), code(name), label.meaning, value, _origin(model, record)]
            )
    header = ["Symbol", "Name", "Meaning", "Value", "Origin"]
    content = html_table(header, rows, "" if fold else caption, digits=6)
    shown = folded(caption or f"{len(rows)} values", content) if fold else content
    return Shown(shown, f"<calibration: {len(rows)} values>")


def variables(model: Model, *names: str, fold: bool = False) -> Shown:
    """The symbol, name and meaning of the named variables and shocks, or of all of them."""
    rows = [
        [inline_math(name_tex(model, name)), code(name), model.label(name).meaning]
        for name in names or (*model.variables, *model.shocks)
    ]
    content = html_table(["Symbol", "Name", "Meaning"], rows)
    shown = folded("Symbols and names", content) if fold else content
    return Shown(shown, f"<variables: {len(rows)} names>")


def model_html(model: Model) -> str:
    counts = (
        f"{len(model.equations)} equations, {len(model.variables)} variables, "
        f"{len(model.shocks)} shock{'s' * (len(model.shocks) != 1)}"
    )
    try:
        values = calibration(model, caption="Parameters and shocks", fold=True).html
    except DsgeError as error:
        values = f"<p>{escaped(error)}</p>"
    return (
        f"<p><b>{escaped(model.name or 'Model')}</b>: {counts}</p>"
        f"{equations(model, fold=len(model.equations) > 8).html}{values}"
    )


def solution_html(solution: Solution) -> str:
    model, roots = solution.model, solution._space.roots
    stable = roots[roots < STABLE_MODULUS]
    summary = f"<b>{escaped(model.name or 'Model')}</b> has a unique stable solution."
    if planner := model._statement.planner:
        summary = f"<b>{escaped(model.name or 'Model')}</b> under {planner.kind}."
    else:
        count = len(roots) - len(stable)
        summary += f" Unstable roots: {count}, one for each forward-looking variable."
    if stable.size:
        summary += f" Largest stable root: {number_cell(float(np.max(stable)))}."
    rules = solution.decision_rules()
    rows = [[code(name), *row] for name, *row in rules.itertuples(name=None)]
    content = html_table(["", *map(code, rules.columns)], rows)
    return f"<p>{summary}</p>" + (folded("Decision rules", content) if rules.size > 60 else content)
