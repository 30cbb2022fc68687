"""Nikzad, M., Yazdani, M. and Dargahi, H. (2023).

Investigating Effects of Balance of Payments Shocks on Welfare Loss in the Iranian Economy: A DSGE
Model. Tahghighat-e Eghtesadi (Journal of Economic Research) 58(2), 315-356. In Persian.
DOI 10.22059/JTE.2023.357352.1008812.
"""

from pathlib import Path

from dsgelib.papers.balance_of_payments.calibration import SHOCK_SIZES
from dsgelib.papers.balance_of_payments.checks import CHECKS
from dsgelib.papers.balance_of_payments.equations import LOSS
from dsgelib.papers.balance_of_payments.errata import ERRATA
from dsgelib.papers.balance_of_payments.readings import (
    BUNDLES,
    CONFLICTS,
    PASSAGES,
    READINGS,
    REGIMES,
    build,
)
from dsgelib.replicate.paper import Paper

PAPER = Paper(
    name="balance_of_payments",
    title="Which trade shock costs most?",
    build=build,
    regimes=REGIMES,
    readings=READINGS,
    claims_file=Path(__file__).with_name("claims.csv"),
    checks=CHECKS,
    headlines=("BP-70", "BP-71", "BP-75", "BP-76", "BP-80"),
    errata=ERRATA,
    shocks=SHOCK_SIZES,
    variables=("y", "c", "pi", "rer", "bop", "tb", "ms", "ex", "l"),
    sliders={
        "k2": (-3.0, 0.5),
        "k1": (-3.0, 3.0),
        "k0": (0.0, 0.95),
        "phi_pi": (-3.0, 0.0),
        "phi_y": (-3.0, 0.0),
        "rho_mu": (0.0, 0.9),
        "saved": (0.0, 1.0),
        "payout": (0.01, 0.5),
    },
    scale=100,
    loss=LOSS,
    conflicts=CONFLICTS,
    bundles=BUNDLES,
    passages=PASSAGES,
    closest="cash_flow+border_prices+constant_prices+elastic_consumption",
    reasons={
        "BP-75": "A cost shock matters in proportion to the trade that it hits, and with our split "
        "of imports capital goods are the larger trade. The paper does not print the split.",
        "BP-76": "Table 3's shares make imported inputs two thirds of the imports in Table 2, and "
        "five times our imports of consumer goods, so the same shock hits far more trade. With "
        "imports at the 21% of GDP that the World Bank's data give, the gap closes.",
    },
    words={
        "rer": "the real exchange rate",
        "bop": "the balance of payments",
        "p_x": "the price of non-oil exports",
        "p_fc": "the price of consumption imports",
        "p_fi": "the price of capital imports",
        "p_fn": "the price of intermediate imports",
        "e_x": "shock to the cost of non-oil exports",
        "e_fc": "shock to the cost of consumption imports",
        "e_fi": "shock to the cost of capital imports",
        "e_fn": "shock to the cost of intermediate imports",
        "managed_float": "the managed float",
    },
    units={"pi": "points", "bop": "per cent of GDP"},
)
