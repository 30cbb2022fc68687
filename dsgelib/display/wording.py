"""The words that a plot adds to those that its user gives."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable

from dsgelib.core.model import Model

DEVIATION = "Deviation from steady state"
_PERIODS = {"period", "year", "half-year", "quarter", "month", "week", "day"}


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def in_another_script(text: str) -> bool:
    """As Persian is: English beside it would be out of place, and be drawn out of order."""
    scripts = {
        unicodedata.name(letter, "").partition(" ")[0] for letter in text if letter.isalpha()
    }
    return bool(scripts - {"LATIN", "GREEK", "MATHEMATICAL", "MODIFIER"})


def period_label(period: str) -> str:
    """A name that is not one of our own stands alone, since it may be in any language."""
    return capitalised(period) + " (1 is the impact)" * (
        period.lower().removesuffix("s") in _PERIODS
    )


def shock_title(model: Model, shock: str, size: float | None, sd: float | None = None) -> str:
    name = capitalised(model.label(shock).meaning) or f"Shock {shock}"
    if in_another_script(name):
        return name + (f" ({amount:.3g})" if (amount := sd if size is None else size) else "")
    if size is not None:
        return f"{name}, size {size:.3g}"
    return f"{name}, one standard deviation" + ("" if sd is None else f" ({sd:.3g})")


def deviations(models: Iterable[Model], names: list[str], scale: float) -> tuple[str, list[str]]:
    """What responses are measured in: a label for them all, and one for each if they differ."""
    kinds: dict[str, set[str]] = {name: set() for name in names}
    for model in models:
        # The variables of a linear model are whatever its author took them for.
        plain = "levels" if model.compiled.dynamic.nonlinear else "own units"
        for name in kinds.keys() & set(model.variables):
            kinds[name].add("logs" if name in model.compiled.logged else plain)
    each = [" or ".join(sorted(kinds[name])) for name in names]
    times = f", × {scale:g}" * (scale != 1)
    if set(each) <= {"", "own units"}:
        return DEVIATION + times, []
    if len(set(each)) > 1:
        return DEVIATION + times, [f"in {kind}" * bool(kind) for kind in each]
    if each[0] == "logs" and scale == 100:
        return "Per cent from steady state", []
    return f"{DEVIATION}, in {each[0]}{times}", []
