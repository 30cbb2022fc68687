"""Leila Torki and Vala Sanizadeh (2023), on monetary policy in an open-economy DSGE model of Iran.

In Persian. Economic Research (Sustainable Growth and Development) 23(1), Spring 1402, 29-53.
"""

from pathlib import Path

from dsgelib.papers.interbank.checks import CHECKS
from dsgelib.papers.interbank.errata import ERRATA
from dsgelib.papers.interbank.readings import READINGS, REGIMES, build
from dsgelib.replicate.paper import Paper

PAPER = Paper(
    name="interbank",
    title="The interbank rate or base growth?",
    build=build,
    regimes=REGIMES,
    readings=READINGS,
    claims_file=Path(__file__).with_name("claims.csv"),
    checks=CHECKS,
    headlines=("IB-09", "IB-10", "IB-22", "IB-23", "IB-32", "IB-33"),
    errata=ERRATA,
    shocks={"e_i": 0.01, "e_mu": 0.01},
    variables=("y", "pi", "i_l", "loans", "r", "mu", "c", "imp", "b"),
    sliders={
        "rho_i": (0, 0.95),
        "phi_pi": (0, 3),
        "phi_y": (0, 1),
        "phi_mu": (0, 1.5),
        "rho_mu": (0, 0.95),
        "nu_pi": (-3, 2),
        "nu_y": (-1, 0.5),
        "phi_b": (0, 5),
        "chi": (0, 3),
        "psi": (0, 50),
    },
    scale=100,
    period="period",
)
