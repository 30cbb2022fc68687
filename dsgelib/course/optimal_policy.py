"""The sticky-price model with the household's loss, in per cent, under three policies."""

from __future__ import annotations

from collections.abc import Callable

from dsgelib.core.model import Model
from dsgelib.course import new_keynesian as sticky
from dsgelib.course.origins import assumed
from dsgelib.model.records import Parameter

_PARAMETERS = sticky.PARAMETERS | {
    "epsilon": assumed(6, r"\epsilon", "substitution between goods", "a markup of 20%"),
    "lambda_x": Parameter("kappa/epsilon", r"\lambda_x", "weight of the gap in the loss"),
}


def _under(name: str, condition: str) -> Model:
    """The economy with a planner's first-order condition in place of the Taylor rule."""
    parameters = {key: x for key, x in _PARAMETERS.items() if key not in ("phi_pi", "phi_x")}
    equations = sticky.EQUATIONS | {"rule": condition}
    return Model(equations, parameters, sticky.SHOCKS, name=name, labels=sticky.LABELS)


def optimal_policy() -> Model:
    """Sticky prices under a Taylor rule, with the weight of the gap in the household's loss."""
    return Model(
        sticky.EQUATIONS, _PARAMETERS, sticky.SHOCKS, name="Taylor rule", labels=sticky.LABELS
    )


def under_discretion() -> Model:
    """The same economy under the best policy that makes no promises."""
    return _under("Discretion", "x = -epsilon*pi")


def under_commitment() -> Model:
    """The same economy under the best policy that keeps its promises."""
    return _under("Commitment", "x = x(-1) - epsilon*pi")


MODELS: dict[str, Callable[[], Model]] = {
    "optimal_policy": optimal_policy,
    "under_discretion": under_discretion,
    "under_commitment": under_commitment,
}
