import io
import json
import math
import random
import re
import shutil
from pathlib import Path

import joblib
import numpy as np
import pandas as pd
import pytest
from estimate.small_models import NEW_KEYNESIAN, PRIORS, sample
from scipy import special, stats

from dsgelib import DsgeError, Model, Posterior, Prior
from dsgelib.display import posterior as plots
from dsgelib.errors import DsgeWarning
from dsgelib.estimate import Draws, diagnostics, mode, run, sampler, storage

SHORT = {"chains": 2, "warmup": 60, "thin": 3, "starts": 1, "progress": False}


@pytest.fixture(scope="module")
def posterior():
    return Posterior(NEW_KEYNESIAN, sample(), PRIORS)


@pytest.fixture(scope="module")
def short_run(posterior):
    return posterior.sample(200, **SHORT)


def assert_same(one, other):
    assert np.array_equal(one.values, other.values)
    assert np.array_equal(one.log_densities, other.log_densities)
    assert np.array_equal(one.acceptance, other.acceptance) and one.rejected == other.rejected


def test_a_normal_mean_has_its_conjugate_posterior_and_marginal_likelihood():
    x = np.random.default_rng(0).normal(1, 2, 12)
    model = Model(["x = m + e"], {"m": 0}, {"e": 2})
    posterior = Posterior(model, pd.DataFrame({"x": x}), {"m": Prior("normal", -1, 0.8)})
    variance = 1 / (1 / 0.8**2 + 12 / 4)
    mean = variance * (-1 / 0.8**2 + x.sum() / 4)
    evidence = stats.multivariate_normal(np.full(12, -1), 4 * np.eye(12) + 0.8**2).logpdf(x)
    peak = posterior.mode()
    found = (peak.estimates["m"], peak.sd["m"] ** 2, peak.marginal_likelihood)
    assert found == pytest.approx((mean, variance, evidence), abs=1e-5)
    draws = posterior.sample(500, warmup=100, progress=False)
    row = draws.summary().loc["m"]
    assert abs(row["mean"] - mean) < 4 * math.sqrt(variance / row["ESS"])
    assert abs(row["sd"] / math.sqrt(variance) - 1) < 4 / math.sqrt(2 * row["ESS"])
    assert draws.marginal_likelihood() == pytest.approx(evidence, abs=0.06)


def test_a_shock_size_has_its_conjugate_posterior():
    # So few observations that leaving out the Jacobian of the log would show.
    x = np.array([0.5, -1.2, 0.3])
    prior = {"e": Prior("inv_gamma", 1, math.inf)}  # 1/e^2 is gamma with shape 1 and rate 1/pi
    posterior = Posterior(Model(["x = e"], shocks={"e": 1}), pd.DataFrame({"x": x}), prior)
    draws = posterior.sample(600, warmup=100, progress=False)
    shape, rate = 1 + 3 / 2, 1 / math.pi + x @ x / 2
    precisions = draws.values[:, ::6].ravel() ** -2
    assert stats.kstest(precisions, stats.gamma(shape, scale=1 / rate).cdf).pvalue > 0.001
    evidence = (
        math.lgamma(shape) - shape * math.log(rate) - math.log(math.pi * (2 * math.pi) ** 1.5)
    )
    assert draws.marginal_likelihood() == pytest.approx(evidence, abs=0.06)


def test_known_parameters_are_recovered():
    truth = {"kappa": 0.1, "phi_pi": 1.5, "rho": 0.5, "sigma": 1, "e_v": 0.3}
    elsewhere = NEW_KEYNESIAN.calibrate(kappa=0.4, phi_pi=2.5, rho=0.8, sigma=2, e_v=0.1)
    draws = Posterior(elsewhere, sample(400), PRIORS).sample(500, starts=2, progress=False)
    table = draws.summary()
    assert ((table["mean"] - pd.Series(truth)).abs() < 3.5 * table["sd"]).all()
    # The same test rejects where the priors and the search began, so it is not passed by width.
    began = pd.Series({"kappa": 0.4, "phi_pi": 2.5, "rho": 0.8, "sigma": 2, "e_v": 0.1})
    assert ((table["mean"] - began).abs() > 3.5 * table["sd"]).all()
    assert (table["R-hat"] < 1.05).all()
    band = draws.irf(elsewhere, "e_v", 4, probability=0.999)["x"]
    assert NEW_KEYNESIAN.solve().irf("e_v", 4)["x"].between(band["lower"], band["upper"]).all()


