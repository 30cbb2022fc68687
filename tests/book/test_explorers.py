"""The explorer in each paper's built page agrees with Python, in every regime and reading."""

import itertools
import re
from collections import Counter
from urllib.parse import urlencode

import numpy as np
import pytest
from browsing import visit
from exploring import STATIC, assert_close, compare, download, random_settings

from dsgelib import DsgeError, papers

FIND = "dsge.explorers.findIndex(({ spec }) => spec.choices.length)"


def scene_in(page, name):
    """The number of the paper's explorer, and a scene with the chapter's sliders and panels."""
    page.evaluate("dsge.ready")
    number = page.evaluate(FIND)
    spec = page.evaluate(f"dsge.explorers[{number}].spec")
    shown, own = {slider["name"] for slider in spec["sliders"]}, papers.get(name).sliders
    sliders = None if shown == own.keys() else {key: own[key] for key in own if key in shown}
    variables = [variable["name"] for variable in spec["variables"]]
    return number, papers.explore(name, sliders=sliders, variables=variables).scene


def solves(model, setting):
    try:
        model.solve(**setting)
    except DsgeError:
        return False
    return True


def either_side_of_the_edge(model, start, failing):
    """Two settings a thousandth of the way apart, between one that solves and one that fails."""

    def along(share):
        return {name: start[name] + share * (x - start[name]) for name, x in failing.items()}

    good, bad = 0, 1
    for _ in range(10):
        middle = (good + bad) / 2
        good, bad = (middle, bad) if solves(model, along(middle)) else (good, middle)
    return [along(good), along(bad)]


@pytest.mark.parametrize("name", papers.NAMES)
def test_the_page_agrees_with_python(browser, site, name):
    rng, outcomes, edges = np.random.default_rng(0), Counter(), Counter()
    with visit(browser, (site / "book" / "papers" / f"{name}.html").as_uri(), maths=False) as page:
        number, scene = scene_in(page, name)
        for options in itertools.product(*(choice.options for choice in scene.choices)):
            lines = scene.lines(*options)
            model, sliders = lines[0].model, scene.sliders(lines)
            settings = random_settings(sliders, rng, 40 if options == scene.first_case else 8)
            outcomes += compare(page, scene, settings, options, number=number)
            failing = next((x for x in settings if not solves(model, x)), None)
            if failing and not model.statement.planner:
                start = {slider.name: slider.marks[0] for slider in sliders}
                pair = either_side_of_the_edge(model, start, failing)
                edges += compare(page, scene, pair, options, number=number, numbers=False)
        assert page.faults == []
    assert 50 < outcomes["unique"] < outcomes.total(), "both kinds of outcome must come up"
    assert 0 < edges["unique"] == edges.total() / 2


@pytest.mark.parametrize("name", papers.NAMES)
def test_a_link_opens_the_experiment_and_downloads_it(browser, server, name):
    """The same agreement by the reader's own route: the address in, and the CSV out."""
    paper, rng = papers.get(name), np.random.default_rng(2)
    regime, shock = list(paper.regimes)[-1], list(paper.shocks)[1]
    model = paper.model(regime)
    with visit(browser, f"{server}/book/papers/{name}.html", maths=name == papers.NAMES[0]) as page:
        number, scene = scene_in(page, name)
        settings = random_settings(scene.sliders(scene.lines(regime, "baseline")), rng, 20)
        setting, key = next(x for x in settings if x and solves(model, x)), f"x{number + 1}"
        query = {f"{key}-regime": regime, f"{key}-shock": shock}
        query |= {f"{key}.{parameter}": value for parameter, value in setting.items()}
        page.goto(f"{page.url}?{urlencode(query)}#{key}")
        page.evaluate("dsge.ready")
        explorer = page.locator(f"#{key}")
        assert 0 <= explorer.bounding_box()["y"] < 200, "the link leads to the explorer"
        assert explorer.locator(".dsge-remarks").inner_text() == ""
        rows = [row for row in download(explorer) if row["line"] == "Your setting"]
        assert page.faults == []
    shown = [variable for variable in scene.titles if variable in model.variables]
    found = [[float(row[f"{x} ({scene.units[x]})"]) for x in shown] for row in rows]
    expected = model.solve(**setting).irf(shock, size=paper.shocks[shock])[shown] * paper.scale
    assert_close(found, expected, str(query))


def test_an_explorer_adds_under_150_kb(site):
    scripts = sum(path.stat().st_size for path in STATIC.iterdir())
    pages = b"".join(path.read_bytes() for path in (site / "book").rglob("*.html"))
    found = re.findall(rb'<div class="dsge-explorer">.*?</div>', pages, re.DOTALL)
    assert len(found) >= len(papers.NAMES)
    assert max(map(len, found)) + scripts < 150_000
