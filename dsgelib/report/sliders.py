"""Sliders for a file's parameters, or the reason why it has none."""

from __future__ import annotations

import math

from dsgelib.errors import DsgeError, listed
from dsgelib.explorer.page import live_html
from dsgelib.explorer.scene import Line, Scene, round_step
from dsgelib.explorer.setups import Look, checked_scene
from dsgelib.report.tables import text_html
from dsgelib.run.records import Run, Step

MOST_VARIABLES = 150  # with those that long leads and lags add: the page's algebra is dense
_PANELS = 12
_STILL = '<noscript><p class="note">The sliders need JavaScript, which is off here.</p></noscript>'


def sliders(run: Run) -> tuple[str, list[Scene]]:
    """The section's HTML, and its scene if it has one. It belongs to the last solved step."""
    solved = [step for step in run.steps if step.solution and step.model]
    step = next(reversed([x for x in solved if x.irfs] or solved), None)
    try:
        if step is None:
            raise DsgeError("No command found a unique stable solution for them to start from.")
        scene, remarks = _scene(step)
        live = live_html(scene, _STILL)
    except DsgeError as error:
        return f'<p class="note">This report has no sliders. {text_html(error)}</p>', []
    return f"<p>{text_html(' '.join(remarks))}</p>{live}", [scene]


def _scene(step: Step) -> tuple[Scene, list[str]]:
    assert step.model and step.solution
    model = step.model
    if (size := len(model.compiled.layout.names)) > MOST_VARIABLES:
        raise DsgeError(
            f"With its leads and lags the model has {size:,} variables, and a browser is too slow "
            f"beyond {MOST_VARIABLES}. In Jupyter, dsgelib.explore has no such limit."
        )
    try:
        model.solve()
    except DsgeError:
        raise DsgeError(
            "The model solves only with the command's own options, such as qz_criterium, which "
            "the sliders do not take."
        ) from None
    values, records = model.compiled.values(), model.statement.parameters
    if not (shocks := [*step.irfs] or [name for name in model.shocks if values[name]]):
        raise DsgeError("No shock has a size, so there are no responses to draw.")
    assigned = dict(model.statement.steady_state or ())
    free = [k for k, x in records.items() if not (isinstance(x.value, str | None) or k in assigned)]
    if not (ranges := {name: slider_range(name, values[name]) for name in free}):
        raise DsgeError("The model has no parameter with a value of its own.")
    observed = [name for name in model.statement.observables if name in step.variables]
    is_many = len(step.variables) > _PANELS
    shown = list(dict.fromkeys([*observed * is_many, *step.variables]))[:_PANELS]
    periods = min(max(max(map(len, step.irfs.values()), default=20), 10), 400)
    unit = "deviation of the log" if model.compiled.logged else "deviation"
    lines = [Line("Your setting", model), Line("Starting values", model, "baseline", None)]
    look = Look(periods, "period", 1, unit, None)
    sizes = dict.fromkeys(shocks)
    scene = checked_scene(lambda: lines, (), [model], ranges, shocks, sizes, shown, look)
    if not (moving := {slider.name for slider in scene.sliders(lines)}):
        raise DsgeError("No parameter changes the responses.")
    remarks = [
        "Move a slider, and this page solves the model again, at first order. The sliders start at "
        f"the values of {step.command}, line {step.line}. Responses are deviations from the steady "
        "state after a shock of one standard deviation, and the standard deviations under them are "
        "unfiltered."
    ]
    if step.second_order:
        remarks.append("That command is of second order, so its numbers differ from theirs.")
    if len(shown) < len(step.variables):
        remarks.append(
            f"They show {len(shown)} of the {len(step.variables)} variables: list others after "
            "the command to see those."
        )
    if derived := [name for name in records if name not in ranges and math.isfinite(values[name])]:
        remarks.append(f"Formulas set these, so they follow the sliders: {listed(derived, 40)}.")
    if idle := [name for name in ranges if name not in moving]:
        remarks.append(f"These have no slider, as they change no response: {listed(idle, 40)}.")
    return scene, remarks


def slider_range(name: str, value: float) -> tuple[float, float]:
    """A file states no ranges. A share gets 0 to 1, and other values up to about double."""
    if name.lower().startswith("bet") and 0.9 < value < 1:  # a discount factor needs fine steps
        return 0.9, 1
    if 0.1 <= value < 1:
        return 0, 1
    if abs(value) < 1e-50:
        return -1, 1
    end = abs(value) * (4 if abs(value) < 0.1 else 2)
    step = 10 * round_step(end)
    end = float(f"{math.ceil(end / step) * step:.12g}")
    return (0, end) if value > 0 else (-end, end)