def test_two_distant_peaks_are_found_and_visited_in_proportion():
    small = stats.multivariate_normal([-2, -2, 0], [0.01, 0.04, 1])
    large = stats.multivariate_normal([2, 1, 0], [[0.3, 0.2, 0], [0.2, 0.3, 0], [0, 0, 0.1]])

    def log_density(x):
        return np.logaddexp(small.logpdf(x) + math.log(0.25), large.logpdf(x) + math.log(0.75))

    peaks = mode.find_modes(log_density, np.full(3, -2.0), starts=12)
    assert sorted(math.exp(peak.log_laplace) for peak in peaks) == pytest.approx([0.25, 0.75], 1e-3)
    chains = sampler.start_chains(log_density, peaks, 4, seed=0, warmup=500, thin=1)
    _, paths, heights = zip(*sampler.run_rounds(log_density, chains, 3000, None), strict=True)
    draws, heights = np.concatenate(paths, axis=1), np.concatenate(heights, axis=1)
    on_large = draws[..., 0] > -1
    assert on_large.mean() == pytest.approx(0.75, abs=0.04)
    np.testing.assert_allclose(np.cov(draws[on_large].T), large.cov, atol=0.05)
    assert diagnostics.harmonic_mean(draws, heights, on_large) == pytest.approx(0, abs=0.1)


def test_adaptation_mends_a_wrong_proposal():
    covariance = np.array([[4, 1.98], [1.98, 1]])
    precision = np.linalg.inv(covariance)

    def log_density(x):
        return -x @ precision @ x / 2

    wrong = mode.LocalMode(np.zeros(2), 0, 1e-4 * np.eye(2), np.zeros(2, bool))
    chains = sampler.start_chains(log_density, [wrong], 4, seed=0, warmup=4000, thin=1)
    *_, (chains, _, _) = sampler.run_rounds(log_density, chains, 500, None)
    np.testing.assert_allclose(chains.covariances[0], covariance, rtol=0.25)
    assert chains.accepted.mean() / 500 > 0.3


@pytest.mark.parametrize(
    ("log_density", "top"),
    [
        (lambda x: -((x[0] + x[1] - 1) ** 2), 0),  # a ridge
        (lambda x: -((x - 2) ** 2).sum() if x[0] < 1 else -math.inf, -1),  # the edge of a hole
        (lambda x: -(x[0] ** 4) - x[1] ** 2, 0),  # no curvature
    ],
)
def test_the_mode_search_survives_a_bad_hessian(log_density, top):
    [peak] = mode.find_modes(log_density, np.array([-0.5, 0.3]), starts=1)
    assert peak.log_p == pytest.approx(top, abs=0.01)
    assert peak.repaired[0] and (np.linalg.eigvalsh(peak.covariance) > 0).all()


def test_draws_with_no_unique_solution_are_rejected_and_counted():
    # One observation says little, and a third of this prior breaks the Taylor principle.
    prior = {"phi_pi": Prior("uniform", lower=0.5, upper=2)}
    posterior = Posterior(NEW_KEYNESIAN, sample(1, names=["x"]), prior)
    draws = posterior.sample(300, chains=2, starts=1, progress=False)
    assert draws.values.min() > 1 and list(draws.rejected) == ["indeterminate"]
    assert 50 < draws.rejected["indeterminate"] < 600 - 300 * draws.acceptance.sum()


def test_chains_that_disagree_are_noticed():
    chains = np.random.default_rng(0).normal(size=(4, 1000))
    apart = chains + np.array([[0], [0], [0], [3]])
    assert diagnostics.convergence(chains)[0] < 1.01 and diagnostics.convergence(apart)[0] > 1.3
    _, pooled, within = diagnostics.brooks_gelman(apart)
    assert within[-1] == pytest.approx(2 * special.ndtri(0.9), rel=0.05) and pooled[-1] > 4


