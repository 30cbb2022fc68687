"""The file's own data, cut and transformed as its options say, and their likelihood."""

from __future__ import annotations

import csv
import re
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from dsgelib.core.model import Model
from dsgelib.data.files import clean, read_bytes, sheets_in
from dsgelib.data.layout import letters
from dsgelib.data.read import read_data
from dsgelib.dynare.source import Span, is_file
from dsgelib.errors import DataError, DsgeError, listed, unknown
from dsgelib.estimate.kalman import LikelihoodError
from dsgelib.estimate.likelihood import Likelihood, Trends
from dsgelib.run.state import State
from dsgelib.solve.moments import UNIT_MODULUS

ENDINGS = (".m", ".mat", ".csv", ".xls", ".xlsx")  # in the order in which Dynare looks
HARVEY_SCALE = 10.0  # the initial variance under lik_init=2


class Observed:
    """`keywords` are those that `Posterior` needs to give the same `likelihood`."""

    def __init__(self, state: State, model: Model) -> None:
        settings, session = state.settings, state.session
        for statement in session.for_filter:
            if statement.word != "observation_trends":
                raise statement.span.error(f"dsgelib does not support {statement.word}.")
        session.serving.need("observation_trends")
        if not (names := model.statement.observables):
            raise DsgeError("No variable is observed. List those in the data after varobs.")
        if unseen := session.serving.trends.keys() - set(names):
            raise DsgeError(f"observation_trends has {listed(sorted(unseen))}, and varobs has not.")
        self.table = _sample(state, list(names))
        if model.compiled.logged and not settings.flag("logdata"):
            if (bad := (self.table <= 0).any()).any():
                raise DsgeError(
                    f"With loglinear the data are logged, but {bad.idxmax()!r} has a value that "
                    "is not above zero. If the data are in logs already, add the option logdata."
                )
            self.table = np.log(self.table)
        first, demean = (
            settings.whole("first_obs", 1, 1),
            bool(settings.whole("prefilter", 0, 0, 1)),
        )
        presample = settings.whole("presample", 0, 0, len(self.table) - 1)
        variance = HARVEY_SCALE if settings.text("lik_init") == "2" else None
        slopes = session.serving.trends
        self.keywords: dict[str, Any] = {"demean": demean, "presample": presample}
        self.keywords |= {"initial_variance": variance, "trends": slopes, "first_period": first}
        errors = {k: sd for k, sd in model.statement.measurement_errors.items() if k in names}
        trends = Trends(slopes, first) if slopes else None
        self.likelihood = Likelihood(
            model, self.table.to_numpy(), names, errors, demean, presample, variance, trends
        )
        self._diffuse = settings.get("diffuse_filter")

    def first_value(self, values: dict[str, float]) -> float:
        """The log likelihood, or an error whose remedy is in Dynare's language."""
        likelihood = self.likelihood
        try:
            likelihood.check_enough_shocks(values)
            found = likelihood(values, explain=True)
        except LikelihoodError as error:
            message = re.sub(
                r"measurement_errors=\{'(\w+)': 0.01\}",
                r"`shocks; var \1; stderr 0.01; end;`",
                str(error),
            )
            if error.kind == "unit root":
                message += " Or use the option lik_init=2. There is no diffuse_filter."
            raise LikelihoodError(message, error.kind) from None
        roots = likelihood.observe(values)[0].state_space.roots
        if self._diffuse and (np.abs(roots - 1) < 1 - UNIT_MODULUS).any():
            raise self._diffuse.error(
                "dsgelib has no diffuse filter, and the model has a unit root. Use lik_init=2."
            )
        return found


def _path(folder: Path, span: Span) -> Path:
    name = span.text.strip("'\"").replace("\\", "/")
    if name.lower().endswith((*ENDINGS, ".ods", ".tsv", ".txt")):
        found = [folder / name]
    else:
        found = [folder / f"{name}{ending}" for ending in ENDINGS]
    found = list(filter(is_file, found))
    if len(found) > 1:
        both = listed(path.name for path in found)
        raise span.error(f"{both} all exist. Say which, as in datafile='{found[0].name}'.")
    if not found:
        raise span.error(f"there is no data file {name[:200]!r} in the folder of the model.")
    return found[0]


def _sample(state: State, names: list[str]) -> pd.DataFrame:
    settings = state.settings
    if (span := settings.get("datafile")) is None:
        raise DsgeError("There are no data. Name their file with the option datafile=.")
    path = _path(state.session.path.parent, span)
    is_workbook = path.suffix.lower() in (".xls", ".xlsx", ".ods")
    try:
        if is_workbook:
            table = _from_workbook(state, path, names)
        else:
            table = read_data(path, columns=names, start=1)
    except DataError as error:
        advice = " A .mod file cannot pass such an option: correct the data file itself."
        raise span.error(f"{error}{advice * bool(re.search(r'[a-z]=', str(error)))}") from None
    for name in ("first_obs", "nobs"):
        if (given := settings.get(name)) and given.text.startswith("["):
            raise given.error(f"dsgelib does not support a range for {name}. Give one number.")
    first = settings.whole("first_obs", 1, 1, len(table))
    count = settings.whole("nobs", len(table) - first + 1, 1)
    if first + count - 1 > len(table):
        raise settings.spans["nobs"].error(
            f"{path.name} has {len(table)} observations, so from number {first} there are only "
            f"{len(table) - first + 1}."
        )
    index = pd.RangeIndex(first, first + count, name="period")
    table = table[names].iloc[first - 1 : first - 1 + count].set_axis(index)
    if (empty := table.isna().all()).any():
        raise span.error(f"{empty.idxmax()!r} has no observation in the chosen periods.")
    return table


def _from_workbook(state: State, path: Path, names: list[str]) -> pd.DataFrame:
    """The first sheet unless `xls_sheet` names another, and only the cells in `xls_range`."""
    sheets, settings = sheets_in(read_bytes(path), None), state.settings
    titles, title = [sheet.name for sheet in sheets], clean(settings.text("xls_sheet", ""))
    if title and title not in titles:
        raise settings.spans["xls_sheet"].error(unknown("sheet", title, titles))
    sheet = sheets[titles.index(title) if title else 0]
    if (span := settings.get("xls_range")) is None:
        return read_data(path, sheet=sheet.name or None, columns=names, start=1)
    corner = r"([A-Z]{1,3})([0-9]{1,7})"
    if not (ends := re.fullmatch(rf"{corner}\s*:\s*{corner}", span.text.strip("'\"").upper())):
        raise span.error("expected a range of cells, like B1:D200.")
    top, bottom = int(ends[2]), int(ends[4])
    left, right = ((len(x), x) for x in (ends[1], ends[3]))
    width = range(len(sheet.rows[0]) if sheet.rows else 0)
    columns = [j for j in width if left <= (len(letters(j)), letters(j)) <= right]
    # The rows above stay, empty, so that an error names the row as the sheet numbers it.
    rows = [
        [cells[j] if number >= top else "" for j in columns]
        for number, cells in enumerate(sheet.rows[:bottom], 1)
    ]
    with tempfile.TemporaryDirectory() as folder:
        with (cut := Path(folder, f"{path.name}.tsv")).open("w", encoding="utf-8", newline="") as f:
            csv.writer(f, delimiter="\t").writerows(rows)
        try:
            return read_data(cut, columns=names, start=1, decimal=".")
        except DataError as error:
            raise DataError(str(error).replace(cut.name, f"{path.name}, {span.text}")) from None
