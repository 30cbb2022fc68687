"""The functions of the equation language, on numbers and on SymPy expressions."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any

import sympy

_SMOOTH = "exp log sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh erf erfc"

NUMERIC: dict[str, Callable[..., float]] = {
    **{name: getattr(math, name) for name in _SMOOTH.split()},
    "pow": math.pow,
    "cbrt": math.cbrt,
    "sign": lambda x: x if math.isnan(x) else float((x > 0) - (x < 0)),
    "less": lambda a, b: math.nan if math.isnan(a - b) else float(operator.lt(a, b)),
}


# SymPy's own versions of these three differentiate as functions of a complex number,
# or into Dirac deltas. A model needs the slope at a real point.
class sign(sympy.Function):
    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        return sympy.S.Zero


class less(sympy.Function):
    """One where the first argument is below the second, and zero elsewhere."""

    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        return sympy.S.Zero


class cbrt(sympy.Function):
    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        return 1 / (3 * self**2)


class pow(sympy.Function):
    """A power that SymPy leaves alone. Its own may expand a large base, for minutes."""

    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        base, exponent = self.args
        return exponent * pow(base, exponent - 1) if argindex == 1 else self * sympy.log(base)


def _normcdf(x: Any, mean: Any = 0, sd: Any = 1) -> sympy.Expr:
    return sympy.erfc((mean - x) / (sd * math.sqrt(2)), evaluate=False) / 2


def _normpdf(x: Any, mean: Any = 0, sd: Any = 1) -> sympy.Expr:
    return sympy.exp(-(((x - mean) / sd) ** 2) / 2) / (sd * math.sqrt(2 * math.pi))


SYMBOLIC: dict[str, Callable[..., sympy.Expr]] = {
    **{name: getattr(sympy, name) for name in _SMOOTH.split()},
    "ln": sympy.log,
    "log10": lambda x: sympy.log(x) / math.log(10),
    "sqrt": sympy.sqrt,
    "cbrt": cbrt,
    "sign": sign,
    "abs": lambda x: sign(x) * x,
    # At a tie both take the slope of their second argument, as Dynare does.
    "max": lambda a, b: less(b, a) * a + (1 - less(b, a)) * b,
    "min": lambda a, b: less(a, b) * a + (1 - less(a, b)) * b,
    "normcdf": _normcdf,
    "normpdf": _normpdf,
    "<": less,
    ">": lambda a, b: less(b, a),
    "<=": lambda a, b: 1 - less(b, a),
    ">=": lambda a, b: 1 - less(a, b),
    "==": lambda a, b: 1 - less(a, b) - less(b, a),
    "!=": lambda a, b: less(a, b) + less(b, a),
}
