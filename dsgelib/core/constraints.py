"""`occbin`: a linearised model whose equations change while a constraint binds."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from dsgelib.core.model import Model, a_model
from dsgelib.core.scenario import Dated, horizon, shock_table
from dsgelib.core.solving import stable_solution
from dsgelib.errors import ModelError, SolutionError, warn
from dsgelib.language.printing import to_text
from dsgelib.language.syntax import parse_equation, parse_expression
from dsgelib.language.tree import Operation
from dsgelib.model.compiled import CompiledModel, LinearModel
from dsgelib.model.expressions import Expressions
from dsgelib.model.records import Parameter
from dsgelib.model.scope import located
from dsgelib.model.stacked import over_time
from dsgelib.solve.piecewise import NoRegimes, Piecewise
from dsgelib.validation import checked_call, checked_calls, chosen

AHEAD, GUESSES = 200, 100
# The last result of `_joined` for each model. Models that differ only in values share it.
_JOINED: WeakKeyDictionary[object, tuple[object, CompiledModel]] = WeakKeyDictionary()
_FAILURES = {
    "cycle": "the guesses go round in a cycle, in which {name} turns on and off in period {at}. "
    "There may be no solution. Check that `relax` asks about a multiplier or a shadow value, try a "
    "smaller shock, or write the constraint with max or min under perfect foresight.",
    "guesses": "{most} guesses did not settle whether {name} binds in period {at}. Try a smaller "
    "shock, or allow more with simul_maxit in a Dynare file.",
    "horizon": "{name} is expected to bind still in period {at}, so the horizon is too short. Ask "
    "for more periods. If it binds for ever, write it with max or min under perfect foresight.",
    "singular": "with {name} as guessed, the equations of period {at} do not determine every "
    "variable. Check the equations that hold while it binds.",
}


@checked_calls
@dataclass(frozen=True)
class Constraint:
    """A constraint that is slack in the steady state, for `occbin`.

    Parameters
    ----------
    equations : dict
        Those that hold while it binds, each under the name of the equation that it replaces.
    bind : str
        An inequality, such as "i < 0". Where the constraint is slack and this is true, it binds.
    relax : str, optional
        Where it binds and this is true, it is released. The default is that `bind` is false, which
        suits only a `bind` on a shadow value, one that the constraint does not hold still.
    """

    equations: Mapping[str, str]
    bind: str
    relax: str | None = None


@checked_call
def occbin(
    model: Model, constraints: Mapping[str, Constraint], shocks: Dated, periods: int = 100
) -> pd.DataFrame:
    """A piecewise-linear path with occasionally binding constraints. Each shock is a surprise.

    Parameters
    ----------
    model : Model
        With the equations that hold while no constraint binds. It is linearised in levels.
    constraints : dict
        One or two of `Constraint`, by name.
    shocks : dict
        Each shock's values by period, as for `perfect_foresight`.
    periods : int, optional
        The length of the path. People look at least 200 periods beyond each surprise.

    Returns
    -------
    DataFrame
        The level of each variable and shock from period 0, the steady state, and a column for each
        constraint that is True where it binds.

    Raises
    ------
    SolutionError
        If the guesses of the regimes cycle, or a constraint binds to the end of the horizon.

    References
    ----------
    Guerrieri and Iacoviello (2015).

    Examples
    --------
    >>> model = Model({"ar": "x = 0.5*x(-1) + e", "rule": "i = x"}, shocks={"e": 1})
    >>> floor = Constraint({"rule": "i = -1"}, bind="i < -1", relax="x > -1")
    >>> occbin(model, {"floor": floor}, {"e": -3}).loc[1:3, "i"].round(6).tolist()
    [-1.0, -1.0, -0.75]
    """
    given = list(constraints.values()) if isinstance(constraints, Mapping) else [None]
    if not all(isinstance(x, Constraint) and isinstance(x.equations, Mapping) for x in given):
        raise ModelError(
            'constraints must be like {"zlb": Constraint({"rule": "i = 0"}, "i < 0")}.'
        )
    versions: dict[str, dict[int, str]] = {}
    for k, constraint in enumerate(constraints.values()):
        for name in chosen(constraint.equations, a_model(model).equations, "equation"):
            if name in versions:
                raise ModelError(f"Two constraints replace the equation {name!r}. Only one may.")
            versions[name] = dict.fromkeys((1 << k, 3), constraint.equations[name])
    dates = range(1, 1 + horizon(periods, len(a_model(model).variables)))
    conditions = {name: (x.bind, x.relax) for name, x in constraints.items()}
    table = shock_table(shocks, model.shocks, dates)
    return constrained(model.compiled, conditions, versions, table)[0]


def constrained(
    model: CompiledModel,
    conditions: Mapping[str, tuple[str, str | None]],
    versions: Mapping[str, Mapping[int, str]],
    shocks: np.ndarray,
    ahead: int = AHEAD,
    most: int = GUESSES,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The paths with and without the constraints.

    `versions` has an equation's text in each regime where it differs, numbered as in the solver.
    """
    if not 1 <= len(conditions) <= 2:
        raise ModelError(f"There must be one or two constraints, not {len(conditions)}.")
    if model.statement.planner:
        raise ModelError("A path with constraints needs a policy rule, and not a planner.")
    scope, names = model.scope, list(conditions)
    if taken := [name for name in names if name in scope.variables + scope.shocks]:
        raise ModelError(f"{taken[0]!r} names a constraint, and also a variable or shock.")
    linear, joined = model.linearise({}), _joined(model, versions)
    levels, n, regimes = linear.steady_state, len(scope.variables), []
    for regime in range(2 ** len(names)):
        outputs = joined.static.evaluate([*linear.parameters, float(regime)], levels)
        if not np.isfinite(outputs).all():
            raise ModelError("An equation of a constraint has no value at the steady state.")
        if regime == 0:
            at_rest = outputs[:n]  # rounding, or what steady(nocheck) lets pass
        matrix = joined.layout.matrix(outputs[n:])
        regimes.append(
            np.column_stack([matrix, np.pad(outputs[:n] - at_rest, (0, len(matrix) - n))])
        )
    slack = stable_solution(joined, dataclasses.replace(linear, matrix=regimes[0][:, :-1]), True)

    verdicts = _Conditions(model, linear, conditions)
    if (binding := verdicts(np.zeros((1, n)))[0]).any():
        raise ModelError(
            f"{names[binding.argmax()]!r} binds in the steady state. Put the equations that hold "
            "there in the model, and the others in the constraint."
        )
    try:
        path, binds = Piecewise(regimes, slack, verdicts).simulate(shocks, ahead, most)
    except NoRegimes as failure:
        name, at = names[failure.constraint], failure.surprise + 1
        reason = _FAILURES[failure.kind].format(name=repr(name), at=at + failure.row, most=most)
        kind = "singular" if failure.kind == "singular" else "not converged"
        raise SolutionError(f"After the surprise in period {at}, {reason}", kind) from None
    for k, margins in enumerate(verdicts.margins(path).T[len(names) :]):
        if binds[:, k].sum() > 1 and not margins[binds[:, k]].any():
            warn(
                f"While {names[k]!r} binds, the two sides of its relax condition are equal, so it "
                "is never released and may bind too long. Test a multiplier or a shadow value."
            )

    def in_levels(path: np.ndarray) -> pd.DataFrame:
        table = np.pad(np.hstack([path[:, :n], shocks]), ((1, 0), (0, 0)))
        table[:, :n] += levels
        return pd.DataFrame(table, columns=scope.variables + scope.shocks).rename_axis("period")

    found = in_levels(path)
    found[names] = np.pad(binds, ((1, 0), (0, 0)))
    return found, in_levels(slack.propagate(shocks @ slack.impact.T))


