"""The `fiscal_oil` model estimated on public quarterly data for Iran, 1369Q2 to 1391Q4.

Non-oil output is from Majid Einian's R package BCDating, and the rest from a spreadsheet in Pedram
Davoudi's Forecast-Toolbox. Neither file is shipped: `download_output` and `download` fetch them,
`results` holds our draws, and `python -m dsgelib.papers.iran_data` makes those draws again.
"""

from __future__ import annotations

from pathlib import Path

from dsgelib.estimate.draws import Draws
from dsgelib.papers.iran_data.priors import priors
from dsgelib.papers.iran_data.series import OBSERVABLES, observables
from dsgelib.papers.iran_data.sources import download, download_output

__all__ = ["OBSERVABLES", "download", "download_output", "observables", "priors", "results"]


def results(kind: str) -> Draws:
    """The stored draws under the paper's "tight" priors or our "loose" ones."""
    priors(kind)
    return Draws.load(Path(__file__).with_name(f"{kind}.npz"))
