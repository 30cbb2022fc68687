"""The chapter's tables."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from dsgelib.core.model import Model
from dsgelib.core.solution import Solution

# Long enough for discounting at the growth rate of debt to leave nothing.
_HORIZON = 400


def balance_sheet(model: Model) -> pd.DataFrame:
    """The paper's Table 1, with the steady-state size of each item in per cent of the total."""
    p = model.parameters
    assets = {
        "Loans to firms": p["s_l"],
        "Government bonds": p["s_b"],
        "Required reserves": p["rr_bar"] * p["s_d"],
    }
    debts = {
        "Households' deposits": p["s_d"],
        "Borrowing from the central bank": p["s_c"],
        "Interbank borrowing": p["s_i"],
    }
    sides = {"Assets": assets, "Liabilities": debts}
    columns = [
        column
        for side, items in sides.items()
        for column in (
            pd.Series(list(items), name=side),
            pd.Series(
                [round(100 * size / sum(items.values()), 1) for size in items.values()], name="%"
            ),
        )
    ]
    return pd.concat(columns, axis=1)


def audit(model: Model) -> pd.DataFrame:
    """Ratios of Table 4, beside those that the paper's equations give in the steady state.

    Two rows depend on the markup, which is not printed. They take none, which makes them largest.
    """
    p = model.parameters
    rent = 1 / p["beta"] - 1 + p["delta"]
    rows = {
        "Spending / (output + oil)": (
            (p["c_y"] + p["inv_y"] + p["g_y"]) / (1 + p["oil_y"]),
            1,
            "66",
        ),
        "Sources of the base / base": (p["s_fr"] + p["s_g"] + p["s_c"], 1, "57"),
        "Oil revenue / foreign reserves": (p["oil_fr"], 1 - 1 / p["pi_bar"], "59"),
        "Uses of the base / base": (p["s_m"] + p["rr_bar"] * p["s_d"], 1, "67"),
        "Loan rate / interbank rate": (p["rate_ratio"], 1, "52"),
        "Rent of capital / loans": (p["rent_share"], p["alpha"], "20, 25"),
        "Investment / output": (
            p["inv_y"],
            p["delta"] * p["alpha"] / (rent * p["R_l"]),
            "3, 17, 23",
        ),
        "Central bank's bonds / base": (p["s_omega"], p["s_g"] * (1 - 1 / p["pi_bar"]), "62"),
        "Loans / output": (p["s_l"] * p["mb_y"], 1 / p["R_l"], "20, 26"),
    }
    columns = ["From Table 4", "From the equations", "Equations"]
    return pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("Ratio")


def impacts(solutions: Mapping[str, Solution], shock: str, *variables: str) -> pd.DataFrame:
    """The response in period 1 to a shock of 1%, in per cent, one row for each solution."""
    rows = {
        name: {
            solution.model.label(variable).meaning.capitalize(): 100 * value
            for variable, value in solution.irf(shock, 1, 0.01).loc[1, list(variables)].items()
        }
        for name, solution in solutions.items()
    }
    return pd.DataFrame(rows).T.round(3)


def inflation_accounts(solution: Solution, shock: str) -> pd.Series:
    """The government's budget solved forward: what inflation on impact pays for, in per cent."""
    p, path = solution.parameters, 100 * solution.irf(shock, _HORIZON + 1, 0.01)
    discount = (p["pi_bar"] / p["R_l"]) ** np.arange(1, _HORIZON + 1)
    now, following = path.iloc[:-1], path.iloc[1:]
    interest = discount @ (now["i_b"].to_numpy() - following["pi"].to_numpy())
    taxes = p["tax_y"] / p["b_y"] * discount
    parts = {
        "Extra real interest": interest,
        "Taxes lost with output": -p["eta_tax"] * taxes @ now["y"],
        "Taxes raised in response to debt": -p["phi_b"] * taxes @ now["b"].shift(fill_value=0),
    }
    return pd.Series(parts | {"Sum": sum(parts.values()), "Inflation on impact": path.loc[1, "pi"]})
