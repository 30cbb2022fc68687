"""Welfare, W = utility + discount E[W(+1)], to second order.

Utility has a rule of the same form as any variable's: slopes z + z' quadratic z + risk. So has W,
and matching the terms on both sides of its equation gives each of its coefficients in turn.
"""

from __future__ import annotations

import dataclasses
from typing import NamedTuple

import numpy as np

from dsgelib.solve.second_order import Rules, sylvester


class Flow(NamedTuple):
    """The rule of utility's deviation from its steady state."""

    slopes: np.ndarray
    quadratic: np.ndarray
    risk: float


def conditional(rules: Rules, flow: Flow, discount: float, start: np.ndarray) -> float:
    """W's deviation when last period's states are `start`, and today's shocks are zero."""
    states, k = rules.first.states, len(start)
    h = rules.slopes[states]
    worth = np.linalg.solve(np.eye(k) - discount * h[:, :k].T, flow.slopes[:k])  # of each state
    direct = flow.quadratic + discount * np.tensordot(worth, rules.quadratic[states], 1)
    [bend] = sylvester(np.array([[discount]]), h[:, :k], direct[None, :k, :k])
    in_shocks = direct[k:, k:] + discount * h[:, k:].T @ bend @ h[:, k:]
    ahead = worth @ rules.risk[states] + np.vdot(in_shocks, rules.factor @ rules.factor.T)
    return worth @ start + start @ bend @ start + (flow.risk + discount * ahead) / (1 - discount)


def with_flow(rules: Rules, flow: Flow) -> Rules:
    """The rules with utility as one more variable, the last, so that it has moments."""
    first, k = rules.first, len(rules.first.states)
    first = dataclasses.replace(
        first,
        transition=np.vstack([first.transition, flow.slopes[:k]]),
        impact=np.vstack([first.impact, flow.slopes[k:]]),
    )
    quadratic = np.concatenate([rules.quadratic, flow.quadratic[None]])
    return Rules(first, rules.factor, quadratic, np.append(rules.risk, flow.risk))
