"""Every .mod file that the book offers runs in Dynare 6.3, and gives our numbers."""

import functools
from pathlib import Path

import downloads
import needs
import oracle
import pytest
from browsing import book_pages
from dynare import find_reserved

from dsgelib import Model, SolutionError
from dsgelib.dynare import reserved

pytestmark = pytest.mark.filterwarnings("ignore:The standard deviation of .* is zero")
TOLERANCE = 1e-8
in_dynare = functools.cache(oracle.solve)  # the closest reading may leave a regime as it was


def every_download():
    """Each file's name, with a function that makes its model."""
    return {x.name: x.build for page in book_pages() for x in downloads.of_page(page)}


@pytest.mark.parametrize("name", every_download())
def test_dynare_6_runs_it_and_agrees(name):
    model = every_download()[name]()
    try:
        solution = model.solve()
    except SolutionError as error:  # a closest reading may leave one regime without a solution
        assert name.endswith("_close.mod") and error.kind == "explosive"
        with pytest.raises(oracle.DynareFailed, match="no stable equilibrium"):
            in_dynare(model.to_mod(), octave=needs.dynare6())
        return
    dynare = in_dynare(model.to_mod(), octave=needs.dynare6())
    assert dynare["dynare"] == "6.3"
    assert list(dynare["steady_state"]) == list(dynare["std"]) == list(model.variables)
    assert set(dynare["irfs"]) >= {e for e in model.shocks if solution.irf(e, 1).any(axis=None)}
    assert max(oracle.gaps(solution, dynare).values()) < TOLERANCE


@pytest.fixture
def parser(tmp_path):
    return find_reserved.Parser(Path(needs.dynare6()).with_name("dynare-preprocessor"), tmp_path)


def test_the_search_tells_reserved_words_from_others(parser):
    names = ["output", "target", "beta", "Shift", "pi", "lag"]
    assert parser.refused("variable", names) == {"target", "Shift", "lag"}
    assert parser.refused("parameter", ["rho", "forecast"]) == {"forecast"}
    assert parser.written_names() <= reserved.IN_MATLAB


def test_a_model_that_uses_every_reserved_word_is_parsed(parser):
    names = sorted((reserved.IN_DYNARE | reserved.IN_MATLAB) - reserved.FUNCTIONS.keys())
    model = Model(["x = 0.5*x(-1) + e"], dict.fromkeys(names, 1.0), {"e": 1})
    said = find_reserved.run(parser.program, model.to_mod(), parser.folder)
    driver = (parser.folder / "+trial" / "driver.m").read_text()
    assert "Preprocessing completed" in said
    assert f"M_.params({len(names)}) = 1" in driver
