"""An explorer on a bare page."""

import contextlib
import itertools

import pytest
from browsing import browser, visit  # noqa: F401
from exploring import write_page


@pytest.fixture
def show(browser, tmp_path):  # noqa: F811
    """Opens explorers in Chromium. The test fails if the page had any fault."""
    numbers, pages = itertools.count(), []
    with contextlib.ExitStack() as stack:

        def opened(*explorers, query="", **options):
            path = write_page(tmp_path / f"{next(numbers)}.html", *explorers)
            pages.append(stack.enter_context(visit(browser, path.as_uri() + query, **options)))
            if options.get("java_script_enabled", True):
                pages[-1].evaluate("dsge.ready")
            return pages[-1]

        yield opened
    assert [fault for page in pages for fault in page.faults] == []
