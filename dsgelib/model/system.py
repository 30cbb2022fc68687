"""The compiled model: from parameter values to the matrices of its linear form.

    lead E[x(+1)] + current x + lag x(-1) + shock e = 0

SymPy works once, here in `System.__init__`. Leads and lags beyond one period, and lagged shocks,
get auxiliary variables, which follow the model's own in `System.names`.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import sympy

from dsgelib.errors import ModelError, NoValueError, SteadyStateError, listed, unknown
from dsgelib.language.symbolic import Differentiator, dated_name, name_and_shift, symbol
from dsgelib.model.program import Compiler, Program
from dsgelib.model.records import finite
from dsgelib.model.statement import MAX_VARIABLES
from dsgelib.model.steady import SteadyStateProblem
from dsgelib.model.symbolic import SymbolicModel, located

# Below this, a response times a standard deviation can be squared without overflow.
LARGEST = 1e70


@dataclass(frozen=True)
class Linearised:
    """The model at one set of values. `matrix` is [lead, current, lag, shock], side by side."""

    matrix: np.ndarray
    parameters: list[float]
    steady_state: np.ndarray
    shock_sd: np.ndarray
    correlation_factor: np.ndarray | None  # lower Cholesky factor; None if shocks are independent


class System:
    def __init__(self, model: SymbolicModel) -> None:
        statement = model.statement
        self.variables = model.variables
        self.parameters = tuple(statement.parameters)
        self.shocks = tuple(statement.shocks)
        self.equations = tuple(model.residuals)
        assigned = dict(statement.steady_state or ())
        self._assigned = assigned.keys() & self.parameters
        self._closed_form = statement.steady_state is not None and (
            statement.guess is None or assigned.keys() >= set(self.variables)
        )
        self._inputs = {name: i for i, name in enumerate(self.parameters + self.shocks)}
        self.correlated = [tuple(map(self.shocks.index, pair)) for pair in model.correlations]
        logs = self.variables if statement.logs is True else statement.logs or ()
        self.logged = np.array([i for i, name in enumerate(self.variables) if name in logs], int)

        differentiate = Differentiator(model.dated)
        moving = Differentiator({x for x in model.dated if name_and_shift(x)[1] is not None})
        self.nonlinear: list[str] = []
        slopes: list[tuple[int, sympy.Symbol, sympy.Expr]] = []
        has_steady_operator = any(name_and_shift(x)[1] is None for x in model.dated)
        for row, (name, residual) in enumerate(model.residuals.items()):
            with located(f"Equation {name!r}"):
                slopes += [(row, x, slope) for x, slope in differentiate(residual).items()]
                if not (moving if has_steady_operator else differentiate).is_linear(residual):
                    self.nonlinear.append(name)
        # (equation, name, date) of each derivative
        self.entries = [(row, *name_and_shift(x)) for row, x, _ in slopes]

        self.setup = self._compile_setup(model)
        self.derivatives = self.compile(model, [*model.residuals.values(), *(s[2] for s in slopes)])
        self._lay_out()
        self._steady = SteadyStateProblem(
            self.derivatives, self.entries, self.equations, self.variables
        )

    def compile(self, model: SymbolicModel, expressions: Sequence[sympy.Expr]) -> Program:
        """A program from the parameters and the steady state to the expressions' values there."""
        names = self.parameters + self.variables
        index = {name: i for i, name in enumerate(names)}
        compiler = Compiler(len(names), {symbol(name): i for name, i in index.items()})
        zero = compiler.register(sympy.S.Zero)
        for dated in model.dated:
            compiler.bind(dated, index.get(name_and_shift(dated)[0], zero))
        with located("The model"):
            return compiler.program(map(compiler.register, expressions))

    def _compile_setup(self, model: SymbolicModel) -> Program:
        """From the given values to parameters, shock s.d., correlations and the starting point."""
        registers = dict(self._inputs)
        compiler = Compiler(len(registers), {symbol(name): i for name, i in registers.items()})
        for name, formula in model.formulas.items():
            registers[name] = compiler.step("pin", registers[name], compiler.register(formula))
            compiler.bind(symbol(name), registers[name])
        correlations = [compiler.register(value) for value in model.correlations.values()]
        for name, formula in model.start:
            registers[name] = compiler.register(formula)
            compiler.bind(symbol(name), registers[name])
        start = [registers.get(name, compiler.register(sympy.S.Zero)) for name in self.variables]
        return compiler.program(
            [*(registers[name] for name in self._inputs), *correlations, *start]
        )

    def _lay_out(self) -> None:
        """Decide where each derivative goes in the matrix, adding the auxiliary variables."""
        names = {name: i for i, name in enumerate(self.variables)}
        links: list[tuple[int, tuple[int, int]]] = []  # an auxiliary, and the place that it copies

        def place(name: str, shift: int) -> tuple[int, int]:
            """The block (0 lead, 1 current, 2 lag, 3 shock) and the column within it."""
            is_shock = name in self.shocks
            if shift == 0:
                return (3, self.shocks.index(name)) if is_shock else (1, names[name])
            step = 1 if shift > 0 else -1
            source = place(name, 0)
            for date in range(0, shift, step):
                carrier = dated_name(name, date)
                if carrier not in names:
                    names[carrier] = len(names)
                    links.append((names[carrier], source))
                source = (1 - step, names[carrier])
            return source

        # At first order a future shock is expected to be zero, and steady_state(x) is constant.
        kept = {
            i: (row, *place(name, shift))
            for i, (row, name, shift) in enumerate(self.entries)
            if shift is not None and not (shift > 0 and name in self.shocks)
        }
        if (n := len(names)) > MAX_VARIABLES:
            raise ModelError(f"With its leads and lags the model passes {MAX_VARIABLES} variables.")
        self.names = tuple(names)
        self.template = np.zeros((len(self.equations) + len(links), 3 * n + len(self.shocks)))
        for row, (auxiliary, (block, column)) in enumerate(links, len(self.equations)):
            self.template[row, [n + auxiliary, block * n + column]] = 1, -1
        width = self.template.shape[1]
        # Output `sources[i]` of `derivatives` goes to `targets[i]` of the flattened matrix.
        self.sources = np.array(list(kept), int) + len(self.equations)
        self.targets = np.array([r * width + b * n + c for r, b, c in kept.values()], int)
        self._scaled_by = np.array([names.get(self.entries[i][1], n) for i in kept], int)
        self.pattern = self.template != 0
        self.pattern.flat[self.targets] = True

    def inputs(self, defaults: Sequence[float], overrides: Mapping[str, float]) -> list[float]:
        """The inputs of `setup`: each parameter and shock s.d., NaN where a formula gives it."""
        values = list(defaults)
        for name, value in overrides.items():
            if name not in self._inputs:
                if name in self.variables:
                    raise ModelError(f"{name!r} is a variable, so it cannot be given a value.")
                raise ModelError(unknown("parameter or shock", name, self._inputs))
            if name in self._assigned:
                raise ModelError(f"{name!r} is set by the steady state and cannot be overridden.")
            is_ready = type(value) is float and math.isfinite(value)
            values[self._inputs[name]] = value if is_ready else finite(value, repr(name))
        return values

    def values(self, inputs: Sequence[float]) -> list[float]:
        """The outputs of `setup`, with every parameter and standard deviation checked."""
        values = self.setup(inputs)
        if not math.isfinite(sum(values[: len(inputs)])):
            bad = [name for name, i in self._inputs.items() if not math.isfinite(values[i])]
            raise NoValueError(
                f"The formula for {listed(map(repr, bad))} has no finite value: look for a "
                "division by zero, or a log or power of a negative number."
            )
        for name in self.shocks:
            if not 0 <= (sd := values[self._inputs[name]]) < LARGEST:
                fault = "negative" if sd < 0 else f"above {LARGEST:g}"
                raise NoValueError(f"The standard deviation of {name!r} is {fault}.")
        return values

    def linearise(self, inputs: Sequence[float]) -> Linearised:
        values = self.values(inputs)
        parameters = values[: len(self.parameters)]
        start = values[len(values) - len(self.variables) :]
        steady, outputs = self._steady.solve(parameters, start, search=not self._closed_form)
        slopes = outputs[self.sources]
        if self.logged.size:
            slopes *= self._log_scale(steady)[self._scaled_by]
        matrix = self.template.copy()
        matrix.put(self.targets, slopes)
        correlations = values[len(inputs) : len(inputs) + len(self.correlated)]
        factor = self._correlation_factor(correlations) if correlations else None
        sd = np.array(values[len(parameters) : len(inputs)])
        return Linearised(matrix, parameters, steady, sd, factor)

    def _log_scale(self, steady: np.ndarray) -> np.ndarray:
        if bad := [self.variables[i] for i in self.logged if steady[i] <= 0]:
            raise SteadyStateError(
                f"The steady state of {listed(bad)} is not positive, so there is no log to "
                "linearise in. Name only the positive variables in logs=."
            )
        scale = np.ones(len(self.names) + 1)
        scale[self.logged] = steady[self.logged]
        return scale

    def _correlation_factor(self, correlations: Sequence[float]) -> np.ndarray:
        matrix = np.eye(len(self.shocks))
        for (i, j), value in zip(self.correlated, correlations, strict=True):
            matrix[i, j] = matrix[j, i] = value
        if not np.isfinite(matrix).all() or np.linalg.eigvalsh(matrix)[0] < -1e-13:
            names = listed(dict.fromkeys(self.shocks[i] for pair in self.correlated for i in pair))
            raise NoValueError(
                f"The correlations of {names} are not those of any random variables."
            )
        # The small ridge lets a correlation be exactly one.
        ridge = 0 if np.linalg.eigvalsh(matrix)[0] > 1e-12 else 1e-12
        return np.linalg.cholesky(matrix + ridge * np.eye(len(matrix)))
