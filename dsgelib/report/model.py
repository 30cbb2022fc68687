"""The model in a report: its equations, and what its symbols stand for."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import pandas as pd

from dsgelib.explorer.mathml import equation, symbol
from dsgelib.language.printing import number_text, to_tex, to_text
from dsgelib.language.syntax import parse_expression
from dsgelib.language.tree import Name, Node, Number, Operation
from dsgelib.markup.equations import formula_tex, name_tex
from dsgelib.report.tables import meaning, text_html
from dsgelib.run.records import Step


def _as_written(tree: Node, levels: dict[str, float]) -> Node:
    """The reader turns a shock `tau` that stands at 0.1 into `0.1 + tau`. This turns it back."""
    if not levels or isinstance(tree, Name | Number):
        return tree
    if isinstance(tree, Operation) and tree.operators == ("+",) and len(tree.operands) == 2:
        level, shock = tree.operands
        held = levels.get(shock.name) if isinstance(shock, Name) else None
        if held and to_text(level) == number_text(held):
            return shock
    return replace(tree, operands=tuple(_as_written(x, levels) for x in tree.operands))


def written(step: Step) -> tuple[dict[str, Node], dict[str, list[Node]]]:
    """The definitions, and the sides of each equation, with the shocks as the file has them."""
    assert step.model
    statement, trees = step.model.statement, step.model.compiled.scope.trees
    back = partial(_as_written, levels=step.shock_levels)
    return (
        {name: back(parse_expression(x)) for name, x in statement.definitions.items()},
        {name: [back(trees[name].left), back(trees[name].right)] for name in statement.equations},
    )


def equations(step: Step) -> str:
    assert step.model
    model, (definitions, sides) = step.model, written(step)
    scope, statement, rows = model.compiled.scope, model.statement, []
    for name, tree in definitions.items():
        formula = to_tex(tree, partial(name_tex, scope))
        rows.append(_row(f"{scope.label(name).tex} = {formula}", "definition"))
    for name in statement.equations:
        # In a nonlinear equation the expectation is of the whole, not of each future variable.
        namer = partial(name_tex, scope, expected=name not in model.compiled.dynamic.nonlinear)
        rows.append(_row(" = ".join(to_tex(side, namer) for side in sides[name]), name))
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
