"""The report of a run, read as its reader would, and against closed forms."""

import csv
import html
import io
import re
import shutil
import warnings
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from browsing import browser, visit  # noqa: F401
from run.dynare_results import FOLDER

import dsgelib
from dsgelib.__main__ import main
from dsgelib.console import Shown
from dsgelib.explorer.mathml import equation, symbol
from dsgelib.report import charts, model, page, report_files, sliders, write_report
from dsgelib.report.marks import Look, Panel, line
from dsgelib.report.tables import number
from dsgelib.report.verdicts import verdicts
from dsgelib.run.records import Run, Step

AR = """var y; varexo e; parameters rho;
rho = 0.8;
model(linear); y = rho*y(-1) + e; end;
shocks; var e; stderr 0.02; end;
"""
TAX = """var y a; varexo tau e; model; y = 0.5*y(-1) + 1 - tau + a; a = 0.5*a(-1) + e; end;
initval; tau = 0.1; end; steady; shocks; var e = 1; end; stoch_simul(order=1, irf=2);
endval; tau = 0.3; end; steady; simul(periods=40); rplot y tau;
"""
PERSIAN = "سرمایه‌گذاری (واقعی)"
LABEL = r"=1+1 <b>&amp; </script> \input{x} 5% $_#"


@pytest.fixture
def ran(tmp_path):
    def ran(text):
        for name in ("nk.inc", "nk_data.m"):
            shutil.copy(FOLDER / name, tmp_path)
        (tmp_path / "model.mod").write_text(text, "utf-8")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", dsgelib.DsgeWarning)
            return dsgelib.run_mod(tmp_path / "model.mod", progress=False)

    return ran


def words(files):
    text = re.sub(r"(?s)<(script|style).*?</\1>", "", files["report.html"].decode())
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", text)).split())


