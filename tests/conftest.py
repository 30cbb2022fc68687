"""What must stay in one process when the tests run in parallel."""

import pytest


@pytest.hookimpl(tryfirst=True)  # before pytest-xdist reads the marks
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.suffix == ".ipynb":  # its cells share a kernel
            item.add_marker(pytest.mark.xdist_group(item.path.stem))
        elif "site" in getattr(item, "fixturenames", ()):  # so that the book is built once
            item.add_marker(pytest.mark.xdist_group("site"))
