"""Dynare's results for the papers and for `cases/`, kept for machines that lack Dynare.

Make them again, after a model changes, with `python tests/dynare/store.py`.
"""

import json
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
import oracle

from dsgelib import papers

STORED = Path(__file__).with_name("stored.json")
CASES = {path.stem: path for path in sorted(Path(__file__).with_name("cases").glob("*.mod"))}
CASES["oil_economy"] = Path(__file__).parents[2] / "book/further/models/oil_economy.mod"
FORMAT = 1
PERIODS = 6


def regimes():
    return [(name, regime) for name in papers.NAMES for regime in papers.get(name).regimes]


def load():
    stored = json.loads(STORED.read_text())
    assert stored["format"] == FORMAT
    return stored


def shortened(found, variables, shocks):
    def short(number):
        return None if number is None else float(f"{number:.12g}")

    return {
        **{
            key: {name: short(value) for name, value in found[key].items() if name in variables}
            for key in ("steady_state", "std")
        },
        "irfs": {
            shock: {
                x: list(map(short, path[:PERIODS])) for x, path in paths.items() if x in variables
            }
            for shock, paths in found["irfs"].items()
            if shock in shocks
        },
    }


def main():
    results = {}
    for name, regime in regimes():
        found, paper = oracle.solve(papers.load(name, regime).to_mod()), papers.get(name)
        results[f"{name}/{regime}"] = shortened(found, paper.variables, paper.shocks)
    for name, path in CASES.items():
        found = oracle.solve_file(path)
        results[name] = shortened(found, found["steady_state"], found["irfs"])
    entries = {"format": FORMAT, "dynare": found["dynare"], **results}
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
    STORED.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
