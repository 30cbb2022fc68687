"""The model in a report: its equations, and what its symbols stand for."""

from __future__ import annotations

from functools import partial

import pandas as pd

from dsgelib.core.model import Model
from dsgelib.explorer.mathml import equation, symbol
from dsgelib.language.printing import to_tex
from dsgelib.markup.equations import formula_tex, name_tex
from dsgelib.report.tables import meaning, text_html
from dsgelib.run.records import Step


def equations(model: Model) -> str:
    scope, statement, rows = model.compiled.scope, model.statement, []
    for name, formula in statement.definitions.items():
        rows.append(_row(f"{scope.label(name).tex} = {formula_tex(scope, formula)}", "definition"))
    for name in statement.equations:
        # In a nonlinear equation the expectation is of the whole, not of each future variable.
        namer = partial(name_tex, scope, expected=name not in model.compiled.dynamic.nonlinear)
        tree = scope.trees[name]
        rows.append(_row(f"{to_tex(tree.left, namer)} = {to_tex(tree.right, namer)}", name))
    if planner := statement.planner:
        rows.append(_row(formula_tex(scope, planner.loss), f"the loss, under {planner.kind}"))
    if model.compiled.dynamic.nonlinear:
        rows.append("<p>A nonlinear equation with a lead holds in expectation at date t.</p>")
    return "\n".join(rows)


def _row(tex: str, name: str) -> str:
    return f'<div class="equation"><div>{equation(tex)}</div><bdi>{text_html(name)}</bdi></div>'


def symbols(step: Step) -> str:
    assert step.model
    model, parts = step.model, []
    kinds = {"Variables": model.variables, "Shocks": model.shocks}
    for kind, names in (kinds | {"Parameters": tuple(model.statement.parameters)}).items():
        items = "".join(
            f"<li>{symbol(model.label(name).tex)} <code>{text_html(name)}</code> "
            f"<bdi>{text_html(meaning(step, name))}</bdi></li>"
            for name in names
        )
        parts.append(f'<h4>{kind}</h4><ul class="symbols">{items}</ul>' * bool(names))
    return "".join(parts)


def values(step: Step) -> pd.DataFrame:
    """The parameters, and the shocks' standard deviations as Dynare writes them."""
    shocks = step.model.shocks if step.model else ()
    found = {f"stderr {k}" if k in shocks else k: v for k, v in step.parameters.items()}
    return pd.Series(found, dtype=float).rename_axis("parameter").to_frame("value")
