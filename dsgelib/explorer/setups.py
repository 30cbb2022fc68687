"""From the arguments of `explore`, checked, to a `Scene`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from dsgelib.core.model import Model
from dsgelib.display.plots import capitalised
from dsgelib.errors import ModelError, unknown
from dsgelib.explorer.scene import Choice, Line, Scene
from dsgelib.model.loss import compile_loss
from dsgelib.validation import checked_bounds, chosen, finite, whole

Shocks = str | Sequence[str] | Mapping[str, float | None] | None
Variables = Sequence[str] | Mapping[str, str] | None
MOST_PANELS = 16
DEFAULT_PANELS = 9


class Look(NamedTuple):
    periods: int
    period: str
    scale: float
    unit: str
    loss: str | None


def checked_scene(
    lines: Callable[..., list[Line]],
    choices: tuple[Choice, ...],
    models: list[Model],
    sliders: Mapping[str, tuple[float, float]],
    shock: Shocks,
    sizes: Mapping[str, float | None],
    variables: Variables,
    look: Look,
    trusted: bool = False,
) -> Scene:
    """A paper's own sliders are `trusted`: some belong to one reading."""
    periods, period, scale, unit, loss = look
    if not isinstance(sliders, Mapping) or not sliders:
        raise ModelError('sliders must give each parameter\'s range, like {"phi_pi": (0, 3)}.')
    ranges = dict(zip(sliders, checked_bounds(sliders), strict=True))
    for name, (low, high) in ranges.items():
        if not 1e-100 < high - low < 1e100 or high - low < 1e-4 * abs(high):
            raise ModelError(f"The range of {name!r} is too wide or too narrow for a slider.")
    movable = [name for model in models for name in model.statement.records]
    for name in sliders:
        if name not in movable and not trusted:
            raise ModelError(f"In sliders: {unknown('parameter', name, dict.fromkeys(movable))}")
    if loss is not None:
        compile_loss(models[0].compiled.scope, loss)

    owners = {name: model for model in reversed(models) for name in model.variables}
    names = chosen(variables, (name for model in models for name in model.variables), "variable")
    if variables is None:
        shared = [name for name in names if all(name in model.variables for model in models)]
        names = (shared or names)[:DEFAULT_PANELS]
    if not 0 < len(names) <= MOST_PANELS:
        raise ModelError(f"An explorer shows 1 to {MOST_PANELS} variables, not {len(names)}.")
    labels = {name: owners[name].label(name) for name in names}
    titles = {name: capitalised(label.meaning) or name for name, label in labels.items()}
    if isinstance(variables, Mapping):
        titles |= {name: str(title) for name, title in variables.items()}
    shocks, first = _shocks(models, shock, sizes)
    units = {name: label.unit or str(unit) for name, label in labels.items()}
    periods, period, scale = whole(periods, "periods", 2, 400), str(period), finite(scale, "scale")
    return Scene(lines, choices, ranges, shocks, first, titles, units, periods, period, scale, loss)


def _shocks(
    models: list[Model], shock: Shocks, sizes: Mapping[str, float | None]
) -> tuple[dict[str, float | None], str]:
    """The shocks on offer with their sizes, and the one to show first."""
    named = [] if shock is None else chosen(shock, (e for x in models for e in x.shocks), "shock")
    offered = [*sizes, *named] if shock is None or isinstance(shock, str) else named
    if not offered:
        raise ModelError("An explorer needs a shock to draw the responses to.")
    given = shock if isinstance(shock, Mapping) else sizes
    checked = {
        name: None if (size := given.get(name)) is None else finite(size, f"The size of {name!r}")
        for name in offered
    }
    return checked, (named or offered)[0]
