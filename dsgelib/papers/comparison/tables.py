"""The comparison chapter's tables."""

from __future__ import annotations

import math
from collections.abc import Mapping

import pandas as pd

from dsgelib.markup.tables import Markup, number_cell
from dsgelib.model.records import Parameter
from dsgelib.papers.comparison import draws, search
from dsgelib.papers.comparison.members import MEMBERS, START, load, title

COEFFICIENTS = {"on_inflation": r"$a_\Pi$", "on_output": "$a_Y$"}

# Each model's name for a parameter, in the order of MEMBERS. One symbol can mean two things:
# `alpha` is an import share in the trade-balance model.
_STRUCTURE = {
    "Discount factor": "beta beta beta beta beta",
    "Curvature in consumption": "sigma_c sigma_c sigma_c sigma_c sigma_c",
    "Inverse elasticity of labour supply": "sigma_l sigma_l sigma_l sigma_l sigma_l",
    "Curvature in money": "sigma_m sigma_m sigma_m sigma_m sigma_m",
    "Habit": "h - h - -",
    "Share of capital": "alpha alpha alpha alpha -",
    "Depreciation of capital": "delta delta delta delta -",
    "Cost of adjusting investment": "varphi - phi_inv varphi -",
    "Share of home prices not reset": "theta_h theta_h theta_p theta_h theta_N",
    "Indexation of home prices": "tau_h tau_h tau_p tau_h -",
    "Share of wages not reset": "theta_w - theta_w theta_w -",
    "Share of imports in consumption": "alpha_c alpha_c - alpha_c theta",
    "Oil revenue over output": "- oil_y oil_y oil_y -",
    "Persistence of oil": "rho_oil rho_oil rho_oil rho_oil -",
}
_RULES = {
    "Smoothing": "rho_mu rho_mu rho_mu rho_mu -",
    "Response to inflation": "phi_pi nu_pi omega_pi phi_pi -",
    "Response to output": "phi_y nu_y omega_y phi_y -",
    "Response to exchange market pressure": "phi_emp - - - -",
}
_MARKS = {"printed": "", "assumed": "*", "corrected": "‡", "": "†"}
MONEY_DEMAND = "Semi-elasticity of money demand"


def _trend_inflation(name: str) -> Parameter:
    """Gross inflation in the steady state, as the model's money demand has it."""
    records = load(name, "own").statement.parameters
    return records.get("pibar") or records.get("pi_bar") or Parameter(1, origin="printed")


def _trend_cell(name: str) -> str:
    gross = _trend_inflation(name)
    return number_cell(100 * (float(gross.value or 1) - 1)) + _MARKS[gross.origin]


def money_semi_elasticity(name: str) -> float:
    """The per cent by which money demand falls when the interest rate rises one point a period."""
    values = load(name, "own").parameters
    interest = float(_trend_inflation(name).value or 1) / values["beta"] - 1
    return 1 / (values["sigma_m"] * interest)


def _marked(rows: Mapping[str, str]) -> pd.DataFrame:
    def cell(name: str, parameter: str) -> str:
        if parameter == "-":
            return "–"
        model = load(name, "own")
        mark = _MARKS[model.statement.parameters[parameter].origin]
        return number_cell(float(model.parameters[parameter])) + mark

    cells = [list(map(cell, MEMBERS, names.split())) for names in rows.values()]
    return pd.DataFrame(cells, list(rows), list(map(title, MEMBERS)))


def parameters() -> pd.DataFrame:
    """Values as text, marked * if assumed, † if derived and ‡ if corrected."""
    table = _marked(_STRUCTURE)
    # Two cells that no single parameter gives in the same sense as its row.
    shares = load("balance_of_payments", "own").parameters
    of_value_added = shares["alpha"] / (shares["alpha"] + shares["omega"])
    table.loc["Share of capital", "Balance of payments"] = f"{of_value_added:.3g}†"
    table.loc["Indexation of home prices", "Trade balance"] = "1"
    table.loc["Trend inflation, % a period"] = list(map(_trend_cell, MEMBERS))
    table.loc[MONEY_DEMAND] = [number_cell(money_semi_elasticity(x)) + "†" for x in MEMBERS]
    return table


