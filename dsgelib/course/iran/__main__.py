"""Make the course's stored charts and statistics of Iran again, from the public files."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import Any

from dsgelib.course.iran import record
from dsgelib.course.iran.charts import CHARTS, rendered
from dsgelib.course.iran.quoted import quoted
from dsgelib.course.iran.statistics import Tables, moments, yearly_ratios
from dsgelib.course.iran.tables import TABLES
from dsgelib.errors import DsgeError


def statistics(tables: Tables) -> dict[str, Any]:
    return {
        "ratios": yearly_ratios(tables).mean().round(8).to_dict(),
        "moments": {frequency: found.to_dict() for frequency, found in moments(tables).items()},
        "facts": quoted(tables),
    }


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m dsgelib.course.iran", description=__doc__)
    parser.add_argument(
        "--folder", type=Path, help="your copies of the files; any others are downloaded to it"
    )
    parser.add_argument(
        "--out", type=Path, default=record.FOLDER, help="results folder (default: the stored one)"
    )
    options = parser.parse_args(arguments)
    try:
        tables = {name: read(options.folder) for name, read in TABLES.items()}
        charts = {name: rendered(draw(tables)) for name, draw in CHARTS.items()}
        record.write(options.out, statistics(tables), charts)
    except (DsgeError, OSError) as error:
        sys.exit(str(error))
    print(f"Wrote {record.NAME} and {len(charts)} charts in {options.out}.")


if __name__ == "__main__":
    main()
