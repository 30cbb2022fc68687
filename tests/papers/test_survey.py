"""The stored robustness run still belongs to the models, and the README quotes it."""

import dataclasses
import re
from pathlib import Path

import pytest
from needs import ROOT

from dsgelib import DsgeError, papers
from dsgelib.papers import fitted_figures, overview, survey
from dsgelib.papers.fingerprint import fingerprint
from dsgelib.replicate.measures import Setting
from dsgelib.replicate.robustness import STANDINGS, assumed
from dsgelib.replicate.scorecard import judge


@pytest.mark.parametrize("name", papers.NAMES)
def test_the_first_draws_give_what_they_gave(name):
    assert survey.sampled_marks(papers.get(name)) == survey.stored(name)["sampled"]


def test_a_whole_stored_run_equals_a_fresh_one():
    fresh = papers.scorecard("interbank", draws=500, seed=1, progress=False)
    stored = survey.scorecard("interbank")
    for column in ("robustness", "unsolved", "standing", "decided_by", "cut"):
        assert fresh[column].fillna(-1).tolist() == stored[column].fillna(-1).tolist()


def test_a_changed_model_refuses_the_stored_run(monkeypatch):
    paper = papers.get("interbank")
    changed = dataclasses.replace(paper, build=lambda *key: paper.model(*key).calibrate(phi_b=1.6))
    monkeypatch.setattr(papers, "get", lambda _: changed)
    with pytest.raises(DsgeError, match=r"tasks\.py robustness interbank"):
        survey.scorecard("interbank")


def test_a_check_that_is_swapped_outside_its_file_counts_and_spaces_in_a_formula_do_not():
    paper = papers.get("interbank")
    swapped = dataclasses.replace(paper, checks=paper.checks | {"IB-09": paper.checks["IB-38"]})
    assert fingerprint(swapped) != fingerprint(paper)
    spaced, close = (
        dataclasses.replace(
            paper, build=lambda *key, x=x: paper.model(*key).extend(parameters={"spare": x})
        )
        for x in ("1 + beta", "1+beta")
    )
    assert fingerprint(spaced) == fingerprint(close)


@pytest.mark.parametrize("name", papers.NAMES)
def test_each_failing_headline_has_a_search_and_each_find_gives_its_claims(name):
    paper, card, searches = papers.get(name), papers.scorecard(name), survey.fitted(name)
    failing = card.id[card.headline & (card.verdict == "not reproduced")]
    assert {found.claims[0] for found in searches if len(found.claims) == 1} == set(failing)
    for found in (found for found in searches if found.reading):
        ranges = assumed(paper, found.reading)
        assert all(ranges.low[k] <= value <= ranges.high[k] for k, value in found.values.items())
        setting = Setting(paper, found.reading, found.values)
        assert all(judge(setting, c).holds for c in paper.claims if c.id in found.claims)


def test_the_readme_has_the_computed_counts():
    card = survey.scorecard().query("supported")
    expected = [
        [len(part), *(int((part.standing == standing).sum()) for standing in STANDINGS)]
        for part in [*(card[card.paper == name] for name in papers.NAMES), card]
    ]
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\|[^|]+((?:\| \d+ ){5})\|$", readme, re.MULTILINE)
    assert [list(map(int, re.findall(r"\d+", row))) for row in rows] == expected
    states = overview.headline_counts().loc["All five"]
    sentence = "{} headline claims, {} hold in our baselines, {} under other readings, and {} under"
    assert sentence.format(states.sum(), *states) in readme
    assert f"{sum(len(papers.multiverse(name)) for name in papers.NAMES):,} in all" in readme


@pytest.mark.parametrize("plot", ["fade_outs", "interbank", "fiscal_oil", "regimes", "loss_shares"])
def test_the_figures_of_fitted_settings_draw(plot):
    made = getattr(fitted_figures, f"plot_{plot}")("A title")
    assert made.alt.startswith("A title") and all(panel.has_data() for panel in made.axes)


def rewritten(monkeypatch, file, old, new):
    """From now on, that file of the library reads as if it had been edited."""
    path, read_text = ROOT / "dsgelib" / file, Path.read_text
    text = path.read_text("utf-8")
    assert old in text
    edited = text.replace(old, new, 1)
    monkeypatch.setattr(
        Path, "read_text", lambda p, **k: edited if p == path else read_text(p, **k)
    )


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("papers/trade_balance/checks.py", "\nCHECKS", "\n# A comment.\n\nCHECKS"),
        ("papers/trade_balance/checks.py", '"""', '"""Another docstring. '),
        ("papers/trade_balance/sweeps.py", "(setting, regime))", "(\n    setting, regime,\n))"),
        ("replicate/checks.py", "def _gap(a: float,", "def _gap(a: int | float,"),
    ],
)
def test_what_does_not_run_leaves_the_stored_run_fresh(monkeypatch, file, old, new):
    rewritten(monkeypatch, file, old, new)
    assert survey.stored("trade_balance")["claims"]


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("papers/trade_balance/checks.py", "sign(", "moves("),
        ("papers/trade_balance/sweeps.py", "nan=np.inf", "nan=0"),
        ("replicate/checks.py", "NUMBER_TOLERANCE = 0.25", "NUMBER_TOLERANCE = 0.26"),
        ("replicate/measures.py", "(5, 12)", "(5, 13)"),
        (
            "papers/trade_balance/checks.py",
            "\nCHECKS",
            "\nfrom checks import moves as sign\nCHECKS",
        ),
        ("replicate/robustness.py", "SETTLED = 0.9", "SETTLED = 0.95"),
    ],
)
def test_a_changed_check_or_rule_refuses_the_stored_run(monkeypatch, file, old, new):
    rewritten(monkeypatch, file, old, new)
    with pytest.raises(DsgeError, match="does not match"):
        survey.stored("trade_balance")


@pytest.mark.parametrize(
    ("keywords", "is_fresh"),
    [
        ({"labels": {"y": "another word"}, "name": "Another title"}, True),
        ({"correlations": {("e_a", "e_g"): 0.5}}, False),
    ],
)
def test_labels_do_not_count_and_correlations_do(keywords, is_fresh):
    paper = papers.get("interbank")
    changed = dataclasses.replace(paper, build=lambda *key: paper.model(*key).extend(**keywords))
    assert (fingerprint(changed) == fingerprint(paper)) == is_fresh
