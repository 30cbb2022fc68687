"""Each file in `cases/` ends where Dynare ends."""

import functools
import warnings

import needs
import numpy as np
import pytest
from run import dynare_results
from scipy import special

import dsgelib

STORED = dynare_results.load()
EXACT = [name for name in dynare_results.CASES if name != "posterior"]
# Two searches stop at slightly different points, and all that follows inherits the gap.
SEARCHED = ("simul_after_estimation", "mode", "likelihood", "osr")


@functools.cache
def run_of(name, **defines):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dsgelib.DsgeWarning)
        return dsgelib.run_mod(dynare_results.FOLDER / f"{name}.mod", defines, progress=False)


def last(run, name):
    """A table or number as the last step that has it left it, as in Dynare's `oo_`."""
    return [found[name] for x in run.steps for found in (x.tables, x.numbers) if name in found][-1]


def flat(estimates):
    """Dynare's estimates under our names."""
    prefixes = {"shocks_corr": "corr_"}
    return {
        prefixes.get(kind, "") + name: value
        for kind, values in estimates.items()
        for name, value in values.items()
    }


def pairs(run, dynare):
    """Each of Dynare's results with ours: (what, ours, theirs)."""
    irfs = {f"{x}_{e}": path for s in run.steps for e in s.irfs for x, path in s.irfs[e].items()}
    assert irfs.keys() == dynare.get("irfs", {}).keys()
    yield from ((f"response {key}", irfs[key], dynare["irfs"][key]) for key in irfs)
    commands = {step.command: step for step in run.steps}
    if commands.keys() != {"shock_decomposition"}:  # which leaves Dynare's values as they were
        values = [x for x in run.steps if x.command != "shock_decomposition"][-1].parameters
        names = [x for x in dynare["parameters"] if x != "optimal_policy_discount_factor"]
        yield "parameters", [values[x] for x in names], [dynare["parameters"][x] for x in names]
    if "var" in dynare:
        variance = np.atleast_2d(np.array(dynare["var"], float))
        std = np.sqrt(variance.diagonal())
        yield "mean", last(run, "moments")["mean"], dynare["mean"]
        yield "std", last(run, "moments")["std"], std
        yield "correlation", last(run, "correlation"), variance / np.outer(std, std)
        yield "autocorrelation", last(run, "autocorrelation")[1], dynare["autocorr"]
        yield "shares", last(run, "variance_decomposition"), dynare["variance_decomposition"]
    if shares := dynare.get("conditional_variance_decomposition"):
        ours = last(run, "conditional_variance_decomposition")
        yield "conditional shares", ours, 100 * np.swapaxes(shares, 0, 1)
    for key, table in (("Variables", "smoothed_variables"), ("Shocks", "smoothed_shocks")):
        if f"Smoothed{key}" in dynare and commands.keys() & {"estimation", "calib_smoother"}:
            ours = last(run, table)
            yield table, ours.T, [dynare[f"Smoothed{key}"][name] for name in ours]
    if "shock_decomposition" in dynare:
        yield "decomposition", last(run, "shock_decomposition")["x"], dynare["shock_decomposition"]
    for name, mean in dynare.get("forecast", {}).get("Mean", {}).items():
        ours = last(run, "forecast")[name]
        yield f"forecast of {name}", ours["mean"], mean
        # Dynare's later bands are too narrow: test_a_forecasts_band_... has the right ones.
        yield f"band of {name}", ours["lower"].iloc[0], dynare["forecast"]["HPDinf"][name][0]
    if "loss" in dynare:
        yield "loss", last(run, "loss"), dynare["loss"]
    kind = "mle" if "mle_mode" in dynare else "posterior"
    if f"{kind}_mode" in dynare:
        mode = flat(dynare[f"{kind}_mode"])
        assert mode.keys() == set(last(run, "mode").index)
        yield "mode", last(run, "mode")["mode"][list(mode)], list(mode.values())
    if "log_density" in dynare and "estimation" in commands:
        name = "log_likelihood" if kind == "mle" else "log_posterior"
        yield name, last(run, name), dynare["log_density"]


def compare(name, dynare):
    tolerance, count = 1e-4 if name in SEARCHED else 1e-6, 0
    for what, *both in pairs(run_of(name), dynare):
        ours, theirs = (np.array(side, float).ravel() for side in both)
        gap = tolerance * np.abs(theirs).max(initial=1e-3)
        np.testing.assert_allclose(ours, theirs, rtol=0, atol=gap, err_msg=what)
        count += 1
    assert count


