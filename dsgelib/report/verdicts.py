"""What a reader wants to know first about a step, in a sentence."""

from __future__ import annotations

import math

from dsgelib.errors import listed
from dsgelib.estimate.draws import CONVERGED
from dsgelib.run.records import Step

_ENOUGH_DRAWS = 400  # effective ones


def verdicts(step: Step) -> list[tuple[bool, str]]:
    """Each sentence, after whether it is good news."""
    found = []
    if (is_unique := step.numbers.get("determinate")) is not None:
        found.append(
            (bool(is_unique), f"There is {'a' if is_unique else 'no'} unique stable solution.")
        )
    if (is_known := step.numbers.get("identified")) is not None:
        start = "Every" if is_known else "Not every"
        found.append((bool(is_known), f"{start} parameter is locally identified."))
    return found + convergence(step)


def convergence(step: Step) -> list[tuple[bool, str]]:
    found = []
    if (table := step.tables.get("posterior")) is not None:
        if len(unsettled := table.index[~(table["R-hat"] < CONVERGED)]):
            text = f"R-hat is not below {CONVERGED} for {listed(unsettled)}. Raise mh_replic."
            found.append((False, f"The chains have not converged: {text}"))
        elif (fewest := table["ESS"].min()) < _ENOUGH_DRAWS:
            text = f"{table['ESS'].idxmin()} has only {fewest:.0f} effective draws (ESS)"
            times = math.ceil(_ENOUGH_DRAWS / max(fewest, 1))
            advice = (
                f"{_ENOUGH_DRAWS} are enough. Raise mh_replic to about {times} times its value."
            )
            found.append((False, f"Every R-hat is below {CONVERGED}, but {text}. {advice}"))
        else:
            text = f"every R-hat is below {CONVERGED}, and the least ESS is {fewest:,.0f}"
            found.append((True, f"The chains pass the checks of convergence: {text}."))
    return found