def rows(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


def test_the_command_reports_a_failure_and_the_steps_before_it(tmp_path):
    text = "check; stoch_simul(order=1, irf=5);\nrho = 1.5;\ncheck;\nstoch_simul(order=1);"
    (tmp_path / "ar.mod").write_text(AR + text)
    assert main(["run", str(tmp_path / "ar.mod"), "--out", str(tmp_path / "out"), "--quiet"]) == 1
    shown = words({"report.html": (tmp_path / "out/report.html").read_bytes()})
    assert "It stopped at ar.mod, line 8." in shown and "rho 0.8000 1.5000" in shown
    assert shown.index("There is a unique") < shown.index("There is no unique")
    assert "y 0 0.03333 0.001111" in shown  # 0.02 / sqrt(1 - 0.8^2)
    saved = pd.read_csv(tmp_path / "out/tables/02_stoch_simul_irf_e.csv", index_col="period")
    assert saved["y"].tolist() == pytest.approx(0.02 * 0.8 ** np.arange(5), rel=1e-14)
    assert "y & $0$ & $0.03333$" in (tmp_path / "out/tables/02_stoch_simul_moments.tex").read_text()
    assert (tmp_path / "out/figures/02_stoch_simul_irf_e.pdf").read_bytes().startswith(b"%PDF")


def test_a_curve_read_against_its_printed_scale_is_the_response(ran):
    files = report_files(ran(AR + "stoch_simul(order=1, irf=8);"))
    root = ElementTree.fromstring(files["figures/01_stoch_simul_irf_e.svg"])
    ticks = [x for x in root.findall(".//{*}text") if x.get("text-anchor") == "end"]
    scale = np.polyfit([float(x.get("y")) - 3.5 for x in ticks], [float(x.text) for x in ticks], 1)
    moves = re.findall(r"-?\d+", root.findall(".//{*}path")[-1].get("d"))
    heights = np.array(moves, float)[1::2].cumsum() / 10
    assert np.polyval(scale, heights) == pytest.approx(0.02 * 0.8 ** np.arange(8), abs=5e-5)


def test_a_path_is_shown_and_saved_from_its_initial_level(ran):
    run = ran(TAX)
    files, step = report_files(run), run.steps[-1]
    saved = pd.read_csv(io.BytesIO(files["tables/04_simul_paths.csv"]), index_col="period")
    assert saved["y"].tolist() == pytest.approx(1.4 + 0.4 * 0.5 ** np.arange(41))
    assert rows(files["tables/04_simul_shock_paths.csv"])[1:3] == [["0", "0.1"], ["1", "0.3"]]
    chart = charts.over_time(step, "paths", "", step.tables["paths"])
    [(dashed, curve)] = [panel.shapes for panel in chart.panels]
    assert dashed.look.is_dashed and dashed.y == pytest.approx([1.8, 1.8]) and curve.x[0] == 0
    assert "constant: a at 0." in chart.caption
    assert not run.notes and "rplot" in ran(TAX + "rplot z;").notes[0]


def test_what_histval_need_not_give_has_no_initial_level(ran):
    text = """var k y; varexo g; model; k = 0.5*k(-1) + g; y = 2*k; end;
    initval; g = 1; end; steady; histval; k(0) = 1; end; simul(periods=40);"""
    tables = ran(text).steps[-1].tables
    assert tables["paths"].loc[0].tolist() == pytest.approx([1, np.nan], nan_ok=True)
    assert "shock_paths" not in tables


@pytest.mark.parametrize("level", ["0.1", "-0.25", "1e-7"])
def test_the_equations_are_the_files_whatever_level_a_shock_has(ran, level):
    head = """var y; varexo tau; model; # net = 1 - tau(+1);
    y = 0.5*y(-1) + net*(0.1 + tau) - tau^2; end; steady;"""
    run = ran(f"{head} initval; tau = {level}; end; steady;")
    assert model.equations(run.steps[1]) == model.equations(run.steps[0])
    files = report_files(run)
    assert "which have changed" not in words(files)
    name, value = rows(files["tables/02_steady_steady_state.csv"])[-1]
    assert (name, float(value)) == ("tau", float(level))


@pytest.mark.parametrize(
    ("later", "is_advised"),
    [
        ("", True),
        ("endval; u = 1; end;", False),
        ("shocks; var u; periods 1; values 1; end;", False),
    ],
)
def test_only_a_random_shock_is_told_to_get_a_size(ran, later, is_advised):
    text = AR.replace("varexo e", "varexo e u").replace("+ e", "+ e + u")
    page = report_files(ran(text + "stoch_simul(order=1, irf=2);" + later))["report.html"]
    assert b"no responses to u" in page
    assert (b"<code>shocks; var u; stderr 0.01; end;</code>" in page) == is_advised


def test_the_terminal_has_a_paths_ends_a_doubtful_chain_and_no_noise(ran, capsys):
    for progress in (True, False):
        shown = Shown("a.mod", progress=progress)
        table = pd.DataFrame({"mean": 2e-28, "R-hat": 1.01, "ESS": 150}, ["rho"])
        step = Step("estimation", 1)
        step.add("posterior", "The posterior", table)
        shown.ended(step)
        text = " ".join(capsys.readouterr().out.split())
        assert "only 150 effective draws" in text and "about 3 times" in text
        assert ("rho 0 1.01" in text) == progress
    Shown("a.mod").ended(ran(TAX).steps[-1])
    assert "y 1.8 1.6 1.4 a 0 0 0 tau 0.1 0.3 0.3" in " ".join(capsys.readouterr().out.split())


def test_a_line_breaks_at_a_gap_and_a_long_one_keeps_its_peaks():
    values = np.array([1, 2, np.nan, 3, 4.0])
    shapes, _ = Panel("y", "", [line(np.arange(5.0), values, Look())]).drawn
    assert [len(x.x) for x in shapes if x.look == Look()] == [2, 2]
    noise = np.random.default_rng(0).normal(size=50_000)
    kept = line(np.arange(50_000.0), noise, Look()).y
    assert len(kept) < 1000 and (kept.min(), kept.max()) == (noise.min(), noise.max())


def test_labels_stay_text_and_whole(ran):
    files = report_files(
        ran(
            f"var y (long_name='{LABEL}') k (long_name='{PERSIAN}'); varexo e E;"
            f"parameters rho (long_name='{LABEL}'); rho = 0.5;"
            f"model; [name='{LABEL}'] y = rho*y(-1) + e; k = y + E; end;"
            "shocks; var e = 1; var E = 1; end; resid; stoch_simul(order=1, irf=3);"
        )
    )
    assert LABEL in words(files) and PERSIAN in words(files)
    assert files["report.html"].count(b"</script>") == 2 and b"<b>&amp;" not in files["report.html"]
    moments = "tables/02_stoch_simul_moments"
    assert [row[-1] for row in rows(files[f"{moments}.csv"])] == ["meaning", f"'{LABEL}", PERSIAN]
    assert rows(files["tables/01_resid_residuals.csv"])[1][0] == f"'{LABEL}"
    tex = files[f"{moments}.tex"].decode()
    assert r"\textbackslash{}input\{x\} 5\% \$\_\#" in tex and rf"\dsgetext{{{PERSIAN}}}" in tex
    drawn = ElementTree.fromstring(files["figures/02_stoch_simul_irf_e.svg"])
    assert PERSIAN in drawn.itertext() and LABEL in " ".join(drawn.itertext())
    assert len({name.lower() for name in files}) == len(files)
    assert sum(bool(re.search(r"irf_.*\.csv", name)) for name in files) == 2


def test_a_new_kind_of_step_is_shown_by_the_shape_of_its_tables():
    step = Step("perfect_foresight_solver", 3, "a.mod", notes=["A note."])
    index = pd.RangeIndex(1, 4, name="period")
    step.add("../paths", "The paths", pd.DataFrame({"y": [3, np.nan, 3.5], "c": np.inf}, index))
    step.add("regimes", "The regimes", pd.DataFrame({"bound": ["slack", "binds", None]}, index))
    step.add("iterations", "Iterations", 7)
    files = report_files(Run(Path("a.mod"), [step], status="finished"))
    for part in ("Figure 1. The paths", "Table 1. The regimes", "binds", "Iterations 7", "A note."):
        assert part in words(files)
    assert all(re.fullmatch(r"((tables|figures)/)?[\w-]+\.\w+", name) for name in files)


def test_what_does_not_fit_the_page_is_named_and_is_in_the_files(ran, monkeypatch):
    monkeypatch.setattr(page, "MOST_BYTES", 1)
    files = report_files(ran(AR + "stoch_simul(order=1);"))
    assert "no room for y." in words(files) and "no room for its 40 rows" in words(files)
    assert len(rows(files["tables/01_stoch_simul_irf_e.csv"])) == 41
    assert "figures/01_stoch_simul_irf_e.svg" in files


def test_an_estimation_has_its_posterior_and_says_that_short_chains_fall_short(ran):
    run = ran(
        '@#include "nk.inc"\nestimated_params; kappa, gamma_pdf, 0.2, 0.1; end; varobs pi i;'
        "estimation(datafile=nk_data, nobs=12, mh_replic=60, sub_draws=3, bayesian_irf, irf=3) x;"
        "shock_decomposition x;"
    )
    files = report_files(run)
    assert f"{run.steps[0].draws.values.mean():.4f}"[:5] in words(files)
    assert "Raise mh_replic" in words(files) and "pass the checks" not in words(files)
    tex = files["tables/01_estimation_posterior.tex"].decode()
    assert tex.count(r"\begin{longtable}") == 1
    assert "prior & prior mean & prior sd & mean & HPD lower & HPD upper" in tex
    assert b"R-hat & ESS" in files["tables/01_estimation_posterior_diagnostics.tex"]
    for name in ("posteriors", "traces", "brooks_gelman", "bayesian_irf_eu"):
        assert f"figures/01_estimation_{name}.svg" in files
    assert all(step.titles[name] in words(files) for step in run.steps for name in step.titles)


@pytest.mark.parametrize(
    ("r_hat", "size", "passes"),
    [(1.01, 500, True), (1.2, 500, False), (np.nan, 500, False), (1.01, 90, False)],
)
def test_the_verdict_on_convergence(r_hat, size, passes):
    table = pd.DataFrame({"R-hat": [1.0, r_hat], "ESS": [900, size]}, ["a", "rho"])
    [(is_good, text)] = verdicts(Step("estimation", 1, tables={"posterior": table}))
    assert is_good == passes and ("rho" in text) != passes


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (AR + "steady;", "No command found"),
        (AR + "rho = 1.01; stoch_simul(order=1, qz_criterium=1.1, nomoments);", "qz_criterium"),
        (AR.replace("rho*", "0.5*") + "check;", "No parameter changes"),
        (AR.replace("y(-1)", f"y(-{sliders.MOST_VARIABLES + 1})") + "check;", "too slow"),
    ],
)
def test_a_report_says_why_it_has_no_sliders(ran, text, reason):
    assert re.search(f"This report has no sliders.*{reason}", words(report_files(ran(text))))


