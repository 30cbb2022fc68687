"""Chromium for the tests, with a record of what each page gets wrong."""

import contextlib
from urllib.parse import urlsplit

import needs
import pytest
import yaml


# Not for the whole session: Playwright keeps an event loop running, which notebooks would meet.
@pytest.fixture(scope="module")
def browser():
    program = needs.chromium()
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@contextlib.contextmanager
def visit(browser, address, maths=True, **options):
    """An open page. Its `faults` are script errors, missing files and requests to other hosts.

    Typesetting takes most of a chapter's loading time, so a test may go without `maths`.
    """
    with browser.new_context(reduced_motion="reduce", **options) as context:
        page = context.new_page()
        page.set_default_timeout(90_000)
        page.faults = []
        home = urlsplit(address).netloc

        def refuse(route):
            page.faults.append(f"outside request: {route.request.url}")
            route.abort()

        def note_missing(response):
            if response.status >= 400 and not response.url.endswith("favicon.ico"):
                page.faults.append(f"missing: {response.url}")

        context.route(lambda url: url.startswith("http") and urlsplit(url).netloc != home, refuse)
        if not maths:
            context.route("**/_static/mathjax/**", lambda route: route.fulfill(body=""))
        page.on("pageerror", lambda error: page.faults.append(f"script error: {error}"))
        page.on("response", note_missing)
        page.goto(address)
        yield page


def book_pages():
    """Each page in the table of contents, as a path without its suffix."""

    def walk(entry):
        for key in ("root", "file"):
            if key in entry:
                yield entry[key].removesuffix(".ipynb").removesuffix(".md")
        for key in ("parts", "chapters", "sections"):
            for child in entry.get(key, ()):
                yield from walk(child)

    return list(walk(yaml.safe_load((needs.ROOT / "_toc.yml").read_text(encoding="utf-8"))))