def _joined(model: CompiledModel, versions: Mapping[str, Mapping[int, str]]) -> CompiledModel:
    """All regimes as one model, so that they share one layout. Its last parameter is the regime."""
    if (last := _JOINED.get(model.dynamic)) and last[0] == versions:
        return last[1]
    switch, equations = "regime", dict(model.statement.equations)
    while switch in model.scope.roles or switch in str(versions):
        switch += "_"
    for name, texts in versions.items():
        terms = []
        for regime in range(4):
            with located(f"Equation {name!r}, where a constraint binds"):
                sides = parse_equation(str(texts.get(regime, equations[name])))
            terms.append(
                f"({switch} == {regime})*({to_text(sides.left)} - ({to_text(sides.right)}))"
            )
        equations[name] = " + ".join(terms)
    parameters = {**model.statement.parameters, switch: Parameter(0.0)}
    changes = {"equations": equations, "parameters": parameters, "variables": model.scope.variables}
    joined = CompiledModel(dataclasses.replace(model.statement, **changes))  # type: ignore[arg-type]
    _JOINED[model.dynamic] = versions, joined
    return joined


class _Conditions:
    """Called on a path, it says where each constraint should begin to bind, and where stop."""

    def __init__(
        self,
        model: CompiledModel,
        linear: LinearModel,
        conditions: Mapping[str, tuple[str, str | None]],
    ) -> None:
        self.linear, self.names, graph = linear, list(conditions), Expressions(model.scope)
        tests = [self._test(graph, name, bind) for name, (bind, _) in conditions.items()]
        for k, (name, (_, relax)) in enumerate(conditions.items()):
            large, small, is_strict = tests[k]
            opposite = small, large, not is_strict
            tests.append(opposite if relax is None else self._test(graph, name, relax))
        larger, smaller, self.strict = zip(*tests, strict=True)
        self.program = graph.program([*graph.parameters, *graph.dated], larger + smaller)
        self.reads = [(model.scope.variables.index(x), shift) for x, shift in graph.dated.values()]

    @staticmethod
    def _test(graph: Expressions, name: str, text: str) -> tuple[int, int, bool]:
        """The side that is to be larger, the other, and whether a tie fails."""
        with located(f"Constraint {name!r}"):
            tree = parse_expression(str(text))
            if not isinstance(tree, Operation) or (mark := tree.operators[0])[0] not in "<>":
                raise ModelError(f"a condition must be an inequality, like 'i < 0', not {text!r}.")
            large, small = map(graph.expression, tree.operands[:: 1 if ">" in mark else -1])
            if any(t or graph.scope.roles[x] == "shock" for x, t in graph.dated.values()):
                raise ModelError("a condition takes no shock, lead or lag. Define a variable.")
        return large, small, "=" not in mark

    def margins(self, path: np.ndarray) -> np.ndarray:
        """How far each condition is true. A variable held at its bound is on it, rounding aside."""
        levels = self.linear.steady_state
        values = [levels[j] + (0 if shift is None else path[:, j]) for j, shift in self.reads]
        sides = over_time(self.program, [*self.linear.parameters, *values], len(path))
        large, small = np.hsplit(sides, 2)
        if (missing := np.isnan(large - small).any(axis=0)).any():
            name = self.names[missing.argmax() % len(self.names)]
            raise ModelError(f"A condition of {name!r} has no value on the path. Avoid log or ^.")
        return np.where(np.isclose(large, small, rtol=1e-12, atol=1e-14), 0, large - small)

    def __call__(self, path: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        margins = self.margins(path)
        bind, relax = np.hsplit(np.where(self.strict, margins > 0, margins >= 0), 2)
        return bind, relax
