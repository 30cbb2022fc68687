"""The explorer in a page, as a reader uses it."""

import json

import pytest
from exploring import download
from models import new_keynesian

from dsgelib import Label, Model, explore, papers, read_mod

PHONE = {"viewport": {"width": 375, "height": 700}, "has_touch": True, "is_mobile": True}
MODEL = new_keynesian().extend({"is": "x = x(+1) - (i - pi(+1))/sigma + d"}, shocks={"d": 0.02})


def textbook():
    return explore(MODEL, {"phi_pi": (0, 3), "rho": (0, 0.9)}, variables=["x", "pi"], scale=100)


def settle(page):
    page.wait_for_function("!document.querySelector('[aria-busy=true]')")


def type_in(page, name, value):
    box = page.locator(f"input[type=text][aria-label^={name}]")
    box.fill(str(value))
    box.press("Enter")
    settle(page)


def readout(page):
    """The first panel's numbers."""
    texts = page.locator(".dsge-readout").first.locator("span").all_inner_texts()
    return [float(text.replace("−", "-")) for text in texts]


def expected(shock="e", period=1, **values):
    """The reader's line and the baseline, to three digits."""
    paths = [MODEL.solve(**v).irf(shock)["x"] for v in (values, {})]
    return [float(f"{100 * path[period]:.3g}") for path in paths]


def test_keyboard_hover_and_reset(show):
    page = show(textbook())
    assert readout(page) == expected()
    page.locator("input[name=phi_pi]").press("End")
    settle(page)
    assert readout(page) == expected(phi_pi=3)
    page.locator(".dsge-charts").press("ArrowRight")
    assert readout(page) == expected(period=2, phi_pi=3)
    plot = page.locator(".dsge-plot").first
    plot.hover(position={"x": plot.bounding_box()["width"] - 2, "y": 50})
    assert page.inner_text(".dsge-date") == "Values in period 20"
    page.locator(".dsge-charts").press("Home")
    page.select_option("select[name=shock]", "d")
    settle(page)
    assert readout(page) == expected("d", phi_pi=3)
    page.get_by_role("button", name="Reset").click()
    settle(page)
    assert readout(page) == expected()


def test_dragging_redraws_before_the_release(show):
    page = show(textbook())
    box = page.locator("input[name=phi_pi]").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"], box["y"] + box["height"] / 2, steps=10)
    settle(page)
    assert readout(page) == expected(phi_pi=3)


def test_touch_on_a_phone(show):
    page = show(textbook(), **PHONE)
    slider = page.locator("input[name=phi_pi]")
    slider.tap(position={"x": slider.bounding_box()["width"] - 2, "y": 20})
    settle(page)
    assert readout(page) == expected(phi_pi=3)
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_no_solution_gives_a_message_and_no_numbers(show):
    page = show(textbook())
    type_in(page, "phi_pi", 0.5)
    assert page.inner_text(".dsge-message").startswith(
        "No unique stable solution. The model is ind"
    )
    assert page.locator("polyline").count() == 0
    assert page.locator("tbody td").first.inner_text() == "–"
    assert page.get_by_role("button", name="Download CSV").is_disabled()
    type_in(page, "phi_pi", 2)
    assert (page.inner_text(".dsge-message"), readout(page)) == ("", expected(phi_pi=2))


def test_the_address_keeps_the_experiment(show):
    page = show(textbook())
    type_in(page, "phi_pi", 2.345)
    page.select_option("select[name=shock]", "d")
    page.wait_for_url("**/*?x1-shock=d&x1.phi_pi=2.345#x1")
    page.reload()
    page.evaluate("dsge.ready")
    assert readout(page) == expected("d", phi_pi=2.345)


def test_a_damaged_address_is_explained(show):
    query = "?x1.phi_pi=99&x1.rho=NaN&x1-shock=<b>oil</b>&x1.beta=0.5&x1-__proto__=1&x2.rho=0.1"
    page = show(textbook(), query=query)
    assert readout(page) == expected(phi_pi=3)
    assert page.inner_text(".dsge-remarks") == (
        "Part of this link could not be used. There is no shock “<b>oil</b>” here. "
        "phi_pi runs from 0 to 3, so it is 3, not 99. “NaN” is not a number, so rho has not moved. "
        "There is no setting “beta” here. There is no setting “__proto__” here."
    )
    type_in(page, "phi_pi", 2)
    assert page.inner_text(".dsge-remarks") == ""
    page.wait_for_url("**/*?x2.rho=0.1&x1.phi_pi=2#x1")


