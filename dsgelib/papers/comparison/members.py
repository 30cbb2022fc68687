"""The five models with common variables, common shocks and, if asked, one common rule."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache

from dsgelib import papers
from dsgelib.core.model import Model
from dsgelib.errors import ModelError, unknown
from dsgelib.model.records import Label, Parameter


@dataclass(frozen=True)
class Member:
    """How a paper takes part. `rule` is the equation that the common rule replaces.

    `silenced` are the shocks to the paper's own rule: a bank's own noise enters no loss here.
    """

    regime: str
    silenced: tuple[str, ...]
    output: str = "y"
    inflation: str = "pi"
    rule: str = "money_rule"
    reading: str = "baseline"


# The model that misses experiments comes last, so that the others keep their colours.
MEMBERS = {
    "exchange_pressure": Member("pressure", ("e_v", "e_target"), inflation="pi_c"),
    "interbank": Member("money", ("e_mu", "e_target")),
    "fiscal_oil": Member("rule", ("e_v", "e_pistar")),
    # Its `y` includes oil, and its `y_no` includes intermediate inputs. The others' output is
    # non-oil value added.
    "balance_of_payments": Member(
        "managed_float", ("e_mu", "e_target"), output="(gross_y*y_no - n_y*n)/(gross_y - n_y)"
    ),
    # With constant money growth its baseline reading is explosive, and so is its managed rate.
    "trade_balance": Member("float", ("e_i",), rule="rate_rule", reading="rederived"),
}

VARIABLES = {
    "output": Label("Y", "non-oil output", "per cent"),
    "inflation": Label(r"\Pi", "inflation", "points a period"),
    "money_growth": Label("M", "nominal money growth", "points a period"),
    "real_exchange_rate": Label("Q", "real exchange rate", "per cent"),
}

SIZES = {"money_shock": 1.0, "oil_shock": 10.0}

# Of size zero, so that the two experiments enter no loss.
_SHOCKS = {
    "money_shock": Parameter(0, r"\varepsilon^{M}", "money shock, in points"),
    "oil_shock": Parameter(0, r"\varepsilon^{O}", "oil shock, in per cent"),
}

_RULE = (
    "money_growth = smoothing*money_growth(-1) + on_inflation*inflation + on_output*output"
    " + money_shock"
)
# Round numbers near the rules that three of the papers print.
START = {"on_inflation": -1.5, "on_output": -2.0}
_COEFFICIENTS = {
    "smoothing": Parameter(0.4, r"\rho", "smoothing of money growth"),
    "on_inflation": Parameter(START["on_inflation"], r"a_\Pi", "response to inflation"),
    "on_output": Parameter(START["on_output"], "a_Y", "response to output"),
}


def title(name: str) -> str:
    return name.replace("_", " ").capitalize()


@cache
def load(name: str, rule: str = "common", reading: str | None = None) -> Model:
    """A paper's model in common units, under its "own" rule or the "common" one.

    It has `oil_shock` if the paper has oil, and `money_shock` if the rule sets money growth.

    >>> load("trade_balance").shocks[-1]
    'money_shock'
    """
    if rule not in ("own", "common"):
        raise ModelError(unknown("rule", rule, ("own", "common")))
    scale, member = papers.get(name).scale, MEMBERS[name]
    model = papers.load(name, member.regime, reading or member.reading)

    def in_per_cent(variable: str) -> str:
        return variable if scale == 1 else f"{scale:g}*{variable}"

    sources = {"output": member.output, "inflation": member.inflation, "money_growth": "mu"}
    if "rer" in model.variables:
        sources["real_exchange_rate"] = "rer"
    equations = {f"common_{new}": f"{new} = {in_per_cent(old)}" for new, old in sources.items()}
    # One paper's oil shock also enters public investment, so every equation is searched.
    for key, text in model.equations.items():
        if (shocked := re.sub(r"\be_oil\b", f"(e_oil + oil_shock/{scale:g})", text)) != text:
            equations[key] = shocked
    if rule == "common":
        equations[member.rule] = _RULE
    elif member.rule == "money_rule":
        equations[member.rule] = f"{model.equations[member.rule]} + money_shock/{scale:g}"

    shocks = {k: v for k, v in _SHOCKS.items() if any(k in text for text in equations.values())}
    labels = {new: VARIABLES[new] for new in sources}
    coefficients = _COEFFICIENTS if rule == "common" else {}
    extended = model.extend(equations, coefficients, shocks, labels=labels, name=title(name))
    return extended.calibrate(**dict.fromkeys(member.silenced, 0))


def models(rule: str = "common", shock: str | None = None) -> dict[str, Model]:
    """The models by title: all five, or those that have this shock."""
    if shock is not None and shock not in SIZES:
        raise ModelError(unknown("common shock", shock, SIZES))
    loaded = {title(name): load(name, rule) for name in MEMBERS}
    return {key: model for key, model in loaded.items() if shock in (None, *model.shocks)}
