"""Compare where `dsgelib run` ends with where Dynare ends, on other people's files.

    python tests/run/compare_endings.py FOLDER --results RESULTS [--run-dynare] [--only PART]

The files are those that FOLDER/sample.txt lists, or else every .mod file under FOLDER. RESULTS
keeps Dynare's endings, and --run-dynare makes the missing ones. Dynare then runs the MATLAB code in
those files, so read them first. Both sides run in a scratch copy, with `mh_replic=0`.
"""

import argparse
import contextlib
import io
import json
import re
import sys
from collections import Counter
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))
from run import dynare_ending

from dsgelib.__main__ import main as dsgelib_command

TOLERANCE = 1e-4  # Dynare's search for a steady state stops at residuals of 6e-6
AFTER_A_SEARCH = 1e-2
MOMENTS = {"mean", "std", "correlation", "autocorrelation", "shares"}
EVERYTHING = MOMENTS | {"parameters", "steady state", "decision rules", "second-order rules"}
EVERYTHING |= {"responses", "conditional shares", "paths", "forecast", "forecast band", "loss"}
EVERYTHING |= {"initial log posterior", "log posterior", "mode", "smoother"}
# A note excuses only the results that it speaks of.
EXCUSES = {
    "first order": ("results are of first order", MOMENTS | {"responses"}),
    "random numbers": ("random numbers are not Dynare's", MOMENTS),
    "Dynare simulates its responses": ("(?i)generalised", {"responses"}),
    "second-order means with a unit root": ("come from a singular system", {"mean"}),
    "forecast band": ("the bands differ", {"forecast band"}),
    "many steady states": ("has many steady states", EVERYTHING - {"parameters"}),
    "a lower loss": ("can stop early", EVERYTHING),
    "a higher mode": ("may stop at a lower one", EVERYTHING - {"initial log posterior"}),
}


def run_ours(path):
    """results.json, as the command leaves it, and all that the command printed."""
    with dynare_ending.scratch_copy(path) as copy:
        out, printed = copy.parent / "dsgelib_results", io.StringIO()
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
            status = dsgelib_command(["run", str(copy), "--out", str(out), "--quiet"])
        results = json.loads((out / "results.json").read_text())
        assert status == (results["status"] == "failed"), printed.getvalue()
        assert (out / "report.html").exists(), printed.getvalue()
        return results


def names(cells):
    return [str(name) for name in np.atleast_1d(cells)]


def gap(ours, theirs, least=1e-6, each=False):
    """The largest difference, against Dynare's largest value or against each of its values."""
    ours, theirs = (np.array(side, complex).real.ravel() for side in (ours, theirs))
    if ours.shape != theirs.shape:
        return np.inf
    size = np.maximum(np.abs(np.nan_to_num(theirs)), least)
    found = np.abs(ours - theirs) / (size if each else size.max(initial=least))
    found[np.isnan(ours) & np.isnan(theirs)] = 0
    return float(np.nan_to_num(found, nan=np.inf, posinf=np.inf).max(initial=0))


def last(steps, key):
    """A result as the last step that has it left it, as in Dynare's `oo_`."""
    found = [held[key] for step in steps for held in (step["tables"], step) if key in held]
    return found[-1] if found else {}


def value_gaps(steps, dynare, variables):
    ours = ([x for x in steps if x["command"] != "shock_decomposition"] or steps)[-1]["parameters"]
    theirs = dict(zip(names(dynare["param_names"]), np.atleast_1d(dynare["params"]), strict=True))
    theirs.pop("optimal_policy_discount_factor", None)
    if any("shock_covariance" in step["tables"] for step in steps[-1:]):
        sizes = np.sqrt(np.atleast_2d(dynare["Sigma_e"]).diagonal())
        theirs |= zip(names(dynare["exo_names"]), sizes, strict=True)
    yield "parameters", gap([ours.get(x) for x in theirs], list(theirs.values()), 0.01, each=True)
    # An estimation or `endval_steady` moves Dynare's steady state, and reports none. The smoother
    # or the paths show the levels.
    setting = [x for x in steps if x.keys() & {"steady_state", "paths", "observations"}]
    if ours := last(setting[-1:], "steady_state"):
        levels, is_log = dynare["steady_state"], dynare["logged_steady_state"]
        if "shock_covariance" in setting[-1]["tables"]:
            levels, is_log = dynare["dr"]["ys"], dynare["loglinear"]  # the other may be initval
        levels = np.atleast_1d(np.exp(levels) if is_log else levels)
        theirs = [levels[variables.index(name)] for name in ours]
        yield "steady state", gap(list(ours.values()), theirs, 1, each=True)


