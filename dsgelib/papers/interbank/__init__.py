"""Leila Torki and Vala Sanizadeh (2023), on monetary policy in an open-economy DSGE model of Iran.

In Persian. Economic Research (Sustainable Growth and Development) 23(1), Spring 1402, 29-53.
"""

from pathlib import Path

from dsgelib.papers.interbank.checks import CHECKS
from dsgelib.papers.interbank.errata import ERRATA
from dsgelib.papers.interbank.readings import (
    BUNDLES,
    CONFLICTS,
    FITTED,
    PASSAGES,
    READINGS,
    REGIMES,
    build,
)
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
    conflicts=CONFLICTS,
    bundles=BUNDLES,
    passages=PASSAGES,
    fitted=FITTED,
    closest="closure_d+crawling_rate+table_4_rates+literal_inflation",
    reasons={
        "IB-10": "In the baseline the real rate on deposits must follow the return on capital, "
        "which hardly moves. So the loan rate moves far less than wages and rents, and costs fall "
        "with output. Where the funds of banks limit loans, the loan rate rises enough to "
        "outweigh them.",
        "IB-23": "Higher output raises wages and rents, and the loan rate does not fall enough to "
        "make up for that. With the printed signs inflation does fall, but wherever both rules "
        "solve, output falls with it, which is not the paper's story.",
        "IB-32": "In the baseline the rate shock is soon over, because the rule takes it back at "
        "once. Where the funds of banks limit loans, higher interest builds up government debt, "
        "which keeps funds away from firms for a long time.",
    },
    words={
        "rate": "the rate rule",
        "money": "the base-growth rule",
        "i": "the deposit rate",
        "i_l": "the loan rate",
        "r": "the real interest rate",
        "w": "the real wage",
        "mb": "the real monetary base",
        "funds": "the funds of banks",
    },
)