def test_typed_values(show):
    page = show(textbook())
    for typed, value, remark in [
        ("۲٫۵", 2.5, ""),
        ("two", 2.5, "“two” is not a number, so phi_pi has not moved."),
        ("1e999", 2.5, "“1e999” is not a number, so phi_pi has not moved."),
        ("7", 3, "phi_pi runs from 0 to 3, so it is 3, not 7."),
    ]:
        type_in(page, "phi_pi", typed)
        assert (readout(page), page.inner_text(".dsge-remarks")) == (expected(phi_pi=value), remark)
        assert page.locator("input[type=text]").first.input_value() == str(value)


def test_a_dynare_file_of_ones_own(show, tmp_path):
    path = tmp_path / "own.mod"
    path.write_text(
        "var k c; varexo e; parameters alpha beta; alpha = 0.3; beta = 0.95;"
        "model; 1/c = beta*alpha*k^(alpha - 1)/c(+1); c + k = exp(e)*k(-1)^alpha; end;"
        "initval; k = 0.2; c = 0.4; end; shocks; var e; stderr 0.01; end; stoch_simul(order=1);"
    )
    page = show(explore(read_mod(path), {"alpha": (0.1, 0.9)}))
    type_in(page, "alpha", 0.5)
    rows = download(page.locator("#x1"))[:20]
    found = [float(row["k (deviation from steady state)"]) for row in rows]
    assert found == pytest.approx([0.01 * (0.5 * 0.95) ** 2 * 0.5**t for t in range(20)], abs=1e-10)


def test_the_download_has_every_digit(show):
    page = show(textbook(), query="?x1.phi_pi=2")
    rows = [row for row in download(page.locator("#x1")) if row["line"] == "Your setting"]
    assert {(row["shock"], row["sliders moved"]) for row in rows} == {("e", "phi_pi=2")}
    found = [float(row["pi (deviation from steady state)"]) for row in rows]
    assert found == pytest.approx((100 * MODEL.solve(phi_pi=2).irf("e")["pi"]).tolist(), rel=1e-10)


def test_one_failing_model_leaves_the_others(show):
    tough = MODEL.replace(rule="i = (1 + phi_pi)*pi + v").calibrate(phi_pi=1)
    page = show(explore({"Soft": MODEL, "Tough": tough}, {"phi_pi": (0, 3)}, variables=["x"]))
    assert page.locator(".dsge-mark").count() == 2
    type_in(page, "phi_pi", 0.5)
    assert page.inner_text(".dsge-message").startswith("Soft: no unique stable solution")
    assert page.locator("polyline.dsge-current").count() == 1


def test_five_models_fit_a_phone_with_one_column_each(show):
    models = {f"Economy {k}": MODEL.calibrate(kappa=k / 10) for k in range(1, 6)}
    overlay = explore(models, {"phi_pi": (0, 3)}, variables=["x"], loss="pi^2 + 0.5*x^2")
    page = show(overlay, query="?x1.phi_pi=2", **PHONE)
    cells = page.locator("tbody tr").first.locator("td").all_inner_texts()
    assert [[float(text) for text in cell.split("was")] for cell in cells] == [
        [float(f"{model.solve(**values).std()['x']:.3g}") for values in ({"phi_pi": 2}, {})]
        for model in models.values()
    ]
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_labels_stay_text(show):
    text = '=1+1 </script><b id="bold">"سلام"</b>'
    model = Model(["x = a*x(-1) + e"], {"a": 0.5}, {"e": 1}, labels={"x": Label("", text, text)})
    page = show(explore({text: model, "Other": model}, {"a": (0, 1)}))
    assert page.locator("#bold").count() == 0
    assert page.inner_text(".dsge-title") == text
    assert download(page.locator("#x1"))[0]["line"] == f"'{text}"


def test_the_still_figure_stands_in_print_and_without_scripts(show):
    live, plain = show(textbook()), show(textbook(), java_script_enabled=False)
    assert not live.is_visible(".dsge-still")
    live.emulate_media(media="print")
    for page in (live, plain):
        assert page.is_visible(".dsge-still")
        assert not page.is_visible(".dsge-panel")


def test_a_regime_brings_its_own_sliders(show):
    page = show(papers.explore("fiscal_oil"))
    assert page.locator("input[name=omega_pi]").count() == 1
    page.select_option("select[name=regime]", "discretion")
    assert page.locator("input[name=omega_pi]").count() == 0
    type_in(page, "lambda_y", 1.25)
    page.wait_for_url("**/*?x1-regime=discretion&x1.lambda_y=1.25#x1")
    row = download(page.locator("#x1"))[0]
    paper = papers.get("fiscal_oil")
    solution = paper.model("discretion").solve(lambda_y=1.25)
    impact = solution.irf(row["shock"], size=paper.shocks[row["shock"]]).loc[1] * paper.scale
    found = json.loads(f"[{','.join(list(row.values())[-len(paper.variables) :])}]")
    assert found == pytest.approx(impact[list(paper.variables)].tolist(), abs=1e-8)
