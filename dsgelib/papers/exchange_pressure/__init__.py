"""Exchange market pressure in Iran's money rule.

Quarterly Journal of Economic Research and Policies 28(96), winter 1399 (2020-21), 163-218, in
Persian, DOI 10.52547/qjerp.28.96.163, qjerp.ir/article-1-2865-fa.html.
The authors and the full title are missing from our copy.
"""

from pathlib import Path

from dsgelib.papers.exchange_pressure.checks import CHECKS
from dsgelib.papers.exchange_pressure.errata import ERRATA
from dsgelib.papers.exchange_pressure.readings import (
    CONFLICTS,
    PASSAGES,
    READINGS,
    REGIMES,
    TITLE,
    build,
)
from dsgelib.replicate.paper import Paper

PAPER = Paper(
    name="exchange_pressure",
    title=TITLE,
    build=build,
    regimes=REGIMES,
    readings=READINGS,
    claims_file=Path(__file__).with_name("claims.csv"),
    conflicts=CONFLICTS,
    passages=PASSAGES,
    closest="table_2+no_credit+depreciation+purchasing_power+printed_pressure+printed_cpi",
    words={
        "pressure": "rule 1",
        "exchange_rate": "rule 2",
        "emp": "pressure",
        "r": "the real interest rate",
        "rer": "the real exchange rate",
        "de": "the rate of depreciation",
    },
    reasons={
        "EP-31": "Rule 1 damps the swings, but investment changes pace slowly and stays a little "
        "above normal for four years. Rule 2 is clearly the slower one when it feeds the swings of "
        "the currency, as when money follows depreciation and depreciation follows inflation."
    },
    units=dict.fromkeys(("emp", "de", "pi_c", "r", "mu"), "points"),
    checks=CHECKS,
    headlines=("EP-27", "EP-28", "EP-29", "EP-30", "EP-31", "EP-32"),
    errata=ERRATA,
    shocks={"e_de": 10, "e_oil": 10, "e_v": 10},
    variables=("emp", "de", "fr", "mu", "pi_c", "y", "c", "inv", "g"),
    sliders={
        "phi_emp": (-5, 2),
        "phi_fx": (-3, 3),
        "phi_pi": (-5, 2),
        "phi_y": (-5, 2),
        "rho_mu": (0, 0.9),
        "chi": (-2, 1),
        "k0": (0, 1),
        "k1": (-4, 4),
        "k2": (-4, 1),
    },
)
