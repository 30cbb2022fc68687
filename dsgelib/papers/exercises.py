"""Self-checks for the book's numerical exercises."""

from __future__ import annotations

import importlib
import math
import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from dsgelib.errors import ModelError, unknown
from dsgelib.markup.tables import Shown, prose
from dsgelib.papers import NAMES
from dsgelib.validation import finite

__all__ = ["check"]

FOUNDATIONS = (
    *("iran", "real_business_cycle", "solving", "new_keynesian", "monetary_policy"),
    *("optimal_policy", "frictions", "open_economy", "dutch_disease", "oil_economy"),
)
BEYOND_FIRST_ORDER = ("sanctions", "oil_risk")
_FURTHER = ("your_model", "estimation", "scorecard", "comparison")
# Each chapter's answers are the `ANSWERS` of one module.
_MODULES = {
    **{name: f"dsgelib.course.answers.{name}" for name in FOUNDATIONS + BEYOND_FIRST_ORDER},
    **{name: f"dsgelib.papers.{name}.exercises" for name in NAMES},
    **{name: f"dsgelib.papers.answers.{name}" for name in _FURTHER},
}


@dataclass(frozen=True)
class Answer:
    """`compute` gives the right number, and `tolerance` is relative to it."""

    compute: Callable[[], float]
    hint: str
    tolerance: float = 0.02

    @cached_property
    def value(self) -> float:
        return float(self.compute())

    def accepts(self, given: float) -> bool:
        return math.isclose(given, self.value, rel_tol=self.tolerance, abs_tol=1e-12)


def check(exercise: str, answer: object) -> Shown:
    """Say whether an answer is right and, if it is not, give a hint.

    Parameters
    ----------
    exercise : str
        The chapter and the number, such as "interbank/2".
    answer : float
        Your number.

    Returns
    -------
    Shown
        It shows itself in a notebook.
    """
    chapter, _, number = str(exercise).partition("/")
    if chapter not in _MODULES:
        raise ModelError(unknown("chapter", chapter, _MODULES))
    answers = importlib.import_module(_MODULES[chapter]).ANSWERS
    if number not in answers:
        raise ModelError(unknown(f"self-check in {chapter} for exercise", number, answers))
    expected = answers[number]
    if answer is ... or answer is None:
        said = _said("Put your number in place of the dots, and run this cell to check it.")
        is_built_page = os.environ.get("DSGELIB_STATIC")
        return Shown(_number_box(expected), said.text) if is_built_page else said
    given = finite(answer, "The answer")
    if expected.accepts(given):
        return _said("Right.")
    slip = ""
    if expected.accepts(-given):
        slip = " Look at the sign."
    elif expected.accepts(100 * given) or expected.accepts(given / 100):
        slip = " Look at the units."
    return _said(f"Not yet.{slip} Hint: {expected.hint}")


def _said(text: str) -> Shown:
    return Shown(f'<p class="dsge-check">{prose(text)}</p>', text)


def _number_box(expected: Answer) -> str:
    """A form that book/_static/selfcheck.js shows, and judges by the rule of `check`."""
    rule = f'data-value="{expected.value!r}" data-tolerance="{float(expected.tolerance)!r}"'
    return (
        f'<form class="dsge-self-check" {rule} hidden>'
        '<label>Your answer <input dir="ltr" autocomplete="off" spellcheck="false"></label>'
        '<button>Check</button><p role="status"><b></b>'
        f"<span hidden> Hint: {prose(expected.hint)}</span></p></form>"
    )
