"""Davood Manzoor and Anoushirvan Taghipour, on monetary and government spending shocks in Iran.

In Persian; accepted in 2015. The journal, the year of publication and the English title are
unknown to us, and the Latin spelling of the names is ours.
"""

from pathlib import Path

from dsgelib.papers.fiscal_oil.checks import CHECKS, HEADLINES
from dsgelib.papers.fiscal_oil.equations import LOSS
from dsgelib.papers.fiscal_oil.errata import ERRATA
from dsgelib.papers.fiscal_oil.readings import FITTED, PASSAGES, READINGS, REGIMES, build
from dsgelib.replicate.paper import Paper

_REASONS = {
    "FO-85": "No printed equation links oil to current spending, and the other nine variables do "
    "move. Each of the two readings adds such a link, so the pass is no independent test.",
    "FO-106": "The rule takes most of a money shock back at once, so technology causes far more "
    "of the variance of inflation, whatever the missing sizes. The finding is split: the same "
    "sentence holds for the responses that the paper simulates.",
    "FO-107": "Money is not in the loss, so a bank with discretion meets a demand for money in "
    "full, and the shock has no effect at all. It has one if new money also pays for spending, "
    "but then the claim is untestable: it compares two different shocks, and gives no number.",
}

PAPER = Paper(
    name="fiscal_oil",
    title="Government spending, oil and money: rule against discretion",
    build=build,
    regimes=REGIMES,
    readings=READINGS,
    claims_file=Path(__file__).with_name("claims.csv"),
    checks=CHECKS,
    headlines=HEADLINES,
    errata=ERRATA,
    shocks=dict.fromkeys(("e_ig", "e_cg", "e_oil", "e_v", "e_m")),
    variables=("y", "c", "inv", "l", "w", "pi", "m", "mu", "g"),
    sliders={
        "omega_pi": (-4, 1.5),
        "omega_y": (-4, 0),
        "rho_mu": (0, 0.9),
        "lambda_y": (0.05, 2),
        "nu_oil": (0, 1),
        "eta": (0, 0.2),
        "nu_cg": (0, 0.75),
        "s_imports": (0, 1),
        "s_money": (0, 1),
    },
    scale=100,
    loss=LOSS,
    conflicts={},
    passages=PASSAGES,
    fitted=FITTED,
    closest="internal_habit+reciprocal_psi+gross_rate+money_financed",
    reasons=_REASONS,
    words={
        "rule": "the rule",
        "w": "the real wage",
        "rk": "the rental rate of capital",
    },
    units=dict.fromkeys(("pi", "mu", "i"), "points"),
)
