"""The checks of the balance-of-payments claims: what they look at, and that they can fail."""

import dataclasses
import re

import numpy as np
import pytest

from dsgelib import papers
from dsgelib.papers.balance_of_payments import PAPER, checks, tables
from dsgelib.replicate import bounds
from dsgelib.replicate.measures import Setting
from dsgelib.replicate.scorecard import judge, score

NAME = "balance_of_payments"
CLAIMS = {claim.id: claim for claim in PAPER.claims}


def holds(claim, reading="baseline", **values):
    return judge(Setting(PAPER, reading, values), CLAIMS[claim]).holds


def test_each_check_of_a_response_looks_at_the_shock_that_its_claim_names():
    assert list(CLAIMS) == sorted(PAPER.checks) == [f"BP-{n:02}" for n in range(1, 86)]
    setting, drawn = Setting(PAPER), 0
    for claim in PAPER.claims:
        outcome = judge(setting, claim)
        if "Figure" in claim.where and outcome.holds is not None:
            [mark] = outcome.marks
            meaning = PAPER.model().label(mark.measure.path.response.shock).meaning
            assert claim.experiment.startswith(meaning.removeprefix("shock to "))
            assert ("eventually" in claim.statement) == (mark.measure.periods == (5, 12))
            drawn += 1
    assert drawn == 31


def test_table_4_is_judged_by_ratios_that_no_size_changes():
    def table_4(**values):
        card = score(Setting(PAPER, values=values))
        return card[card["where"] == "Table 4"]

    card, ours = table_4(), tables.computed(PAPER.model().solve())
    assert list(card["verdict"]) == list(table_4(sd_trade=2.4, e_fc=0.003)["verdict"])
    evidence = card["evidence"].to_numpy().reshape(5, 4)
    for row, (_, x) in zip(evidence, ours.iterrows(), strict=True):
        assert f"inflation is {x['pi'] / x['rer']:.3g} times" in row[1]
        assert f"GDP is {x['y'] / x['rer']:.3g} times" in row[2]


def test_without_rounding_a_ratio_gets_the_verdict_of_the_shared_rule():
    setting, x = Setting(PAPER), tables.computed(PAPER.model().solve()).loc["e_oil"]
    ratio, seen = x["y"] / x["rer"], []
    for factor in (0.5, 0.7, 0.9, 1.2, 1.5, 2):
        claim = dataclasses.replace(CLAIMS["BP-56"], value=f"{0.184 * ratio * factor:.8f}")
        shared = bounds.ratio_for_any_sizes(
            bounds.Range("the ratio", lambda _: (ratio, ratio)), ratio * factor
        )
        seen.append(PAPER.checks["BP-56"](setting, claim).holds)
        assert seen[-1] == shared(setting, claim).holds
    assert seen == [False, None, True, True, None, False]


@pytest.mark.parametrize("reading", ["baseline", "inverse_terms"])
def test_the_terms_of_trade_are_untestable_and_both_ratios_are_shown(reading):
    for claim, response in [
        ("BP-08", checks.export),
        ("BP-23", checks.consumption),
        ("BP-31", checks.capital),
        ("BP-39", checks.inputs),
    ]:
        usual = response("tot").of(Setting(PAPER))
        assert np.allclose(response("tot").of(Setting(PAPER, "inverse_terms")), -usual)
        outcome = judge(Setting(PAPER, reading), CLAIMS[claim])
        first, second = ("rises", "falls") if usual[0] > 0 else ("falls", "rises")
        assert outcome.holds is None and outcome.supported
        assert f"export to import prices {first} {abs(usual[0]):.3g}%" in outcome.evidence
        assert f"its inverse {second} {abs(usual[0]):.3g}%" in outcome.evidence


def test_a_ratio_fails_just_outside_the_band_that_its_evidence_prints():
    setting, x = Setting(PAPER), tables.computed(PAPER.model().solve()).loc["e_oil"]
    ratio = x["y"] / x["rer"]
    for factor in (0.59, 0.61, 1.65, 1.68):
        claim = dataclasses.replace(CLAIMS["BP-56"], value=f"{0.184 * ratio * factor:.8f}")
        outcome = PAPER.checks["BP-56"](setting, claim)
        low, high = map(float, re.findall(r"outside ([\d.]+) to ([\d.]+)", outcome.evidence)[0])
        assert (outcome.holds is False) == (not low <= ratio <= high) == (factor in (0.59, 1.68))


@pytest.mark.parametrize(
    ("claim", "reading", "values"),
    [
        ("BP-10", "printed_exports", {}),
        ("BP-16", "baseline", {"oil_y": 0}),
        ("BP-52", PAPER.closest, {}),
        ("BP-70", "printed", {}),
        ("BP-71", "baseline", {"e_fn": 0.2}),
        ("BP-75", "elastic_consumption", {}),
        ("BP-76", "baseline", {"imp_y": 0.21}),
        ("BP-80", "baseline", {"lambda_y": 0.7, "lambda_rer": 0.24}),
        ("BP-81", "baseline", {"lambda_y": 0.37, "lambda_rer": 0.24}),
        ("BP-84", PAPER.closest, {}),
    ],
)
def test_verdicts_follow_the_model(claim, reading, values):
    assert {holds(claim), holds(claim, reading, **values)} == {True, False}


def test_the_closest_reading_leads_the_multiverse_and_needs_each_of_its_parts():
    first = papers.multiverse(NAME).iloc[0]
    assert first["reading"] == PAPER.closest
    assert all(holds(claim, PAPER.closest) for claim in PAPER.headlines)
    names = PAPER.closest.split("+")
    for dropped in names:
        assert not holds("BP-76", "+".join(name for name in names if name != dropped))
