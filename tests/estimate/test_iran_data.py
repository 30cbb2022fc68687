import functools
import gzip
import hashlib
import http.server
import json
import shutil
import threading

import needs
import numpy as np
import pandas as pd
import pytest

import dsgelib
from dsgelib.estimate import Draws
from dsgelib.papers import iran_data
from dsgelib.papers.fiscal_oil.calibration import TABLE_1
from dsgelib.papers.fiscal_oil.checks import ESTIMATES
from dsgelib.papers.iran_data import __main__ as command, regimes, report, sources, trends

KINDS = ["tight", "loose"]


def posterior(kind, data):
    model = dsgelib.papers.load("fiscal_oil")
    return dsgelib.Posterior(model, data, iran_data.priors(kind), iran_data.OBSERVABLES)


def spreadsheet():
    return needs.reference_files("data", "as_found", "ExRate960231.xlsx")


@pytest.fixture
def output(tmp_path_factory, monkeypatch):
    """The published growth rates, saved at the place that they have in R's file."""
    table = pd.read_csv(needs.reference_files("data", "iran_quarterly_nonoil_gdp_growth.csv"))
    saved = gzip.compress(bytes(76) + table["nonoil_gdp_growth"].to_numpy(">f8").tobytes())
    monkeypatch.setattr(sources, "OUTPUT_SHA256", hashlib.sha256(saved).hexdigest())
    (path := tmp_path_factory.mktemp("output") / sources.OUTPUT_FILE).write_bytes(saved)
    return path


@pytest.fixture
def data(output):
    return iran_data.observables(spreadsheet(), output)


@pytest.mark.parametrize("kind", KINDS)
def test_the_stored_draws_are_of_todays_model(kind):
    stored, any_data = iran_data.results(kind), pd.DataFrame(0.0, [0], iran_data.OBSERVABLES)
    stale = "The model or its priors changed: run python -m dsgelib.papers.iran_data"
    assert stored.fingerprint == posterior(kind, any_data).fingerprint, stale
    assert (stored.seed, stored.notes["sha256"]) == (command.SEED, sources.SHA256)
    assert stored.notes["output sha256"] == sources.OUTPUT_SHA256
    settings = command.SETTINGS[kind]
    assert stored.values.shape == (4, settings["draws"], 41)
    assert (stored.sampler.thin, stored.sampler.warmup) == (settings["thin"], settings["warmup"])
    assert stored.summary()["R-hat"].max() < 1.05


@pytest.mark.parametrize("kind", KINDS)
def test_the_stored_densities_are_those_of_the_data(kind, data):
    stored, real = iran_data.results(kind), posterior(kind, data)
    found = [real.log_density(**row) for row in stored.to_frame()[::100].to_dict("records")]
    np.testing.assert_allclose(found, stored.log_densities.ravel()[::100], atol=1e-5)


def test_the_observables_cover_the_papers_years(data):
    assert [str(data.index[0]), str(data.index[-1]), int(data.isna().sum().sum())] == [
        "1990Q3",
        "2013Q1",
        1,
    ]
    prices = pd.read_csv(needs.reference_files("data", "iran_quarterly_macro.csv"))["cpi"][:92]
    yearly = np.log(prices).diff(4)[4:]  # needs no seasonal adjustment
    assert np.corrcoef(data["pi"].rolling(4).sum()[3:], yearly)[0, 1] > 0.99


def test_output_is_non_oil_output_less_a_line(data):
    table = pd.read_csv(needs.reference_files("data", "iran_quarterly_nonoil_gdp_growth.csv"))
    published = table.set_index("quarter")["nonoil_gdp_growth"][data.index.astype(str)]
    slope = np.log1p(published.to_numpy() / 100)[1:] - np.diff(data["y"])
    assert np.ptp(slope) < 1e-12 and 0.01 < slope[0] < 0.02


def test_output_is_taken_from_beside_the_spreadsheet_or_else_downloaded(data, output, monkeypatch):
    monkeypatch.setattr(sources, "download_output", lambda: pytest.fail("it has the file"))
    assert iran_data.observables(shutil.copy(spreadsheet(), output.parent)).equals(data)
    monkeypatch.setattr(sources, "download_output", lambda: output)
    assert iran_data.observables(spreadsheet()).equals(data)


def test_the_stored_peak_for_a_straight_line_is_above_every_draw(data):
    peak = report.peaks_by_trend()["straight line"]
    height = posterior("loose", data).log_density(**peak)
    assert height > iran_data.results("loose").log_densities.max()


def test_the_stored_fit_of_the_rule_agrees_with_the_tight_run():
    stored = json.loads(regimes.FILE.read_text("utf-8"))["rule"]["log_marginal_likelihood"]
    assert stored == pytest.approx(iran_data.results("tight").marginal_likelihood(), abs=1)