def test_a_parameter_that_the_steady_state_sets_follows_the_sliders(ran):
    text = """var y; varexo e; parameters rho level; rho = 0.8; level = 1;
    model; y = level*y(-1)^rho*exp(e); end; steady_state_model; y = 2; level = y^(1 - rho); end;
    shocks; var e = 1; end; stoch_simul(order=1, irf=2);"""
    assert "they follow the sliders: level." in words(report_files(ran(text)))


def test_numbers_keep_four_digits():
    values = [1762.508, -0.000123456, 2.5e-7, 1e12, np.inf, np.nan]
    expected = ["1762.5080", "-0.0001235", "2.500e-7", "1.000e12", "∞", "–"]
    assert list(map(number, values)) == expected and number(-1e-9, 2) == "0.00"


def test_an_equation_breaks_between_terms_and_carries_no_markup():
    pieces = equation(r"y = -a + \frac{b + c}{2}").split("<wbr>")
    assert [re.sub("<[^>]*>", "", x) for x in pieces] == ["y", "=−a", "+b+c2"]
    assert symbol(r"\href{page}{x} \text{<b>}") == "<math><mi>x</mi><mtext>&lt;b&gt;</mtext></math>"
    assert symbol("تورم") == "<math><mtext>تورم</mtext></math>"
    assert symbol("x^") == "<code>x^</code>"


