"""Iran's stored charts and statistics, and the files that they come from."""

import functools
import hashlib
import http.server
import io
import json
import threading

import numpy as np
import pandas as pd
import pytest
from needs import reference_files
from PIL import Image
from statsmodels.tsa.filters.hp_filter import hpfilter

from dsgelib import DataError
from dsgelib.course import iran
from dsgelib.course.iran import __main__ as command, charts, files, record, statistics, tables


def reference(name, index, frequency, shift=0):
    """A reference table. These were cut from the public files without our readers."""
    table = pd.read_csv(reference_files("data", f"{name}.csv"), index_col=index)
    dates = (table.index + shift if shift else table.index).astype(str)
    return table.set_axis(pd.PeriodIndex(dates, freq=frequency, name="period"))


def spreadsheet_folder():
    return reference_files("data", "as_found", files.SPREADSHEET.name).parent


@pytest.fixture(scope="module")
def wdi():
    return reference("iran_annual_wdi", "year", "Y")


@pytest.fixture(scope="module")
def sheet():
    return reference("iran_quarterly_macro", "quarter", "Q")


def test_ratios_are_the_means_of_the_reference_tables(wdi, sheet):
    years = wdi.loc["1990":"2019"]
    penn = reference("iran_annual_pwt", "year", "Y").loc["1990":]
    trade = reference("iran_annual_balance_of_payments", "year_sh", "Y", 621).loc[:"2019"]
    sums = sheet.groupby(sheet["quarter_sh"].str[:4]).sum(numeric_only=True).loc[:"1394"]
    gdp = years["NY.GDP.MKTP.CN"]
    expected = {
        "consumption_share": years["NE.CON.PRVT.CN"] / gdp,
        "investment_share": years["NE.GDI.FTOT.CN"] / gdp,
        "government_share": years["NE.CON.GOVT.CN"] / gdp,
        "export_share": years["NE.EXP.GNFS.CN"] / gdp,
        "import_share": years["NE.IMP.GNFS.CN"] / gdp,
        "oil_rents_share": years["NY.GDP.PETR.RT.ZS"] / 100,
        "capital_output": penn["rnna"] / penn["rgdpna"],
        "depreciation": penn["delta"],
        "labour_share": penn["labsh"],
        "real_return": penn["irr"],
        "growth": wdi["NY.GDP.MKTP.KN"].pct_change()[years.index],
        "population_growth": wdi["SP.POP.TOTL"].pct_change()[years.index],
        "inflation": years["FP.CPI.TOTL.ZG"] / 100,
        "base_money_share": 1e9 * sums["monetary_base"].to_numpy() / 4 / gdp[:"2015"],
        "oil_budget_share": (sums["oil_revenue"] / sums["gov_spending"])[:"1390"],
        "foreign_assets_base": sums["net_foreign_assets"] / sums["monetary_base"],
        "oil_export_share": trade["exports_oil"] / trade["exports_total"],
    }
    means = {name: series.mean() for name, series in expected.items()}
    assert iran.ratios().to_dict() == pytest.approx(means, abs=1e-7)


def assert_moments(stored, logs, smoothing):
    cycles = logs.apply(lambda series: hpfilter(100 * series, smoothing)[0])
    names = list(cycles)
    assert stored.periods == len(cycles)
    np.testing.assert_allclose(stored.std[names], cycles.std(), rtol=1e-6)
    np.testing.assert_allclose(stored.correlations.loc[names, names], cycles.corr(), atol=1e-6)
    lagged = cycles.apply(pd.Series.autocorr)
    np.testing.assert_allclose(stored.autocorrelation[names], lagged, atol=1e-6)


def test_annual_moments_are_those_of_statsmodels_filter(wdi):
    levels = {
        "output": wdi["NY.GDP.MKTP.KN"],
        "consumption": wdi["NE.CON.PRVT.KN"],
        "investment": wdi["NE.GDI.FTOT.KN"],
        "imports": wdi["NE.IMP.GNFS.KN"],
        "inflation": wdi["FP.CPI.TOTL"] / wdi["FP.CPI.TOTL"].shift(),
    }
    stored = iran.moments("annual")
    assert_moments(stored, np.log(pd.DataFrame(levels)).loc["1990":"2019"], 6.25)
    assert (stored.per_year, stored.growth) == (1, ("inflation",))


