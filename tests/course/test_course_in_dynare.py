"""Every model of the foundations gives the same numbers in Dynare, from its download."""

import math

import downloads
import needs
import oracle
import pytest

from dsgelib import ModelError, course

OFFERED = [x for name in course.CHAPTERS for x in downloads.of_page(f"book/foundations/{name}")]


@pytest.mark.parametrize("download", OFFERED, ids=lambda download: download.name)
def test_dynare_agrees(download):
    needs.octave()
    model = download.build()
    dynare = oracle.solve(model.to_mod())
    assert list(dynare["steady_state"]) == list(model.variables) and dynare["irfs"]
    if "These variables are logs" in model.to_mod():
        levels = dynare["steady_state"]
        levels |= {name: math.exp(levels[name]) for name in model.statement.logs}
    assert max(oracle.gaps(model.solve(), dynare).values()) < 1e-8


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
