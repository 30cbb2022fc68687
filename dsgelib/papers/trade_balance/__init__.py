"""Yousef Albaji, Karim Azarbayjani and Saeed Daei-Karimzadeh, in Persian.

Our rendering of the title: "The effect of monetary and exchange-rate policies on fluctuations in
the trade balance: a DSGE approach". The journal and the year are unknown.
"""

from pathlib import Path

from dsgelib.papers.trade_balance.checks import CHECKS
from dsgelib.papers.trade_balance.errata import ERRATA
from dsgelib.papers.trade_balance.readings import (
    CONFLICTS,
    PASSAGES,
    READINGS,
    REGIMES,
    REPAIRS,
    build,
)
from dsgelib.replicate.paper import Paper

PAPER = Paper(
    name="trade_balance",
    title="Exchange-rate regimes and the trade balance",
    build=build,
    regimes=REGIMES,
    readings=READINGS,
    claims_file=Path(__file__).with_name("claims.csv"),
    checks=CHECKS,
    headlines=("TB-103", "TB-104", "TB-105", "TB-106", "TB-107", "TB-112"),
    errata=ERRATA,
    # The money-demand shock is left out: it moves real balances alone.
    shocks={
        **dict.fromkeys(("e_c", "e_n", "e_aH", "e_aN", "e_astar", "e_p")),
        "e_i": 0.01,
        "e_de": 0.01,
    },
    variables=("nx", "x", "pi", "rer", "d", "i", "de", "fr"),
    sliders={
        "h0": (0, 0.9),
        "h1": (0.5, 3),
        "h2": (-0.5, 1),
        "h3": (0, 1),
        "kappa0": (-0.9, 0.9),
        "kappa1": (-2, 2),
        "kappa2": (-1, 1),
        "kappa3": (-0.5, 0.5),
        "kappa4": (-0.8, 1.2),
    },
    scale=100,
    period="period",
    conflicts=CONFLICTS,
    bundles={"rederived": REPAIRS},
    passages=PASSAGES,
    closest="demand+accounts+rule_on_gap+printed_crawl",
    reasons={
        "TB-104": "The managed rate's interest rule responds strongly to the real exchange rate"
        " and weakly to inflation. So it steadies the real exchange rate by letting home prices"
        " and demand move, and some outcome is always more volatile than under another regime.",
        "TB-105": "The printed trade balance follows the price of traded over non-traded goods."
        " The managed rate's swings in inflation move that price, because one sector resets its"
        " prices much faster than the other.",
        "TB-107": "In the printed equation, foreign assets add up past inflation and trade"
        " balances, and both move most under the managed rate. No combination gives the claim for"
        " all shock sizes, but in most of them some sizes would give it.",
        "TB-112": "The paper's own tables support this ranking. Our baseline cannot test it, since"
        " the managed rate's coefficient moves only reserves there. Once it moves the economy, the"
        " model has no unique stable solution over part of the paper's sweeps.",
    },
    words={
        "managed": "the managed rate",
        "peg": "the peg",
        "float": "the float",
        "x": "the output gap",
        "nx": "the trade balance",
        "rer": "the real exchange rate",
        "i": "the bank interest rate",
        "fr": "reserves",
        "kappa4": "κ₄",
    },
    units=dict.fromkeys(("pi", "i", "r", "de"), "points"),
)
