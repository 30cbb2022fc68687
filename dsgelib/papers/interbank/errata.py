"""Every place where we depart from the printed text, the weightiest first."""

from dsgelib.replicate.paper import Erratum

ERRATA = (
    Erratum(
        "Eqs. 40, 42",
        r"No equation sets the bond share $\omega$ or the reserve ratio. The text introduces "
        "eq. 42 as borrowing from the central bank; the equation is for interbank borrowing.",
        "Eq. 42 sets both. The instrument that Sec. 1 names moves, and the other is fixed.",
        "The model is two equations short. See `closure_b`, `closure_c` and `closure_d` for "
        "other ways.",
    ),
    Erratum(
        "Eq. 55",
        "Taxes depend on output alone.",
        r"They also respond to last period's debt, by $\phi_b$.",
        "Under closure A and the rules of Table 3, debt explodes. See `printed_taxes`, and "
        "`unrepaired` for a version in which the rate rule solves without this repair.",
    ),
    Erratum(
        "Eqs. 60, 61",
        "The nominal exchange rate returns to a constant.",
        "The real exchange rate does.",
        "A peg and an independent rule cannot both set the price level. See `nominal_peg` and "
        "`crawling_rate`.",
    ),
    Erratum(
        "Eq. 64, Table 3",
        "Base growth rises with inflation (1.5) and output (0.1).",
        "It falls with both.",
        "The rule is meant to close both gaps. See `printed_signs`.",
    ),
    Erratum(
        "Eq. 52, Table 4",
        "The loan rate is 1.25 times the interbank rate, yet eq. 52 makes them equal in the "
        "steady state.",
        "A constant spread is added to eq. 52.",
        "A quadratic cost has no slope at its minimum. Undo it with `rate_ratio=1`, or see "
        "`table_4_rates`.",
    ),
    Erratum(
        "Table 4",
        "Its ratios do not solve the steady state of eqs. 3, 17, 20 and 25.",
        "The log-linear equations, with the printed ratios as their weights.",
        "The equations in levels have no such steady state.",
    ),
    Erratum(
        "Eq. 62, Table 4",
        r"$\omega b$ is a flow here and a stock in eq. 40. Table 4 makes it 5% of deposits; "
        "eq. 62 makes it 5% of the base.",
        "Table 4's ratio in eq. 40, and eq. 62's own steady state in eq. 62.",
        "The weights of each equation then add up. See `bonds_over_base` and `table_4_purchases`.",
    ),
    Erratum(
        "Eq. 67, Table 4",
        "Cash and required reserves add up to 87% of the base.",
        "The rest is constant.",
        "The model has no excess reserves.",
    ),
    Erratum(
        "Tables 2, 4",
        "Inflation of 20% looks yearly, and capital's depreciation of 2.3% quarterly.",
        "Both, as printed. Time is counted in periods.",
        "The ratio of oil revenue to reserves fits eq. 59 only with 20% in each period.",
    ),
    Erratum(
        "Eqs. 63, 64",
        r"The rules use $1+\pi$ although $\pi$ is gross, and their left sides are not divided "
        "by the steady state.",
        r"$\pi/\bar\pi$, and deviations on the left.",
        "Otherwise the steady state does not solve them. See `literal_inflation`.",
    ),
    Erratum(
        "Eqs. 43, 47",
        "Required reserves never come back to the bank. Eq. 43 omits the cost in eq. 41, and "
        r"eq. 47 drops a factor $1/\bar d$.",
        r"Eqs. 51 and 52 as printed. The factor is taken into $\varphi_{di}$.",
        "They are the paper's results. See `reserves_returned`.",
    ),
    Erratum(
        "Eqs. 45, 51, 67",
        "The reserve ratio has no date, though it has one in eqs. 40, 42 and 44.",
        "It is dated everywhere.",
        "A constant cannot be an instrument.",
    ),
    Erratum(
        "Eqs. 37, 38",
        "The marginal costs of importers and exporters, and total imports, are not defined.",
        "Each trader's buying price over its selling price. Imports are consumer goods (Sec. 4-1).",
        "They follow from what these firms do.",
    ),
    Erratum(
        "Eqs. 28, 37, 38",
        "A symbol beside marginal cost is unreadable in our text, and eq. 38 lacks two plus signs.",
        "A markup shock in each. Eq. 38 has the form of eq. 37.",
        "This is the usual form. The shocks do not affect the responses to policy.",
    ),
    Erratum(
        "Eq. 26",
        "Marginal cost is measured in consumer goods.",
        "It is divided by the relative price of home goods.",
        "A firm compares its cost with its own price.",
    ),
    Erratum(
        "Eqs. 22-24",
        "Wages are charged twice, rent bears no interest, and the powers of capital are wrong.",
        "Wages and rent are paid once, with interest.",
        "That is what eq. 20 says, and it gives eqs. 25 and 26.",
    ),
    Erratum(
        "Eqs. 18, 20, 25",
        "Firms use $k_t$, but households earn rent on $k_{t-1}$.",
        "Firms use $k_{t-1}$.",
        "Eq. 17 needs this timing.",
    ),
    Erratum(
        "Eqs. 9-14",
        "The Lagrangian omits deposits, the discount factor is counted twice in eq. 10, and "
        "eq. 13 has the wrong sign.",
        "The conditions that follow from eqs. 1-3.",
        "They give the printed eqs. 15-17.",
    ),
    Erratum(
        "Eqs. 2, 59, 66",
        "Only oil adds to reserves, so nothing pays for a non-oil trade deficit.",
        "Eqs. 59 and 66 as printed. The household's budget is not imposed.",
        "The model has no asset for this job, so Walras's law is not available as a check.",
    ),
    Erratum(
        "Eqs. 4, 34",
        "The outer power in eq. 4 has the wrong sign, and eq. 34 has the powers of a price index.",
        "The usual CES baskets.",
        "They give the printed eqs. 6-8 and 35.",
    ),
    Erratum(
        "Eqs. 28-35, 57, 60, 68, 69",
        r"$\theta$, $\rho_\pi$ and $\rho_y$ each have two meanings. $d^b$ and $PR$ have none.",
        "One name for each meaning. $d^b$ is $d^c$, and $PR$ is the foreign price level.",
        "Table 4 and the text around the equations point to these.",
    ),
    Erratum(
        "Sec. 4-2",
        "Two figures have the caption of imports.",
        "We draw exports for the second.",
        "Sec. 4-1 has one figure for each.",
    ),
)
