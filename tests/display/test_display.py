import io

import numpy as np
import pandas as pd
import pytest
from models import new_keynesian

import dsgelib
from dsgelib import DsgeError, Label, Model, Parameter, display
from dsgelib.markup.equations import equation_tex

NASTY = r"<script>alert(1)</script> $\href{x}{y}$ \(\oops\)"


def test_scenarios_are_overlaid_with_their_own_responses():
    model = new_keynesian()
    hawk = model.solve(phi_pi=3)
    figure = dsgelib.plot_irfs({"paper": model, "hawk": hawk}, "e", ["pi", "x"], 8, scale=100)
    _, first, second = figure.axes[1].lines
    np.testing.assert_allclose(first.get_ydata(), 100 * model.solve().irf("e", 8)["x"])
    np.testing.assert_allclose(second.get_ydata(), 100 * hawk.irf("e", 8)["x"])
    assert first.get_linestyle() != second.get_linestyle()
    assert [text.get_text() for text in figure.legends[0].texts] == ["paper", "hawk"]
    assert "one standard deviation (0.01)" in figure._repr_mimebundle_()[1]["image/png"]["alt"]


def test_a_misspelt_panel_gets_a_suggestion():
    with pytest.raises(DsgeError, match="Did you mean 'pi'"):
        dsgelib.plot_irfs(new_keynesian(), "e", ["pii"])


def test_a_sweep_figure_marks_the_failures():
    figure = display.plot_sweep(dsgelib.sweep(new_keynesian(), phi_pi=[0.5, 0.9, 2]), ["x"])
    assert figure.axes[0].lines[1].get_xdata().tolist() == [0.5, 0.9]


def test_a_users_text_stays_text():
    model = Model(
        {NASTY: "x = a*e"},
        {"a": Parameter(1, NASTY, NASTY, "corrected", NASTY, printed=NASTY)},
        {"e": Parameter(1, NASTY, NASTY)},
        name=NASTY,
        labels={"x": Label(NASTY, NASTY, NASTY)},
    )
    for page in (model._repr_html_(), model.solve()._repr_html_(), display.variables(model).html):
        assert "&lt;script&gt;" in page
        assert not any(part in page for part in ("<script", r"\href", r"\(\oops"))
    dsgelib.plot_irfs({NASTY: model, "_b": model}).savefig(io.BytesIO())


def test_tables_round_and_hide_rounding_error():
    page = display.table(pd.Series({"a": 0.12345, "b": -1e-17, "c": np.nan, "d": 12345.0})).html
    assert all(f">{cell}</td>" in page for cell in ("0.123", "0", "–", "12300"))


def test_the_calibration_shows_values_and_origins():
    model = Model(
        ["x = b*e"], {"a": Parameter(0.4, origin="assumed", range=(0, 1)), "b": "2*a"}, {"e": 1}
    )
    assert "range 0 to 1" in display.calibration(model, origin="assumed").html
    assert ">0.8<" in display.calibration(model, origin="derived").html
    assert "assumed" not in display.calibration(model.calibrate(a=0.1)).html


def test_a_long_product_breaks_inside_its_bracket_and_loses_no_term():
    names = [f"weight{letter}" for letter in "abcdefgh"]
    inside = " + ".join(f"{name}*x(-{lag})" for lag, name in enumerate(names, 1))
    model = Model({"long": f"x = 0.1*({inside})"}, dict.fromkeys(names, 0.1))
    lines = equation_tex(model.compiled, "long").split(r"\\")
    assert len(lines) > 1 and r"\Bigl(" in lines[0] and r"\Bigr)" in lines[-1]
    assert all("".join(lines).count(name) == 1 for name in names)


def test_the_axis_says_whether_responses_are_in_logs_or_levels():
    def labels(logs, **options):
        equations = ["y = y(-1)^0.5*exp(e)", "c = 2*y"]
        model = Model(equations, shocks={"e": 1}, guess={"y": 1, "c": 2}, logs=logs)
        made = dsgelib.plot_irfs(model, variables=["y", "c"], **options)
        return " ".join(made.get_supylabel().split()), [x.get_ylabel() for x in made.axes]

    assert labels(False) == ("Deviation from steady state, in levels", ["", ""])
    assert labels(True) == ("Deviation from steady state, in logs", ["", ""])
    assert labels(["c"]) == ("Deviation from steady state", ["in levels", "in logs"])
    assert labels(True, scale=100)[0] == "Per cent from steady state"
    assert labels(False, scale=100)[0] == "Deviation from steady state, in levels, × 100"
    assert labels(["c"], unit="Rials") == ("Rials", ["", ""])


def test_persian_labels_get_no_english():
    shocks, labels = {"e": Parameter(2, meaning="تکانه نفتی")}, {"y": Label("y", "تولید")}
    model = Model(["y = rho*y(-1) + e"], {"rho": 0.5}, shocks, labels=labels)
    made = dsgelib.plot_irfs(model, period="فصل", unit="درصد")
    [panel] = made.axes
    found = made.get_suptitle(), made.get_supylabel(), panel.get_title(), panel.get_xlabel()
    assert found == ("تکانه نفتی (2)", "درصد", "تولید", "فصل")
    sweep = display.plot_sweep(dsgelib.sweep(model, rho=[0, 0.5]), unit="نوسان", across="ضریب")
    assert sweep.get_suptitle() == "نوسان – ضریب"
    english = dsgelib.plot_irfs(model, period="quarter").axes[0].get_xlabel()
    assert english == "Quarter (1 is the impact)"


def test_a_title_can_be_left_out_and_a_sweep_takes_tex():
    made = dsgelib.plot_irfs(new_keynesian(), "e", title="")
    assert made.get_suptitle() == "" and "one standard deviation" in made.alt
    made = display.plot_sweep(dsgelib.sweep(new_keynesian(), phi_pi=[2, 3]), across=r"$\phi_\pi$")
    assert made.axes[-1].get_xlabel() == r"$\phi_\pi$" and "$" not in made.get_suptitle()