def test_quarterly_moments_are_those_of_statsmodels_filter(sheet):
    growth = reference("iran_quarterly_nonoil_gdp_growth", "quarter", "Q")["nonoil_gdp_growth"]
    columns = {"cpi": "inflation", "monetary_base": "money_growth", "fx_market": "depreciation"}
    logs = np.log(sheet[list(columns)]).rename(columns=columns).diff().loc["1990Q3":"2015Q1"]
    for seasonal in "inflation", "money_growth":
        logs[seasonal] -= logs[seasonal].groupby(logs.index.quarter).transform("mean")
    logs["output"] = np.log((1 + growth / 100).cumprod())
    stored = iran.moments("quarterly")
    assert_moments(stored, logs, 1600)
    assert (stored.per_year, stored.growth) == (4, tuple(columns.values()))


def test_no_moment_depends_on_the_budgets_spending_after_its_break():
    generator = np.random.default_rng(0)

    def made_up(columns, frequency):
        dates = pd.period_range("1990-04", "2016-12", freq=frequency)
        return pd.DataFrame(generator.uniform(1, 2, (len(dates), len(columns))), dates, columns)

    given = {
        "quarterly": made_up(list(tables.SHEET.values()), "Q"),
        "non_oil_growth": made_up(["growth"], "Q"),
        "oil_price": made_up(["brent"], "M"),
    }
    before = statistics.quarterly_moments(given).to_dict()
    given["quarterly"].loc["2012Q2":, "spending"] /= 2
    assert statistics.quarterly_moments(given).to_dict() == before
    given["quarterly"].loc["2012Q1", "spending"] /= 2
    assert statistics.quarterly_moments(given).to_dict() != before


def test_the_spreadsheet_is_read_without_its_extrapolated_quarter(sheet):
    found = iran.fetch("quarterly", spreadsheet_folder())
    assert list(found.index) == list(sheet.index)
    columns = ["cpi", "monetary_base", "m2", "net_foreign_assets", "gov_spending", "oil_revenue"]
    np.testing.assert_allclose(found, sheet[[*columns, "fx_market", "fx_official"]])


def test_an_iranian_year_runs_from_april_to_march_and_must_be_whole():
    months = pd.DataFrame({"x": range(24)}, pd.period_range("2000-01", periods=24, freq="M"))
    assert tables.by_iranian_year(months)["x"].to_dict() == {pd.Period("2000"): (3 + 14) / 2}


def test_every_chart_is_stored_small_and_described():
    assert list(record.read()["charts"]) == list(charts.CHARTS)
    for name in charts.CHARTS:
        chart = iran.chart(name)
        _, metadata = chart._repr_mimebundle_()
        assert len(chart.png) < 60_000 and len(metadata["image/png"]["alt"]) > 40
        assert Image.open(io.BytesIO(chart.png)).width > 1.5 * metadata["image/png"]["width"]


def test_the_command_makes_the_stored_record_again(wdi, tmp_path, monkeypatch):
    """From the reference tables, which lack the central bank's assets: those are made up."""

    def named(table, **columns):
        return table[list(columns.values())].set_axis(list(columns), axis="columns")

    months = [
        reference("iran_monthly_fx_parallel_1979_2003", "month", "M")["rial_per_usd"],
        reference("iran_monthly_fx_market_2011_2026", "month", "M")["rials_per_usd_mean"],
    ]
    assets = "government", "public_firms", "commercial_banks", "specialised_banks"
    given = {
        "annual": named(wdi, **tables.INDICATORS),
        "capital": named(
            reference("iran_annual_pwt", "year", "Y"),
            **{"output": "rgdpna", "capital": "rnna", "depreciation": "delta"},
            **{"labour_share": "labsh", "real_return": "irr"},
        ),
        "trade": named(
            reference("iran_annual_balance_of_payments", "year_sh", "Y", 621),
            **{"oil_exports": "exports_oil", "other_exports": "exports_nonoil"},
            exports="exports_total",
        ),
        "quarterly": iran.fetch("quarterly", spreadsheet_folder()),
        "non_oil_growth": named(
            reference("iran_quarterly_nonoil_gdp_growth", "quarter", "Q"),
            growth="nonoil_gdp_growth",
        ),
        "central_bank": pd.DataFrame(
            {"base_money": 10, "foreign_assets": 6} | {f"claims_on_{x}": 1 for x in assets},
            pd.period_range("1998Q4", "2016Q2", freq="Q"),
        ),
        "oil_volumes": named(
            reference("iran_quarterly_oil_volumes", "quarter", "Q"), exports="oil_exports_kbd"
        ),
        "oil_price": named(reference("oil_monthly_brent", "Date", "M"), brent="Price"),
        "parallel_rate": pd.concat(months).to_frame("parallel_rate"),
    }
    monkeypatch.setattr(command, "TABLES", {x: lambda _, x=x: given[x] for x in tables.TABLES})
    monkeypatch.setattr(command, "CHARTS", {"rial": charts.rial})
    command.main(["--out", str(tmp_path)])

    made, stored = json.loads((tmp_path / record.NAME).read_text()), record.read()
    assert made["ratios"] == pytest.approx(stored["ratios"])
    for frequency, moments in stored["moments"].items():
        assert made["moments"][frequency]["std"] == pytest.approx(moments["std"])
    assert made["facts"].keys() == stored["facts"].keys()
    for name, value in stored["facts"].items():
        expected = {"foreign": 60, "public": 20, "banks": 20}.get(name.split()[0], value)
        # The reference table rounds the monthly parallel rate to whole rials.
        assert made["facts"][name] == pytest.approx(expected, rel=1e-4), name
    assert made["charts"]["rial"] == stored["charts"]["rial"]
    assert Image.open(tmp_path / "rial.png").size == Image.open(record.FOLDER / "rial.png").size


