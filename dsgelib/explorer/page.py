"""The explorer in a built page: a figure, and the JSON from which the scripts take over."""

from __future__ import annotations

import base64
import dataclasses
import html
import io
import itertools
import json
import math
from typing import Any

from PIL import Image

from dsgelib.core.model import Model
from dsgelib.errors import DsgeError
from dsgelib.explorer.drawing import Drawing
from dsgelib.explorer.formulas import Cell
from dsgelib.explorer.scene import FAILURES, Line, Scene

FORMAT = 1


def page_html(scene: Scene) -> str:
    lines = scene.lines(*scene.first_case)
    labels = scene.shock_labels(lines)
    shock = scene.first_shock if scene.first_shock in labels else next(iter(labels))
    outcomes = [x for x in scene.outcomes(lines, shock, {}) if not _repeats(x.line, lines)]
    drawing = Drawing(scene, outcomes, labels[shock])
    picture = io.BytesIO()  # with a palette, a third of the size
    Image.open(io.BytesIO(drawing.png())).convert("RGB").quantize(64).save(
        picture, "png", optimize=True
    )
    source = f"data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()}"
    still = f'<img class="dsge-still" alt="{html.escape(drawing.figure.alt)}" src="{source}">'
    return live_html(scene, still)


def live_html(scene: Scene, still: str) -> str:
    """The element that the scripts bring to life. `still` is what shows without them."""
    text = json.dumps(specification(scene), separators=(",", ":"), allow_nan=False)
    safe = text.replace("<", "\\u003c")
    return (
        f'<div class="dsge-explorer"><script type="application/json">{safe}</script>{still}</div>'
    )


def _repeats(line: Line, lines: list[Line]) -> bool:
    return line.role == "baseline" and line.model is lines[0].model


def specification(scene: Scene) -> dict[str, Any]:
    """All that the scripts need. docs/explorer.md describes the format."""
    packer = _Packer(scene)
    cases = [
        packer.case(options) for options in itertools.product(*(c.options for c in scene.choices))
    ]
    return {
        "format": FORMAT,
        "periods": scene.periods,
        "period": scene.period,
        "scale": scene.scale,
        "loss": scene.loss,
        "failures": FAILURES,
        "choices": [
            {"name": c.name, "first": c.first, "options": list(c.options.items())}
            for c in scene.choices
        ],
        "firstShock": scene.first_shock,
        "variables": [
            {"name": name, "label": title, "unit": scene.units[name]}
            for name, title in scene.titles.items()
        ],
        "cases": cases,
        **{name: list(map(json.loads, pool)) for name, pool in packer.pools.items()},
    }


class _Packer:
    """Stores each thing once, by position: a paper's regimes and readings share most equations."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        names = ("names", "steps", "equations", "models", "sliders", "shocks")
        self.pools: dict[str, dict[str, int]] = {name: {} for name in names}
        self._formulas: dict[int, int] = {}

    def keep(self, pool: str, item: Any) -> int:
        return self.pools[pool].setdefault(json.dumps(item), len(self.pools[pool]))

    def case(self, options: tuple[str, ...]) -> dict[str, Any]:
        scene = self.scene
        try:
            lines = scene.lines(*options)
            sliders = scene.sliders(lines)
        except DsgeError as error:  # this regime does not exist under this reading
            return {
                "options": options,
                "error": str(error),
                "lines": [],
                "sliders": [],
                "shocks": [],
            }
        shocks = scene.shock_labels(lines).items()
        return {
            "options": options,
            "lines": [vars(line) | {"model": self.model(line.model)} for line in lines],
            "sliders": [self.keep("sliders", dataclasses.asdict(slider)) for slider in sliders],
            "shocks": [
                self.keep("shocks", {"name": name, "label": label, "size": scene.shocks[name]})
                for name, label in shocks
            ],
        }

    def model(self, model: Model) -> int:
        traced, layout = self.scene.traced(model), model.compiled.layout
        names = [self.keep("names", name) for name in layout.names]
        shocks = [self.keep("names", name) for name in model.shocks]
        columns = [(block, name) for block in range(3) for name in names] + [(3, e) for e in shocks]
        equations: list[list[int]] = [[] for _ in layout.template]
        for row, column, formula in sorted(traced.matrix, key=lambda x: columns[x[1]]):
            equations[row] += [*columns[column], self.formula(formula)]
        kept = [self.keep("equations", equation) for equation in equations]
        fields: dict[str, Any] = {"variables": names, "shocks": shocks, "equations": kept}
        for name in ("sd", "positive", "guess", "residuals"):
            fields[name] = [self.formula(formula) for formula in getattr(traced, name)]
        for name in ("correlations", "jacobian", "loss"):
            fields[name] = self.cells(getattr(traced, name))
        if planner := model.statement.planner:
            loss, discount = self.cells(traced.planner_loss), self.formula(traced.discount)
            fields["planner"] = {"kind": planner.kind, "loss": loss, "discount": discount}
        return self.keep("models", {name: value for name, value in fields.items() if value})

    def cells(self, cells: list[Cell]) -> list[Cell]:
        return [(i, j, self.formula(formula)) for i, j, formula in cells]

    def formula(self, formula: int) -> int:
        """Copy the steps that this formula needs, operands first."""
        graph, done = self.scene.graph, self._formulas
        for node in graph.needed([formula]) if formula not in done else ():
            operation, first, *_ = graph.steps[node]
            if operation == "number":
                done[node] = self.keep("steps", None if math.isnan(first) else first)
            elif node not in done:
                read = [done[operand] for operand in graph.operands(node)]
                done[node] = self.keep("steps", [operation, *read] if read else first)
        return done[formula]
