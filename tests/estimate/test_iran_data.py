import functools
import hashlib
import http.server
import threading

import needs
import numpy as np
import pandas as pd
import pytest

import dsgelib
from dsgelib.estimate import Draws, mode
from dsgelib.estimate.likelihood import UnconstrainedDensity
from dsgelib.papers import iran_data
from dsgelib.papers.iran_data import __main__ as command, series

KINDS = ["tight", "loose"]


def posterior(kind, data):
    model = dsgelib.papers.load("fiscal_oil")
    return dsgelib.Posterior(model, data, iran_data.priors(kind), iran_data.OBSERVABLES)


def spreadsheet():
    return needs.reference_files("data", "as_found", "ExRate960231.xlsx")


@pytest.mark.parametrize("kind", KINDS)
def test_the_stored_draws_are_of_todays_model(kind):
    stored, any_data = iran_data.results(kind), pd.DataFrame(0.0, [0], iran_data.OBSERVABLES)
    stale = "The model or its priors changed: run python -m dsgelib.papers.iran_data"
    assert stored.fingerprint == posterior(kind, any_data).fingerprint, stale
    assert (stored.seed, stored.notes["sha256"]) == (command.SEED, series.SHA256)
    settings = command.SETTINGS[kind]
    assert stored.values.shape == (4, settings["draws"], 41)
    assert (stored.sampler.thin, stored.sampler.warmup) == (settings["thin"], settings["warmup"])
    assert stored.summary()["R-hat"].max() < 1.05


@pytest.mark.parametrize("kind", KINDS)
def test_the_stored_densities_are_those_of_the_spreadsheet(kind):
    stored, real = iran_data.results(kind), posterior(kind, iran_data.observables(spreadsheet()))
    found = [real.log_density(**row) for row in stored.to_frame()[::100].to_dict("records")]
    np.testing.assert_allclose(found, stored.log_densities.ravel()[::100], atol=1e-5)


def test_the_loose_peak_that_the_chains_leave_out_has_little_weight():
    # The chapter says so of the peak at which the large spending shock is public investment's.
    stored = iran_data.results("loose")
    real = posterior("loose", iran_data.observables(spreadsheet()))
    density = UnconstrainedDensity(real._likelihood, real._prior, jacobian=True).or_zero
    start = stored.to_frame().mean()
    start[["e_ig", "e_cg", "rho_ig", "rho_cg"]] = 0.28, 0.04, 0.3, 0.5
    weights = []
    for point in (real._prior.unconstrain(start.to_numpy()), stored.sampler.centres[0]):
        point, height = mode._quasi_newton(density, point, 1e-7)
        found = dict(zip(stored.priors, real._prior.constrain(point)[0], strict=True))
        peak = mode.LocalMode(point, height, *mode._covariance(density, point, height))
        weights.append((found["e_ig"] > found["e_cg"], peak.log_laplace))
    (is_third, third), (is_also_third, main) = weights
    assert is_third and not is_also_third and np.exp(third - main) < 0.01


def test_the_observables_cover_the_papers_years():
    data = iran_data.observables(spreadsheet())
    assert [str(data.index[0]), str(data.index[-1]), int(data.isna().sum().sum())] == [
        "1990Q3",
        "2013Q1",
        1,
    ]
    prices = pd.read_csv(needs.reference_files("data", "iran_quarterly_macro.csv"))["cpi"][:92]
    yearly = np.log(prices).diff(4)[4:]  # needs no seasonal adjustment
    assert np.corrcoef(data["pi"].rolling(4).sum()[3:], yearly)[0, 1] > 0.99


def test_the_command_writes_only_a_converged_run(tmp_path, monkeypatch):
    real = iran_data.priors("tight")
    monkeypatch.setattr(command, "priors", lambda kind: {"e_oil": real["e_oil"]})
    arguments = ["--file", str(spreadsheet()), "--priors", "tight", "--jobs", "1"]
    arguments += ["--out", str(tmp_path / "out"), "--work", str(tmp_path)]
    settings = {"thin": 1, "warmup": 40, "starts": 1}
    monkeypatch.setitem(command.SETTINGS, "tight", settings | {"draws": 4})
    with pytest.warns(match="not converged"), pytest.raises(SystemExit, match="R-hat is not under"):
        command.main(arguments)
    assert not list((tmp_path / "out").iterdir())
    monkeypatch.setitem(command.SETTINGS, "tight", settings | {"draws": 300})
    command.main(arguments)
    assert Draws.load(tmp_path / "out" / "tight.npz").notes["last"] == "2013Q1"
    assert [path.name for path in tmp_path.iterdir()] == ["out"]


def test_another_file_is_refused(tmp_path):
    (other := tmp_path / "other.xlsx").write_bytes(b"other")
    with pytest.raises(SystemExit, match="not the expected spreadsheet"):
        command.main(["--file", str(other), "--out", str(tmp_path), "--work", str(tmp_path)])


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(series, "SHA256", hashlib.sha256(b"right").hexdigest())
    (served := tmp_path / "served").mkdir()
    for name in ("right", "wrong"):
        (served / name).write_text(name)
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=served)
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as running:
        threading.Thread(target=running.serve_forever, args=[0.02], daemon=True).start()
        yield f"http://127.0.0.1:{running.server_port}"
        running.shutdown()


def test_the_download_is_checked_and_kept(server, tmp_path):
    cache = tmp_path / "cache"
    with pytest.raises(dsgelib.DsgeError, match="did not give the expected file"):
        iran_data.download(cache, f"{server}/wrong")
    with pytest.raises(dsgelib.DsgeError, match=r"could not be fetched \(404"):
        iran_data.download(cache, f"{server}/absent")
    assert not list(cache.iterdir())
    path = iran_data.download(cache, f"{server}/right")
    assert path.read_text() == "right"
    assert iran_data.download(cache, f"{server}/absent") == path  # from the cache
