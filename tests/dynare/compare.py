"""Compare `read_mod` with Dynare on every .mod file under a folder.

    python tests/dynare/compare.py FOLDER --results RESULTS [--run-dynare]

RESULTS holds one JSON file for each model: its `path` under FOLDER, and Dynare's `steady_state`,
`std` and `irfs`. With --run-dynare the missing ones are made. Dynare then runs the MATLAB code in
those files, so use that only on files that you trust.
"""

import argparse
import json
import sys
import warnings
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
import oracle

import dsgelib

TOLERANCE = 1e-6


def verdict(path, dynare):
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            solution = dsgelib.read_mod(path).solve()
    except dsgelib.DsgeError as error:
        return "refused", " ".join(str(error).split())
    gaps = oracle.gaps(solution, dynare)
    worst = max(gaps, key=gaps.get)
    return "match" if gaps[worst] <= TOLERANCE else "differs", f"{worst} {gaps[worst]:.1e}"


def run_missing(folder, results):
    results.mkdir(exist_ok=True)
    for path in sorted(folder.rglob("*.mod")):
        relative = path.relative_to(folder).as_posix()
        stored = results / (relative.replace("/", "__") + ".json")
        if not stored.exists():
            try:
                found = oracle.solve_file(path)
            except oracle.DynareFailed as error:
                found = {"failed": str(error)[-600:]}
            stored.write_text(json.dumps({"path": relative, **found}))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--results", type=Path, required=True)
    parser.add_argument("--run-dynare", action="store_true")
    parser.add_argument("--only", default="", help="a part of the paths to compare")
    given = parser.parse_args()
    if given.run_dynare:
        run_missing(given.folder, given.results)
    counts = Counter()
    for stored in sorted(given.results.glob("*.json")):
        dynare = json.loads(stored.read_text())
        if given.only not in dynare["path"]:
            continue
        if "failed" in dynare:
            counts["not solved by Dynare"] += 1
            continue
        word, detail = verdict(given.folder / dynare["path"], dynare)
        counts[word] += 1
        print(f"{word:8}{dynare['path']}  {detail[:300]}", flush=True)
    print(", ".join(f"{count} {word}" for word, count in counts.most_common()))
    return int(counts["differs"] > 0 or not counts["match"])


if __name__ == "__main__":
    sys.exit(main())
