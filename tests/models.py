"""Small models whose solutions are known."""

import numpy as np

from dsgelib import Model


def new_keynesian():
    return Model(
        equations={
            "is": "x = x(+1) - (i - pi(+1))/sigma",
            "phillips": "pi = beta*pi(+1) + kappa*x",
            "rule": "i = phi_pi*pi + v",
            "policy_shock": "v = rho*v(-1) + e",
        },
        parameters={"beta": 0.99, "sigma": 1, "kappa": 0.1, "phi_pi": 1.5, "rho": 0.5},
        shocks={"e": 0.01},
    )


def brock_mirman(**keywords):
    return Model(
        {
            "euler": "1/c = beta*alpha*exp(z(+1))*k^(alpha - 1)/c(+1)",
            "goods": "c + k = A*exp(z)*k(-1)^alpha/A",
            "technology": "z = rho*z(-1) + e",
        },
        {"alpha": 0.36, "beta": 0.96, "rho": 0.9, "A": 1},
        {"e": 0.01},
        **keywords,
    )


def from_matrices(lead, current, lag, shock):
    """The model lead x(+1) + current x + lag x(-1) + shock e = 0."""
    n, k = shock.shape
    names = [f"x{j}{date}" for date in ("(+1)", "", "(-1)") for j in range(n)]
    names += [f"e{j}" for j in range(k)]
    rows = np.hstack([lead, current, lag, shock]).tolist()
    return Model(
        [" + ".join(f"{a!r}*{x}" for a, x in zip(row, names, strict=True) if a) for row in rows],
        shocks={f"e{j}": 1 for j in range(k)},
        variables=[f"x{j}" for j in range(n)],
    )


def planted_system(seed):
    """A random model built around its unique solution: (lead, current, lag, shock), P and Q.

    Some variables have no lead, some no lag, and some neither.
    """
    rng = np.random.default_rng(seed)
    n = rng.integers(1, 9)

    def with_radius_below_one():
        matrix = rng.normal(size=(n, n)) * (rng.random(n) < 0.6)
        return matrix * rng.uniform(0.2, 0.95) / max(np.abs(np.linalg.eigvals(matrix)).max(), 0.5)

    P, F, Q = with_radius_below_one(), with_radius_below_one(), rng.normal(size=(n, 2))
    M = np.linalg.qr(rng.normal(size=(n, n)))[0]
    # M (I - F z)(z - P): the roots of P are stable, and the others are 1/eig(F).
    return (-M @ F, M @ (np.eye(n) + F @ P), -M @ P, -M @ Q), P, Q
