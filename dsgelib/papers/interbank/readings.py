"""The two regimes, and the ways to complete or repair the paper."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from dsgelib.core.model import Model
from dsgelib.model.records import Label, Parameter
from dsgelib.papers.interbank import calibration, equations

REGIMES = {
    "rate": "The central bank steers the interbank rate (eq. 63).",
    "money": "The central bank steers the growth of the monetary base (eq. 64).",
}

# The closing equation that each closure leaves out, by regime.
_LEFT_OUT = {
    "A": {"rate": "bond_share", "money": "reserve_ratio"},
    "B": dict.fromkeys(REGIMES, "central_bank_borrowing"),
    "C": dict.fromkeys(REGIMES, "interbank_borrowing"),
}


@dataclass(frozen=True)
class _Reading:
    """What differs from the baseline. A value is ignored in a regime that lacks its parameter."""

    meaning: str
    closure: str = "A"
    equations: Mapping[str, str] = field(default_factory=dict)
    values: Mapping[str, float | str] = field(default_factory=dict)


_PEG = {
    "nominal_rate": "nominal = rho_rer*nominal(-1) + e_rer",
    "exchange_rate": "rer = rer(-1) + nominal - nominal(-1) + pi_star - pi",
}
_UNREPAIRED = {"phi_b": 0, "nu_pi": 1.5, "nu_y": 0.1}
# The elasticity of 1 + pi to gross inflation pi.
_LITERAL = "pi_bar/(1 + pi_bar)"

_READINGS = {
    "baseline": _Reading(
        "Closure A: the instrument that the paper names clears the bank's balance sheet. Taxes "
        "respond to debt, eq. 61 moves the real exchange rate, and base growth leans against "
        "inflation."
    ),
    "closure_b": _Reading("Banks borrow what they lack from the central bank.", "B"),
    "closure_c": _Reading("Banks borrow what they lack on the interbank market.", "C"),
    "printed": _Reading(
        "Closure A with none of the three repairs. It has no stable solution.",
        equations=_PEG,
        values=_UNREPAIRED,
    ),
    "nominal_peg": _Reading(
        "Eq. 61 fixes the nominal exchange rate, as printed. It has no stable solution.",
        equations=_PEG,
    ),
    "crawling_rate": _Reading(
        "Inflation raises the currency's real value, and devaluation slowly undoes that.",
        equations={"exchange_rate": "rer = rho_rer*rer(-1) + pi_star - pi + e_rer"},
    ),
    "reserves_returned": _Reading(
        "The bank gets its required reserves back, so the loan rate is lower.",
        equations={"loan_rate": "R_l*i_l = (R_d*i + (R_l - 1)*rr_bar*rr)/(1 - rr_bar)"},
        values={"R_l": "1 + (R_d - 1)/(1 - rr_bar)"},
    ),
    "bonds_over_base": _Reading(
        "The central bank's bonds are 5% of the base, as eq. 62 implies, not 5% of deposits.",
        values={"s_omega": "bonds_held"},
    ),
    "table_4_purchases": _Reading(
        "Eq. 62 takes the weight of bond purchases from Table 4, not from its own steady state.",
        values={"purchases": "s_omega/s_g"},
    ),
    "literal_inflation": _Reading(
        r"The rules respond to $1+\pi$ with $\pi$ gross, which weakens them.",
        values={"phi_pi": f"1.5*{_LITERAL}", "nu_pi": f"-1.5*{_LITERAL}"},
    ),
    "fitted_fiscal": _Reading(
        "Fitted to the paper's inflation signs, and not its Table 3: closure B, the printed taxes "
        r"and signs, $\phi_\pi = 0.2$ and $\phi_\mu = \rho_\mu = 0$.",
        "B",
        values=_UNREPAIRED | {"phi_pi": 0.2, "phi_mu": 0, "rho_mu": 0},
    ),
}
READINGS = {name: reading.meaning for name, reading in _READINGS.items()}


def build(regime: str, reading: str) -> Model:
    chosen = _READINGS[reading]
    left_out = _LEFT_OUT[chosen.closure][regime]
    closing = {name: text for name, text in equations.CLOSING.items() if name != left_out}
    parameters = calibration.PARAMETERS | calibration.RULE_PARAMETERS[regime]
    for name in chosen.values.keys() & parameters.keys():
        old = parameters[name]
        note = f"set by the reading {reading}"
        parameters[name] = Parameter(chosen.values[name], old.tex, old.meaning, note=note)
    labels = equations.LABELS | (equations.TARGET if regime == "money" else {})
    if "nominal_rate" in chosen.equations:
        labels["nominal"] = Label("o", "nominal exchange rate")
    return Model(
        equations.EQUATIONS | closing | equations.RULES[regime] | dict(chosen.equations),
        parameters,
        calibration.RULE_SHOCKS[regime] | calibration.SHOCKS,
        name=f"Torki and Sanizadeh: {regime} rule, {reading}",
        variables=list(labels),
        labels=labels,
        linear=True,
    )
