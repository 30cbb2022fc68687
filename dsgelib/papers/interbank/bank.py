"""The bank's problem as printed (eq. 44), for the claims that are about its solution.

The model imposes the links between interest rates, so it cannot be used to test them.
"""

from functools import cache
from typing import Any

_RATES = ("loan", "bond", "central bank", "interbank", "deposit")


@cache
def steady_rates() -> dict[str, Any]:
    """Each gross rate over the gross loan rate, when interbank borrowing is at its usual level."""
    import sympy  # slow to import, and not needed to solve the model

    rate = {name: sympy.Symbol(name) for name in _RATES}
    held = {name: sympy.Symbol(f"{name} amount") for name in _RATES}
    usual, cost, rr, omega, shadow = sympy.symbols("usual cost rr omega shadow", positive=True)
    lent = {"loan": held["loan"], "bond": (1 - omega) * held["bond"]}
    owed = {name: held[name] for name in ("deposit", "central bank", "interbank")}
    profit = (
        sum(rate[name] * amount for name, amount in lent.items())
        - sum(rate[name] * amount for name, amount in owed.items())
        - cost / 2 * (held["interbank"] / usual - 1) ** 2
    )
    gap = sum(lent.values()) + rr * held["deposit"] - sum(owed.values())
    conditions = [
        (profit - shadow * gap).diff(amount).subs(held["interbank"], usual)
        for amount in held.values()
    ]
    [solved] = sympy.solve(conditions, list(rate.values()), dict=True)
    return {name: sympy.cancel(solved[rate[name]] / solved[rate["loan"]]) for name in _RATES}
