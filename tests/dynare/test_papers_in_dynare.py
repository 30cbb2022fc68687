"""Every paper, regime and reading that solves gives the same numbers in Dynare."""

import functools

import needs
import oracle
import pytest
from dynare import store

import dsgelib
from dsgelib import papers

TOLERANCE = 1e-8
EVERY_MODEL = [
    (name, regime, reading)
    for name, regime in store.regimes()
    for reading in dict.fromkeys([*papers.get(name).readings, papers.get(name).closest])
]
in_dynare = functools.cache(oracle.solve)  # a reading may leave a regime as it was


@pytest.mark.slow
@pytest.mark.parametrize(("name", "regime", "reading"), EVERY_MODEL)
def test_dynare_agrees(name, regime, reading):
    needs.octave()
    model = papers.load(name, regime, reading)
    try:
        solution = model.solve()
    except dsgelib.DsgeError:
        assert reading != "baseline"
        return
    dynare = in_dynare(model.to_mod())
    assert list(dynare["steady_state"]) == list(model.variables)
    assert set(dynare["irfs"]) >= {e for e in model.shocks if solution.irf(e, 1).any(axis=None)}
    assert max(oracle.gaps(solution, dynare).values()) < TOLERANCE


@pytest.mark.parametrize(("name", "regime"), store.regimes())
def test_stored_results_agree(name, regime):
    dynare = store.load()[f"{name}/{regime}"]
    assert dynare["irfs"] and dynare["std"]
    gaps = oracle.gaps(papers.load(name, regime).solve(), dynare)
    assert max(gaps.values()) < TOLERANCE, "if the model has changed, run tests/dynare/store.py"


def test_the_comparison_notices_a_small_change():
    name, regime = store.regimes()[0]
    model = papers.load(name, regime)
    solution = model.solve(beta=model.parameters["beta"] - 1e-4)
    assert max(oracle.gaps(solution, store.load()[f"{name}/{regime}"]).values()) > TOLERANCE
