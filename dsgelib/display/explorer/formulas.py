"""A model's matrices as formulas in the sliders alone.

The model's own compiled programs are run with the sliders left open. Every step that no slider
reaches becomes a number, and equal steps are kept once, across all of an explorer's models.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from dsgelib.errors import ModelError
from dsgelib.model.model import Model
from dsgelib.model.program import Program, Step
from dsgelib.model.shape import check_count, check_linear
from dsgelib.model.steady import _SMALLEST_LEVEL, ACCEPTED_RESIDUAL
from dsgelib.solve.loss import compile_loss

LEAVES = ("number", "slider", "unknown")
Cell = tuple[int, int, int]  # a row, a column and a formula


class Formulas:
    """Steps like those of `Program`. A formula is the position of its last step.

    ("slider", name) is NaN until that slider moves; ("unknown", i) is a steady-state value that
    the browser searches for.
    """

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.sliders: list[frozenset[str]] = []  # those that each step depends on
        self._places: dict[Step, int] = {}
        self.zero, self.one = self.number(0), self.number(1)

    def number(self, value: float) -> int:
        return self._keep(("number", float(value) if math.isfinite(value) else math.nan), ())

    def value(self, formula: int) -> float | None:
        """The formula's value, if it is a constant."""
        step = self.steps[formula]
        return step[1] if step[0] == "number" else None

    def slider(self, name: str, default: float) -> int:
        return self.step("pin", self._keep(("slider", name), [name]), self.number(default))

    def unknown(self, index: int) -> int:
        return self._keep(("unknown", index), ())

    def step(self, name: str, *operands: int) -> int:
        values = [value for value in map(self.value, operands) if value is not None]
        if len(values) == len(operands):
            n = len(values)
            return self.number(Program(n, ((name, *range(n)),), (n,))._step_by_step(values)[0])
        if name == "pin" and (given := self.value(operands[0])) is not None:
            return operands[math.isnan(given)]
        if name == "mul" and self.zero in operands:
            return self.zero
        if (neutral := {"add": self.zero, "mul": self.one}.get(name)) in operands:
            return operands[operands[0] == neutral]
        return self._keep((name, *operands), self.reach(operands))

    def run(self, program: Program, inputs: Iterable[int]) -> list[int]:
        registers = list(inputs)
        for name, *operands in program.steps:
            if name == "number":
                registers.append(self.number(operands[0]))
            else:
                registers.append(self.step(name, *(registers[i] for i in operands)))
        return [registers[i] for i in program.outputs]

    def reach(self, formulas: Iterable[int]) -> set[str]:
        """The sliders that any of these formulas depends on."""
        return set().union(*(self.sliders[formula] for formula in formulas))

    def size(self, formula: int) -> int:
        return self.step("mul", self.step("sign", formula), formula)

    def _keep(self, step: Step, sliders: Iterable[str]) -> int:
        if step not in self._places:
            self._places[step] = len(self.steps)
            self.steps.append(step)
            self.sliders.append(frozenset(sliders))
        return self._places[step]


@dataclass
class Traced:
    """One model in formulas. `sliders` holds its own value for each slider that affects it."""

    matrix: list[Cell]  # [lead, current, lag, shock], as in `Linearised`
    shock_sd: list[int]
    correlations: list[Cell]
    positive: list[int]  # the model is undefined unless all of these are above zero
    guess: list[int] = field(default_factory=list)  # these three only if there is a search
    residuals: list[int] = field(default_factory=list)
    jacobian: list[Cell] = field(default_factory=list)
    loss: list[Cell] = field(default_factory=list)
    planner_loss: list[Cell] = field(default_factory=list)
    discount: int | None = None
    sliders: dict[str, float] = field(default_factory=dict)


