"""The oil economy under sanctions: a floor for reserves, a budget that borrows, and two rates.

`S` is the parallel rate, and the official rate stays at its trend, which is 1. With `s_dc` at zero
and reserves above their floor, this is the oil economy under a peg.
"""

from __future__ import annotations

from collections.abc import Callable

from dsgelib.core.model import Model
from dsgelib.course.oil_economy import oil_economy
from dsgelib.course.origins import assumed
from dsgelib.model.records import Label

# These add to the oil economy, or replace its equation of the same name.
_EQUATIONS = {
    "intervention": "min(FR - FR_min, log(S)) = 0",
    "revenue": "REV = (s_o + (1 - s_o)*S)*OB/P",
    "rent": "RENT = s_o*(S - 1)*OB/P",
    "spending": "G = G_bar*(1 - s_g + s_g*REV/O_bar)",
    "budget": "G + TR = REV + V",
    "credit": "DC - DC_bar = rho_dc*(DC(-1) - DC_bar) + s_dc*(O_bar - P*REV) + M_bar*e_dc",
}

_PARAMETERS = {
    "FR_min": assumed(0.05, r"\mathit{FR}_{\min}", "floor of reserves", "Our choice"),
    "s_dc": assumed(0.25, "s_{dc}", "share of oil's shortfall that is borrowed", "Our choice"),
    "s_o": assumed(0, "s_o", "share of oil dollars sold at the official rate", "One rate at first"),
}


def sanctions() -> Model:
    """The oil economy with a peg that ends at a floor of reserves, and two exchange rates."""
    oil = oil_economy()
    return oil.extend(
        _EQUATIONS | {"household_budget": oil.equations["household_budget"] + " + RENT"},
        _PARAMETERS,
        name="An oil economy under sanctions",
        steady_state={"REV": "O_bar", "RENT": "0"},
        labels={
            "REV": Label(r"\mathit{REV}", "The budget's real oil revenue"),
            "RENT": Label(r"\mathit{RENT}", "Gain of those who buy at the official rate"),
        },
    )


MODELS: dict[str, Callable[[], Model]] = {"sanctions": sanctions}
