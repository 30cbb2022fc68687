"""Readings that combine, on a toy paper: after the shock, x = (a + b)*e and z = s*e."""

import dataclasses
from dataclasses import replace

import numpy as np
import pytest

from dsgelib import Model, display
from dsgelib.errors import ModelError
from dsgelib.replicate import checks, multiverse
from dsgelib.replicate.measures import Response, Setting
from dsgelib.replicate.paper import Paper, parts
from dsgelib.replicate.scorecard import score

CHANGES = {
    "low_a": {"a": 0.5},
    "high_a": {"a": 2},
    "no_b": {"b": -0.75},
    "flipped": {"s": -1},
    "explosive": {"rho": 2},
    "tuned": {"a": 9, "s": -1},
}
SHOCK = Response("e")
CLAIMS = {
    "rises": checks.sign(SHOCK("x"), "+"),
    "large": checks.number(SHOCK("x"), "1.25"),
    "falls": checks.sign(SHOCK("z"), "-"),
    "never": checks.sign(SHOCK("z").at(2), "+"),
    "unknown": checks.untestable("no data"),
    "invented": checks.unsupported("the paper does not say it"),
}


def build(_, reading):
    values = {"a": 1, "b": -1.5, "s": 1, "rho": 0}
    for name in parts(reading):
        values |= CHANGES[name]
    labels = {"x": "exports", "z": "the price of imports", "e": "oil shock"}
    return Model(["x = (a + b)*e", "z = rho*z(-1) + s*e"], values, {"e": 1}, labels=labels)


@pytest.fixture
def paper(tmp_path):
    file = tmp_path / "claims.csv"
    lines = ["id,kind,where,experiment,variable,statement,value"]
    file.write_text("\n".join(lines + [f"{name},sign,,,,It <b>{name}," for name in CLAIMS]))
    readings = dict.fromkeys(["baseline", *CHANGES, "both"], "")
    return Paper(
        "toy", "", build, {"only": ""}, readings, file, CLAIMS, ("rises", "never"), (), {"e": 1},
        (), {}, conflicts={("low_a", "high_a"): "the value of a"}, fitted={"tuned"},
        bundles={"both": ("high_a", "no_b")}, closest="high_a+no_b+flipped",
        reasons={"never": "Nothing lasts."}, units={"z": "points"},
    )  # fmt: skip


@pytest.fixture
def universe(paper):
    return multiverse.table(paper, multiverse.score_all(lambda: paper, 1))


def test_a_combination_has_one_model_however_it_is_spelt(paper):
    spellings = ["high_a+no_b", "no_b + high_a", "both", "baseline+both+no_b"]
    assert len({id(paper.model(reading=x)) for x in spellings}) == 1
    assert paper.model(reading="both").solve().irf("e", 1)["x"].item() == pytest.approx(1.25)


@pytest.mark.parametrize(
    ("reading", "message"),
    [
        ("low_a+high_a", "'low_a' and 'high_a' conflict: each settles the value of a"),
        ("both+low_a", "'low_a' and 'high_a' conflict"),
        ("tuned+no_b", "'tuned' was fitted"),
        ("no_b+fliped", "Did you mean 'flipped'"),
        ("no_b+", "reading ''"),
        (None, "reading None"),
    ],
)
def test_what_cannot_go_together_is_refused(paper, reading, message):
    with pytest.raises(ModelError, match=message):
        paper.model(reading=reading)


def test_a_paper_that_names_no_conflicts_does_not_combine(paper):
    with pytest.raises(ModelError, match="do not combine"):
        dataclasses.replace(paper, conflicts=None).model(reading="no_b+flipped")


def test_the_multiverse_is_every_compatible_combination_and_follows_the_algebra(universe):
    assert len(universe) == universe.reading.nunique() == 3 * 2 * 2 * 2
    for row in universe.itertuples():
        used = set(parts(row.reading))
        a = 0.5 if "low_a" in used else 2 if "high_a" in used else 1
        x = a + (-0.75 if "no_b" in used else -1.5)
        holds = [x > 0, x == 1.25, "flipped" in used]
        holds = [False] * 3 if "explosive" in used else holds
        assert (row.rises, row.never, row.reproduced) == (holds[0], False, sum(holds))
        assert (row.not_reproduced, row.untestable) == (4 - sum(holds), 1)
        assert row.unsolved == 4 * ("explosive" in used)


