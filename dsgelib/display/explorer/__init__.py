"""Sliders over a model: ipywidgets under a kernel, and JavaScript in the book's built pages."""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from dsgelib.display.explorer.scene import Scene
from dsgelib.display.explorer.setups import Shocks, scene_of_models, scene_of_paper
from dsgelib.errors import ModelError, unknown
from dsgelib.model.model import Model
from dsgelib.replicate.paper import BASELINE, Paper

__all__ = ["explore"]


class Explorer:
    """What `explore` returns. End a cell with it to show it."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        if os.environ.get("DSGELIB_STATIC"):  # set by the book's build
            from dsgelib.display.explorer.page import page_html

            return {"text/plain": repr(self), "text/html": page_html(self._scene)}
        from dsgelib.display.explorer.widgets import Controls

        return {**Controls(self._scene).box._repr_mimebundle_(), "text/plain": repr(self)}

    def __repr__(self) -> str:
        return (
            f"<Sliders for {', '.join(self._scene.ranges)}: run this cell in Jupyter to use them>"
        )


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
    **others: object,
) -> Explorer:
    """Sliders that solve the model again and redraw its responses.

    `sliders` gives each parameter's range. A dict of models is overlaid, and a slider moves every
    model that has its parameter. `shock` is the shock shown first; or a list of the shocks to
    offer; or a dict of them with their sizes. `loss` is a quadratic loss to report beside the
    standard deviations. The other arguments are those of `plot_irfs`.

    >>> model = Model({"ar": "x = rho*x(-1) + e"}, {"rho": 0.5}, {"e": 1})
    >>> explore(model, {"rho": (0, 1)})
    <Sliders for rho: run this cell in Jupyter to use them>
    """
    _refuse(others, explore)
    look: dict[str, Any] = {"periods": periods, "scale": scale, "unit": unit, "period": period}
    return Explorer(scene_of_models(models, sliders, shock, size, variables, loss=loss, **look))


def explore_paper(
    paper: Paper,
    regime: str | None = None,
    reading: str = BASELINE,
    shock: Shocks = None,
    variables: Sequence[str] | Mapping[str, str] | None = None,
    sliders: Mapping[str, tuple[float, float]] | None = None,
    periods: int = 20,
    **others: object,
) -> Explorer:
    """The paper's explorer, opened at this regime, reading and shock."""
    _refuse(others, explore_paper)
    return Explorer(scene_of_paper(paper, regime, reading, shock, variables, sliders, periods))


def _refuse(keywords: Mapping[str, object], call: Callable[..., Explorer]) -> None:
    for keyword in keywords:
        raise ModelError(
            unknown("keyword", keyword, list(inspect.signature(call).parameters)[1:-1])
        )
