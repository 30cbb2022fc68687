"""`Model`: named equations, parameter values and shocks."""

from __future__ import annotations

import copy
import dataclasses
import os
from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Any

import pandas as pd

from dsgelib.core.solution import Solution, solve
from dsgelib.errors import ModelError, warn
from dsgelib.markup.summaries import model_html
from dsgelib.model.arguments import read_statement
from dsgelib.model.compiled import CompiledModel
from dsgelib.model.records import Label, Parameter, Planner, Prior, Statement
from dsgelib.model.scope import Scope
from dsgelib.validation import checked_call, checked_calls, chosen, finite

Value = float | str | Parameter
Assignments = Mapping[str, float | str] | Sequence[tuple[str, float | str]]


@checked_calls
class Model:
    """A DSGE model, written in Dynare's notation. A model never changes: methods return new ones.

    Every name that is not a parameter, a shock or a definition is a variable. `x(-1)` is last
    period's value, and `x(+1)` is today's expectation of the next. A nonlinear model needs
    `steady_state` or `guess`.

    Parameters
    ----------
    equations : dict or list of str
        The text of each equation, by name. In a list they are named "1", "2" and so on.
    parameters : dict, optional
        For each parameter a number, an expression of other parameters, or a `Parameter`.
    shocks : dict, optional
        Each shock's standard deviation, in the same forms.
    name : str, optional
        A title for tables and figures.
    variables : list of str, optional
        The variables, in order. Any other unknown name is then an error.
    labels : dict, optional
        A `Label`, or just a meaning, for each variable.
    definitions : dict, optional
        Named expressions for use in equations, like Dynare's `#` locals.
    steady_state : dict, optional
        The closed form, as assignments made in order. One may also set a parameter, or a helper
        for later lines. A variable that is left out is zero.
    guess : dict, optional
        Where a numerical search for the steady state starts.
    logs : bool or list of str, optional
        True, or the variables to linearise in logs. The default is levels.
    linear : bool, optional
        True makes a nonlinear equation an error even if a steady state is given.
    correlations : dict, optional
        Those of the shocks, for example `{("e", "u"): 0.3}`.
    planner : Planner, optional
        A policy maker who stands in for the missing policy rules.
    priors, observables, measurement_errors : optional
        The defaults of `Posterior`.

    Examples
    --------
    >>> model = Model({"ar": "x = rho*x(-1) + e"}, {"rho": 0.5}, {"e": 1})
    >>> model.solve().irf("e", periods=3)["x"].tolist()
    [1.0, 0.5, 0.25]

    The New Keynesian model, after a rise in the interest rate that lasts one period:

    >>> equations = ["x = x(+1) - (i - pi(+1))", "pi = beta*pi(+1) + kappa*x", "i = phi*pi + e"]
    >>> model = Model(equations, {"beta": 0.99, "kappa": 0.1, "phi": 1.5}, {"e": 0.25})
    >>> model.solve().irf("e").loc[1, ["x", "pi"]].round(3).tolist()
    [-0.217, -0.022]
    """

    def __init__(
        self,
        equations: Mapping[str, str] | Sequence[str],
        parameters: Mapping[str, Value | None] | None = None,
        shocks: Mapping[str, Value] | None = None,
        *,
        name: str = "",
        variables: Iterable[str] | None = None,
        labels: Mapping[str, Label | str] | None = None,
        definitions: Mapping[str, str] | None = None,
        steady_state: Assignments | None = None,
        guess: Assignments | None = None,
        logs: bool | Iterable[str] = False,
        linear: bool | None = None,
        correlations: Mapping[tuple[str, str], float | str] | None = None,
        planner: Planner | None = None,
        priors: Mapping[str, Prior] | None = None,
        observables: Iterable[str] = (),
        measurement_errors: Mapping[str, float] | None = None,
    ) -> None:
        self.compiled = CompiledModel(read_statement(locals()))

    @property
    def statement(self) -> Statement:
        return self.compiled.statement

    @property
    def name(self) -> str:
        """The title that tables and figures use."""
        return self.statement.name

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, in order."""
        return self.compiled.scope.variables

    @property
    def shocks(self) -> tuple[str, ...]:
        """The names of the shocks, in order."""
        return self.compiled.scope.shocks

    @property
    def equations(self) -> Mapping[str, str]:
        """The text of each equation, by name."""
        return MappingProxyType(self.statement.equations)

    @property
    def parameters(self) -> Mapping[str, float]:
        """The value of each parameter, derived ones included."""
        values = self.compiled.values()
        return MappingProxyType({name: values[name] for name in self.statement.parameters})

    def label(self, name: str) -> Label:
        """How a name is shown.

        Parameters
        ----------
        name : str
            A variable, shock or parameter.

        Returns
        -------
        Label
            Its TeX symbol, meaning and unit.
        """
        return self.compiled.scope.label(name)

    def replace(self, /, **equations: str) -> Model:
        """A model with other equations in place of some of these.

        Parameters
        ----------
        **equations : str
            The new text of each equation, under its name.

        Returns
        -------
        Model

        Examples
        --------
        >>> model = Model({"ar": "x = 0.5*x(-1) + e"}, shocks={"e": 1})
        >>> model.replace(ar="x = e").equations["ar"]
        'x = e'
        """
        chosen(equations, self.equations, "equation")
        return self.extend(equations)

    def without(self, *equations: str) -> Model:
        """A model that lacks some equations, such as a rule that a planner is to replace.

        Parameters
        ----------
        *equations : str
            The names of the equations to leave out.

        Returns
        -------
        Model
        """
        chosen(equations, self.equations, "equation")
        kept = {name: text for name, text in self.equations.items() if name not in equations}
        return Model(**dataclasses.replace(self.statement, equations=kept).arguments())

    def extend(
        self,
        equations: Mapping[str, str] | None = None,
        parameters: Mapping[str, Value] | None = None,
        shocks: Mapping[str, Value] | None = None,
        **keywords: Any,
    ) -> Model:
        """A model with more in it.

        Parameters
        ----------
        equations, parameters, shocks : dict, optional
            As for `Model`. They are merged with this model's, and win where a name is in both.
        **keywords
            Any other keyword of `Model`. A dict is merged too, and anything else replaces.

        Returns
        -------
        Model

        Examples
        --------
        >>> model = Model({"ar": "x = 0.5*x(-1) + e"}, shocks={"e": 1})
        >>> model.extend({"growth": "g = x - x(-1)"}).variables
        ('x', 'g')
        """
        arguments = self.statement.arguments()
        tables = {"equations": equations, "parameters": parameters, "shocks": shocks}
        for keyword, new in ({k: v for k, v in tables.items() if v is not None} | keywords).items():
            old = arguments.get(keyword)
            if isinstance(new, Mapping) and isinstance(old, dict):
                new = old | dict(new)
            elif isinstance(new, Mapping) and old and keyword in ("steady_state", "guess"):
                fresh = [(name, value) for name, value in new.items() if name not in dict(old)]
                new = [(name, new.get(name, value)) for name, value in old] + fresh
            arguments[keyword] = new
        if equations and "variables" not in keywords and arguments["variables"] is not None:
            # Declared variables keep their order, and the new equations may bring more.
            found = Scope(read_statement(arguments | {"variables": None})).variables
            ordered = dict.fromkeys(self.variables + found)
            arguments["variables"] = [name for name in ordered if name in found]
        return Model(**arguments)

    def calibrate(self, /, **values: float) -> Model:
        """A model with new values.

        Parameters
        ----------
        **values : float
            Parameters, or shocks for their standard deviations. A derived parameter that is given
            a value no longer follows its formula.

        Returns
        -------
        Model
        """
        self.compiled.calibration.inputs(self.statement.defaults, values)

        def changed(records: Mapping[str, Parameter]) -> dict[str, Parameter]:
            return {
                name: Parameter(finite(values[name], name), record.tex, record.meaning)
                if name in values
                else record
                for name, record in records.items()
            }

        model, old = copy.copy(self), self.statement
        model.compiled = copy.copy(self.compiled)  # shares the programs
        model.compiled.statement = dataclasses.replace(
            old, parameters=changed(old.parameters), shocks=changed(old.shocks)
        )
        return model

    def steady_state(self, /, **overrides: float) -> pd.Series:
        """The steady state: the closed form, or else the result of Newton's method from the guess.

        Parameters
        ----------
        **overrides : float
            As for `solve`.

        Returns
        -------
        Series
            The level of each variable. The equations' residuals there have been checked.
        """
        levels = self.compiled.linearise(overrides).steady_state
        return pd.Series(levels, self.variables, name="steady state")

    def solve(self, /, **overrides: float) -> Solution:
        """The first-order solution.

        Parameters
        ----------
        **overrides : float
            Values for this solution only. A shock's name overrides its standard deviation.

        Returns
        -------
        Solution

        Raises
        ------
        SolutionError
            If there is no unique stable solution.

        References
        ----------
        The QZ method of Klein (2000) and Sims (2002), with the conditions of Blanchard and Kahn
        (1980).

        Examples
        --------
        >>> model = Model({"ar": "x = rho*x(-1) + e"}, {"rho": 0.5}, {"e": 1})
        >>> model.solve(rho=0.9).parameters["rho"], model.parameters["rho"]
        (0.9, 0.5)
        """
        return solve(self, overrides)

    def to_mod(self) -> str:
        """The model as a Dynare file.

        Returns
        -------
        str
            Text that Dynare runs as it is, with the same responses and moments as `solve`.
        """
        from dsgelib.dynare.writer import Writer

        return Writer(a_model(self).compiled).text()

    def __repr__(self) -> str:
        title = f" {self.name!r}" if self.name else ""
        return (
            f"<Model{title}: {len(self.equations)} equations, {len(self.variables)} variables, "
            f"{len(self.statement.parameters)} parameters, {len(self.shocks)} shocks>"
        )

    def _repr_html_(self) -> str:
        return model_html(self.compiled)


@checked_call
def read_mod(path: str | os.PathLike[str], defines: Mapping[str, object] | None = None) -> Model:
    """Read a Dynare file as it stands at its first `stoch_simul`, `estimation` or policy command.

    Nothing in the file is run. If leaving something out could change the model, that is an error
    which names the line. As in Dynare, a shock that has no size in a `shocks` block is zero. With
    the option `loglinear`, responses and moments are in logs, and the steady state stays in levels.

    Parameters
    ----------
    path : str or Path
        The .mod file.
    defines : dict, optional
        Values of macro variables. They win over the file's own `@#define`.

    Returns
    -------
    Model

    Warns
    -----
    DsgeWarning
        Once, with a list of all that was left out.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> text = "var x; varexo e; model; x = 0.5*x(-1) + e; end; shocks; var e; stderr 1; end;"
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "ar.mod")
    ...     _ = file.write_text(text)
    ...     model = read_mod(file)
    >>> model.solve().irf("e", periods=3)["x"].tolist()
    [1.0, 0.5, 0.25]
    """
    from dsgelib.dynare.reader import ModFile

    compiled, left_out = ModFile(path, defines).first_model()
    if left_out:
        warn(left_out)
    return model_of(compiled)


def model_of(compiled: CompiledModel) -> Model:
    model = Model.__new__(Model)
    model.compiled = compiled
    return model


def a_model(given: object) -> Model:
    """`given`, or an error if it is a solution or something else in a model's place."""
    if not isinstance(given, Model):
        raise ModelError(f"The first argument must be a Model, not a {type(given).__name__}.")
    return given
