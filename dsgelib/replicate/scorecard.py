"""A verdict for every claim of a paper."""

from __future__ import annotations

import dataclasses

import pandas as pd

from dsgelib.errors import NoValueError, SolutionError
from dsgelib.replicate.measures import Setting
from dsgelib.replicate.paper import Claim, Outcome
from dsgelib.replicate.wording import in_words

NOT_IN_PAPER = "not in the paper"
VERDICTS = {True: "reproduced", False: "not reproduced", None: "untestable"}
UNSOLVED = "no unique stable solution"


def judge(setting: Setting, claim: Claim) -> Outcome:
    """A claim about a model that does not solve is not reproduced."""
    try:
        outcome = setting.paper.checks[claim.id](setting, claim)
    except SolutionError as error:
        return Outcome(False, f"{UNSOLVED} ({error.kind})")
    except NoValueError:
        return Outcome(False, f"{UNSOLVED} (the model has no value here)")
    text = in_words(setting.paper, setting.reading, outcome.evidence)
    return dataclasses.replace(outcome, evidence=text)


def verdict(outcome: Outcome) -> str:
    return VERDICTS[None if outcome.holds is None else bool(outcome.holds)]


def score(setting: Setting) -> pd.DataFrame:
    rows = []
    for claim in setting.paper.claims:
        outcome = judge(setting, claim)
        found = {"id": claim.id, "verdict": verdict(outcome), "evidence": outcome.evidence}
        flags = {"headline": claim.id in setting.paper.headlines}
        flags |= {"slight": outcome.slight, "supported": outcome.supported}
        rows.append(found | dataclasses.asdict(claim) | flags)
    return pd.DataFrame(rows)
