"""The public files behind the course: where each is, and the hash that it must have."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from dsgelib.papers.iran_data import sources
from dsgelib.papers.iran_data.sources import FilePath


class File(NamedTuple):
    name: str  # of the local copy
    url: str
    sha256: str

    def path(self, folder: FilePath | None = None) -> Path:
        """The checked copy in `folder` (by default your cache), downloaded if there is none."""
        # A wrong file in the reader's own folder is refused: a download would overwrite it.
        if folder is not None and (found := Path(folder).expanduser() / self.name).exists():
            sources.checked(found, self.sha256, "file")
            return found
        then = f"put it, as {self.name}, in a folder that you give as `folder`"
        return sources.fetched(self.url, self.sha256, self.name, folder, then)


_GITHUB = "https://raw.githubusercontent.com"
_IRAN_IN_DATA = "RohamHosseini1/iran-in-data/fadcc71ced43ed0ff5db6d47dc40695adbc60f6e/data"


def _pinned(address: str, sha256: str) -> File:
    return File(address.rpartition("/")[2], f"{_GITHUB}/{address}", sha256)


# The compilation keeps each family of the World Bank's indicators in a file called data.csv.
WORLD_BANK = {
    family: File(
        f"wdi__{family}.csv", f"{_GITHUB}/{_IRAN_IN_DATA}/charts/wdi__{family}/data.csv", sha256
    )
    for family, sha256 in {
        "FP.CPI.TOTL": "c3f8e25a60ba4fb998e7e83d023179ee786a98000a5c6be868b19ef5fed4ce5a",
        "NE.CON.GOVT": "ae9735358cd6ebe74b095508323c2d36e5a82d5474b1e178a03e6a11683af514",
        "NE.CON.PRVT": "e4997f0771be2acb6c03c76008ea54a20527bed20ace192d6d9832e2daaac8b4",
        "NE.EXP.GNFS": "64b3c64abd40e04e1a2c26c9ea7d117b01b96cba0a0b37e079f5958dacf98aee",
        "NE.GDI.FTOT": "3409f9dc56e9c3fac82247fbac9862414b2897b26ddba4427391de9ddc3f6348",
        "NE.IMP.GNFS": "3f36ac86414beb7d4a2d2aaece8db04fb222c15c9382cededdafdae1893817e7",
        "NY.GDP.MKTP": "b5da18eca2f2cbcb5f94daa944c59ea130b9a259410469a0369a586a9bc28ea2",
        "NY.GDP.PETR.RT": "486192fc53e399da1884efc9e89e7d2378c8afa03f1ef441e0b52acfc75b4ed2",
        "PA.NUS": "1ec6cef1f77f611141d0379ef97590cb2bc009d345a90171d1fae339b4c7f507",
        "SP.POP": "24660323507dc848d956b4b7ea7c1997b90afcf6cce83ab4fe62512515868322",
    }.items()
}
PENN = _pinned(
    "cran/pwt10/957b298fd706a567af96ccb1663ad68d5e5d07ba/data/pwt10.01.rda",
    "6d9e028a69669e1550d6dea48ae8383bf0b629af9467fc826d2ed9ab222ead1a",
)
SPREADSHEET = File("ExRate960231.xlsx", sources.URL, sources.SHA256)
NON_OIL_OUTPUT = File(sources.OUTPUT_FILE, sources.OUTPUT_URL, sources.OUTPUT_SHA256)
CENTRAL_BANK = _pinned(
    f"{_IRAN_IN_DATA}/processed/iran_monetary_fiscal_household_enrich_series/"
    "jhu_iae_haver_cbi_monetary_aggregates_quarterly_1998_2016.csv",
    "74b025c25717ac56d394b0ec1c0dae30f31b6055dd7d03c8513adb6aac738251",
)
TRADE = _pinned(
    f"{_IRAN_IN_DATA}/processed/iran_trade_oil_enrich_series/"
    "cbi_balance_of_payments_trade_oil_1375_1401.csv",
    "1283ab967fc52094eab9093c204ed7a7556ccb51390b1d97d911ff5c515fa801",
)
OIL_VOLUMES = _pinned(
    f"{_IRAN_IN_DATA}/processed/iran_energy_data_portal_series/"
    "oil_production_exports_quarterly_2000_2016.csv",
    "c8ff016697ec037b6ebcd7bd69c7fc05d67848de6f7abcefd7dffc832e67c1e3",
)
BRENT = _pinned(
    "datasets/oil-prices/2d75ce3a792c2f152619c10272e86052be3a8390/data/brent-monthly.csv",
    "f54b0314afcb816c125ab666abab9f7189130cda8849c16549c604595df51c7c",
)
EARLY_RIAL = _pinned(
    f"{_IRAN_IN_DATA}/processed/iran_trade_institutions_fx_series/"
    "usd_irr_parallel_rate_1979_2011.csv",
    "c579fca03e9c7a9d5bbf60a35c295fec03c711134eb61b850f67c30a9ec8ae51",
)
LATE_RIAL = _pinned(
    "kooroshkz/Dollar-Rial-Toman-Live-Price-Dataset/57f59f642054f9902ef7f125579fa6bf8e5e329e/"
    "data/Dollar_Rial_Price_Dataset.csv",
    "bfaab18028729b1b9140141ca4cc02cb0bcb7b4387dad7233e47c5893b661b59",
)
