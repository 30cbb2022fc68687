"""The paper's Table 4, and the same statistics from a solved model."""

from collections.abc import Mapping

import pandas as pd

from dsgelib.core.solution import Solution
from dsgelib.papers.balance_of_payments import PAPER, observed
from dsgelib.papers.balance_of_payments.calibration import TRADE_SHOCKS
from dsgelib.papers.balance_of_payments.equations import LOSS

_COLUMNS = ["rer", "pi", "y", "loss"]
_PRINTED = [claim.value for claim in PAPER.claims if claim.where == "Table 4"]


def _by_shock(cells: list[float]) -> pd.DataFrame:
    width = len(_COLUMNS)
    rows = [cells[start : start + width] for start in range(0, len(cells), width)]
    return pd.DataFrame(rows, pd.Index(TRADE_SHOCKS, name="shock"), _COLUMNS)


def printed() -> pd.DataFrame:
    """Three variances and the loss, for each shock."""
    return _by_shock([float(cell) for cell in _PRINTED])


def rounding() -> pd.DataFrame:
    """Half a unit in the last digit of each printed figure."""
    return _by_shock([0.5 * 10.0 ** -len(cell.partition(".")[2]) for cell in _PRINTED])


def losses(solution: Solution) -> pd.Series:
    """The loss under each shock alone."""
    return pd.Series({shock: solution.loss(LOSS, shock) for shock in TRADE_SHOCKS}, name="loss")


def computed(solution: Solution) -> pd.DataFrame:
    """Table 4 as the model gives it."""
    variances = {shock: solution.std(shocks=shock)[_COLUMNS[:-1]] ** 2 for shock in TRADE_SHOCKS}
    return pd.DataFrame(variances).T.assign(loss=losses(solution)).rename_axis("shock")


def side_by_side(solution: Solution) -> pd.DataFrame:
    """Each printed row above our own, times 10,000."""
    both = pd.concat({"paper": printed(), "ours": computed(solution)}).swaplevel()
    titles = ["var real exchange rate", "var inflation", "var GDP", "loss"]
    table = 1e4 * both.loc[list(TRADE_SHOCKS)].set_axis(titles, axis=1)
    table.insert(0, "from", [source for _, source in table.index])
    names = [TRADE_SHOCKS[shock] * (source == "paper") for shock, source in table.index]
    return table.set_axis(pd.Index(names, name="Shock"))


def ratios(solutions: Mapping[str, Solution]) -> pd.DataFrame:
    """The variances of GDP and inflation over that of the real exchange rate, shock by shock."""
    found = {"paper": printed()} | {name: computed(x) for name, x in solutions.items()}
    columns = {
        (title, source): table[name] / table["rer"]
        for name, title in {"y": "GDP", "pi": "inflation"}.items()
        for source, table in found.items()
    }
    return pd.DataFrame(columns).rename(index=TRADE_SHOCKS).rename_axis("Shock")


def trade_shares(solution: Solution) -> pd.DataFrame:
    """The steady state beside the data, in per cent of GDP."""
    p = solution.parameters
    ours = {"imports": p["imp_y"], "exports": p["oil_y"] + p["ex_y"], "trade surplus": p["tb_y"]}
    data = observed.SHARES.add_prefix("data, ")
    return pd.concat([100 * pd.Series(ours, name="model"), data], axis=1)


def by_reading() -> pd.DataFrame:
    """The five losses, times 10,000, under each reading."""
    rows = {name: 1e4 * losses(PAPER.model(reading=name).solve()) for name in PAPER.readings}
    titles = ["non-oil exports", "oil", "consumer goods", "capital goods", "inputs"]
    return pd.DataFrame(rows).T.set_axis(titles, axis=1).rename_axis("Reading")