def test_the_closest_the_simplest_and_the_deciding_reading(paper, universe):
    assert universe.reading[0] == paper.closest
    assert multiverse.simplest(universe, "rises") == ["high_a", "no_b"]
    assert multiverse.deciding_reading(universe, "rises") == ("high_a", 1, 0.25)
    assert multiverse.deciding_reading(universe, "never") is None


def test_evidence_is_in_words_and_units(paper):
    evidence = score(Setting(paper)).set_index("id").evidence
    assert evidence["large"] == "exports fall 0.5% on impact; the paper says a rise of 1.25%"
    assert evidence["falls"].startswith("the price of imports rises 1 points on impact")


def test_a_row_that_is_not_in_the_paper_is_shown_and_not_counted(paper):
    card = score(Setting(paper))
    assert repr(display.verdict_counts(card)) == "<0 reproduced, 4 not reproduced, 1 untestable>"
    page = display.claims(card)._repr_html_()
    assert "All 5 claims" in page and "not in the paper" in page


def test_each_headline_ends_in_one_state(paper, universe):
    page = display.headlines(paper, universe)._repr_html_()
    assert "Holds under</b> <code>high_a</code>; or <code>no_b</code>: in all, 6 of the 12" in page
    assert "none of 24 combinations.</b> Nothing lasts." in page
    assert "chosen after the fact" in page and "It &lt;b&gt;rises" in page


def test_a_headline_that_is_untestable_is_not_said_to_fail(paper):
    paper = dataclasses.replace(paper, headlines=("rises", "unknown"))
    universe = multiverse.table(paper, multiverse.score_all(lambda: paper, 1))
    assert set(universe.undecided) == {"unknown"} and not universe.unknown.any()
    assert "In 24 it is untestable" in display.headlines(paper, universe)._repr_html_()
    assert set(display.plot_multiverse(paper, universe).axes[1].images[1].get_array()[0]) == {0.5}


def test_the_specification_curve_draws_the_combinations_that_solve(paper, universe):
    made = display.plot_multiverse(paper, universe)
    top, headlines, readings = made.axes
    solved = universe[universe.unsolved == 0][::-1]
    assert top.lines[0].get_ydata().tolist() == solved.reproduced.tolist()
    assert headlines.images[0].get_array()[0].tolist() == solved.rises.tolist()
    names = [label.get_text() for label in readings.get_yticklabels()]
    for name, strip in zip(names, readings.images, strict=True):
        assert strip.get_array()[0].tolist() == [name in parts(x) for x in solved.reading]
    assert "12 more have no unique stable solution" in made.alt


def test_claims_are_drawn_on_our_curves_with_a_tick_for_each_reading(paper):
    exports, prices = display.plot_claims(paper, "e", periods=4).axes
    curves = [line.get_ydata() for line in exports.lines if len(line.get_ydata()) == 4]
    assert np.allclose(curves, [[-0.5, 0, 0, 0], [1.25, 0, 0, 0]])
    said = [text.get_text() for text in prices.get_legend().texts]
    assert said == ["✗ ✓  A fall on impact", "✗ ✗  A rise in quarter 2"]
    assert (exports.get_ylabel(), prices.get_ylabel()) == ("per cent", "points")
    with pytest.raises(ModelError, match="one or two readings"):
        display.plot_claims(paper, "e", readings=["baseline", "no_b", "flipped"])


def test_an_untestable_claim_gets_a_question_mark_and_is_not_counted(paper):
    def only_in_the_baseline(check):
        def judged(setting, claim):
            outcome = check(setting, claim)
            return outcome if setting.reading == "baseline" else replace(outcome, holds=None)

        return judged

    checks = {name: only_in_the_baseline(check) for name, check in paper.checks.items()}
    made = display.plot_claims(replace(paper, checks=checks), "e", periods=4, title="")
    said = [text.get_text() for text in made.axes[1].get_legend().texts]
    assert said == ["✗ ?  A fall on impact", "✗ ?  A rise in quarter 2"]
    assert "agrees with 0 of 0" in made.alt and not made.get_suptitle()
