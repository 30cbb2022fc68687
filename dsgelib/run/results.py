"""A run as results.json (docs/run.md). A number that is not finite is null."""

from __future__ import annotations

import json
import math
from typing import Any

import pandas as pd

from dsgelib.run.records import Run, Step

FORMAT = 1


def as_json(run: Run) -> bytes:
    failure = run.failure and {
        "message": run.failure.message,
        "file": run.failure.file,
        "line": run.failure.line,
        "step": run.failure.step and _step(run.failure.step),
    }
    described = {"format": FORMAT, "file": run.path.name, "status": run.status}
    described |= {"notes": run.notes, "failure": failure, "steps": list(map(_step, run.steps))}
    return json.dumps(described, allow_nan=False).encode() + b"\n"


def _step(step: Step) -> dict[str, Any]:
    found: dict[str, Any] = {"command": step.command, "line": step.line, "file": step.file}
    found |= {"options": step.options, "notes": step.notes}
    found["parameters"] = {name: _plain(value) for name, value in step.parameters.items()}
    found |= {name: _plain(number) for name, number in step.numbers.items()}
    if step.irfs or step.units:
        found["irfs"] = {shock: _table(paths) for shock, paths in step.irfs.items()}
        found["units"] = step.units
    tables = {name: _table(table) for name, table in step.tables.items()}
    if "moments" in tables:
        found |= {key: tables["moments"][key] for key in ("mean", "std")}
    if "paths" in tables:
        found["paths"] = tables["paths"]
    if "steady_state" in tables:
        found["steady_state"] = tables["steady_state"]["value"]
    return found | {"tables": tables}


def _table(table: pd.DataFrame) -> dict[str, Any]:
    """Nested by column and then by row. A column over periods is a list, without period 0."""
    found: dict[str, Any] = {}
    if table.index.name == "period":
        table = table[table.index != 0]
    for column, series in table.items():
        values = list(map(_plain, series.tolist()))
        if table.index.name == "period":
            _put(found, _keys(column), values)
        else:
            _put(found, _keys(column), {})
            for row, value in zip(table.index, values, strict=True):
                _put(found, _keys(column) + _keys(row), value)
    return found


def _keys(label: object) -> list[str]:
    return list(map(str, label if isinstance(label, tuple) else [label]))


def _put(tree: dict[str, Any], keys: list[str], value: object) -> None:
    for key in keys[:-1]:
        tree = tree.setdefault(key, {})
    tree[keys[-1]] = value


def _plain(value: object) -> object:
    return None if isinstance(value, float) and not math.isfinite(value) else value
