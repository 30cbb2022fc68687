"""The stored record: one JSON file of statistics, and a PNG file for each chart."""

from __future__ import annotations

import base64
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dsgelib.errors import DataError

FORMAT = 1
FOLDER = Path(__file__).with_name("stored")
NAME = "statistics.json"


@dataclass(frozen=True, repr=False)
class Chart:
    """An image that shows itself in a notebook, `width` pixels wide, as a figure does."""

    png: bytes
    alt: str
    width: int

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, str], dict[str, Any]]:
        data = {"image/png": base64.b64encode(self.png).decode(), "text/plain": repr(self)}
        return data, {"image/png": {"alt": self.alt, "width": self.width}}

    def __repr__(self) -> str:
        return f"<Figure: {self.alt}>"


def read() -> dict[str, Any]:
    stored = json.loads((FOLDER / NAME).read_text(encoding="utf-8"))
    if (version := stored.get("format")) != FORMAT:
        raise DataError(f"{FOLDER / NAME} has format {version!r}; this version reads {FORMAT}.")
    return stored


def write(folder: Path, statistics: dict[str, Any], charts: dict[str, Chart]) -> None:
    described = {name: {"alt": chart.alt, "width": chart.width} for name, chart in charts.items()}
    stored = {"format": FORMAT, **statistics, "charts": described}
    text = json.dumps(stored, indent=1, allow_nan=False)
    folder.mkdir(parents=True, exist_ok=True)
    for name, chart in charts.items():
        (folder / f"{name}.png").write_bytes(chart.png)
    (folder / NAME).write_text(text + "\n", encoding="utf-8")
