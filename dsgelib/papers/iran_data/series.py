"""How the published series become five observables that a likelihood can use."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import pandas as pd

from dsgelib.data import deflate, detrend, seasonally_adjust
from dsgelib.papers.iran_data import sources

OBSERVABLES = ("y", "pi", "mu", "g", "oil")
TRENDING = ["y", "g", "oil"]
LAST_QUARTER = "2013Q1"  # 1391Q4, where the paper's sample ends
# In 1384Q3 oil revenue is a thirtieth of that of the quarters on either side.
FAULTY_OIL_QUARTER = "2005Q4"
DESCRIPTION = (
    "non-oil output, inflation, base money growth, government spending and oil revenue, "
    "1369Q2 to 1391Q4"
)


def observables(path: sources.FilePath, output: sources.FilePath | None = None) -> pd.DataFrame:
    """The five series, as the model measures them: log deviations, as fractions.

    Non-oil output, spending and oil revenue are deviations from a straight line. Inflation and base
    money growth are quarterly changes less their mean. Oil revenue in 1384Q3 is missing.

    `path` is the spreadsheet and `output` the file of non-oil output. By default that file is taken
    from beside the spreadsheet, or else downloaded.
    """
    logs = adjusted_logs(path, output)
    # The model returns to its steady state, so a line is the trend that it implies. A filter would
    # take away slow movements that the model still expects to see.
    data = detrend(logs[TRENDING], "linear").join(detrend(logs[["pi", "mu"]], "difference"))
    data.loc[FAULTY_OIL_QUARTER, "oil"] = np.nan
    return data[list(OBSERVABLES)].iloc[1:]


def adjusted_logs(path: sources.FilePath, output: sources.FilePath | None = None) -> pd.DataFrame:
    """Logs of non-oil output, prices, base money, real spending and oil revenue, less seasons."""
    sheet = sources.spreadsheet(path).loc[:LAST_QUARTER]
    sheet[["G", "OilRev"]] = deflate(sheet[["G", "OilRev"]], sheet["CPI"])
    logs = np.log(sheet).set_axis(OBSERVABLES[1:], axis="columns")
    logs.loc[FAULTY_OIL_QUARTER, "oil"] = np.nan  # so that it bends neither seasons nor trend
    logs = seasonally_adjust(logs.interpolate(), fixed=True)
    if output is None:
        beside = Path(path).expanduser().with_name(sources.OUTPUT_FILE)
        output = beside if beside.exists() else sources.download_output()
    # Percentage changes, not log changes: only so do they give the cycle in the same R package.
    logs.insert(0, "y", np.log1p(sources.output_growth(output) / 100).cumsum())
    return logs
