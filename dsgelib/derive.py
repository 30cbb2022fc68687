"""Derivations in SymPy, and the check that a derived equation is the one that a model uses.

>>> import sympy, dsgelib
>>> Y, K = symbols("Y K", positive=True)
>>> y, k, alpha = symbols("y k alpha")
>>> production = sympy.Eq(Y, K(-1) ** alpha)
>>> linear = loglinearise(production, {Y: (1, y), K: (1, k)})
>>> model = dsgelib.Model({"output": "y = alpha*k(-1)"}, {"alpha": 0.3})
>>> confirm(model, "output", linear)
<confirmed: the model's equation 'output'>
"""

from __future__ import annotations

import random
from collections.abc import Mapping
from typing import Any

import sympy

from dsgelib.display.typeset import Confirmation
from dsgelib.errors import ModelError, unknown
from dsgelib.language import functions
from dsgelib.language.printing import dated_tex, tex_of_name
from dsgelib.language.symbolic import dated_name, name_and_shift, symbol
from dsgelib.model.model import Model

__all__ = ["confirm", "equation", "loglinearise", "shift", "symbols"]


class _Dated(sympy.Symbol):
    """A symbol that knows its TeX. Calling it moves its date: `c(+1)`."""

    __slots__ = ("is_dated", "tex")

    def __new__(
        cls, name: str, tex: str = "", is_dated: bool = False, **assumptions: bool
    ) -> _Dated:
        cls._sanitize(assumptions, cls)
        created = sympy.Symbol.__xnew__(cls, name, **assumptions)
        created.tex, created.is_dated = tex or tex_of_name(name), is_dated
        return created

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, bool]]:
        return (self.name, self.tex, self.is_dated), self._assumptions_orig

    def _hashable_content(self) -> tuple[Any, ...]:
        return (*super()._hashable_content(), self.tex, self.is_dated)

    def __call__(self, periods: int) -> _Dated:
        name, date = name_and_shift(self)
        if date is None:
            return self
        moved = dated_name(name, date + periods)
        return _Dated(moved, self.tex, self.is_dated, **self._assumptions_orig)

    def _latex(self, printer: object) -> str:
        date = name_and_shift(self)[1]
        return dated_tex(self.tex, date, expected=False) if self.is_dated or date != 0 else self.tex


def symbols(
    names: str, model: Model | None = None, dated: bool = False, **assumptions: bool
) -> Any:
    """Like `sympy.symbols`, but `c(+1)` is next period's `c`, and names are set in TeX.

    A name that `model` knows gets the model's symbol. Variables, and all names if `dated`, are
    shown with their date. Give other TeX after a colon, with no spaces: ``r"Cbar:\\bar{C}"``.

    >>> c, beta = symbols("c beta")
    >>> beta * c(+1)
    beta*c(+1)
    """
    made = []
    for item in names.split():
        name, _, tex = item.partition(":")
        is_dated = dated
        if model is not None and name in (
            *model.variables,
            *model.shocks,
            *model._statement.parameters,
        ):
            tex, is_dated = tex or model.label(name).tex, name not in model._statement.parameters
        made.append(_Dated(name, tex, is_dated, **assumptions))
    return made[0] if len(made) == 1 else tuple(made)


def shift(expression: sympy.Basic, periods: int) -> sympy.Basic:
    """Move every dated symbol in the expression by so many periods.

    >>> k, alpha = symbols("k", dated=True), symbols("alpha")
    >>> shift(alpha * k(-1), 1)
    alpha*k
    """
    dated = [x for x in expression.atoms(_Dated) if x.is_dated or name_and_shift(x)[1]]
    return expression.xreplace({x: x(periods) for x in dated})


