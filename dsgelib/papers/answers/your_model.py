"""Answers for the chapter on Dynare files, from closed forms and not from the files."""

from dsgelib.papers.exercises import Answer


def _capital_over_output(beta: float, alpha: float = 0.4, delta: float = 0.02) -> float:
    return alpha / (1 / beta - 1 + delta)


def _output_over_consumption(alpha: float = 0.4, phi: float = 1.0) -> float:
    return -(1 - alpha) / (alpha + phi)


def _inflation_under_discretion(
    weight: float, beta: float = 0.99, kappa: float = 0.2, rho: float = 0.5
) -> float:
    return weight / (kappa**2 + weight * (1 - beta * rho))


ANSWERS = {
    "1": Answer(
        lambda: _capital_over_output(beta=0.96),
        "`steady_state` takes the same overrides as `solve`. Output is per quarter.",
    ),
    "2": Answer(
        _output_over_consumption,
        "capital is fixed on impact, so use only the equations `labour` and `production`.",
    ),
    "3": Answer(
        lambda: _inflation_under_discretion(weight=0.25),
        "remove the rule, and read period 1 of the response of `pi`.",
    ),
}
