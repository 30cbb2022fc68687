"""The comparison of other people's files tells a noted difference from a silent one."""

import copy

import needs
import pytest
from run import compare_endings, dynare_ending

GROWTH = """var c k a; varexo e; parameters alpha beta; alpha = 0.3; beta = 0.96;
model; 1/c = beta*alpha*exp(a(+1))*k^(alpha-1)/c(+1); c + k = exp(a)*k(-1)^alpha;
a = 0.9*a(-1) + e; end;
initval; c = 0.4; k = 0.2; end; shocks; var e; stderr 0.05; end;
stoch_simul(order=1, irf=4);
figure; plot(oo_.irfs.c_e);
"""


@pytest.fixture(scope="module")
def endings(tmp_path_factory):
    needs.dynare6()
    path = tmp_path_factory.mktemp("model") / "growth.mod"
    path.write_text(GROWTH)
    dynare_ending.store(path, stored := tmp_path_factory.mktemp("stored") / "growth", 60)
    return compare_endings.run_ours(path), dynare_ending.load(stored)


def test_a_file_that_draws_its_own_figure_matches(endings):
    assert compare_endings.verdict(*endings)[0] == "matches"


def test_a_note_excuses_only_what_it_speaks_of(endings):
    ours, dynare = copy.deepcopy(endings)
    [step] = ours["steps"]
    step["irfs"]["e"]["k"][2] *= 1.01
    assert compare_endings.verdict(ours, dynare)[0] == "SILENT"
    step["notes"].append("These results are of first order.")
    assert compare_endings.verdict(ours, dynare)[0] == "noted"
    step["tables"]["decision_rules"]["k(-1)"]["c"] *= 1.01
    word, evidence = compare_endings.verdict(ours, dynare)
    assert word == "SILENT" and evidence.startswith("decision rules")