def test_only_our_own_unchanged_pages_are_replaced(ran, tmp_path):
    run = ran(AR + "check;")
    explorer = dsgelib.explore(run.steps[0].model, {"rho": (0, 1)})
    explorer.save(saved := tmp_path / "sliders.html")
    explorer.save(saved, "Second")
    assert "<title>Second" in saved.read_text("utf-8")
    report = write_report(run, tmp_path / "out")
    for path, write in (saved, explorer.save), (report, lambda x: write_report(run, x.parent)):
        path.write_bytes(edited := path.read_bytes().replace(b"<body>", b"<body>Mine"))
        with pytest.raises(dsgelib.DsgeError, match="left as it is"):
            write(path)
        assert path.read_bytes() == edited
    with pytest.raises(dsgelib.DsgeError, match="Cannot write"):
        explorer.save(tmp_path / "missing" / "sliders.html")


def test_a_slider_moves_in_a_mailed_file_with_no_request(browser, ran, tmp_path):  # noqa: F811
    run = ran(AR + "stoch_simul(order=1);")
    (tmp_path / "report.html").write_bytes(report_files(run)["report.html"])
    dsgelib.explore(run.steps[0].model, {"rho": (0, 1)}).save(tmp_path / "sliders.html")
    with visit(browser, "about:blank", viewport={"width": 390, "height": 800}) as opened:
        requests = []
        opened.on("request", lambda request: requests.append(request.url))
        opened.on("console", lambda message: opened.faults.append(message.text))
        addresses = [(tmp_path / name).as_uri() for name in ("report.html", "sliders.html")]
        for address in addresses:
            opened.goto(address)
            opened.locator("input[name=rho]").fill("0.6")
            opened.locator(".dsge-table td", has_text="0.025").wait_for()  # 0.02 / sqrt(1 - 0.36)
            assert opened.locator(".dsge-label math").text_content() == "ρ"
            assert opened.evaluate("document.documentElement.scrollWidth") == 390
        assert requests == addresses and opened.faults == []