def test_a_short_run_warns(posterior):
    with pytest.warns(DsgeWarning, match="not converged"):
        posterior.sample(10, **SHORT | {"thin": 1}).summary()


def test_the_seed_decides_the_draws_and_the_stored_densities_are_right(posterior, short_run):
    assert not np.array_equal(posterior.sample(5, seed=1, **SHORT).values, short_run.values[:, :5])
    assert not np.array_equal(*short_run.values)
    last = short_run.to_frame().iloc[-1]
    assert posterior.log_density(**last) == pytest.approx(short_run.log_densities[-1, -1])
    assert short_run.to_arviz().posterior["rho"].shape == (2, 200)


def test_local_processes_give_the_same_draws(posterior, short_run):
    assert_same(posterior.sample(200, jobs=2, **SHORT), short_run)


def test_a_dask_cluster_gives_the_same_draws(posterior, short_run):
    from dask.distributed import Client, LocalCluster, get_task_stream

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with (
        LocalCluster(n_workers=2, processes=False, protocol="tcp://", **options) as cluster,
        Client(cluster),
        joblib.parallel_config(backend="dask"),
        get_task_stream() as tasks,
    ):
        assert_same(posterior.sample(200, **SHORT), short_run)
    assert any("walk" in str(task["key"]) for task in tasks.data)


@pytest.mark.parametrize("walks", [0, 3, 9])
def test_an_interrupted_run_resumes_to_the_same_draws(
    posterior, short_run, tmp_path, monkeypatch, walks
):
    path, real, calls = tmp_path / "run.npz", sampler.walk, []

    def counted(*arguments):
        calls.append(None)
        if len(calls) == walks + 1:
            raise KeyboardInterrupt
        return real(*arguments)

    monkeypatch.setattr(sampler, "walk", counted)
    with pytest.raises(KeyboardInterrupt):
        posterior.sample(200, path=path, notes={"source": "بانک"}, **SHORT)
    resumed = posterior.sample(200, path=path, **SHORT)
    assert_same(resumed, short_run)
    assert len(calls) <= 10 + 2  # only the broken round is done again
    assert_same(Draws.load(path), short_run)
    assert Draws.load(path).priors == PRIORS and resumed.notes == {"source": "بانک"}
    longer = posterior.sample(210, path=path, **SHORT)
    assert (
        np.array_equal(longer.values[:, :200], short_run.values) and longer.values.shape[1] == 210
    )


def test_a_run_is_on_disk_while_it_goes(posterior, tmp_path, monkeypatch):
    path, real, seen = tmp_path / "run.npz", sampler.walk, []

    def watched(*arguments):
        seen.append(Draws.load(path).sampler.steps if path.exists() else 0)
        return real(*arguments)

    monkeypatch.setattr(run, "SAVE_EVERY", 0)
    monkeypatch.setattr(sampler, "walk", watched)
    posterior.sample(5, path=path, **SHORT)
    assert seen[::2] == [0, 20, 40, 60]


def test_a_file_that_is_not_this_run_is_never_overwritten(posterior, short_run, tmp_path):
    path = tmp_path / "run.npz"
    short_run.save(path)
    saved = path.read_bytes()
    for other, options, message in [
        (posterior, {"seed": 5}, "seed=0"),
        (Posterior(NEW_KEYNESIAN, sample(seed=1), PRIORS), {}, "other data"),
        (Posterior(NEW_KEYNESIAN.calibrate(beta=0.9), sample(), PRIORS), {}, "another model"),
    ]:
        with pytest.raises(DsgeError, match=message):
            other.sample(300, path=path, **SHORT | options)
    assert path.read_bytes() == saved
    path.write_text("my thesis")
    with pytest.raises(DsgeError, match="not a saved run"):
        posterior.sample(5, path=path, **SHORT)
    assert path.read_text() == "my thesis"


def test_a_failed_write_leaves_the_old_file(short_run, tmp_path, monkeypatch):
    path = tmp_path / "run.npz"
    short_run.save(path)

    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(storage.os, "fsync", full_disk)
    with pytest.raises(DsgeError, match="No space left"):
        short_run.save(path)
    assert list(tmp_path.iterdir()) == [path]
    assert_same(Draws.load(path), short_run)


