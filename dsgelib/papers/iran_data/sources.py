"""The two public files: where they are, and how each is checked and read."""

from __future__ import annotations

import gzip
import hashlib
import os
from pathlib import Path

import numpy as np
import pandas as pd

from dsgelib.data import read_data
from dsgelib.errors import DataError

URL = (
    "https://raw.githubusercontent.com/PedramDavoudi/Forecast-Toolbox/"
    "25d7a15a8af30a41853706a5de669c379d84c6ee/Input/ExRate960231.xlsx"
)
SHA256 = "1f577c19f085d8c7b1c365573a08004d6a67ccfaaf796eb7bc0c7cb4bca9cffd"
CREDIT = "Pedram Davoudi, Forecast-Toolbox, Input/ExRate960231.xlsx (no licence stated)"

OUTPUT_FILE = "Iran.non.Oil.GDP.Quarterly.Growth.rda"
OUTPUT_URL = (
    "https://raw.githubusercontent.com/cran/BCDating/"
    f"120d4c4ea3bb1ae3a9e25521e29381beebbf5801/data/{OUTPUT_FILE}"
)
OUTPUT_SHA256 = "1ac05cac0d976cdd5c05592e8c2b647792d46633fe555663f83a2c4ac92c3874"
OUTPUT_CREDIT = "Central Bank of Iran and Majid Einian, R package BCDating 0.9.8 (GPL-2)"

FilePath = str | os.PathLike[str]


def download(folder: FilePath | None = None, url: str = URL) -> Path:
    """Fetch the spreadsheet, unless `folder` (by default your cache) has it, and check its hash."""
    return fetched(url, SHA256, "ExRate960231.xlsx", folder, "give its path to observables()")


def download_output(folder: FilePath | None = None, url: str = OUTPUT_URL) -> Path:
    """Fetch the file of non-oil output, as `download` fetches the spreadsheet."""
    return fetched(url, OUTPUT_SHA256, OUTPUT_FILE, folder, "put it beside the spreadsheet")


def spreadsheet(path: FilePath) -> pd.DataFrame:
    """Consumer prices, base money, and the budget's spending and oil revenue."""
    checked(path, SHA256, "spreadsheet")
    # Row 2 holds codes, and the rows below the table are scratch work.
    return read_data(path, columns=["CPI", "NMB", "G", "OilRev"], skip_rows=[2, *range(118, 128)])


def output_growth(path: FilePath) -> pd.Series:
    """Quarterly growth of non-oil GDP in per cent, seasonally adjusted by its source."""
    # The hash fixes R's layout: 107 big-endian numbers from byte 76, the first for 1367Q2.
    saved = gzip.decompress(checked(path, OUTPUT_SHA256, "file of non-oil output"))
    growth = np.frombuffer(saved, ">f8", count=107, offset=76).astype(float)
    return pd.Series(growth, pd.period_range("1988Q3", periods=len(growth), freq="Q"))


def fetched(url: str, sha256: str, name: str, folder: FilePath | None, then: str) -> Path:
    """The file `name` in `folder`, downloaded if need be. `then` says what to do by hand."""
    import pooch

    cache = pooch.os_cache("dsgelib") if folder is None else folder
    try:
        return Path(pooch.retrieve(url, f"sha256:{sha256}", name, cache))
    except OSError as error:
        raise DataError(
            f"{name} could not be fetched ({error}). Save {url} with a browser, and {then}."
        ) from None
    except ValueError as error:
        raise DataError(
            f"{url} did not give the expected file, so none was kept. {error}"
        ) from None


def checked(path: FilePath, sha256: str, what: str) -> bytes:
    """The file's bytes, if they have this hash."""
    try:
        content = Path(path).expanduser().read_bytes()
    except OSError as error:
        raise DataError(f"{path} cannot be opened: {error.strerror}.") from None
    if hashlib.sha256(content).hexdigest() != sha256:
        raise DataError(f"{path} is not the expected {what}: its SHA-256 is not {sha256}.")
    return content
