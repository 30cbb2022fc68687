"""Exchange market pressure in Iran's money rule.

Quarterly Journal of Economic Research and Policies 28(96), winter 1399 (2020-21), 163-218, in
Persian, DOI 10.52547/qjerp.28.96.163. The authors and the full title are missing from our copy.
"""

from pathlib import Path

from dsgelib.papers.exchange_pressure.checks import CHECKS
from dsgelib.papers.exchange_pressure.errata import ERRATA
from dsgelib.papers.exchange_pressure.readings import READINGS, REGIMES, TITLE, build
from dsgelib.replicate.paper import Paper

PAPER = Paper(
    name="exchange_pressure",
    title=TITLE,
    build=build,
    regimes=REGIMES,
    readings=READINGS,
    claims_file=Path(__file__).with_name("claims.csv"),
    conflicts={("depreciation", "nominal_level"): "what rule 2 reacts to"},
    closest="depreciation+purchasing_power",
    words={"pressure": "rule 1", "exchange_rate": "rule 2", "emp": "pressure"},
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
