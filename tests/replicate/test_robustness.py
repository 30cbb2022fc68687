"""Draws and searches, on a toy paper whose answers are known in closed form."""

import numpy as np
import pandas as pd
import pytest

from dsgelib import DsgeError, Model, Parameter, papers
from dsgelib.replicate import checks
from dsgelib.replicate.measures import Response
from dsgelib.replicate.nearest import nearest_setting
from dsgelib.replicate.paper import Paper
from dsgelib.replicate.robustness import (
    by_reading,
    deciding_parameter,
    draw_values,
    robust_scorecard,
    standing,
)

CLAIMS = {
    "up": checks.sign(Response("e")("x"), "+"),  # holds if a > 0.25
    "down": checks.sign(Response("e")("x"), "-"),
    "always": checks.sign(Response("e")("z"), "+"),
    "never": checks.sign(Response("e")("z"), "-"),
    "unknown": checks.untestable("no data"),
}


def toy(folder, highest_rho=0.9):
    def build(_, reading):
        def assumed(value, low, high):
            return Parameter(value, origin="assumed", range=(low, high))

        values = {"a": assumed(0.5, 0, 1), "rho": assumed(0.5, 0, highest_rho)}
        values["s"] = {"baseline": 1, "flipped": -1, "explosive": 1}[reading]
        root = "3*rho" if reading == "explosive" else "rho"
        return Model(["x = (a - 0.25)*e", f"z = {root}*z(-1) + s*e"], values, {"e": 1})

    file = folder / "claims.csv"
    lines = ["id,kind,where,experiment,variable,statement,value"]
    file.write_text("\n".join(lines + [f"{name},sign,,,,," for name in CLAIMS]))
    readings = dict.fromkeys(["baseline", "flipped", "explosive"], "")
    return Paper("toy", "", build, {"only": ""}, readings, file, CLAIMS, (), (), {"e": 1}, (), {})


def drawn(paper):
    return robust_scorecard(lambda: paper, "baseline", 256, 1, 1, False).set_index("id")


def test_shares_are_the_volumes_where_the_claims_hold(tmp_path):
    card = drawn(toy(tmp_path))
    assert card.robustness.tolist() == pytest.approx([0.75, 0.25, 1, 0, np.nan], nan_ok=True)
    assert card.verdict[["up", "down"]].tolist() == ["reproduced", "not reproduced"]
    assert card.standing.tolist() == [
        "fragile", "fragile", "robust", "not reproduced", "untestable"
    ]  # fmt: skip
    assert card.decided_by.tolist() == ["a", "a", "", "", ""]
    assert card.cut["up"].startswith("holds in 0% of draws below 0.2")


def test_draws_that_do_not_solve_are_counted_and_never_hold(tmp_path):
    card = drawn(toy(tmp_path, highest_rho=2))
    assert card.unsolved.tolist() == [128, 128, 128, 128, 0]
    assert card.loc["always", ["robustness", "decided_by"]].tolist() == [0.5, "rho"]


@pytest.mark.parametrize(
    ("verdict", "share", "expected"),
    [
        ("reproduced", 450 / 500, "robust"),
        ("reproduced", 449 / 500, "fragile"),
        ("not reproduced", 50 / 500, "not reproduced"),
        ("not reproduced", 51 / 500, "fragile"),
        ("not reproduced", 1, "fragile"),
    ],
)
def test_standing_at_its_edges(verdict, share, expected):
    assert standing(verdict, share) == expected


@pytest.mark.parametrize("seed", range(5))
def test_the_deciding_parameter_is_found_through_noise(seed):
    random = np.random.default_rng(seed)
    ranges = pd.DataFrame({"low": -1.0, "high": random.uniform(1, 9, 8)}, list("abcdefgh"))
    values = draw_values(ranges, 300, seed)
    assert len(values) == 300 and ((values >= ranges.low) & (values <= ranges.high)).all(axis=None)
    chosen = random.choice(ranges.index)
    holds = (values[chosen] > values[chosen].median()).to_numpy() ^ (random.random(300) < 0.15)
    assert deciding_parameter(values, holds)[0] == chosen


def test_verdicts_under_each_reading(tmp_path):
    verdicts = by_reading(toy(tmp_path))
    assert verdicts.loc["never"].tolist() == ["not reproduced", "reproduced", "no solution"]
    assert set(verdicts.loc["unknown"]) == {"untestable"}


def test_the_search_moves_only_what_it_must(tmp_path):
    paper = toy(tmp_path)
    edge = nearest_setting(paper, ["down"], draws=16)
    assert (edge.reading, list(edge.values)) == ("baseline", ["a"])
    assert 0.24 < edge.values["a"] < 0.25
    other = nearest_setting(paper, ["never"], draws=16)
    assert (other.reading, other.values, other.distance) == ("flipped", {}, 1)
    none = nearest_setting(paper, ["up", "down"], draws=16)
    assert none.reading is None and none.tried > 3 * 16


def test_any_number_of_workers_gives_the_same_table():
    one, two = (papers.scorecard("interbank", draws=24, jobs=n, progress=False) for n in (1, 2))
    pd.testing.assert_frame_equal(one, two)
    assert 0 < one.set_index("id").robustness["IB-27"] < 1
    assert one.verdict.equals(papers.scorecard("interbank").verdict)


@pytest.mark.parametrize("wrong", [{"draws": -1}, {"draws": 2.5}, {"seed": "x"}, {"jobs": 0}])
def test_bad_options_are_named(wrong):
    with pytest.raises(DsgeError, match=next(iter(wrong))):
        papers.scorecard("interbank", **{"draws": 4} | wrong)