@pytest.fixture
def publish(tmp_path, monkeypatch):
    """Serve a made-up text in place of a public file, from this machine."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    (served := tmp_path / "served").mkdir()
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=served)

    def publish(name, text):
        (served / name).write_bytes(text.encode())
        url = f"http://127.0.0.1:{running.server_port}/{name}"
        monkeypatch.setattr(files, name, files.File(name, url, sha256(text)))
        return served / name

    with http.server.HTTPServer(("127.0.0.1", 0), handler) as running:
        threading.Thread(target=running.serve_forever, args=[0.02], daemon=True).start()
        yield publish
        running.shutdown()


def sha256(text):
    return hashlib.sha256(text.encode()).hexdigest()


def test_a_download_is_checked_and_kept(publish, tmp_path):
    served, folder = publish("BRENT", right := "Date,Price\n1990-01-15,21\n"), tmp_path / "mine"
    served.write_text("Date,Price\n1990-01-15,99\n")
    with pytest.raises(DataError, match="did not give the expected file"):
        iran.fetch("oil_price", folder)
    served.unlink()
    with pytest.raises(DataError, match=r"could not be fetched \(404.*as BRENT, in a folder"):
        iran.fetch("oil_price", folder)
    served.write_bytes(right.encode())
    assert iran.fetch("oil_price", folder)["brent"].to_dict() == {pd.Period("1990-01"): 21}
    served.unlink()
    assert len(iran.fetch("oil_price", folder)) == 1


def test_a_readers_own_file_of_that_name_is_refused_and_left_alone(publish, tmp_path):
    publish("BRENT", "Date,Price\n1990-01-15,21\n")
    (mine := tmp_path / "BRENT").write_text("my work")
    with pytest.raises(DataError, match="not the expected file"):
        iran.fetch("oil_price", tmp_path)
    assert mine.read_text() == "my work"


def test_the_command_writes_nothing_from_a_wrong_file(tmp_path):
    for file in files.WORLD_BANK.values():
        (tmp_path / file.name).write_text("other")
    with pytest.raises(SystemExit, match="not the expected file"):
        command.main(["--folder", str(tmp_path), "--out", str(tmp_path / "out")])
    assert not (tmp_path / "out").exists()


def test_the_parallel_rate_joins_two_sources_and_leaves_their_gap_empty(publish, tmp_path):
    early = "date_if_more_precise,frequency,rial_per_usd_parallel\n2003-12,monthly,8\n,annual,9\n"
    publish("EARLY_RIAL", early)
    publish("LATE_RIAL", "Close Price,Gregorian Date\n13,2004/02/02\n11,2004/02/01\n")
    found = iran.fetch("parallel_rate", tmp_path / "mine")["parallel_rate"]
    assert str(found.index[0]) == "2003-12"
    np.testing.assert_array_equal(found, [8, np.nan, 12])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: iran.moments("monthly"), "no frequency 'monthly'"),
        (lambda: iran.chart("inflaton"), "Did you mean 'inflation'"),
        (lambda: iran.chart(["oil"]), "no chart"),
        (lambda: iran.fetch("wages"), "no table 'wages'"),
        (lambda: iran.fetch("annual", 3), "must be a path"),
    ],
)
def test_a_wrong_argument_is_named(call, message):
    with pytest.raises(DataError, match=message):
        call()


def test_another_format_is_refused(tmp_path, monkeypatch):
    (tmp_path / record.NAME).write_text('{"format": 2}')
    monkeypatch.setattr(record, "FOLDER", tmp_path)
    with pytest.raises(DataError, match="has format 2"):
        iran.ratios()