def test_the_command_stores_both_comparisons(tmp_path, output, monkeypatch):
    def with_one_prior(model, data, priors=None, observables=None):
        return dsgelib.Posterior(
            model, data, {"e_oil": model.statement.priors["e_oil"]}, observables
        )

    for module in (regimes, trends):
        monkeypatch.setattr(module, "Posterior", with_one_prior)
    for kind in KINDS:
        iran_data.results(kind).save(tmp_path / f"{kind}.npz")
    arguments = ["--file", str(spreadsheet()), "--gdp", str(output), "--out", str(tmp_path)]
    command.main([*arguments, "--trends"])
    with pytest.warns(match="'mu' has s.d."):  # discretion, at the values of Table 1
        command.main([*arguments, "--regimes"])
    fits = json.loads((tmp_path / "regime_fit.json").read_text())
    for regime in ("rule", "discretion"):
        assert fits[regime]["log_marginal_likelihood"] < fits[regime]["log_likelihood"]
    peaks = json.loads((tmp_path / "trends.json").read_text())
    assert list(peaks) == list(report.peaks_by_trend())
    assert peaks["Hodrick-Prescott"]["e_oil"] < peaks["straight line"]["e_oil"]


def test_the_command_writes_only_a_converged_run(tmp_path, output, monkeypatch):
    real = iran_data.priors("tight")
    monkeypatch.setattr(command, "priors", lambda kind: {"e_oil": real["e_oil"]})
    arguments = ["--file", str(spreadsheet()), "--priors", "tight", "--jobs", "1"]
    arguments += ["--out", str(tmp_path / "out"), "--work", str(tmp_path), "--gdp", str(output)]
    settings = {"thin": 1, "warmup": 40, "starts": 1}
    monkeypatch.setitem(command.SETTINGS, "tight", settings | {"draws": 4})
    with pytest.warns(match="not converged"), pytest.raises(SystemExit, match="R-hat is not under"):
        command.main(arguments)
    assert not list((tmp_path / "out").iterdir())
    monkeypatch.setitem(command.SETTINGS, "tight", settings | {"draws": 300})
    command.main(arguments)
    assert Draws.load(tmp_path / "out" / "tight.npz").notes["last"] == "2013Q1"
    assert list(json.loads((tmp_path / "out" / "estimates.json").read_text())) == ["e_oil"]
    assert [path.name for path in tmp_path.iterdir()] == ["out"]


def test_another_file_is_refused(tmp_path):
    (other := tmp_path / "other.xlsx").write_bytes(b"other")
    with pytest.raises(SystemExit, match="not the expected spreadsheet"):
        command.main(["--file", str(other), "--out", str(tmp_path), "--work", str(tmp_path)])
    with pytest.raises(SystemExit, match="not the expected file of non-oil output"):
        command.main(["--file", str(spreadsheet()), "--gdp", str(other), "--out", str(tmp_path)])


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for name in ("SHA256", "OUTPUT_SHA256"):
        monkeypatch.setattr(sources, name, hashlib.sha256(b"right").hexdigest())
    (served := tmp_path / "served").mkdir()
    for name in ("right", "wrong"):
        (served / name).write_text(name)
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=served)
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as running:
        threading.Thread(target=running.serve_forever, args=[0.02], daemon=True).start()
        yield f"http://127.0.0.1:{running.server_port}"
        running.shutdown()


@pytest.mark.parametrize("download", [iran_data.download, iran_data.download_output])
def test_the_download_is_checked_and_kept(download, server, tmp_path):
    cache = tmp_path / "cache"
    with pytest.raises(dsgelib.DsgeError, match="did not give the expected file"):
        download(cache, f"{server}/wrong")
    with pytest.raises(dsgelib.DsgeError, match=r"could not be fetched \(404"):
        download(cache, f"{server}/absent")
    assert not list(cache.iterdir())
    path = download(cache, f"{server}/right")
    assert path.read_text() == "right"
    assert download(cache, f"{server}/absent") == path  # from the cache


def test_the_estimates_beside_table_1s_claims_are_those_of_the_stored_draws():
    summary = iran_data.results("tight").summary()
    rows = dsgelib.papers.scorecard("fiscal_oil")[:41].itertuples()
    for (name, ours), claim in zip(ESTIMATES.items(), rows, strict=True):
        assert float(claim.value) == TABLE_1[name].estimate
        assert ours[:3] == pytest.approx(summary.loc[name, ["mean", "5%", "95%"]].tolist(), 1e-3)
        assert ("lies inside" in claim.evidence) == report.covers_table_1(summary)[name]
        assert ("hardly move" in claim.evidence) == report.returns_prior(summary)[name]