@pytest.mark.parametrize("name", EXACT)
def test_a_file_ends_at_dynares_stored_results(name):
    compare(name, STORED[name])


def test_the_stored_results_are_what_dynare_gives():
    needs.octave()
    compare("wide_start", dynare_results.from_dynare("wide_start"))


@pytest.mark.parametrize(
    ("name", "value"), [("first_obs", 56.4324), ("lik_init", 20.5725), ("loglinear_data", 25.117)]
)
def test_the_log_posterior_follows_the_options(name, value):
    assert last(run_of(name), "log_posterior") == pytest.approx(value, abs=1e-4)


@pytest.mark.parametrize("name", ["mode", "likelihood", "simul_after_estimation"])
def test_the_curvature_at_the_mode_is_dynares(name):
    dynare, run = STORED[name], run_of(name)
    sd = flat(dynare.get("mle_std_at_mode") or dynare["posterior_std_at_mode"])
    assert last(run, "mode")["sd"].to_dict() == pytest.approx(sd, rel=5e-3)
    if name != "likelihood":
        laplace = dynare["MarginalDensity"]["LaplaceApproximation"]
        assert last(run, "laplace") == pytest.approx(laplace, abs=5e-3)


def test_check_lists_dynares_eigenvalues():
    check = run_of("theoretical").steps[1]
    moduli = check.tables["eigenvalues"]["modulus"].clip(upper=1e9)
    assert moduli.tolist() == pytest.approx(STORED["hp_filter"]["moduli"], abs=1e-8)
    assert check.numbers == {"determinate": True, "unstable_roots": 2, "forward_looking": 2}


def test_a_forecasts_band_has_the_variance_of_the_forecast_error():
    step = run_of("growth").steps[-1]
    band = step.tables["forecast"]["a"]
    sd = 0.01 * np.sqrt([1, 1 + 0.8**2, 1 + 0.8**2 + 0.8**4])
    assert (band["upper"] - band["mean"]).tolist() == pytest.approx(special.ndtri(0.95) * sd)
    dynare = STORED["growth"]["forecast"]
    assert dynare["HPDsup"]["a"][1] < band["upper"][2] - 1e-4 and "Dynare 5.3's" in step.notes[0]


def test_the_posterior_is_dynares_within_sampling_error():
    """Dynare took 16,000 draws and this takes 2,400, whose means err by about 0.04 s.d."""
    [step] = run_of("posterior", draws=1500, used=150).steps
    dynare, table = STORED["posterior"], step.tables["posterior"]
    for name, sd in flat(dynare["posterior_std"]).items():
        theirs = [flat(dynare[f"posterior_{x}"])[name] for x in ("mean", "hpdinf", "hpdsup")]
        assert table.loc[name, "mean"] == pytest.approx(theirs[0], abs=0.15 * sd)
        ends = table.loc[name, ["HPD lower", "HPD upper"]].tolist()
        assert ends == pytest.approx(theirs[1:], abs=0.4 * sd)
        assert step.parameters[name] == table.loc[name, "mean"]
    assert 0.115 < step.draws.to_frame()["kappa"].max() < 0.12  # the bound holds the chains too
    harmonic = dynare["MarginalDensity"]["ModifiedHarmonicMean"]
    assert step.numbers["harmonic_mean"] == pytest.approx(harmonic, abs=0.15)
    irf, smoothed = step.tables["bayesian_irf_eg"]["x"], step.tables["smoothed_variables"]["x"]
    assert irf["mean"].tolist() == pytest.approx(dynare["PosteriorIRF"]["Mean"]["x_eg"], rel=0.05)
    assert smoothed.tolist() == pytest.approx(dynare["SmoothedVariables"]["x"], abs=0.1)
    variance = step.tables["posterior_moments"].loc["x", ("variance", "mean")]
    assert variance == pytest.approx(dynare["variance"], rel=0.1)
    forecast, theirs = step.tables["forecast"]["pi"], dynare["PointForecast"]
    for column, key in (("lower", "HPDinf"), ("mean", "Mean"), ("upper", "HPDsup")):
        assert forecast[column].tolist() == pytest.approx(theirs[key]["pi"], abs=0.15)
