"""Sliders over a model: ipywidgets under a kernel, and JavaScript in the book's built pages."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from dsgelib.core.model import Model
from dsgelib.display.style import COLOURS
from dsgelib.errors import DsgeError, ModelError, listed
from dsgelib.explorer.scene import Choice, Line, Scene
from dsgelib.explorer.setups import Look, Shocks, checked_scene
from dsgelib.replicate.paper import BASELINE, Paper
from dsgelib.validation import checked_call

__all__ = ["explore"]


class Explorer:
    """What `explore` returns. End a cell with it to show it."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene

    def save(self, path: str | os.PathLike[str], title: str = "Impulse responses") -> None:
        """Write the sliders as one HTML file, which works offline and without Python.

        Parameters
        ----------
        path : str or Path
            A file that is there already is replaced only if it is a saved explorer, unchanged.
        title : str, optional
            The page's heading.
        """
        from dsgelib.explorer.standalone import save

        if not isinstance(path, str | os.PathLike):
            raise DsgeError("save needs the path of a file, such as 'sliders.html'.")
        save(self.scene, Path(path).expanduser(), str(title))

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        if os.environ.get("DSGELIB_STATIC"):  # set by the book's build
            from dsgelib.explorer.page import page_html

            return {"text/plain": repr(self), "text/html": page_html(self.scene)}
        from dsgelib.explorer.widgets import Controls

        return {**Controls(self.scene).box._repr_mimebundle_(), "text/plain": repr(self)}

    def __repr__(self) -> str:
        return f"<Sliders for {', '.join(self.scene.ranges)}: run this cell in Jupyter to use them>"


@checked_call
def explore(
    models: Model | Mapping[str, Model],
    sliders: Mapping[str, tuple[float, float]],
    shock: Shocks = None,
    variables: Sequence[str] | Mapping[str, str] | None = None,
    periods: int = 20,
    *,
    size: float | None = None,
    scale: float = 1,
    unit: str = "deviation from steady state",
    period: str = "period",
    loss: str | None = None,
) -> Explorer:
    """Sliders that solve the model again and redraw its responses.

    Parameters
    ----------
    models : Model or a dict of them
        A dict is overlaid, and a slider moves every model that has its parameter.
    sliders : dict
        The (low, high) of each parameter.
    shock : str, list of str or dict, optional
        The shock shown first; or a list of the shocks to offer; or a dict of them with their sizes.
    variables, periods, size, scale, unit, period : optional
        As for `plot_irfs`.
    loss : str, optional
        A quadratic loss to report beside the standard deviations.

    Returns
    -------
    Explorer
        End a cell with it to show it.

    Examples
    --------
    >>> model = Model({"ar": "x = rho*x(-1) + e"}, {"rho": 0.5}, {"e": 1})
    >>> explore(model, {"rho": (0, 1)})
    <Sliders for rho: run this cell in Jupyter to use them>
    """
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
    look = Look(periods, period, scale, unit, loss)
    scene = checked_scene(lambda: lines, (), everything, sliders, shock, sizes, variables, look)
    if idle := sliders.keys() - {slider.name for slider in scene.sliders(lines)}:
        raise ModelError(
            f"A slider for {listed(map(repr, sorted(idle)))} would change no response."
        )
    return Explorer(scene)


@checked_call
def explore_paper(
    paper: Paper,
    regime: str | None = None,
    reading: str = BASELINE,
    shock: Shocks = None,
    variables: Sequence[str] | Mapping[str, str] | None = None,
    sliders: Mapping[str, tuple[float, float]] | None = None,
    periods: int = 20,
) -> Explorer:
    """The paper's explorer, opened at this regime, reading and shock."""
    main = next(iter(paper.regimes))
    regime = main if regime is None else regime
    opening = paper.model(regime, reading)
    built = cache(paper.model)  # a scene tells its models apart by identity
    baseline = built(main, BASELINE)

    def lines(regime: str, reading: str) -> list[Line]:
        model = built(regime, reading)
        is_baseline = (regime, reading) == (main, BASELINE)
        start = [Line("Before the sliders moved", model, "start")] * (not is_baseline)
        name = f"Our baseline ({main})" if len(paper.regimes) > 1 else "Our baseline"
        return [Line("Your setting", model), *start, Line(name, baseline, "baseline", None)]

    models = [opening, baseline]
    for other in paper.regimes:
        try:
            models.append(paper.model(other, BASELINE))
        except DsgeError:
            continue
    # One entry for each model, under the name of a bundle if it has one.
    offered = {paper.combined(name): name for name in (reading, paper.closest, *paper.readings)}
    reading = offered[paper.combined(reading)]
    menu = {
        x: paper.describe(x)
        for x in (*paper.readings, offered[paper.combined(paper.closest)], reading)
    }
    choices = (Choice("regime", paper.regimes, regime), Choice("reading", menu, reading))
    look = Look(periods, paper.period, paper.scale, "per cent", paper.loss)
    shown = paper.variables if variables is None else variables
    ranges, own = (paper.sliders, True) if sliders is None else (sliders, False)
    scene = checked_scene(lines, choices, models, ranges, shock, paper.shocks, shown, look, own)
    return Explorer(scene)
