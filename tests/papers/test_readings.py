"""Each paper's readings have passages, its stored multiverse is true, and its evidence is words."""

import re

import pytest

from dsgelib import papers
from dsgelib.replicate import multiverse
from dsgelib.replicate.paper import parts

pytestmark = pytest.mark.parametrize("name", papers.NAMES)


def test_a_reading_has_a_passage_or_is_labelled_fitted(name):
    paper = papers.get(name)
    assert set(paper.passages) == {*paper.readings} - {"baseline", *paper.bundles, *paper.fitted}
    assert all(paper.readings[x].startswith("Fitted") for x in paper.fitted)
    assert {x for group in paper.conflicts for x in group} <= set(paper.readings)


def test_the_closest_reading_is_the_first_row_and_stored_rows_can_be_repeated(name):
    paper, universe = papers.get(name), papers.multiverse(name)
    assert sorted(universe.reading) == sorted(multiverse.combinations(paper))
    assert paper.combined(paper.closest) == universe.reading[0]
    for _, row in universe.iloc[[0, len(universe) // 3, -1]].iterrows():
        card = papers.scorecard(name, row.reading).query("supported").set_index("id")
        holds = card.verdict == "reproduced"
        assert (holds.sum(), (card.verdict == "untestable").sum()) == (
            row.reproduced,
            row.untestable,
        )
        assert holds[list(paper.headlines)].tolist() == row[list(paper.headlines)].tolist()


def test_no_reading_is_lost_in_the_closest_combination(name):
    paper = papers.get(name)
    used = parts(paper.combined(paper.closest))

    def models(names):
        return [paper.model(x, "+".join(["baseline", *names])).to_mod() for x in paper.regimes]

    for left_out in used:
        assert models(x for x in used if x != left_out) != models(used)


def test_a_headline_that_does_not_hold_in_the_baseline_has_a_reason(name):
    headlines = papers.scorecard(name).query("headline")
    assert headlines.supported.all()
    assert set(headlines.id[headlines.verdict != "reproduced"]) == set(papers.get(name).reasons)


def test_evidence_names_no_variable(name):
    paper = papers.get(name)
    for reading in ("baseline", paper.closest):
        evidence = " ".join(papers.scorecard(name, reading).evidence)
        assert not re.findall(r"\w*_\w+|[⟦⟨]|\bnan\b|\binf\b", evidence)
