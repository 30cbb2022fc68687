"""The two regimes, and the ways to complete or repair the paper."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from dsgelib.core.model import Model
from dsgelib.model.records import Label, Parameter
from dsgelib.papers.interbank import calibration, equations
from dsgelib.replicate.paper import parts

REGIMES = {
    "rate": "The central bank steers the interbank rate (eq. 63).",
    "money": "The central bank steers the growth of the monetary base (eq. 64).",
}

# With all four closing equations the model has one too many. Each closure leaves one out.
_LEFT_OUT = {
    "A": {"rate": "bond_share", "money": "reserve_ratio"},
    "B": dict.fromkeys(REGIMES, "central_bank_borrowing"),
    "C": dict.fromkeys(REGIMES, "interbank_borrowing"),
    "D": dict.fromkeys(REGIMES, "euler"),
}


@dataclass(frozen=True)
class _Reading:
    """What differs from the baseline. A value is ignored in a regime that lacks its parameter.

    The readings that it `joins` are applied first, and `factors` multiply the values last.
    """

    meaning: str
    passage: str = ""
    closure: str = ""
    equations: Mapping[str, str] = field(default_factory=dict)
    values: Mapping[str, float | str | Parameter] = field(default_factory=dict)
    factors: Mapping[str, str] = field(default_factory=dict)
    joins: tuple[str, ...] = ()


_AS_PRINTED = ("nominal_peg", "printed_taxes", "printed_signs")

_READINGS = {
    "baseline": _Reading(
        "Closure A: the instrument that the paper names clears the bank's balance sheet. Taxes "
        "respond to debt, eq. 61 moves the real exchange rate, and base growth leans against "
        "inflation."
    ),
    "closure_b": _Reading(
        "Banks borrow what they lack from the central bank.",
        "Eq. 42 and Table 2 give a rule for interbank borrowing alone, and Sec. 2-3 lets a bank "
        "that is short of deposits turn to the central bank",
        "B",
    ),
    "closure_c": _Reading(
        "Banks borrow what they lack on the interbank market.",
        "The words above eq. 42 introduce it as borrowing from the central bank, and Sec. 2-3 "
        "lets a bank that is short of deposits turn to other banks",
        "C",
    ),
    "closure_d": _Reading(
        "Banks can lend only the funds that they have, and the interest rate moves until firms "
        "want no more. The Euler equation for deposits is left out. Debt now competes with "
        r"firms for funds, and needs a firmer response of taxes, $\phi_b = 4$.",
        "In Secs. 4-1 and 4-2 the banks' funds set the supply of loans, which then moves the loan "
        "rate. The household's final conditions, eqs. 15-17, do not include eq. 10, for deposits",
        "D",
        # Without `euler`, r is no longer the rate at which households discount.
        {"capital_value": "q = beta*q(+1) + (1 - beta*(1 - delta))*rk(+1) - sigma_c*(c(+1) - c)"},
        {"phi_b": calibration.FIRMER_TAXES},
    ),
    "printed": _Reading(
        "Closure A with none of the three repairs. It has no stable solution.", joins=_AS_PRINTED
    ),
    "unrepaired": _Reading(
        "The most literal version: closure C, Table 4's weight in eq. 62, and none of the three "
        "repairs. It solves under the rate rule only.",
        joins=("closure_c", "table_4_purchases", *_AS_PRINTED),
    ),
    "nominal_peg": _Reading(
        "Eq. 61 fixes the nominal exchange rate, as printed. Alone, it has no stable solution.",
        "Eqs. 60 and 61 make the nominal rate return to a constant",
        equations={
            "nominal_rate": "nominal = rho_rer*nominal(-1) + e_rer",
            "exchange_rate": "rer = rer(-1) + nominal - nominal(-1) + pi_star - pi",
        },
    ),
    "crawling_rate": _Reading(
        "Inflation raises the currency's real value, and devaluation slowly undoes that.",
        "In eq. 60 higher home prices lower the real rate, since the nominal rate does not react "
        "to them at once (eq. 61). The slow devaluation is our repair",
        equations={"exchange_rate": "rer = rho_rer*rer(-1) + pi_star - pi + e_rer"},
    ),
    # This comes after `closure_d`, so that it undoes the repair of taxes there too.
    "printed_taxes": _Reading(
        "Taxes ignore debt, as printed. Alone, it has no stable solution.",
        "Eq. 55 makes taxes depend on output and on nothing else",
        values={"phi_b": 0},
    ),
    "printed_signs": _Reading(
        "Base growth rises with inflation and output, as printed.",
        "Eq. 64 uses the symbols to which Table 3 gives the positive values 1.5 and 0.1",
        values={"nu_pi": 1.5, "nu_y": 0.1},
    ),
    "reserves_returned": _Reading(
        "The bank gets its required reserves back, so the loan rate is lower.",
        "Table 1 counts required reserves among the bank's assets, and the text builds the profit "
        "in eq. 43 from that table",
        equations={"loan_rate": "R_l*i_l = (R_d*i + (R_l - 1)*rr_bar*rr)/(1 - rr_bar)"},
        values={"R_l": "1 + (R_d - 1)/(1 - rr_bar)"},
    ),
    "table_4_rates": _Reading(
        "Table 4's ratio of the two rates is the weight of the loan rate in the linear eq. 52.",
        "Sec. 3 takes coefficients of the linear equations from long-run ratios. Table 4 gives "
        "this ratio and no level of either rate, and only eq. 52 has both",
        equations={"interbank_rate": "rate_ratio*i_l = i_ib + phi_di*d_i"},
    ),
    "bonds_over_base": _Reading(
        "The central bank's bonds are 5% of the base, as eq. 62 implies, not 5% of deposits.",
        "With Table 4's inflation and claims on the government, the steady state of eq. 62 gives "
        "the table's 0.05 as a share of the base",
        values={"s_omega": "bonds_held"},
    ),
    "table_4_purchases": _Reading(
        "Eq. 62 takes the weight of bond purchases from Table 4, not from its own steady state.",
        "Table 4 gives the central bank's bonds, deposits and claims on the government as ratios, "
        "and Sec. 3 takes coefficients from such ratios",
        values={"purchases": "s_omega/s_g"},
    ),
    "literal_inflation": _Reading(
        r"The rules respond to $1+\pi$ with $\pi$ gross, which weakens them.",
        r"Eqs. 63 and 64 have $1+\pi$, and the list under eq. 2 and Table 4 call $\pi$ gross",
        # The elasticity of 1 + pi to gross inflation pi.
        factors=dict.fromkeys(["phi_pi", "nu_pi"], "pi_bar/(1 + pi_bar)"),
    ),
    "fitted_fiscal": _Reading(
        "Fitted to the paper's inflation signs, and not its Table 3: closure B, the printed taxes "
        r"and signs, $\phi_\pi = 0.2$ and $\phi_\mu = \rho_\mu = 0$.",
        values={"phi_pi": 0.2, "phi_mu": 0, "rho_mu": 0},
        joins=("closure_b", "printed_taxes", "printed_signs"),
    ),
    "fitted_credit": _Reading(
        "Fitted to the six headlines. To `closure_d`, `crawling_rate`, `printed_signs`, "
        "`table_4_rates` and `literal_inflation` it adds two changes with no passage: taxes hold "
        "real debt constant, and the rent has a weight of one in the linear eq. 17.",
        equations={
            "taxes": "b = 0",
            "capital_value": "q = beta*q(+1) + rk(+1) - sigma_c*(c(+1) - c)",
        },
        joins=("closure_d", "crawling_rate", "printed_signs", "table_4_rates", "literal_inflation"),
    ),
}
READINGS = {name: reading.meaning for name, reading in _READINGS.items()}
PASSAGES = {name: reading.passage for name, reading in _READINGS.items() if reading.passage}
FITTED = ("fitted_fiscal", "fitted_credit")
BUNDLES = {name: _READINGS[name].joins for name in ("printed", "unrepaired")}
CONFLICTS: dict[tuple[str, ...], str] = {
    ("closure_b", "closure_c", "closure_d"): "what clears the bank's balance sheet",
    ("nominal_peg", "crawling_rate"): "how the exchange rate moves",
    ("reserves_returned", "table_4_rates"): "the weights of the two rates in eq. 52",
    ("bonds_over_base", "table_4_purchases"): "whether Table 4 or eq. 62 is right about the bonds",
}


def _parameters(regime: str, chosen: Mapping[str, _Reading]) -> dict[str, Parameter]:
    parameters = calibration.PARAMETERS | calibration.RULE_PARAMETERS[regime]

    def change(name: str, value: float | str | Parameter, reading: str) -> None:
        old, note = parameters[name], f"set by the reading {reading}"
        if not isinstance(value, Parameter):
            value = Parameter(value, old.tex, old.meaning, note=note)
        parameters[name] = value

    for reading, part in chosen.items():
        for name in part.values.keys() & parameters.keys():
            change(name, part.values[name], reading)
    for reading, part in chosen.items():
        for name in part.factors.keys() & parameters.keys():
            change(name, f"{parameters[name].value}*{part.factors[name]}", reading)
    return parameters


def build(regime: str, reading: str) -> Model:
    names = [name for part in parts(reading) for name in (*_READINGS[part].joins, part)]
    chosen = {name: _READINGS[name] for name in names}
    system = equations.EQUATIONS | equations.CLOSING | equations.RULES[regime]
    closure = "A"
    for part in chosen.values():
        system |= part.equations
        closure = part.closure or closure
    del system[_LEFT_OUT[closure][regime]]
    labels = equations.LABELS | (equations.TARGET if regime == "money" else {})
    if "nominal_rate" in system:
        labels["nominal"] = Label("o", "nominal exchange rate")
    return Model(
        system,
        _parameters(regime, chosen),
        calibration.RULE_SHOCKS[regime] | calibration.SHOCKS,
        name=f"Torki and Sanizadeh: {regime} rule, {reading}",
        variables=list(labels),
        labels=labels,
        linear=True,
    )
