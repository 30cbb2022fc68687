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
from functools import cache
from typing import Any

import sympy

from dsgelib.core.model import Model
from dsgelib.errors import ModelError
from dsgelib.language.printing import dated_tex, tex_of_name
from dsgelib.language.symbolic import name_and_shift, to_sympy
from dsgelib.language.syntax import parse_expression
from dsgelib.language.tree import Shift, dated_name
from dsgelib.markup.equations import equations_html
from dsgelib.markup.tables import Shown, code
from dsgelib.model.scope import located
from dsgelib.validation import chosen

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

    Parameters
    ----------
    names : str
        Names between spaces. Give other TeX after a colon, with no spaces: ``r"Cbar:\\bar{C}"``.
    model : Model, optional
        A name that it knows gets its symbol, and its variables are shown with their date.
    dated : bool, optional
        Show every name with its date.
    **assumptions : bool
        SymPy's, such as `positive=True`.

    Returns
    -------
    Symbol or tuple of Symbol

    Examples
    --------
    >>> c, beta = symbols("c beta")
    >>> beta * c(+1)
    beta*c(+1)
    """
    made = []
    for item in names.split():
        name, _, tex = item.partition(":")
        is_dated = dated
        role = model.compiled.scope.roles.get(name) if model else None
        if model and role in ("variable", "shock", "parameter"):
            tex, is_dated = tex or model.label(name).tex, role != "parameter"
        made.append(_Dated(name, tex, is_dated, **assumptions))
    return made[0] if len(made) == 1 else tuple(made)


def shift(expression: sympy.Basic, periods: int) -> sympy.Basic:
    """Move every dated symbol in time.

    Parameters
    ----------
    expression : SymPy expression or equation
    periods : int
        How far to move: +1 is one period later.

    Returns
    -------
    SymPy expression or equation

    Examples
    --------
    >>> k, alpha = symbols("k", dated=True), symbols("alpha")
    >>> shift(alpha * k(-1), 1)
    alpha*k
    """
    dated = [x for x in expression.atoms(_Dated) if x.is_dated or name_and_shift(x)[1]]
    return expression.xreplace({x: x(periods) for x in dated})


def equation(model: Model, name: str) -> sympy.Eq:
    """A model's equation in SymPy, in the symbols of `symbols(..., model)`.

    Parameters
    ----------
    model : Model
    name : str
        The equation's name.

    Returns
    -------
    sympy.Eq
        With the model's definitions written out.

    Examples
    --------
    >>> import dsgelib
    >>> model = dsgelib.Model({"ar": "x = rho*x(-1) + e"}, {"rho": 0.5}, {"e": 1})
    >>> equation(model, "ar")
    Eq(x, e + rho*x(-1))
    """
    chosen([name], model.equations, "equation")
    scope = model.compiled.scope

    @cache
    def resolve(used: str, date: Shift) -> sympy.Expr:
        if used in scope.definitions:
            inner = resolve if date == 0 else lambda other, _: resolve(other, None)
            return to_sympy(scope.definitions[used], inner)
        return sympy.Symbol(used if used in scope.parameters else dated_name(used, date))

    with located(f"Equation {name!r}"):
        sides = [to_sympy(x, resolve) for x in (scope.trees[name].left, scope.trees[name].right)]
    shown = {}
    for plain in set().union(*(side.free_symbols for side in sides)):
        own = symbols(name_and_shift(plain)[0], model)
        shown[plain] = _Dated(plain.name, own.tex, own.is_dated)
    return sympy.Eq(*(side.xreplace(shown) for side in sides), evaluate=False)


def loglinearise(
    condition: sympy.Basic, around: Mapping[sympy.Symbol, tuple[Any, sympy.Symbol]]
) -> sympy.Basic:
    """The first-order terms of an equation or an expression.

    Constant terms are dropped: check separately that the steady state solves the equation.

    Parameters
    ----------
    condition : SymPy expression or equation
    around : dict
        For each level `X`, its steady state and its log deviation `x`. At every date, X is replaced
        by the steady state times exp(x).

    Returns
    -------
    SymPy expression or equation

    Examples
    --------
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


def confirm(model: Model, name: str, derived: sympy.Basic) -> Shown:
    """Raise unless a derived equation is the one that the model uses.

    The two may differ by a factor that holds no variable. Symbols are matched by name, and derived
    parameters are written out. The test is numerical, at random values of the variables and of the
    parameters, so agreement at the calibration alone does not pass.

    Parameters
    ----------
    model : Model
    name : str
        The name of the model's equation.
    derived : SymPy equation, or an expression that equals zero

    Returns
    -------
    Shown
        In a notebook it shows the model's equation.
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
    note = f"<p>✓ The result is the model's equation {code(name)}:</p>"
    html = note + equations_html(model.compiled, [name])
    return Shown(html, f"<confirmed: the model's equation {name!r}>")


def _in_basic_parameters(model: Model, expression: sympy.Basic) -> sympy.Basic:
    @cache
    def basic(name: str, _: Shift = 0) -> sympy.Expr:
        if (record := model.statement.parameters.get(name)) and isinstance(record.value, str):
            return to_sympy(parse_expression(record.value), basic)
        return sympy.Symbol(name)

    return expression.xreplace({x: basic(x.name) for x in expression.free_symbols})
