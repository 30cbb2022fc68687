"""Where the model departs from the printed text.

The paper's equation labels repeat, so we count its equations in order, as its own prose does.
"""

from dsgelib.replicate.paper import Erratum

ERRATA = (
    Erratum(
        "Wage curve, eq. 28 (labelled 21)",
        r"$+(1+\beta\tau_w)\pi_t$",
        r"$-(1+\beta\tau_w)\pi_t$",
        "The derivation gives a minus. With the plus, neither rule has a unique stable solution. "
        "Reading `printed_wage`.",
    ),
    Erratum(
        "Intervention, eq. 71 (labelled 53)",
        r"$\Delta FR_t = -\xi\,\Delta e_t$, with no value for $\xi$",
        "Left out",
        "The balance of payments and the depreciation rule already fix reserves and the exchange "
        "rate. A third equation is one too many. Reading `intervention` keeps this one, and "
        "drops the balance of payments.",
    ),
    Erratum(
        "Budget, eq. 55 (labelled 40)",
        "Spending, bonds and central bank credit, with no rule for spending or bonds",
        "There are no bonds, and spending is what the budget can pay for",
        "One equation is missing. Reading `no_credit` is a second way to supply it.",
    ),
    Erratum(
        "Depreciation, eq. 72 (labelled 54)",
        "No shock; the only disturbance is in the pressure index",
        "The shock enters the depreciation rule",
        "Section 4-1 shocks depreciation. Under rule 2 a shock to the index moves nothing else.",
    ),
    Erratum(
        "Depreciation, Table 2",
        "$k_1 = -1.9$, while Section 3-7 argues for a positive response",
        "$k_1 = -1.9$",
        "A bank that uses the currency as an anchor has a negative $k_1$. "
        "Reading `purchasing_power` has the plus.",
    ),
    Erratum(
        "Pressure, eq. 73 (labelled 55)",
        r"$\Delta e_t - \chi\,\Delta fr_t$ with $\chi < 0$, each change over its steady state",
        r"$\Delta e_t + \chi\,\Delta fr_t$, in log differences",
        "As printed, a gain in reserves raises pressure, against Section 2. A steady-state change "
        "may be zero. Reading `printed_pressure`.",
    ),
    Erratum(
        "Pressure, Section 4",
        r"$\chi = -1/(\sigma_m^2 + \bar r^2) = -0.602$",
        r"$\chi = -0.602$",
        r"With $\sigma_m = 1.34$ the formula is at most 0.557 in size. We keep the printed value.",
    ),
    Erratum(
        "Pressure, Section 3-7",
        "Pressure is zero under a peg",
        "It is the reserve term alone",
        "A peg removes depreciation from the index, and leaves the loss of reserves.",
    ),
    Erratum(
        "Money rule, Table 2 and eq. 74 (labelled 56)",
        "Two sets of coefficients on inflation, output and pressure: $(-1.64, -1.62, -1.5)$ and "
        "$(-1.4, -2.34, -1.4)$",
        "The second",
        "It stands beside the results. Reading `table_2` has the first.",
    ),
    Erratum(
        "Rule 2, eq. 75 (labelled 57)",
        "It reacts to the real rate (Table 2, Section 5), the nominal rate (abstract, eq. 75) or "
        "its change (Section 4-1)",
        "The real rate",
        "Table 2 attaches the coefficient to it. Readings `depreciation` and `nominal_level`.",
    ),
    Erratum(
        "Rule 2, Section 4-1",
        "Also described as the case with no intervention",
        "Only the money rule changes",
        "The paper prints no other difference between the two models.",
    ),
    Erratum(
        "CPI, eq. 29 (labelled 22)",
        r"$\alpha_c$ on home inflation and $1-\alpha_c$ on import inflation",
        "The weights change places, and apply to price levels",
        r"$\alpha_c$ is the share of imports. With their factors $\gamma^{1-\eta_c}$ the weights "
        "sum to 1.003, so the form in inflation rates lets prices drift away from their own "
        "index. Reading `printed_cpi`.",
    ),
    Erratum(
        "Import prices, eqs. 46 and 51 (labelled 46 and 36)",
        "A bare constant as the first term",
        "The constant multiplies expected inflation",
        "Both are Calvo curves, like the one for home prices.",
    ),
    Erratum(
        "Capital imports, after eq. 51",
        "Marginal cost is deflated by the price of consumer imports",
        "By the price of capital imports",
        "Eq. 50 has it so. Otherwise nothing ties down the price of capital imports.",
    ),
    Erratum(
        "Investment, eq. 18",
        r"$\lambda_t/\lambda_{t+1}$ and $I_t/I_{t-1}$ in the forward term",
        r"$\lambda_{t+1}/\lambda_t$ and $I_{t+1}/I_t$",
        "These follow from the household's problem.",
    ),
    Erratum(
        "Money demand, eq. 21 (labelled 14)",
        "A plus before the expected term, and a taste shock on the left",
        "A minus, and no taste shock",
        "These follow from the household's problem. The paper's next equation has the minus.",
    ),
    Erratum(
        "Labour demand and price indices, eqs. 23 and 31",
        "Exponents without a minus",
        "With the minus",
        "Demand falls with the price.",
    ),
    Erratum(
        "Wage and price indices, eqs. 27 and 38",
        "Indexation to current inflation",
        "To last quarter's inflation",
        "The indexation rules and the linear curves use last quarter's.",
    ),
    Erratum(
        "Marginal cost, eq. 34",
        "Deflated by the CPI on the left, by the home price on the right",
        "By the home price",
        "A firm compares its cost with the price of its own good.",
    ),
    Erratum(
        "Rent of capital, eqs. 33 and 34",
        "In home goods for firms, in consumer goods for households",
        "One rent for both, as printed",
        "The two differ by the relative price of home goods, which moves little.",
    ),
    Erratum(
        "Production, eq. 32",
        "A fixed cost with no value",
        "No fixed cost",
        "Its size depends on the price markup, which is not given.",
    ),
    Erratum(
        "Development fund, eq. 62",
        "Receives the oil revenue that is not spent",
        "Left out",
        "No other equation contains it, and it never pays out.",
    ),
    Erratum(
        "Goods market and imports, eqs. 65 and 66 (labelled 47 and 48)",
        r"Investment, exports and imports are multiplied by relative prices $\gamma$",
        "The prices move, but their steady-state levels are left out of the weights",
        "We read the ratios of Table 1 as shares of value, which already hold those levels. "
        "Reading `price_weights` reads them as shares of volume.",
    ),
    Erratum(
        "Table 1",
        "Spending shares sum to 0.83, and the shares of base money to 0.90",
        "The ratios as printed, as weights in the linear equations",
        "They are averages of data and not a steady state. The goods market has no oil exports.",
    ),
    Erratum(
        "Table 2 and eqs. 68-70",
        r"$\sigma_l$ is called an elasticity; one symbol names smoothing and shock persistence",
        r"$\sigma_l$ is the inverse elasticity; smoothing is 0.41 and persistence 0.55",
        "The utility function and Sections 4-1 and 4-3 say so.",
    ),
    Erratum(
        "Shock sizes, Sections 4-3 and 5",
        "Ten per cent in the figures, one unit in some sentences",
        "Ten per cent",
        "Every caption says ten per cent.",
    ),
)
