"""The spreadsheet: where it is, and how its columns become five observables."""

from __future__ import annotations

import hashlib
import os
from pathlib import Path

import numpy as np
import pandas as pd

from dsgelib.data import deflate, detrend, read_data, seasonally_adjust
from dsgelib.errors import DataError

URL = (
    "https://raw.githubusercontent.com/PedramDavoudi/Forecast-Toolbox/"
    "25d7a15a8af30a41853706a5de669c379d84c6ee/Input/ExRate960231.xlsx"
)
SHA256 = "1f577c19f085d8c7b1c365573a08004d6a67ccfaaf796eb7bc0c7cb4bca9cffd"
CREDIT = "Pedram Davoudi, Forecast-Toolbox, Input/ExRate960231.xlsx (no licence stated)"

OBSERVABLES = ("y", "pi", "mu", "g", "oil")
LAST_QUARTER = "2013Q1"  # 1391Q4, where the paper's sample ends
# In 1384Q3 oil revenue is a thirtieth of that of the quarters on either side.
FAULTY_OIL_QUARTER = "2005Q4"


def download(folder: str | os.PathLike[str] | None = None, url: str = URL) -> Path:
    """Fetch the spreadsheet, unless `folder` (by default your cache) has it, and check its hash."""
    import pooch

    cache = pooch.os_cache("dsgelib") if folder is None else folder
    try:
        return Path(pooch.retrieve(url, f"sha256:{SHA256}", "ExRate960231.xlsx", cache))
    except OSError as error:
        raise DataError(
            f"The spreadsheet could not be fetched ({error}). Save {url} with a browser, and give "
            "its path to observables()."
        ) from None
    except ValueError as error:
        raise DataError(
            f"{url} did not give the expected file, so none was kept. {error}"
        ) from None


def adjusted_logs(path: str | os.PathLike[str], mend_oil: bool = True) -> pd.DataFrame:
    """Seasonally adjusted logs of output, prices, base money, and real spending and oil revenue."""
    try:
        found = hashlib.sha256(Path(path).expanduser().read_bytes()).hexdigest()
    except OSError as error:
        raise DataError(f"{path} cannot be opened: {error.strerror}.") from None
    if found != SHA256:
        raise DataError(f"{path} is not the expected spreadsheet: its SHA-256 is not {SHA256}.")
    # Row 2 holds codes, not data.
    sheet = read_data(path, columns=["GDP", "CPI", "NMB", "G", "OilRev"], skip_rows=[2])
    sheet = sheet.loc[:LAST_QUARTER]
    sheet[["G", "OilRev"]] = deflate(sheet[["G", "OilRev"]], sheet["CPI"])
    logs = np.log(sheet).set_axis(OBSERVABLES, axis="columns")
    if mend_oil:  # so that the fault does not bend the seasonal pattern and the trend
        logs.loc[FAULTY_OIL_QUARTER, "oil"] = np.nan
    return seasonally_adjust(logs.interpolate())


def observables(path: str | os.PathLike[str]) -> pd.DataFrame:
    """The five series, as the model measures them: log deviations, as fractions.

    Output, spending and oil revenue are Hodrick-Prescott cycles. Inflation and base money growth
    are quarterly changes less their mean. Oil revenue in 1384Q3 is missing.
    """
    logs = adjusted_logs(path)
    data = detrend(logs, "hp")
    data[["pi", "mu"]] = detrend(logs[["pi", "mu"]], "difference")
    data.loc[FAULTY_OIL_QUARTER, "oil"] = np.nan
    return data.iloc[1:]
