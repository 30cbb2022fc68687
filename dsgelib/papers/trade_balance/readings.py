"""The three regimes, and the ways to complete or repair the printed system."""

from dsgelib.core.model import Model
from dsgelib.papers.trade_balance import calibration, equations

REGIMES = {
    "managed": "Managed rate: a rule for the interest rate and a rule for depreciation.",
    "peg": "Peg: the rule for depreciation alone. It is a crawl with feedback, not a fixed rate.",
    "float": "Float: the rule for the interest rate alone, with constant reserves.",
}

READINGS = {
    "baseline": "Closed as printed: Section 5 with its signs, plus the equations that it lacks.",
    "rederived": "Re-derived from Sections 3 and 4: the next five repairs together.",
    "demand": r"The last term of $\varphi$ has a plus sign, as the CES demands imply.",
    "premium": "Foreign assets have the same sign in the IS curve as in interest parity, and the"
    " premium shock enters both.",
    "costs": "Each sector's marginal cost depends on its own productivity.",
    "foreign": r"Foreign marginal cost rises with output by $\psi+\sigma$, not $\psi-\sigma$.",
    "accounts": "The trade balance and foreign assets are shares of output. A surplus adds to"
    " assets, and reserves enter the balance of payments.",
    "money_backed": "Under the peg, reserves back money and are not constant.",
    "rule_on_r": "Under the float, the rule responds to the real rate as in the displayed"
    " equation, and not to output as in the text.",
}

REPAIRS = ("demand", "premium", "costs", "foreign", "accounts")


def _policy(regime: str, reading: str) -> dict[str, str]:
    if regime == "float":
        rule = equations.RATE_RULE_ON_R if reading == "rule_on_r" else equations.RATE_RULE
        return {"rate_rule": rule, "reserves": equations.CONSTANT_RESERVES}
    crawl = {"depreciation_rule": equations.DEPRECIATION_RULE}
    if regime == "managed":
        return {"rate_rule": equations.RATE_RULE} | crawl
    is_backed = reading == "money_backed"
    return crawl | {
        "reserves": equations.MONEY_BACKING if is_backed else equations.CONSTANT_RESERVES
    }


def build(regime: str, reading: str) -> Model:
    repairs = REPAIRS if reading == "rederived" else (reading,)
    system = equations.PRINTED | equations.CLOSURE | equations.MONEY | _policy(regime, reading)
    for repair in repairs:
        system |= equations.REDERIVED.get(repair, {})

    parameters = (
        calibration.STRUCTURE
        | calibration.TABLE_2
        | calibration.WEIGHTS
        | calibration.RULES[regime]
    )
    if "demand" in repairs:
        parameters["phi"] = calibration.REDERIVED_PHI
    if "accounts" in repairs:
        parameters["fr_y"] = calibration.RESERVES_SHARE
        for unused in ("m_d", "H", "Z"):
            del parameters[unused]

    shocks = dict(calibration.SHOCKS)
    if "rate_rule" in system:
        shocks["e_i"] = calibration.RATE_SHOCK
    if "depreciation_rule" in system:
        shocks["e_de"] = calibration.DEPRECIATION_SHOCK
    return Model(
        system,
        parameters,
        shocks,
        name=f"trade_balance ({regime}, {reading})",
        variables=list(equations.LABELS),
        labels=equations.LABELS,
        linear=True,
    )
