"""The slider over stored results."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from browsing import browser, visit  # noqa: F401

from dsgelib import ModelError, display

MARKUP = "<img src=x onerror='window.ran=1'> \"quoted\" &amp; </script>"
T = pd.RangeIndex(5, name="Quarter")


def rays(slope, noise=0.0):
    return pd.DataFrame({"Ray": slope * T + noise, MARKUP: noise * T}, T)


def test_rounding_error_does_not_change_the_output():
    made = [
        display.choose("Slope", {slope: rays(slope, noise) for slope in (0.03125, 2.5)}).html
        for noise in (0.0, 1e-13, -1e-13)
    ]
    assert made[0] == made[1] == made[2]


@pytest.mark.parametrize(
    ("results", "options", "words"),
    [
        ({1: rays(1)}, {}, "two or more values"),
        ({1: rays(1), 2: [1, 2]}, {}, "for 2 is not a DataFrame"),
        ({1: rays(1), 2: {"a": rays(2)}}, {}, "lines of the first"),
        ({1: rays(1), 2: rays(2)[1:]}, {}, "another index"),
        ({1: rays(1), 2: rays(2).astype(str)}, {}, "not numbers"),
        ({1: rays(1), 2: rays(2) + np.inf}, {}, "infinite"),
        (dict.fromkeys([1, 2], rays(1)[::-1]), {}, "numbers that rise"),
        (dict.fromkeys([1, 2], pd.DataFrame(np.eye(10))), {}, "1 to 9 panels"),
        ({1: rays(1), 2: rays(2)}, {"start": 3}, "start is 3"),
        ({1: rays(1), 2: rays(2)}, {"unit": {"Rays": "m"}}, "Rays"),
    ],
)
def test_bad_results_are_refused(results, options, words):
    with pytest.raises(ModelError, match=words):
        display.choose("Slope", results, **options)


def test_the_keyboard_moves_the_lines_on_fixed_axes(browser, tmp_path):  # noqa: F811
    broken = rays(1).mask(rays(1) == 2)
    results = {slope: {"ray": rays(slope), MARKUP: broken} for slope in (0.5, 1.0, 2.5)}
    shown = display.choose(MARKUP, results, start=1, unit=MARKUP).html
    file = tmp_path / "slider.html"
    file.write_text(f'<!doctype html><meta charset="utf-8">{shown}{shown}', encoding="utf-8")
    with visit(browser, file.as_uri(), viewport={"width": 390, "height": 800}) as page:
        first, second = page.locator(".dsge-chooser").all()

        def drawn(chooser, line=0):
            return chooser.locator(f".dsge-axes .dsge-line-{line}").first.get_attribute("d")

        def heights(chooser):  # the axis runs from 0 to 10
            return 10 - np.loadtxt(io.StringIO(re.sub("[ML]", "\n", drawn(chooser))))[:, 1] / 10

        assert heights(first) == pytest.approx(T.to_numpy())
        first.get_by_role("slider").press("ArrowRight")
        assert heights(first) == pytest.approx(2.5 * T.to_numpy())
        assert heights(second) == pytest.approx(T.to_numpy())
        assert first.locator("label").inner_text().strip() == f"{MARKUP}: 2.5"
        assert drawn(first, 1).count("M") == 2  # the gap
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        assert page.evaluate("window.ran") is None and page.faults == []
    with visit(browser, file.as_uri(), java_script_enabled=False) as page:
        row = page.locator("tr:visible", has_text="2.5, ray").first
        assert row.locator("td").all_inner_texts() == ["2.5, ray", "0", "5", "10"]
