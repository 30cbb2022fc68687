"""Compare an explorer's JavaScript with the Python solver."""

import csv
import json
from collections import Counter

import numpy as np
from needs import ROOT

from dsgelib import DsgeError
from dsgelib.explorer.page import page_html

STATIC = ROOT / "dsgelib" / "explorer" / "static"

SOLVE = """([number, options, line, settings]) => {
  const { spec, state } = dsge.explorers[number];
  state.choose(options);
  return JSON.stringify(settings.map((setting) => {
    const work = dsge.solveAt(spec, state.case.lines[line].model, new Map(Object.entries(setting)));
    let step;
    while (!(step = work.next()).done);
    const { failure, std, loss, responsesTo } = step.value;
    if (failure) return { failure };
    const shocks = state.shocks.filter(responsesTo);
    const responses = shocks.map((shock) => [shock.name, Object.fromEntries(responsesTo(shock))]);
    return { std: Object.fromEntries(std), loss, responses: Object.fromEntries(responses) };
  }));
}"""


def write_page(path, *explorers):
    scripts = json.loads((STATIC / "order.json").read_text())
    path.write_text(
        '<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        f'<link rel="stylesheet" href="{(STATIC / "explorer.css").as_uri()}">'
        + "".join(page_html(explorer.scene) for explorer in explorers)
        + "".join(f'<script src="{(STATIC / name).as_uri()}"></script>' for name in scripts),
        encoding="utf-8",
    )
    return path


def download(explorer):
    """The rows of the CSV file that the explorer's button gives."""
    with explorer.page.expect_download() as waiting:
        explorer.get_by_role("button", name="Download CSV").click()
    with open(waiting.value.path(), encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def random_settings(sliders, rng, count):
    """Nothing moved; then a random set of sliders, each anywhere in its range or at an end."""
    settings = [{}]
    for _ in range(count):
        chosen = [slider for slider in sliders if rng.random() < 0.6]
        places = np.clip(rng.uniform(-0.03, 1.03, len(chosen)), 0, 1).tolist()
        settings.append(
            {s.name: s.low + (s.high - s.low) * x for s, x in zip(chosen, places, strict=True)}
        )
    return settings


def assert_close(found, expected, where, noise=0):
    """To 1e-8, or to 1e-8 of the largest value if that is above one."""
    found, expected = np.array(found, float), np.array(expected, float)
    size = np.abs(expected[np.isfinite(expected)]).max(initial=1)
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-8 * size + noise, err_msg=where)


def rounding_noise(model, setting, shown, scale):
    """How far Python's own variances move when the setting moves in its last digits."""
    nudged = ({k: v * (1 + step * 1e-15) for k, v in setting.items()} for step in range(8))
    variances = [(model.solve(**x).std()[shown] * scale) ** 2 for x in nudged]
    return np.nan_to_num(np.ptp(variances, axis=0)).max()


def compare(page, scene, settings, options=(), line=0, number=0, numbers=True):
    """Check each setting against the public calls. Returns how often each outcome came up."""
    model, outcomes = scene.lines(*options)[line].model, Counter()
    results = json.loads(page.evaluate(SOLVE, [number, list(options), line, settings]))
    for setting, found in zip(settings, results, strict=True):
        where = f"{options} at {setting}"
        try:
            solution = model.solve(**setting)
        except DsgeError as error:
            assert "failure" in found, f"{where}: only Python fails: {error}"
            assert found["failure"] == getattr(error, "kind", "undefined"), where
            outcomes[found["failure"]] += 1
            continue
        assert "failure" not in found, f"{where}: only the page fails: {found}"
        outcomes["unique"] += 1
        if not numbers:
            continue
        shown = [name for name in scene.titles if name in model.variables]
        assert set(found["responses"]) == set(scene.shocks) & set(model.shocks)
        for shock, paths in found["responses"].items():
            expected = solution.irf(shock, scene.periods, scene.shocks[shock])[shown] * scene.scale
            assert_close([paths[name] for name in shown], expected.T, f"{where}, {shock}")
        # Squared, because a variance that is zero but for rounding has a much larger root.
        variances = np.array([found["std"][name] for name in shown], float) ** 2
        expected = (solution.std()[shown] * scene.scale) ** 2
        is_near_unit = (abs(solution.state_space.roots - 1) < 1e-3).any()
        noise = 10 * rounding_noise(model, setting, shown, scene.scale) if is_near_unit else 0
        assert_close(variances, expected, f"{where}, variances", noise)
        if scene.loss:
            assert_close(found["loss"], solution.loss(scene.loss), f"{where}, loss")
    return outcomes
