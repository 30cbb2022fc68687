"""From the arguments of `explore`, checked, to a `Scene`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from dsgelib.display.explorer.scene import Choice, Line, Scene
from dsgelib.display.plots import capitalised
from dsgelib.display.style import COLOURS
from dsgelib.errors import DsgeError, ModelError, listed, unknown
from dsgelib.model.model import Model
from dsgelib.model.records import finite, whole
from dsgelib.replicate.paper import BASELINE, Paper
from dsgelib.solve.loss import compile_loss
from dsgelib.solve.optimal import checked_bounds
from dsgelib.solve.solution import positions

Shocks = str | Sequence[str] | Mapping[str, float | None] | None
Variables = Sequence[str] | Mapping[str, str] | None
MOST_PANELS = 16
DEFAULT_PANELS = 9


def scene_of_models(
    models: Model | Mapping[str, Model],
    sliders: Mapping[str, tuple[float, float]],
    shock: Shocks,
    size: float | None,
    variables: Variables,
    **look: Any,
) -> Scene:
    named = dict(models) if isinstance(models, Mapping) else {"": models}
    if not named or not all(isinstance(model, Model) for model in named.values()):
        raise ModelError("explore takes a Model, or a dict of names and models.")
    if len(named) > len(COLOURS):
        raise ModelError(f"An explorer overlays at most {len(COLOURS)} models.")
    everything = list(named.values())
    lines = [
        line
        for k, (label, model) in enumerate(named.items())
        for line in (
            Line(str(label), model, colour=k),
            Line(f"{label}, at first", model, "start", k),
        )
    ]
    if len(named) == 1:
        lines = [
            Line("Your setting", everything[0]),
            Line("Baseline", everything[0], "baseline", None),
        ]
    sizes = {name: size for model in everything for name in model.shocks}
    scene = Scene(
        lambda: lines, (), **_checked(everything, sliders, shock, sizes, variables, **look)
    )
    if idle := sliders.keys() - {slider.name for slider in scene.sliders(lines)}:
        raise ModelError(
            f"A slider for {listed(map(repr, sorted(idle)))} would change no response."
        )
    return scene


def scene_of_paper(
    paper: Paper,
    regime: str | None,
    reading: str,
    shock: Shocks,
    variables: Variables,
    sliders: Mapping[str, tuple[float, float]] | None,
    periods: int,
) -> Scene:
    main = next(iter(paper.regimes))
    regime = main if regime is None else regime
    opening, baseline = paper.model(regime, reading), paper.model()

    def lines(regime: str, reading: str) -> list[Line]:
        model = paper.model(regime, reading)
        start = [Line("Before the sliders moved", model, "start")] * (model is not baseline)
        name = (
            f"The paper's baseline ({main})" if len(paper.regimes) > 1 else "The paper's baseline"
        )
        return [Line("Your setting", model), *start, Line(name, baseline, "baseline", None)]

    models = [opening, baseline]
    for other in paper.regimes:
        try:
            models.append(paper.model(other, BASELINE))
        except DsgeError:
            continue
    checked = _checked(
        models,
        dict(paper.sliders) if sliders is None else sliders,
        shock,
        paper.shocks,
        paper.variables if variables is None else variables,
        periods=periods,
        scale=paper.scale,
        unit="per cent",
        period=paper.period,
        loss=paper.loss,
        trusted=sliders is None,
    )
    choices = (Choice("regime", paper.regimes, regime), Choice("reading", paper.readings, reading))
    return Scene(lines, choices, **checked)


def _checked(
    models: list[Model],
    sliders: Mapping[str, tuple[float, float]],
    shock: Shocks,
    sizes: Mapping[str, float | None],
    variables: Variables,
    *,
    periods: int,
    scale: float,
    unit: str,
    period: str,
    loss: str | None,
    trusted: bool = False,
) -> dict[str, Any]:
    """The fields of a scene. A paper's own sliders are `trusted`: some belong to one reading."""
    if not isinstance(sliders, Mapping) or not sliders:
        raise ModelError('sliders must give each parameter\'s range, like {"phi_pi": (0, 3)}.')
    ranges = dict(zip(sliders, map(tuple, checked_bounds(sliders).tolist()), strict=True))
    for name, (low, high) in ranges.items():
        if not 1e-100 < high - low < 1e100 or high - low < 1e-4 * abs(high):
            raise ModelError(f"The range of {name!r} is too wide or too narrow for a slider.")
    movable = [name for model in models for name in (*model._statement.parameters, *model.shocks)]
    for name in sliders:
        if name not in movable and not trusted:
            raise ModelError(f"In sliders: {unknown('parameter', name, dict.fromkeys(movable))}")
    if loss is not None:
        if not isinstance(loss, str):
            raise ModelError(f'The loss must be text, like "pi^2 + 0.5*x^2", not {loss!r}.')
        compile_loss(models[0]._symbolic, models[0]._system, loss)

    owners = {name: model for model in reversed(models) for name in model.variables}
    known = tuple(dict.fromkeys(name for model in models for name in model.variables))
    names = [known[i] for i in positions(variables, known, "variable")]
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
    return {
        "ranges": ranges,
        "shocks": shocks,
        "first_shock": first,
        "titles": titles,
        "units": {name: label.unit or str(unit) for name, label in labels.items()},
        "periods": whole(periods, "periods", 2, 400),
        "period": str(period),
        "scale": finite(scale, "scale"),
        "loss": loss,
    }


def _shocks(
    models: list[Model], shock: Shocks, sizes: Mapping[str, float | None]
) -> tuple[dict[str, float | None], str]:
    """The shocks on offer with their sizes, and the one to show first."""
    known = tuple(dict.fromkeys(name for model in models for name in model.shocks))
    named = [] if shock is None else [known[i] for i in positions(shock, known, "shock")]
    offered = [*sizes, *named] if shock is None or isinstance(shock, str) else named
    if not offered:
        raise ModelError("An explorer needs a shock to draw the responses to.")
    given = shock if isinstance(shock, Mapping) else sizes
    checked = {
        name: None if (size := given.get(name)) is None else finite(size, f"The size of {name!r}")
        for name in offered
    }
    return checked, (named or offered)[0]
