"""How the tests are shared out when they run in parallel."""

import pytest


@pytest.hookimpl(tryfirst=True)  # before pytest-xdist reads the marks
def pytest_collection_modifyitems(items):
    """A file stays in one process, with its kernel or fixtures. So does the book, built once."""
    for item in items:
        reads_book = "site" in getattr(item, "fixturenames", ())
        item.add_marker(pytest.mark.xdist_group("site" if reads_book else item.path.stem))
