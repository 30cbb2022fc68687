"""The explorer's Matplotlib figure, which is made once and then given new curves."""

from __future__ import annotations

import io

import numpy as np

from dsgelib.display.plots import finish, over_periods, panels
from dsgelib.display.style import COLOURS, DASHES, GREY, literal
from dsgelib.display.wording import capitalised, in_another_script, period_label
from dsgelib.errors import listed
from dsgelib.explorer.scene import Outcome, Scene

_DOTS_PER_INCH = 110


class Drawing:
    def __init__(self, scene: Scene, outcomes: list[Outcome], shock_label: str) -> None:
        self._scene = scene
        title = shock_label if in_another_script(shock_label) else f"Responses: {shock_label}"
        alt = f"{title}. Panels: {listed(scene.titles.values(), 16)}."
        self.figure, self._panels = panels(alt, list(scene.titles.values()))
        units = set(scene.units.values())
        periods = np.arange(1, scene.periods + 1)
        legend = {}
        for panel, unit in zip(self._panels, scene.units.values(), strict=True):
            for line in (outcome.line for outcome in outcomes):
                is_current = line.role == "current"
                [legend[line.label]] = panel.plot(
                    periods,
                    np.zeros(scene.periods),
                    color=GREY if line.colour is None else COLOURS[line.colour],
                    linestyle={"baseline": "--", "start": ":"}.get(
                        line.role, DASHES[line.colour or 0]
                    ),
                    linewidth=1.9 if is_current else 1.2,
                    zorder=2 + is_current,
                )
            over_periods(panel)
            panel.set_xlim(1, scene.periods)
            if len(units) > 1:
                panel.set_ylabel(literal(unit), fontsize=7, wrap=True)
        across = period_label(scene.period)
        up = capitalised(units.pop()) if len(units) == 1 else ""
        finish(self.figure, title, across, up, legend if len(legend) > 1 else {})
        self.update(outcomes)
        # Laying out costs more than drawing, so do it once and leave room for longer numbers.
        self.figure.set_layout_engine("constrained", w_pad=0.14)
        self.figure.draw_without_rendering()
        self.figure.set_layout_engine("none")

    def update(self, outcomes: list[Outcome]) -> None:
        absent = np.full(self._scene.periods, np.nan)
        for panel, name in zip(self._panels, self._scene.titles, strict=True):
            for curve, outcome in zip(panel.lines, outcomes, strict=False):
                path = absent if outcome.responses is None else outcome.responses.get(name, absent)
                curve.set_ydata(np.where(np.abs(path) < 1e-10, 0.0, path))
            panel.relim()
            panel.autoscale_view(scalex=False)

    def png(self) -> bytes:
        buffer = io.BytesIO()
        self.figure.savefig(buffer, format="png", dpi=_DOTS_PER_INCH)
        return buffer.getvalue()
