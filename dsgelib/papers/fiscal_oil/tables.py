"""The paper's Table 1, as a table and as a picture."""

import math

import pandas as pd

from dsgelib.display.style import COLOURS, GREY, PAGE_WIDTH, Figure, figure
from dsgelib.papers.fiscal_oil.calibration import ESTIMATED_PARAMETERS, ESTIMATED_SHOCKS, TABLE_1


def table_1() -> pd.DataFrame:
    """The priors and estimates as printed, with standard deviations in brackets."""
    rows = [
        {
            "Symbol": rf"$\mathrm{{sd}}({row.tex})$"
            if name in ESTIMATED_SHOCKS
            else f"${row.tex}$",
            "Name": f"`{name}`",
            "Meaning": row.meaning,
            "Prior": row.shape.replace("inv_", "inverse "),
            "Prior mean (s.d.)": f"{row.prior_mean:g}\u00a0"
            + (f"({row.prior_sd:g})" if math.isfinite(row.prior_sd) else "(∞)"),
            "Estimate (s.d.)": f"{row.estimate:g}\u00a0({row.sd:g})",
        }
        for name, row in TABLE_1.items()
    ]
    return pd.DataFrame(rows)


def prior_distances() -> pd.Series:
    """How many prior standard deviations each estimate lies from its prior mean."""
    return pd.Series(
        {
            name: (row.estimate - row.prior_mean) / row.prior_sd
            for name, row in ESTIMATED_PARAMETERS.items()
        }
    )


def plot_prior_distances() -> Figure:
    distances = prior_distances().sort_values()
    title = "Table 1: how far each estimate is from its prior"
    # A row for each estimate, so that 32 symbols can be read on a phone.
    made, panel = figure(
        f"{title}. Most bars are short, and a few are very long.", size=(0.6 * PAGE_WIDTH, 7.5)
    )
    panel.axvspan(-1, 1, color=GREY, alpha=0.15, linewidth=0, label="within one prior s.d.")
    panel.barh(range(len(distances)), distances, color=COLOURS[0])
    symbols = [f"${TABLE_1[str(name)].tex}$" for name in distances.index]
    panel.set_yticks(range(len(distances)), symbols, fontsize=12)
    panel.set(xlabel="Estimate minus prior mean, in prior s.d.", ymargin=0.01)
    panel.legend(frameon=False, loc="upper left")
    return made
