"""The explorer under a live kernel."""

from __future__ import annotations

from typing import Any

import ipywidgets as widgets

from dsgelib.display.plots import capitalised
from dsgelib.errors import DsgeError
from dsgelib.explorer.drawing import Drawing
from dsgelib.explorer.scene import FAILURES, Line, Outcome, Scene, Slider
from dsgelib.markup.tables import escaped, html_table, inline_math, prose

_WRAPPING = {"flex_flow": "row wrap", "align_items": "flex-end"}


class Controls:
    """Menus, sliders and results, all inside `box`."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._lines: list[Line] = []
        self._marks: dict[str, tuple[float, ...]] = {}
        self._moved: dict[str, float] = {}
        self._drawing: tuple[object, Drawing] | None = None
        self._is_rebuilding = False
        self.menus = {
            choice.name: widgets.Dropdown(
                options=list(choice.options),
                value=choice.first,
                description=capitalised(choice.name),
            )
            for choice in scene.choices
        }
        self.shock = widgets.Dropdown(description="Shock")
        self.reset = widgets.Button(description="Reset")
        self.sliders: dict[str, widgets.FloatSlider] = {}
        self.message, self.table, self._notes = widgets.HTML(), widgets.HTML(), widgets.HTMLMath()
        self.picture = widgets.Image(
            layout={"width": "760px", "max_width": "100%", "height": "auto"}
        )
        self._rack = widgets.Box(layout=_WRAPPING)
        menus = [menu for menu in self.menus.values() if len(menu.options) > 1]
        top = widgets.Box([self.shock, *menus, self.reset], layout=_WRAPPING)
        self.box = widgets.VBox(
            [top, self._notes, self._rack, self.message, self.picture, self.table]
        )
        for menu in menus:
            menu.observe(lambda _: self._choose(self.shock.value), "value")
        self.shock.observe(lambda _: self._redraw(), "value")
        self.reset.on_click(lambda _: self._start_again())
        self._choose(scene.first_shock)

    def _start_again(self) -> None:
        self._moved.clear()
        self._is_rebuilding = True
        for choice in self._scene.choices:
            self.menus[choice.name].value = choice.first
        self._is_rebuilding = False
        self._choose(self._scene.first_shock)

    def _choose(self, shock: str) -> None:
        """Lay out the sliders and shocks of the model that the menus name."""
        if self._is_rebuilding:
            return
        scene, options = self._scene, [menu.value for menu in self.menus.values()]
        described = zip(scene.choices, options, strict=True)
        notes = [prose(c.options[option]) for c, option in described if len(c.options) > 1]
        self._notes.value = f"<div style='line-height:1.5'>{'<br>'.join(notes)}</div>"
        try:
            self._lines = scene.lines(*options)
            sliders = scene.sliders(self._lines)
        except DsgeError as error:
            self._lines, self._rack.children = [], []
            self._show([], escaped(error))
            return
        # A setting carries over to another model only where both start from the same value.
        marks = {slider.name: slider.marks for slider in sliders}
        self._moved = {k: v for k, v in self._moved.items() if marks.get(k) == self._marks[k]}
        self._marks, self.sliders = marks, {}
        self._rack.children = [self._slider(slider) for slider in sliders]
        labels = scene.shock_labels(self._lines)
        self._is_rebuilding = True
        self.shock.options = [(capitalised(label), name) for name, label in labels.items()]
        self.shock.value = shock if shock in labels else next(iter(labels))
        self._is_rebuilding = False
        self._redraw()

    def _slider(self, slider: Slider) -> widgets.VBox:
        def move(change: Any) -> None:
            self._moved[slider.name] = change.new
            self._redraw()

        control = self.sliders[slider.name] = widgets.FloatSlider(
            self._moved.get(slider.name, slider.marks[0]),
            min=slider.low,
            max=slider.high,
            step=slider.step,
            readout_format=".3g",
            continuous_update=False,
        )
        control.observe(move, "value")
        marks = ", ".join(f"{mark:.4g}" for mark in slider.marks)
        text = f"{inline_math(slider.tex)} {prose(slider.meaning)} ({slider.source}: {marks})"
        label = widgets.HTMLMath(f"<div style='line-height:1.4'>{text}</div>")
        return widgets.VBox([label, control], layout={"width": "360px", "margin": "4px 0"})

    def _redraw(self) -> None:
        if self._is_rebuilding or not self._lines:
            return
        outcomes = self._scene.outcomes(self._lines, self.shock.value, self._moved)
        messages = [
            f"<b>{escaped(x.line.label)}: no unique stable solution.</b> {FAILURES[x.failure]}"
            for x in outcomes
            if x.failure and x.line.role == "current"
        ]
        is_solved = any(not x.failure and x.line.role == "current" for x in outcomes)
        self._show(outcomes if is_solved else [], "<br>".join(messages))

    def _show(self, outcomes: list[Outcome], message: str) -> None:
        self.message.value = message
        self.picture.layout.display = None if outcomes else "none"
        self.table.value = self._moments(outcomes) if outcomes else ""
        if not outcomes:
            return
        frame = (self.shock.label, [outcome.line.label for outcome in outcomes])
        if self._drawing and self._drawing[0] == frame:
            self._drawing[1].update(outcomes)
        else:
            self._drawing = frame, Drawing(self._scene, outcomes, self.shock.label)
        self.picture.value = self._drawing[1].png()

    def _moments(self, outcomes: list[Outcome]) -> str:
        solved = [(x, x.std) for x in outcomes if x.std is not None]
        rows = [
            [title, *(std.get(name, float("nan")) for _, std in solved)]
            for name, title in self._scene.titles.items()
        ]
        if loss := self._scene.loss:
            units = "" if self._scene.scale == 1 else f", before scaling by {self._scene.scale:g}"
            rows.append([f"Loss: {loss}{units}", *(x.loss for x, _ in solved)])
        table = html_table(
            ["Standard deviation, all shocks", *(x.line.label for x, _ in solved)], rows
        )
        return f"<div class='jp-RenderedHTMLCommon' style='line-height:1.3'>{table}</div>"
