"""`Model`: named equations, parameter values and shocks."""

from __future__ import annotations

import copy
import dataclasses
import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from dsgelib.errors import ModelError, checked_call, unknown
from dsgelib.language.printing import safe_tex
from dsgelib.model.records import Label, Parameter, finite
from dsgelib.model.shape import check_count, check_linear
from dsgelib.model.statement import read_statement
from dsgelib.model.symbolic import SymbolicModel
from dsgelib.model.system import Linearised, System

if TYPE_CHECKING:
    import pandas as pd

    from dsgelib.solve.solution import Solution

Value = float | str | Parameter


class Model:
    """A DSGE model, written in Dynare's notation. A model never changes: methods return new ones.

    `equations` maps names to text. `parameters` maps names to numbers, to expressions of other
    parameters, or to `Parameter` records. `shocks` gives standard deviations in the same forms.
    Every other name is a variable.

    Keywords, all optional:

    - `name`: a title for tables and figures.
    - `variables`: the variables, in order. Any other unknown name is then an error.
    - `labels`: a `Label`, or just a meaning, for each variable.
    - `definitions`: named expressions for use in equations, like Dynare's `#` locals.
    - `steady_state`: the closed form, as assignments made in order. One may also set a
      parameter, or a helper for later lines. `guess`: where a numerical search starts.
    - `logs`: True, or the variables to linearise in logs. The default is levels.
    - `linear`: True makes a nonlinear equation an error even if a steady state is given.
    - `correlations`: for example `{("e", "u"): 0.3}`.
    - `planner`: a `Planner`, who stands in for the missing policy rules.
    - `priors`, `observables`, `measurement_errors`: the defaults of `Posterior`.

    >>> model = Model({"ar": "x = rho*x(-1) + e"}, {"rho": 0.5}, {"e": 1})
    >>> model.solve().irf("e", periods=3)["x"].tolist()
    [1.0, 0.5, 0.25]
    """

    @checked_call
    def __init__(
        self,
        equations: Mapping[str, str] | Sequence[str],
        parameters: Mapping[str, Value | None] | None = None,
        shocks: Mapping[str, Value] | None = None,
        **keywords: Any,
    ) -> None:
        self._statement = read_statement(
            equations=equations, parameters=parameters, shocks=shocks, **keywords
        )
        self._symbolic = SymbolicModel(self._statement)

    @property
    def name(self) -> str:
        """The title that tables and figures use."""
        return self._statement.name

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, in order."""
        return self._symbolic.variables

    @property
    def shocks(self) -> tuple[str, ...]:
        """The names of the shocks, in order."""
        return tuple(self._statement.shocks)

    @property
    def equations(self) -> Mapping[str, str]:
        """The text of each equation, by name."""
        return MappingProxyType(self._statement.equations)

    @property
    def parameters(self) -> Mapping[str, float]:
        """The value of each parameter, derived ones included."""
        values = self._system.values(self._defaults)
        return MappingProxyType(dict(zip(self._statement.parameters, values, strict=False)))

    def label(self, name: str) -> Label:
        """The TeX symbol, meaning and unit of a variable, shock or parameter."""
        statement = self._statement
        record = statement.parameters.get(name) or statement.shocks.get(name)
        if record is None and name not in self.variables and name not in statement.definitions:
            known = [*self.variables, *statement.parameters, *statement.shocks]
            raise ModelError(unknown("variable, parameter or shock", name, known))
        given = Label(record.tex, record.meaning) if record else Label()
        given = statement.labels.get(name, given)
        return dataclasses.replace(given, tex=safe_tex(given.tex, name))

    @checked_call
    def replace(self, /, **equations: str) -> Model:
        """A model with these equations in place of those of the same names.

        >>> model = Model({"ar": "x = 0.5*x(-1) + e"}, shocks={"e": 1})
        >>> model.replace(ar="x = e").equations["ar"]
        'x = e'
        """
        self._check_equations(list(equations))
        return self.extend(equations)

    @checked_call
    def without(self, *equations: str) -> Model:
        """A model that lacks these equations, such as a rule that a planner is to replace."""
        self._check_equations(equations)
        kept = {name: text for name, text in self.equations.items() if name not in equations}
        return Model(**self._statement.arguments() | {"equations": kept})

    def extend(
        self,
        equations: Mapping[str, str] | None = None,
        parameters: Mapping[str, Value] | None = None,
        shocks: Mapping[str, Value] | None = None,
        **keywords: Any,
    ) -> Model:
        """A model with more in it. Dicts are merged with this model's; other keywords replace.

        >>> model = Model({"ar": "x = 0.5*x(-1) + e"}, shocks={"e": 1})
        >>> model.extend({"growth": "g = x - x(-1)"}).variables
        ('x', 'g')
        """
        arguments = self._statement.arguments()
        tables = {"equations": equations, "parameters": parameters, "shocks": shocks}
        for keyword, new in ({k: v for k, v in tables.items() if v is not None} | keywords).items():
            old = arguments.get(keyword)
            if isinstance(new, Mapping) and isinstance(old, dict):
                new = old | dict(new)
            elif isinstance(new, Mapping) and old and keyword in ("steady_state", "guess"):
                fresh = [(name, value) for name, value in new.items() if name not in dict(old)]
                new = [(name, new.get(name, value)) for name, value in old] + fresh
            arguments[keyword] = new
        if not equations or "variables" in keywords or arguments["variables"] is None:
            return Model(**arguments)
        # Declared variables keep their order, and the new equations may bring more.
        arguments["variables"] = None
        found = Model(**arguments).variables
        arguments["variables"] = [x for x in dict.fromkeys(self.variables + found) if x in found]
        return Model(**arguments)

    @checked_call
    def calibrate(self, /, **values: float) -> Model:
        """A model with new values for these parameters or shock standard deviations."""
        statement = self._statement
        self._system.inputs(self._defaults, values)

        def changed(records: dict[str, Parameter]) -> dict[str, Parameter]:
            return {
                name: Parameter(finite(values[name], name), record.tex, record.meaning)
                if name in values
                else record
                for name, record in records.items()
            }

        model = copy.copy(self)  # shares the compiled equations
        model._statement = dataclasses.replace(
            statement, parameters=changed(statement.parameters), shocks=changed(statement.shocks)
        )
        del model._defaults
        return model

    @checked_call
    def steady_state(self, /, **overrides: float) -> pd.Series:
        """The steady state of each variable, in levels. Its residuals have been checked."""
        import pandas as pd

        return pd.Series(
            self._linearise(overrides).steady_state, self.variables, name="steady state"
        )

    @checked_call
    def solve(self, /, **overrides: float) -> Solution:
        """The first-order solution. Overrides hold for this solution only.

        A shock's name overrides its standard deviation. Raises `SolutionError` if there is no
        unique stable solution.

        >>> model = Model({"ar": "x = rho*x(-1) + e"}, {"rho": 0.5}, {"e": 1})
        >>> model.solve(rho=0.9).parameters["rho"], model.parameters["rho"]
        (0.9, 0.5)
        """
        from dsgelib.solve.solution import solve

        return solve(self, overrides)

    @checked_call
    def to_mod(self) -> str:
        """The model as the text of a file that Dynare runs as it is."""
        from dsgelib.dynare import to_mod

        return to_mod(self)

    @cached_property
    def _system(self) -> System:
        return System(self._symbolic)

    @cached_property
    def _defaults(self) -> list[float]:
        records = (self._statement.parameters | self._statement.shocks).values()
        return [
            math.nan if r.value is None or isinstance(r.value, str) else float(r.value)
            for r in records
        ]

    def _linearise(self, overrides: Mapping[str, float]) -> Linearised:
        system, planner = self._system, self._statement.planner
        check_count(self._symbolic, system, planner.instruments if planner else ())
        check_linear(self._symbolic, system)
        return system.linearise(system.inputs(self._defaults, overrides))

    def _check_equations(self, names: Sequence[str]) -> None:
        for name in names:
            if name not in self.equations:
                raise ModelError(unknown("equation", name, self.equations))

    def __repr__(self) -> str:
        title = f" {self.name!r}" if self.name else ""
        return (
            f"<Model{title}: {len(self.equations)} equations, {len(self.variables)} variables, "
            f"{len(self._statement.parameters)} parameters, {len(self.shocks)} shocks>"
        )

    def _repr_html_(self) -> str:
        from dsgelib.display.summaries import model_html

        return model_html(self)


def a_model(given: object) -> Model:
    """`given`, or an error if it is a solution or something else in a model's place."""
    if not isinstance(given, Model):
        raise ModelError(f"The first argument must be a Model, not a {type(given).__name__}.")
    return given
