"""The paper's priors, and looser ones."""

from __future__ import annotations

from dsgelib.errors import ModelError, unknown
from dsgelib.model.records import Prior
from dsgelib.papers import load

KINDS = ("tight", "loose")

# These two fix steady-state ratios, about which detrended data say little.
_KEPT = ("beta", "alpha")
_FRACTIONS = ("h", "chi", "psi", "nu_oil", "omega")
_FRACTION_FAMILIES = ("rho_", "tau_", "theta_")


def priors(kind: str) -> dict[str, Prior]:
    """The "tight" priors of the paper's Table 1, or "loose" ones.

    Under the loose priors, each persistence, each Calvo and indexation share and five other
    fractions are beta with mean 0.5 and s.d. 0.2. The discount factor, the capital share and the
    shock sizes (whose variance is already infinite) keep their priors. The rest keep their mean,
    with ten times the s.d., but no more than half the mean. The two costs, which had normal priors,
    get gamma priors to stay positive.
    """
    if kind not in KINDS:
        raise ModelError(unknown("set of priors", kind, KINDS))
    tight = dict(load("fiscal_oil").statement.priors)
    return tight if kind == "tight" else {k: _loosened(k, prior) for k, prior in tight.items()}


def _loosened(name: str, prior: Prior) -> Prior:
    if name in _KEPT or prior.shape == "inv_gamma" or prior.mean is None or prior.sd is None:
        return prior
    if name in _FRACTIONS or name.startswith(_FRACTION_FAMILIES):
        return Prior("beta", 0.5, 0.2)
    shape = "gamma" if prior.shape == "normal" and prior.mean > 0 else prior.shape
    return Prior(shape, prior.mean, min(10 * prior.sd, abs(prior.mean) / 2))