def test_the_file_is_plain_arrays_and_json_with_a_version(short_run, tmp_path):
    path = tmp_path / "run.npz"
    short_run.save(path)
    with np.load(path, allow_pickle=False) as file:
        arrays = dict(file)
    header = json.loads(arrays["header"].tobytes())
    assert (header["version"], list(header["priors"])) == (1, list(PRIORS))
    newer = np.frombuffer(json.dumps(header | {"version": 2}).encode(), np.uint8)
    for change, message in [
        ({"header": newer}, "version 2"),
        ({"values": arrays["values"][:, :5]}, "'values' is wrong"),
        ({"values": np.array([{}], object)}, "damaged"),
    ]:
        np.savez(path, **arrays | change)
        with pytest.raises(DsgeError, match=message):
            Draws.load(path)


def test_a_file_of_version_1_opens_and_resumes(tmp_path):
    # Never write this file again: it stands for the runs that users have saved.
    path = Path(shutil.copy(Path(__file__).with_name("run_version_1.npz"), tmp_path))
    old = Draws.load(path)
    priors = {"rho": Prior("beta", 0.5, 0.2), "e": Prior("inv_gamma", 1, math.inf)}
    assert (old.priors, old.observables, old.seed) == (priors, ("x",), 7)
    assert old.notes == {"source": "بانک مرکزی"} and old.values.shape == (2, 10, 2)
    model = Model(["x = rho*x(-1) + e"], {"rho": 0.5}, {"e": 1})
    posterior = Posterior(model, pd.DataFrame({"x": [0.5, 1.2, math.nan, -0.3, -1, 0.1]}), priors)
    heights = [posterior.log_density(**row) for row in old.to_frame().to_dict("records")]
    np.testing.assert_allclose(heights, old.log_densities.ravel())
    longer = posterior.sample(15, chains=2, seed=7, path=path, progress=False)
    assert np.array_equal(longer.values[:, :10], old.values) and longer.values.shape[1] == 15


def test_a_mutated_run_is_read_or_refused(tmp_path):
    with np.load(Path(__file__).with_name("run_version_1.npz")) as file:
        arrays = dict(file)
    choose, path, refused = random.Random(0), tmp_path / "run.npz", 0
    header = arrays["header"].tobytes().decode()
    values = list(re.finditer(r'(?<=: )(null|[0-9.]+|"[^"]*"|\{\})', header))
    for _ in range(150):
        at, new = choose.choice(values), choose.choice(["null", "-1", "0", "0.5", '"a"', "[]"])
        text = header[: at.start()] + new + header[at.end() :]
        np.savez(path, **arrays | {"header": np.frombuffer(text.encode(), np.uint8)})
        try:
            found = Draws.load(path)
        except DsgeError:
            refused += 1
        else:
            assert found.seed >= 0 and isinstance(found.rejected, dict)
            assert np.array_equal(found.to_frame(), arrays["values"].reshape(-1, 2))
    assert 30 < refused < 150


def test_the_figures_draw_what_was_computed(posterior, short_run):
    priors = plots.plot_posteriors({"$a$": short_run}, "rho", marks={"rho": 0.5})
    _, prior, after = priors.axes[0].lines
    assert np.trapezoid(after.get_ydata(), after.get_xdata()) == pytest.approx(1, abs=0.02)
    assert prior.get_xdata()[prior.get_ydata().argmax()] == pytest.approx(0.763, abs=0.01)
    bands = plots.plot_bands(short_run, NEW_KEYNESIAN, "e_v", ["x"], scale=100)
    median = short_run.irf(NEW_KEYNESIAN, "e_v")["x", "median"]
    np.testing.assert_allclose(bands.axes[0].lines[1].get_ydata(), 100 * median)
    history = plots.plot_decomposition(posterior.decomposition("x"))
    np.testing.assert_allclose(history.axes[0].lines[0].get_ydata(), sample()["x"], atol=1e-9)
    for made in (priors, bands, history, plots.plot_convergence(short_run, "rho")):
        made.savefig(io.BytesIO(), dpi=20)
        assert made.alt
