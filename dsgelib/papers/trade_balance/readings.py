"""The three regimes, and the ways to complete or repair the printed system."""

from dsgelib.core.model import Model
from dsgelib.papers.trade_balance import calibration, equations
from dsgelib.replicate.paper import parts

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
    "rule_on_gap": "The rules respond to the output gap, and not to output.",
    "peg_rate_rule": "Under the peg, the bank keeps the interest-rate rule of Table 3, and reserves"
    " adjust.",
    "printed_crawl": "The managed rate's depreciation rule has the terms that Section 5 prints: it"
    " responds to the real exchange rate, and not to inflation.",
}

REPAIRS = ("demand", "premium", "costs", "foreign", "accounts")

CONFLICTS: dict[tuple[str, ...], str] = {
    ("money_backed", "peg_rate_rule"): "the equation that closes the peg",
    ("rule_on_r", "rule_on_gap"): "the third term of the float's rule",
}

PASSAGES = {
    "demand": "the demand curves (15) and (16), from which Table 2's coefficient is built",
    "premium": "(3), (7) and (9) put the premium and its shock into interest parity, and Section 5"
    " gives that shock a process",
    "costs": "(26) has a marginal cost for each sector, and Table 3 a productivity shock for each",
    "foreign": "Section 3-6 gives foreigners the same behaviour as at home, so (5) holds abroad",
    "accounts": "(8) makes a surplus buy foreign assets, (31) defines it as exports less imports,"
    " and Section 3-5 has the bank trade in the currency market",
    "money_backed": "Section 3-5 ties a regime to the issue of money and puts reserves on the"
    " bank's balance sheet, and in Table 5 reserves move",
    "rule_on_r": "the float's displayed rule in Section 6-2 has the real rate as its third term",
    "rule_on_gap": "Table 3 names the output gap as a term of the monetary rule, and Section 5"
    " says that the model is rewritten in gaps",
    "peg_rate_rule": "Section 5 lists both rules, Table 3 has a monetary rule that no scenario"
    " uses, and in Table 5 reserves move. Against it, Section 3-5 gives the peg one rule",
    "printed_crawl": "Section 5 puts $\\kappa_1$, $\\kappa_2$ and $\\kappa_3$ on past depreciation,"
    " output and the real exchange rate, and Section 6-2 gives them 0.5, 0.8 and 0.8",
}


def _policy(regime: str, chosen: tuple[str, ...]) -> dict[str, str]:
    rate, crawl = equations.RATE_RULE, equations.DEPRECIATION_RULE
    if "rule_on_gap" in chosen:
        rate, crawl = equations.RATE_RULE_ON_GAP, equations.DEPRECIATION_RULE_ON_GAP
    if regime == "float":
        rate = equations.RATE_RULE_ON_R if "rule_on_r" in chosen else rate
        return {"rate_rule": rate, "reserves": equations.CONSTANT_RESERVES}
    if regime == "managed":
        return {"rate_rule": rate, "depreciation_rule": crawl}
    if "peg_rate_rule" in chosen:
        return {"rate_rule": equations.TABLE_3_RULE, "depreciation_rule": crawl}
    reserves = equations.MONEY_BACKING if "money_backed" in chosen else equations.CONSTANT_RESERVES
    return {"depreciation_rule": crawl, "reserves": reserves}


def build(regime: str, reading: str) -> Model:
    chosen = parts(reading)
    system = equations.PRINTED | equations.CLOSURE | equations.MONEY | _policy(regime, chosen)
    for repair in chosen:
        system |= equations.REDERIVED.get(repair, {})

    parameters = (
        calibration.STRUCTURE
        | calibration.TABLE_2
        | calibration.WEIGHTS
        | calibration.RULES[regime]
    )
    if regime == "managed" and "printed_crawl" in chosen:
        parameters |= calibration.PRINTED_CRAWL
    if regime == "peg" and "peg_rate_rule" in chosen:
        parameters |= calibration.TABLE_3_RULE
    if "demand" in chosen:
        parameters["phi"] = calibration.REDERIVED_PHI
    if "accounts" in chosen:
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
        name=f"trade_balance ({regime}, {'rederived' if chosen == REPAIRS else reading})",
        variables=list(equations.LABELS),
        labels=equations.LABELS,
        linear=True,
    )
