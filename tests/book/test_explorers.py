"""The explorer in each paper's built page agrees with Python, in every regime and reading."""

import itertools
import re
from collections import Counter

import numpy as np
import pytest
from browsing import book_pages, visit
from exploring import STATIC, compare, random_settings

from dsgelib import papers


@pytest.mark.parametrize("name", papers.NAMES)
def test_the_page_agrees_with_python(browser, site, name):
    scene, rng, outcomes = papers.explore(name)._scene, np.random.default_rng(0), Counter()
    with visit(browser, (site / "book" / "papers" / f"{name}.html").as_uri()) as page:
        page.evaluate("dsge.ready")
        number = page.evaluate("dsge.explorers.findIndex(({ spec }) => spec.choices.length)")
        for options in itertools.product(*(choice.options for choice in scene.choices)):
            sliders = scene.sliders(scene.lines(*options))
            settings = random_settings(sliders, rng, 40 if options == scene.first_case else 8)
            outcomes += compare(page, scene, settings, options, number=number)
        assert page.faults == []
    assert 50 < outcomes["unique"] < outcomes.total(), "both kinds of outcome must come up"


def test_an_explorer_adds_under_150_kb(site):
    scripts = sum(path.stat().st_size for path in STATIC.iterdir())
    pages = [(site / f"{name}.html").read_bytes() for name in book_pages()]
    found = re.findall(rb'<div class="dsge-explorer">.*?</div>', b"".join(pages), re.DOTALL)
    assert len(found) >= len(papers.NAMES)
    assert max(map(len, found)) + scripts < 150_000