def trace(formulas: Formulas, model: Model, sliders: Collection[str], loss: str | None) -> Traced:
    """Follows `System.linearise`, with formulas in place of numbers."""
    system, planner = model._system, model._statement.planner
    check_count(model._symbolic, system, planner.instruments if planner else ())
    check_linear(model._symbolic, system)
    names = system.parameters + system.shocks
    own = system.values(system.inputs(model._defaults, {}))
    system.inputs(model._defaults, {name: 0.0 for name in sliders if name in names})
    values = formulas.run(
        system.setup,
        [
            formulas.slider(name, default) if name in sliders else formulas.number(default)
            for name, default in zip(names, model._defaults, strict=True)
        ],
    )
    parameters, shock_sd = (
        values[: len(system.parameters)],
        values[len(system.parameters) : len(names)],
    )
    correlations = [(*pair, values[len(names) + k]) for k, pair in enumerate(system.correlated)]
    traced = Traced([], shock_sd, correlations, [])  # type: ignore[arg-type]
    start = values[len(values) - len(system.variables) :]
    steady, outputs = _steady_state(formulas, model, parameters, start, traced)
    logged = {system.variables[i]: steady[i] for i in system.logged}
    traced.positive += logged.values()

    width = system.template.shape[1]
    for i, j in np.argwhere(system.template).tolist():
        traced.matrix.append((i, j, formulas.number(system.template[i, j])))
    for source, target in zip(system.sources.tolist(), system.targets.tolist(), strict=True):
        _, name, _ = system.entries[source - len(system.equations)]
        slope = formulas.step("mul", outputs[source], logged.get(name, formulas.one))
        if slope != formulas.zero:
            traced.matrix.append((target // width, target % width, slope))

    at_zero = parameters + [formulas.zero] * len(system.variables)
    if planner:
        discount = model._symbolic.constant(planner.discount, "The discount factor")
        [traced.discount] = formulas.run(system.compile(model._symbolic, [discount]), at_zero)
        traced.planner_loss = _weights(formulas, model, planner.loss, at_zero)
    try:
        traced.loss = _weights(formulas, model, loss, at_zero) if loss else []
    except ModelError:  # this model lacks a variable of the loss
        traced.loss = []

    cells = traced.matrix + traced.correlations + traced.loss + traced.planner_loss
    used = [
        *shock_sd,
        *traced.residuals,
        *traced.positive,
        traced.discount or 0,
        *(cell[2] for cell in cells),
    ]
    reached = formulas.reach(used)
    traced.sliders = {name: own[i] for i, name in enumerate(names) if name in reached}
    traced.positive = [x for x in traced.positive if not (formulas.value(x) or 0) > 0]
    return traced


def _steady_state(
    formulas: Formulas, model: Model, parameters: list[int], start: list[int], traced: Traced
) -> tuple[list[int], list[int]]:
    """The steady state and the derivatives there. Adds the search for it, and its check."""
    system = model._system
    m, column = len(system.equations), {name: j for j, name in enumerate(system.variables)}
    steady, outputs = start, formulas.run(system.derivatives, parameters + start)
    is_linear = not (
        system.nonlinear or system.logged.size or any(e[2] is None for e in system.entries)
    )
    if is_linear and not system._closed_form:
        return steady, outputs  # its slopes are the same everywhere
    if not system._closed_form:
        steady = [formulas.unknown(j) for j in column.values()]
        outputs = formulas.run(system.derivatives, parameters + steady)
    jacobian = [
        (row, column[name], outputs[m + k])
        for k, (row, name, _) in enumerate(system.entries)
        if name in column
    ]
    if not system._closed_form:
        traced.guess, traced.residuals, traced.jacobian = start, outputs[:m], jacobian
    for row, residual in enumerate(outputs[:m]):
        if residual != formulas.zero:
            terms = [(slope, steady[j]) for i, j, slope in jacobian if i == row]
            traced.positive.append(_is_small(formulas, residual, terms))
    return steady, outputs


def _is_small(formulas: Formulas, residual: int, terms: Sequence[tuple[int, int]]) -> int:
    """One if the residual is acceptable beside its equation's terms: slopes and their levels."""
    step, floor = formulas.step, formulas.number(_SMALLEST_LEVEL)
    sizes = [step("mul", formulas.size(a), step("add", formulas.size(x), floor)) for a, x in terms]
    total = reduce(lambda a, b: step("add", a, b), sizes, formulas.number(1e-300))
    return step(
        "less", formulas.size(residual), step("mul", total, formulas.number(ACCEPTED_RESIDUAL))
    )


def _weights(formulas: Formulas, model: Model, loss: str, inputs: list[int]) -> list[Cell]:
    used, program = compile_loss(model._symbolic, model._system, loss)
    weights = iter(formulas.run(program, inputs)[len(used) :])
    return [
        (i, j, weight) for i in used for j in used if (weight := next(weights)) != formulas.zero
    ]
