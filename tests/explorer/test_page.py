"""The explorer in a page, as a reader uses it."""

import csv
import json

import pytest
from models import new_keynesian

from dsgelib import Label, Model, explore, papers

PHONE = {"viewport": {"width": 375, "height": 700}, "has_touch": True, "is_mobile": True}
MODEL = new_keynesian().extend({"is": "x = x(+1) - (i - pi(+1))/sigma + d"}, shocks={"d": 0.02})


def textbook():
    return explore(MODEL, {"phi_pi": (0, 3), "rho": (0, 0.9)}, variables=["x", "pi"], scale=100)


def settle(page):
    page.wait_for_function("!document.querySelector('[aria-busy=true]')")


def type_in(page, name, value):
    box = page.locator(f"input[type=number][aria-label^={name}]")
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


def download(page):
    with page.expect_download() as waiting:
        page.get_by_role("button", name="Download CSV").click()
    with open(waiting.value.path(), encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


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


def test_a_damaged_address_is_harmless(show):
    page = show(textbook(), query="?x1.phi_pi=99&x1.rho=&x1-shock=oil&x1.beta=0.5&x2.rho=0.1")
    assert readout(page) == expected(phi_pi=3)


def test_the_download_has_every_digit(show):
    page = show(textbook(), query="?x1.phi_pi=2")
    rows = [row for row in download(page) if row["line"] == "Your setting"]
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


def test_labels_stay_text(show):
    text = '=1+1 </script><b id="bold">"سلام"</b>'
    model = Model(["x = a*x(-1) + e"], {"a": 0.5}, {"e": 1}, labels={"x": Label("", text, text)})
    page = show(explore({text: model, "Other": model}, {"a": (0, 1)}))
    assert page.locator("#bold").count() == 0
    assert page.inner_text(".dsge-title") == text
    assert download(page)[0]["line"] == f"'{text}"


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
    row = download(page)[0]
    paper = papers.get("fiscal_oil")
    solution = paper.model("discretion").solve(lambda_y=1.25)
    impact = solution.irf(row["shock"], size=paper.shocks[row["shock"]]).loc[1] * paper.scale
    found = json.loads(f"[{','.join(list(row.values())[-len(paper.variables) :])}]")
    assert found == pytest.approx(impact[list(paper.variables)].tolist(), abs=1e-8)
