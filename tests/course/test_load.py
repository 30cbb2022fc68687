"""The foundations' models by name. tests/dynare runs each one's download in Dynare."""

import downloads
import pytest

from dsgelib import ModelError, course

OFFERED = [x for name in course.CHAPTERS for x in downloads.of_page(f"book/foundations/{name}")]


def test_every_chapter_has_its_model_and_every_name_is_its_own():
    names = [download.name.removesuffix(".mod") for download in OFFERED]
    assert len(set(names)) == len(names) and set(names) >= set(course.CHAPTERS)
    assert all(download.words and len(download.name) <= 43 for download in OFFERED)
    for name, download in zip(names, OFFERED, strict=True):
        assert course.load(name).equations == download.build().equations


@pytest.mark.parametrize("name", ["oil", None, ["frictions"]])
def test_an_unknown_model_is_named(name):
    with pytest.raises(ModelError, match="model of the course"):
        course.load(name)