def equation(model: Model, name: str) -> sympy.Eq:
    """The model's equation in SymPy, in the symbols of `symbols(..., model)`.

    >>> import dsgelib
    >>> model = dsgelib.Model({"ar": "x = rho*x(-1) + e"}, {"rho": 0.5}, {"e": 1})
    >>> equation(model, "ar")
    Eq(x, e + rho*x(-1))
    """
    if name not in model.equations:
        raise ModelError(unknown("equation", name, model.equations))
    tree = model._symbolic.trees[name]
    sides = [model._symbolic.expression(side) for side in (tree.left, tree.right)]
    sides = [side.replace(functions.pow, sympy.Pow) for side in sides]
    shown = {}
    for plain in set().union(*(side.free_symbols for side in sides)):
        own = symbols(name_and_shift(plain)[0], model)
        shown[plain] = _Dated(plain.name, own.tex, own.is_dated)
    return sympy.Eq(*(side.xreplace(shown) for side in sides), evaluate=False)


def loglinearise(
    condition: sympy.Basic, around: Mapping[sympy.Symbol, tuple[Any, sympy.Symbol]]
) -> sympy.Basic:
    """The first-order terms of an equation or an expression.

    `around` maps each level `X` to its steady state and its log deviation `x`. At every date,
    X is replaced by steady state times exp(x). Constant terms are dropped: check separately that
    the steady state solves the equation.

    >>> C, G, c, g, Cbar, Gbar = symbols("C G c g Cbar Gbar")
    >>> loglinearise(C + G, {C: (Cbar, c), G: (Gbar, g)})
    Cbar*c + Gbar*g
    """
    if isinstance(condition, sympy.Eq):
        return sympy.Eq(*(loglinearise(side, around) for side in condition.args), evaluate=False)
    by_name = {level.name: pair for level, pair in around.items()}
    step = sympy.Dummy("step", real=True)
    replacements = {}
    for level in condition.free_symbols:
        name, date = name_and_shift(level)
        if name in by_name and date is not None:
            steady, deviation = by_name[name]
            replacements[level] = steady * sympy.exp(
                step * (deviation(date) if date else deviation)
            )
    return sympy.simplify(condition.xreplace(replacements).diff(step).subs(step, 0))


def confirm(model: Model, name: str, derived: sympy.Basic) -> Confirmation:
    """Raise unless `derived`, an equation or an expression equal to zero, is the model's equation.

    The two may differ by a factor that holds no variable. Symbols are matched by name, and derived
    parameters are written out. The test is numerical, at random values of the variables and of
    the parameters, so agreement at the calibration alone does not pass.
    """
    used = equation(model, name)
    sides = [x.lhs - x.rhs if isinstance(x, sympy.Eq) else x for x in (derived, used)]
    ours, theirs = (_in_basic_parameters(model, side) for side in sides)
    names = sorted(ours.free_symbols | theirs.free_symbols, key=str)
    moving = [x for x in names if name_and_shift(x)[0] in (*model.variables, *model.shocks)]
    values, generator = model.parameters, random.Random(0)

    def drawn(centre: float) -> sympy.Float:
        return sympy.Float((centre or 0.3) * generator.uniform(0.9, 0.999), 40)

    for _ in range(2):
        fixed = {x: drawn(values.get(x.name, 0.6)) for x in names}
        ratios = []
        for _ in range(4):
            point = fixed | {x: drawn(generator.uniform(0.2, 1)) for x in moving}
            ratios.append(
                complex(ours.xreplace(point).evalf(30) / theirs.xreplace(point).evalf(30))
            )
        if not all(abs(ratio - ratios[0]) < 1e-10 * abs(ratios[0]) for ratio in ratios):
            raise ModelError(
                f"The derived equation is not the model's equation {name!r}.\n"
                f"  derived: {sides[0]} = 0\n  model:   {sides[1]} = 0"
            )
    return Confirmation(model, name)


def _in_basic_parameters(model: Model, expression: sympy.Basic) -> sympy.Basic:
    expression = expression.xreplace({x: sympy.Symbol(x.name) for x in expression.free_symbols})
    records = model._statement.parameters
    for name, formula in reversed(model._symbolic.formulas.items()):
        if name in records and isinstance(records[name].value, str):
            expression = expression.xreplace({symbol(name): formula})
    return expression.replace(functions.pow, sympy.Pow)
