"""The steady state: check the one that was given, or find it by Newton's method."""

from __future__ import annotations

import contextlib

import numpy as np

from dsgelib.model.checks import no_steady_state, not_finite
from dsgelib.model.static import SMALLEST_LEVEL, StaticModel

ACCEPTED_ERROR = 1e-6
_SOUGHT_ERROR = 1e-13
_NEWTON_STEPS = 60
_HALVINGS = 30

# The variables' levels, and the static model's outputs there.
Point = tuple[np.ndarray, np.ndarray]


def steady_state(
    model: StaticModel, parameters: list[float], start: list[float], search: bool
) -> Point:
    levels = np.array(start)
    point = _, outputs = levels, model.evaluate(parameters, levels)
    if not np.isfinite(np.concatenate(point)).all():
        raise not_finite(model, *point, search)
    if not np.count_nonzero(outputs[: model.shape[0]]):
        return point
    with np.errstate(all="ignore"):
        if search:
            point = _newton(model, parameters, point)
        if search and not _errors(model, point).max() <= ACCEPTED_ERROR:
            other = _newton(model, parameters, _least_squares(model, parameters, levels))
            point = min(point, other, key=lambda found: _errors(model, found).max())
        errors = _errors(model, point)
    if failing := [i for i in np.argsort(-errors)[:5] if not errors[i] <= ACCEPTED_ERROR]:
        raise no_steady_state(model, {i: point[1][i] for i in failing}, search)
    return point


def _sizes(model: StaticModel, point: Point) -> np.ndarray:
    return np.array(model.sizes(np.concatenate(point).tolist()))


def _errors(model: StaticModel, point: Point) -> np.ndarray:
    """Each residual, as a share of the size of its equation's terms."""
    errors = np.abs(point[1][: model.shape[0]]) / _sizes(model, point)
    return errors if np.isfinite(point[1]).all() else np.full(len(errors), np.inf)


def _newton(model: StaticModel, parameters: list[float], point: Point) -> Point:
    """Damped Newton steps. Least squares, because a unit root makes the Jacobian singular."""
    m = model.shape[0]
    for _ in range(_NEWTON_STEPS):
        (levels, outputs), sizes = point, _sizes(model, point)
        errors, units = outputs[:m] / sizes, np.abs(levels) + SMALLEST_LEVEL
        scaled = model.jacobian(outputs) * units / sizes[:, None]
        if not (np.abs(errors).max() > _SOUGHT_ERROR and np.isfinite(scaled).all()):
            break
        step = units * np.linalg.lstsq(scaled, -errors, rcond=1e-13)[0]
        distance = np.linalg.norm(errors)
        for _ in range(_HALVINGS):
            moved = model.evaluate(parameters, levels + step)
            if np.isfinite(moved).all() and np.linalg.norm(moved[:m] / sizes) < distance:
                break
            step /= 2
        else:
            break
        point = levels + step, moved
    return point


def _least_squares(model: StaticModel, parameters: list[float], levels: np.ndarray) -> Point:
    """A second start for Newton's method, from SciPy's trust-region search."""
    from scipy.optimize import least_squares  # slow to import, and seldom needed

    def residuals(levels: np.ndarray) -> np.ndarray:
        outputs = model.evaluate(parameters, levels)
        return np.where(np.isfinite(outputs).all(), outputs[: model.shape[0]], np.inf)

    def jacobian(levels: np.ndarray) -> np.ndarray:
        return model.jacobian(model.evaluate(parameters, levels))

    with contextlib.suppress(ValueError, np.linalg.LinAlgError):
        levels = least_squares(residuals, levels, jacobian, x_scale="jac", max_nfev=500).x
    return levels, model.evaluate(parameters, levels)