def rule_gaps(steps, dynare, variables):
    """Decision rules have no sampling error, so they check a simulation too."""
    ours, dr = last(steps, "decision_rules"), dynare.get("dr")
    if not ours:
        return
    rows = [variables[i - 1] for i in np.atleast_1d(dr["order_var"]).astype(int)]
    states = [f"{variables[i - 1]}(-1)" for i in np.atleast_1d(dr["state_var"]).astype(int)]
    shocks = names(dynare["exo_names"])

    def columns(key, labels):
        return dict(zip(labels, np.reshape(dr[key], (len(rows), len(labels))).T, strict=True))

    terms = {"decision rules": columns("ghx", states) | columns("ghu", shocks)}
    if "(correction)" in ours and "ghs2" in dr:
        found = terms["second-order rules"] = {"(correction)": np.atleast_1d(dr["ghs2"]) / 2}
        blocks = {"ghxx": (states, states), "ghxu": (states, shocks), "ghuu": (shocks, shocks)}
        for key, (left, right) in blocks.items():
            for (a, b), column in columns(key, [(a, b) for a in left for b in right]).items():
                found[f"{a}*{b}"] = column / 2 if a == b else column
    for kind, theirs in terms.items():
        cells = [(term, name) for term in ours if term in theirs for name in ours[term]]
        both = [(ours[term][name], theirs[term][rows.index(name)]) for term, name in cells]
        yield kind, gap(*zip(*both, strict=True))


def response_gaps(steps, dynare, _):
    ours = {}
    for step in steps:
        for shock, paths in step.get("irfs", {}).items():
            ours.setdefault(shock, {}).update({f"{x}_{shock}": path for x, path in paths.items()})
    theirs = dict(dynare.get("irfs") or {})
    for paths in ours.values():
        # Dynare leaves out a response that is zero throughout.
        wanted = [np.atleast_1d(theirs.pop(key, np.zeros(len(x)))) for key, x in paths.items()]
        yield "responses", gap(np.concatenate(list(paths.values())), np.concatenate(wanted))
    if theirs:
        peaks = [np.abs(path).max() for path in theirs.values()]
        yield "missing responses", gap(np.zeros(len(peaks)), peaks)


def moment_gaps(steps, dynare, _):
    if not np.size(dynare.get("var", [])):
        return
    ours, variance = last(steps, "moments"), np.atleast_2d(dynare["var"])
    std = np.sqrt(np.abs(variance.diagonal()))
    if len(ours.get("std", ())) != len(std):
        yield "missing moments", np.inf
        return
    yield "mean", gap(list(ours["mean"].values()), dynare["mean"], 1, each=True)
    yield "std", gap(list(ours["std"].values()), std)
    moving = std > 1e-5  # the ratios of a constant are rounding error

    def table(key):
        return np.array([list(column.values()) for column in last(steps, key).values()], float).T

    if last(steps, "correlation"):
        both = np.ix_(moving, moving)
        yield "correlation", gap(table("correlation")[both], (variance / np.outer(std, std))[both])
    if np.size(dynare.get("autocorr", [])) and last(steps, "autocorrelation"):
        lags = np.array(list(np.atleast_1d(dynare["autocorr"])), float).reshape(-1, *variance.shape)
        theirs = lags.diagonal(axis1=1, axis2=2).T
        yield "autocorrelation", gap(table("autocorrelation")[moving], theirs[moving], 1)
    if "variance_decomposition" in dynare and last(steps, "variance_decomposition"):
        theirs = np.reshape(dynare["variance_decomposition"], (-1, len(names(dynare["exo_names"]))))
        rows = moving if len(theirs) == len(std) else moving[np.isfinite(std)]
        if len(theirs) > len(std):  # with one shock, Dynare has 100 for every variable
            rows = np.arange(moving.sum())
        yield "shares", gap(table("variance_decomposition")[moving], theirs[rows])
    if shares := last(steps, "conditional_variance_decomposition"):
        ours = [[list(x.values()) for x in by_horizon.values()] for by_horizon in shares.values()]
        ours = np.array(ours, float).T
        theirs = 100 * np.reshape(dynare["conditional_variance_decomposition"], ours.shape)
        yield "conditional shares", gap(np.nan_to_num(ours[moving]), np.nan_to_num(theirs[moving]))


def path_gaps(steps, dynare, variables):
    if ours := last(steps, "paths"):
        first = int(dynare["maximum_lag"])
        paths = np.reshape(dynare["endo_simul"], (len(variables), -1))[:, first:]
        for name in ours.keys() & set(variables):
            yield "paths", gap(ours[name], paths[variables.index(name), : len(ours[name])], 1)
    for name, mean in (dynare.get("forecast") or {}).get("Mean", {}).items():
        ours = last(steps, "forecast").get(name, {})
        yield "forecast", gap(ours.get("mean", []), mean)
        yield "forecast band", gap(ours.get("lower", []), dynare["forecast"]["HPDinf"][name])


