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

from dsgelib.display.explorer.drawing import Drawing
from dsgelib.display.explorer.formulas import LEAVES, Cell
from dsgelib.display.explorer.scene import FAILURES, Line, Scene
from dsgelib.errors import DsgeError
from dsgelib.model.model import Model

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
    text = json.dumps(specification(scene), separators=(",", ":"), allow_nan=False)
    safe = text.replace("<", "\\u003c")
    return (
        f'<div class="dsge-explorer"><script type="application/json">{safe}</script>'
        f'<img class="dsge-still" alt="{html.escape(drawing.figure.alt)}" src="{source}"></div>'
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
        traced, system = self.scene.traced(model), model._system
        names = [self.keep("names", name) for name in system.names]
        shocks = [self.keep("names", name) for name in system.shocks]
        columns = [(block, name) for block in range(3) for name in names] + [(3, e) for e in shocks]
        equations: list[list[int]] = [[] for _ in system.template]
        for row, column, formula in sorted(traced.matrix, key=lambda x: columns[x[1]]):
            equations[row] += [*columns[column], self.formula(formula)]
        planner = model._statement.planner
        fields = {
            "variables": names,
            "shocks": shocks,
            "equations": [self.keep("equations", equation) for equation in equations],
            "sd": self.formulas(traced.shock_sd),
            "correlations": self.cells(traced.correlations),
            "positive": self.formulas(traced.positive),
            "guess": self.formulas(traced.guess),
            "residuals": self.formulas(traced.residuals),
            "jacobian": self.cells(traced.jacobian),
            "loss": self.cells(traced.loss),
            "planner": planner
            and {
                "kind": planner.kind,
                "loss": self.cells(traced.planner_loss),
                "discount": self.formula(traced.discount or 0),
            },
        }
        return self.keep("models", {name: value for name, value in fields.items() if value})

    def cells(self, cells: list[Cell]) -> list[Cell]:
        return [(i, j, self.formula(formula)) for i, j, formula in cells]

    def formulas(self, formulas: list[int]) -> list[int]:
        return [self.formula(formula) for formula in formulas]

    def formula(self, formula: int) -> int:
        """Copy the steps that this formula needs, operands first."""
        steps, done, waiting = self.scene.formulas.steps, self._formulas, [formula]
        while formula not in done:
            name, *operands = steps[waiting[-1]]
            if name not in LEAVES and (missing := [x for x in operands if x not in done]):
                waiting += missing
                continue
            if name == "number":
                step = None if math.isnan(operands[0]) else operands[0]
            else:
                step = [name, *(operands if name in LEAVES else map(done.get, operands))]
            done[waiting.pop()] = self.keep("steps", step)
        return done[formula]
