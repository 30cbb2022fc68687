"""Self-checks for the book's numerical exercises."""

from __future__ import annotations

import importlib
import math
from collections.abc import Callable
from dataclasses import dataclass

from dsgelib.display.tables import Shown, prose
from dsgelib.errors import ModelError, unknown
from dsgelib.model.records import finite
from dsgelib.papers import NAMES

__all__ = ["check"]

# Each chapter's answers are the `ANSWERS` of one module.
_MODULES = {name: f"dsgelib.papers.{name}.exercises" for name in NAMES} | {
    name: f"dsgelib.papers.answers.{name}"
    for name in ("new_keynesian", "your_model", "estimation", "scorecard", "comparison")
}


@dataclass(frozen=True)
class Answer:
    """`compute` gives the right number, and `tolerance` is relative to it."""

    compute: Callable[[], float]
    hint: str
    tolerance: float = 0.02


def check(exercise: str, answer: object) -> Shown:
    """Say whether `answer` is right for an exercise such as "interbank/2"; if not, hint."""
    chapter, _, number = str(exercise).partition("/")
    if chapter not in _MODULES:
        raise ModelError(unknown("chapter", chapter, _MODULES))
    answers = importlib.import_module(_MODULES[chapter]).ANSWERS
    if number not in answers:
        raise ModelError(unknown(f"self-check in {chapter} for exercise", number, answers))
    if answer is ... or answer is None:
        return _said("Put your number in place of the dots, and run this cell to check it.")
    given, expected = finite(answer, "The answer"), answers[number]
    right = float(expected.compute())

    def is_right(value: float) -> bool:
        return math.isclose(value, right, rel_tol=expected.tolerance, abs_tol=1e-12)

    if is_right(given):
        return _said("Right.")
    slip = ""
    if is_right(-given):
        slip = " Look at the sign."
    elif is_right(100 * given) or is_right(given / 100):
        slip = " Look at the units."
    return _said(f"Not yet.{slip} Hint: {expected.hint}")


def _said(text: str) -> Shown:
    return Shown(f'<p class="dsge-check">{prose(text)}</p>', text)