def dynares_height(dynare):
    height = dynare.get("posterior", {}).get("optimization", {}).get("log_density", [])
    return height if np.size(height) else None


def our_height(steps):
    return last(steps, "log_posterior") or last(steps, "log_likelihood")


def estimate_gaps(steps, dynare, _):
    if "osr" in dynare:
        yield "loss", gap(last(steps, "loss") or [], dynare["osr"]["objective_function"])
    if (height := dynare.get("initial_height")) is not None:
        ours = last(steps, "initial_log_posterior") or last(steps, "initial_log_likelihood")
        yield "initial log posterior", gap(ours or [], height, 1)
    if (height := dynares_height(dynare)) is not None:
        yield "log posterior", abs((our_height(steps) or np.inf) - height)
    if kinds := dynare.get("posterior_mode") or dynare.get("mle_mode"):
        ours = last(steps, "mode").get("mode", {})
        for kind, values in kinds.items():
            found = [ours.get(("corr_" if kind == "shocks_corr" else "") + x) for x in values]
            yield "mode", gap(found, list(values.values()), 0.01, each=True)
    for key in ("Variables", "Shocks"):
        ours, theirs = last(steps, f"smoothed_{key.lower()}"), dynare.get(f"Smoothed{key}")
        if ours and theirs:
            yield "smoother", gap(list(ours.values()), [theirs[name] for name in ours])


def gaps(steps, dynare):
    """The worst gap of each kind of result."""
    worst = {}
    for compare in (value_gaps, rule_gaps, response_gaps, moment_gaps, path_gaps, estimate_gaps):
        with np.errstate(all="ignore"):
            for kind, size in compare(steps, dynare, names(dynare["endo_names"])):
                worst[kind] = max(size, worst.get(kind, 0))
    return worst


def verdict(ours, dynare):
    """The class of one file, and the evidence."""
    if failure := ours["failure"]:
        is_clear = failure["line"] and "dsgelib itself failed" not in failure["message"]
        return "refused" if is_clear else "BROKEN", " ".join(failure["message"].split())
    if not (steps := ours["steps"]):
        return "SILENT", "no step was run"
    found = gaps(steps, dynare)
    searched = any("loss" in x or "own search" in " ".join(x["notes"]) for x in steps)
    left = {k: x for k, x in found.items() if x > (AFTER_A_SEARCH if searched else TOLERANCE)}
    if not left:
        worst = max(found, key=found.get)
        return "matches", f"{found[worst]:.0e} ({worst}) in {', '.join(found)}"
    notes = " ".join([*ours["notes"], *(note for step in steps for note in step["notes"])])
    reasons, height = [], dynares_height(dynare)
    for reason, (pattern, kinds) in EXCUSES.items():
        if reason == "a higher mode" and (height is None or our_height(steps) < height):
            continue
        if reason == "a lower loss" and not (
            "osr" in dynare and last(steps, "loss") < dynare["osr"]["objective_function"]
        ):
            continue
        if re.search(pattern, notes) and (covered := left.keys() & kinds):
            sizes = ", ".join(f"{kind} {left.pop(kind):.0e}" for kind in sorted(covered))
            reasons.append(f"{reason} ({sizes})")
    if left:
        return "SILENT", ", ".join(f"{kind} {size:.1e}" for kind, size in left.items())
    return "noted", "; ".join(reasons)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--results", type=Path, required=True)
    parser.add_argument("--run-dynare", action="store_true")
    parser.add_argument("--seconds", type=int, default=20, help="Dynare's CPU time for one file")
    parser.add_argument("--only", default="", help="a pattern for the paths to compare")
    given = parser.parse_args()
    folder, listing, counts = given.folder, given.folder / "sample.txt", Counter()
    paths = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.mod"))
    for path in listing.read_text().splitlines() if listing.exists() else paths:
        if not re.search(given.only, path):
            continue
        stored = given.results / path.replace("/", "__")
        ended, failed = Path(f"{stored}.mat"), Path(f"{stored}.txt")
        if given.run_dynare and not (ended.exists() or failed.exists()):
            given.results.mkdir(exist_ok=True)
            dynare_ending.store(folder / path, stored, given.seconds)
        if ended.exists():
            word, detail = verdict(run_ours(folder / path), dynare_ending.load(stored))
        else:
            why = failed.read_text().partition("\n")[0] if failed.exists() else "not run in Dynare"
            word, detail = "aside", why
        counts[word] += 1
        print(f"{word:8}{path}  {detail[:400]}", flush=True)
    print(", ".join(f"{count} {word}" for word, count in counts.most_common()))
    return int(counts["SILENT"] + counts["BROKEN"] > 0 or not counts["matches"])


if __name__ == "__main__":
    sys.exit(main())
