"""A verdict for every claim of a paper."""

from __future__ import annotations

import dataclasses

import pandas as pd

from dsgelib.errors import NoValueError, SolutionError
from dsgelib.replicate.measures import Setting
from dsgelib.replicate.paper import Claim, Outcome

VERDICTS = {True: "reproduced", False: "not reproduced", None: "untestable"}
UNSOLVED = "no unique stable solution"


def judge(setting: Setting, claim: Claim) -> Outcome:
    """A claim about a model that does not solve is not reproduced."""
    try:
        return setting.paper.checks[claim.id](setting, claim)
    except SolutionError as error:
        return Outcome(False, f"{UNSOLVED} ({error.kind})")
    except NoValueError:
        return Outcome(False, f"{UNSOLVED} (the model has no value here)")


def verdict(outcome: Outcome) -> str:
    return VERDICTS[None if outcome.holds is None else bool(outcome.holds)]


def score(setting: Setting) -> pd.DataFrame:
    rows = []
    for claim in setting.paper.claims:
        outcome = judge(setting, claim)
        found = {"id": claim.id, "verdict": verdict(outcome), "evidence": outcome.evidence}
        headline = claim.id in setting.paper.headlines
        rows.append(found | dataclasses.asdict(claim) | {"headline": headline})
    return pd.DataFrame(rows)
