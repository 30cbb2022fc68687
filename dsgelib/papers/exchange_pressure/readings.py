"""The paper's two money rules, and the ways to read its doubtful passages."""

from __future__ import annotations

import dataclasses

from dsgelib.core.model import Model
from dsgelib.model.records import Label
from dsgelib.papers.exchange_pressure import calibration
from dsgelib.papers.exchange_pressure.equations import EQUATIONS, money_rule
from dsgelib.papers.exchange_pressure.labels import LABELS
from dsgelib.replicate.paper import parts

TITLE = "Exchange market pressure in the money rule"

REGIMES = {
    "pressure": "Rule 1: money growth reacts to exchange market pressure.",
    "exchange_rate": "Rule 2: money growth reacts to the exchange rate.",
}

READINGS = {
    "baseline": "The repaired model, with the coefficients of Section 4-1.",
    "table_2": "The money rule has the coefficients of Table 2.",
    "no_credit": "The other fiscal closure: only oil and taxes pay for government spending.",
    "depreciation": "Rule 2 reacts to nominal depreciation, as the prose of Section 4-1 has it.",
    "nominal_level": "Rule 2 reacts to the level of the nominal rate. It then does not solve.",
    "purchasing_power": "Inflation weakens the currency, as Section 3-7 argues: $k_1 = +1.9$.",
    "printed_pressure": "The pressure index as printed: a gain in reserves raises it.",
    "printed_cpi": "The CPI has its two weights swapped, as printed.",
    "printed_wage": "The wage curve has its printed sign. With no other change, nothing solves.",
    "price_weights": "Spending and imports are weighted by the relative prices of Table 1.",
    "intervention": "The intervention rule sets reserves, in place of the balance of payments.",
}

PASSAGES = {
    "table_2": "Table 2 lists $-1.64$, $-1.62$ and $-1.5$ for inflation, output and pressure",
    "no_credit": "Section 3-3 has the government aim at a balanced budget and borrow from the bank "
    "only when it falls short, and Section 4-3 traces spending to the rial value of its revenue",
    "depreciation": "Section 4-1 introduces the second model as a reaction to changes in the "
    "exchange rate, and the abstract calls that rate nominal",
    "nominal_level": "Eq. 75 (labelled 57) has the symbol of the nominal rate, with no difference",
    "purchasing_power": "Section 3-7, the first of the bank's two aims: when home inflation "
    "outruns foreign inflation, it lets the rial fall to keep exports competitive",
    "printed_pressure": r"Eq. 73 (labelled 55) subtracts a reserve term with a negative weight",
    "printed_cpi": "Eq. 29 (labelled 22) puts the import share on home inflation",
    "printed_wage": "Eq. 28 (labelled 21) has a plus before current inflation",
    "price_weights": "Eqs. 65 and 66 (labelled 47 and 48) multiply investment, exports and both "
    "kinds of imports by relative prices, whose steady states Table 1 lists",
    "intervention": "Eq. 71 (labelled 53) has the bank sell reserves in proportion to depreciation",
}

CONFLICTS: dict[tuple[str, ...], str] = {("depreciation", "nominal_level"): "what rule 2 reacts to"}

_RULE_2_ARGUMENTS = {"depreciation": "de", "nominal_level": "e"}

# Each edit is an equation's name, the text to find and the text to put there. No two readings
# edit the same equation, so they combine in any order.
_EDITS = {
    "no_credit": [("budget", " + s_dc*(dc - dc(-1) + pi_c)", "")],
    "printed_pressure": [("pressure", "+ chi", "- chi")],
    "printed_cpi": [
        (
            "cpi",
            "(1 - alpha_c)*gamma_h^(1 - eta_c)*p_h + alpha_c",
            "alpha_c*gamma_h^(1 - eta_c)*p_h + (1 - alpha_c)",
        )
    ],
    "printed_wage": [("wage", "- (1 + beta*tau_w)", "+ (1 + beta*tau_w)")],
    "price_weights": [
        ("goods_market", "inv_y*", "gamma_i*inv_y*"),
        ("goods_market", "ex_y*", "gamma_h*ex_y*"),
        ("imports", "c_imp", "c_value"),
    ],
    "intervention": [("reserves", EQUATIONS["reserves"], "fr = fr(-1) - xi*de")],
}


def build(regime: str, reading: str) -> Model:
    equations, labels, used = dict(EQUATIONS), dict(LABELS), parts(reading)
    rule = calibration.RULE_IN_TABLE if "table_2" in used else calibration.RULE_IN_TEXT
    parameters = rule | calibration.PARAMETERS
    if regime == "pressure":
        del parameters["phi_fx"]
    else:
        del parameters["phi_emp"]
        argument = next((_RULE_2_ARGUMENTS[x] for x in used if x in _RULE_2_ARGUMENTS), "rer")
        equations["money_rule"] = money_rule(f"phi_fx*{argument}")
        if "nominal_level" in used:
            equations["nominal_exchange_rate"] = "e = e(-1) + de"
            labels["e"] = Label("e", "nominal exchange rate", "per cent")
    for name, old, new in (edit for x in used for edit in _EDITS.get(x, ())):
        equations[name] = equations[name].replace(old, new)
    for name in used:
        parameters |= calibration.OF_READINGS.get(name, {})
    if "purchasing_power" in used:
        parameters["k1"] = dataclasses.replace(
            parameters["k1"], value=1.9, origin="corrected", printed=-1.9, note="Section 3-7"
        )
    return Model(
        equations,
        parameters,
        calibration.SHOCKS,
        name=TITLE,
        variables=list(labels),
        labels=labels,
        linear=True,
    )
