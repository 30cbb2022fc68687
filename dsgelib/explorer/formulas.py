"""A model's matrices as formulas in the sliders alone.

The model's own programs are run on a graph whose inputs are the sliders. Every step that no slider
reaches becomes a number, and equal steps are kept once, across all of an explorer's models. The
input ("slider", name) is NaN until that slider moves, and ("unknown", i) is a steady-state value
that the browser searches for.
"""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from dsgelib.errors import ModelError
from dsgelib.model.checks import check_solvable
from dsgelib.model.compiled import CompiledModel
from dsgelib.model.graph import Graph
from dsgelib.model.loss import compile_discount, compile_loss
from dsgelib.model.steady import ACCEPTED_ERROR

Cell = tuple[int, int, int]  # a row, a column and a node of the graph


@dataclass
class Traced:
    """One model in formulas. `sliders` holds its own value for each slider that affects it."""

    sd: list[int]  # of each shock
    correlations: list[Cell]
    matrix: list[Cell] = field(default_factory=list)  # as in `LinearModel`
    positive: list[int] = field(default_factory=list)  # undefined unless all are above zero
    guess: list[int] = field(default_factory=list)  # these three only if there is a search
    residuals: list[int] = field(default_factory=list)
    jacobian: list[Cell] = field(default_factory=list)
    loss: list[Cell] = field(default_factory=list)
    planner_loss: list[Cell] = field(default_factory=list)
    discount: int = 0
    sliders: dict[str, float] = field(default_factory=dict)


def trace(graph: Graph, model: CompiledModel, sliders: Collection[str], loss: str | None) -> Traced:
    """Follows `CompiledModel.linearise`, with formulas in place of numbers."""
    statement, calibration, layout = model.statement, model.calibration, model.layout
    check_solvable(statement, model.scope, model.dynamic)
    own = model.values()
    calibration.inputs(statement.defaults, {name: 0.0 for name in sliders if name in own})
    moved = {name: graph.input(("slider", name)) for name in own if name in sliders}
    given = [
        graph.apply("override", moved[name], default) if name in moved else default
        for name, default in zip(own, map(graph.number, statement.defaults), strict=True)
    ]
    values = calibration.split(graph.inline(calibration.program, given))
    pairs = zip(calibration.correlated, values.correlations, strict=True)
    traced = Traced(values.shock_sd, [(i, j, value) for (i, j), value in pairs])
    levels, slopes = _steady_state(graph, model, values.parameters, values.start, traced)
    logged = {name: levels[j] for name, j in model.logged.items()}
    traced.positive += logged.values()

    width = layout.template.shape[1]
    for i, j in np.argwhere(layout.template).tolist():
        traced.matrix.append((i, j, graph.number(layout.template[i, j])))
    for source, target in zip(layout.sources.tolist(), layout.targets.tolist(), strict=True):
        level = logged.get(model.dynamic.entries[source][1], graph.one)
        if (slope := graph.apply("*", slopes[source], level)) != graph.zero:
            traced.matrix.append((target // width, target % width, slope))

    def weights(loss: str) -> list[Cell]:
        used, program = compile_loss(model.scope, loss)
        found = iter(graph.inline(program, values.parameters)[len(used) :])
        return [(i, j, w) for i in used for j in used if (w := next(found)) != graph.zero]

    if planner := statement.planner:
        discount = compile_discount(model.scope, planner.discount)
        [traced.discount] = graph.inline(discount, values.parameters)
        traced.planner_loss = weights(planner.loss)
    with suppress(ModelError):  # this model lacks a variable of the loss
        traced.loss = weights(loss) if loss else []

    cells = traced.matrix + traced.correlations + traced.loss + traced.planner_loss
    used = [*traced.sd, *traced.residuals, *traced.positive, traced.discount]
    reached = set(graph.needed(used + [node for _, _, node in cells]))
    traced.sliders = {name: own[name] for name, node in moved.items() if node in reached}
    traced.positive = [x for x in traced.positive if not (graph.value(x) or 0) > 0]
    return traced


def _steady_state(
    graph: Graph, model: CompiledModel, parameters: list[int], start: list[int], traced: Traced
) -> tuple[list[int], list[int]]:
    """The steady state and the derivatives there. Adds the search for it, and its check."""
    static, (m, n) = model.static, model.static.shape
    depends = model.dynamic.nonlinear or model.logged or any(x[2] is None for x in static.entries)
    is_sought = depends and not model.has_closed_form
    levels = [graph.input(("unknown", j)) for j in range(n)] if is_sought else start
    outputs = graph.inline(static.program, parameters + levels)
    if is_sought:
        traced.guess, traced.residuals = start, outputs[:m]
        traced.jacobian = [(i, j, outputs[k]) for i, j, k in static.cells.tolist()]
    if is_sought or model.has_closed_form:  # otherwise the slopes are the same everywhere
        sizes = graph.inline(static.sizes, levels + outputs)
        for residual, size in zip(outputs, sizes, strict=False):
            if residual != graph.zero:
                most = graph.apply("*", size, graph.number(ACCEPTED_ERROR))
                traced.positive.append(graph.apply("<=", graph.apply("abs", residual), most))
    return levels, outputs[m:]