def own_rules() -> pd.DataFrame:
    return _marked(_RULES).drop(columns=title("trade_balance"))


def shocks_in_loss() -> pd.DataFrame:
    """How many shocks drive each model, and the largest one's part in the starting rule's loss."""
    rows = {}
    for name in MEMBERS:
        model, sizes = load(name), search.shock_sizes(name)
        solution, active = model.solve(), sizes.index[sizes > 0]
        parts = pd.Series({shock: solution.loss(search.LOSS, shock) for shock in active})
        origins = [model.statement.shocks[shock].origin for shock in active]
        rows[title(name)] = {
            "Shocks": len(active),
            "With a printed size": origins.count("printed"),
            "Largest source of loss": model.label(parts.idxmax()).meaning,
            "Its share, %": round(100 * parts.max() / parts.sum()),
        }
    return pd.DataFrame.from_dict(rows, orient="index")


def _cost_cell(cost: float) -> float | str:
    # Near a rule with no solution the loss changes too fast for its digits to mean anything.
    return "no solution" if math.isinf(cost) else ">1000" if cost > 1000 else round(cost)


def rounded(rules: pd.DataFrame) -> pd.DataFrame:
    """A table of rules for display: symbols for the coefficients, and whole per cents."""
    cells = {x: rules[x] if x in COEFFICIENTS else rules[x].map(_cost_cell) for x in rules}
    # Headings of numbers do not wrap, and five long ones are wider than the page.
    broken = {x: Markup("<br>".join(x.rsplit(" ", 1))) for x in map(title, MEMBERS)}
    table = pd.DataFrame(cells)
    headings = [(COEFFICIENTS | broken).get(x, x) for x in table]
    return table.set_axis(pd.Index(headings, dtype=object), axis=1)


def sensitivity(cases: Mapping[str, pd.DataFrame], compromise: tuple[float, float]) -> pd.DataFrame:
    """Each table's best rule in the worst case, and the worst excess loss of three rules in it.

    They are that rule, `compromise` and the starting rule.
    """
    best = {case: search.best_rules(table).loc[search.WORST_CASE] for case, table in cases.items()}
    table = pd.DataFrame(best).T[[*COEFFICIENTS, "Worst"]]
    others = {"Our compromise": compromise, "Starting rule": tuple(START.values())}
    for column, rule in others.items():
        table[column] = [search.excess(losses).loc[rule].max() for losses in cases.values()]
    return table.rename(columns={"Worst": "That rule"})


def over_draws(worst: pd.DataFrame, rules: Mapping[str, draws.Rule]) -> pd.DataFrame:
    """Each named rule's score, and the spread of its worst excess loss over the draws."""
    rows = worst.loc[list(rules.values())]
    # "nearest", because interpolating between infinite losses gives no number.
    spread = rows.quantile([0.05, 0.5, 0.95], axis=1, interpolation="nearest").T
    spread.columns = pd.Index(["5th percentile", "Median", "95th percentile"])
    spread.insert(0, "Score", draws.score(rows))
    return spread.reset_index().set_axis(list(rules))


def doubts(
    cases: Mapping[str, tuple[pd.DataFrame, pd.DataFrame]],
    chosen: draws.Rule,
    rivals: Mapping[str, draws.Rule],
) -> pd.DataFrame:
    """For each case, the scores of `chosen`, of the best of `rivals` and of a rule chosen anew.

    A case is two tables of `worst_excess`. The first chooses the new rule; the second gives
    every score, so that no rule is judged on the draws that chose it.
    """
    rows = {}
    for case, (choosing, fresh) in cases.items():
        anew, scores = draws.choose(choosing), draws.score(fresh)
        rows[case] = {
            "Chosen rule": scores[chosen],
            "Best rival": scores[list(rivals.values())].min(),
            "New rule": scores[anew],
            **dict(zip(COEFFICIENTS, anew, strict=True)),
        }
    return pd.DataFrame.from_dict(rows, orient="index")


def with_verdicts(scores: pd.DataFrame) -> pd.DataFrame:
    """A table of `doubts` for display. The verdict is taken before the scores are rounded."""
    table = rounded(scores)
    passes = scores["Chosen rule"] < scores["Best rival"]
    table.insert(2, "Passes", passes.map({True: "yes", False: "no"}))
    return table
