"""Every place where the model departs from the text as we could read it."""

from dsgelib.replicate.paper import Erratum

_REPAIRS = (
    Erratum(
        "(40), export supply",
        "Firms respond to the export price.",
        "They respond to that price net of the cost of exporting.",
        "In (88) the exporter bears the cost. As printed, a higher cost raises the price and so "
        "raises exports. Our repair has a fault too: foreigners pay any price, so a lasting cost "
        "raises export revenue. The mechanism of Section 5-1 needs a foreign demand curve, which "
        "the paper does not print. Readings: printed_exports, foreign_demand.",
    ),
    Erratum(
        "(9), Euler equation",
        r"The return is deflated by $\pi_t$.",
        r"$\pi_{t+1}$",
        "It follows from the budget (3), and (14) has it so. Reading: printed_rest.",
    ),
    Erratum(
        "(31), wage curve",
        r"The Calvo sum stops after one lead, and the leads carry an extra $\sigma_l$.",
        "The full indexed Calvo wage curve, with the same parameters.",
        "As printed, the long-run wage moves by about a tenth of the marginal rate of "
        "substitution, not one for one. Reading: printed_calvo.",
    ),
    Erratum(
        "(49), (60), (69), (78), (87)",
        "Past inflation is weighted by the Calvo probability.",
        r"It is weighted by the indexation $\tau$.",
        "It follows from (46) and (57). As printed, five values of Table 3 appear in no curve. "
        "Reading: printed_calvo.",
    ),
    Erratum(
        "(49), home Phillips curve",
        "Marginal cost is that of (38), in units of the consumer basket.",
        "It is in units of home goods.",
        "The firm's problem (48) compares it with the home price. Reading: printed_calvo.",
    ),
    Erratum(
        "(109), money growth",
        "The growth of real balances.",
        "The growth of the nominal base.",
        "The text calls it the growth of the base, and a central bank sets nominal amounts. "
        "Reading: real_money_growth.",
    ),
    Erratum(
        "(32), (33), (38), capital services",
        "Capital is lagged twice, and public capital has the power 1.",
        "One lag, and the power $1 - s_k$.",
        "(36) has one lag. Table 3 calls $s_k$ a share, and the constant in (38) holds $1 - s_k$. "
        "The power 1 gives strongly increasing returns. Reading: printed_rest (the power only).",
    ),
    Erratum(
        "(38), marginal cost",
        "It does not depend on output.",
        "Marginal cost follows from (32) and (35)-(37).",
        "Those four already fix it. Private inputs have slightly decreasing returns, so it rises "
        "a little with output.",
    ),
    Erratum(
        "(91), oil price",
        "The real oil price has a unit root.",
        "A root of 0.99.",
        "Otherwise GDP has no finite variance. None of the five trade shocks moves this price.",
    ),
)

_KEPT = (
    Erratum(
        "(105), foreign cash",
        "The stock of foreign cash is subtracted every quarter.",
        "As printed.",
        "The budget (3) implies its change. But nothing else in the paper absorbs the "
        "steady-state trade surplus. Reading: cash_flow.",
    ),
    Erratum(
        "(105), (113), the import bill",
        "Imports are valued at retail prices.",
        "As printed.",
        "Importers' margins then leave the country. Reading: border_prices.",
    ),
    Erratum(
        "(111), GDP",
        "GDP is in units of the consumer basket.",
        "As printed.",
        "A depreciation then raises it by revaluing the trade surplus. Reading: constant_prices.",
    ),
    Erratum(
        "(106), Table 3",
        "Depreciation falls when home inflation rises.",
        "As printed.",
        "A bank that keeps purchasing-power parity would have the other sign; one that uses the "
        "currency as an anchor has this one. The slider for $k_1$ covers both.",
    ),
    Erratum(
        "Table 2, imports",
        "0.124 of GDP.",
        "As printed.",
        "With the other ratios it leaves a trade surplus of 14% of GDP. In the World Bank's series "
        "for 1988-2020, imports average 21% of GDP and the surplus 0.4%.",
    ),
    Erratum(
        "Table 3, discount factor",
        "0.96, with quarterly data.",
        "As printed, and a period is a quarter.",
        "It means a real interest rate of about 18% a year.",
    ),
)

_GAPS = (
    Erratum(
        "Section 5, terms of trade",
        "No equation defines them.",
        "The price of non-oil exports over the price of imports.",
        "Section 2 explains an improvement as more imports for each unit of exports. The four "
        "statements of Section 5 fit the inverse ratio, so the definition decides their sign and "
        "they are untestable. Reading: inverse_terms.",
    ),
    Erratum(
        "(105), (116), (92)",
        "Foreign investment in oil, investment in oil and oil production appear.",
        "Both investments are zero, and oil production is oil exports.",
        "The paper has no equation or value for them.",
    ),
    Erratum(
        "(3), (92), the budgets",
        "Bonds and transfers are both free.",
        "Bonds stay at zero, and transfers balance the government's budget.",
        "Transfers are lump-sum, so the choice moves nothing else. The household's budget is the "
        "equation that Walras's law drops.",
    ),
    Erratum(
        "(13), labour supply",
        "It stands beside the wage curve (31).",
        "Only the wage curve.",
        "With sticky wages, households work the hours that firms ask for.",
    ),
    Erratum(
        "Tables 2 and 3, the steady state",
        "Five ratios, three relative prices, and a home share of sales of 0.9.",
        "The ratios are shares of value. Trend inflation and the tax on foreign cash are zero.",
        "A linear model needs only shares of value, so the prices drop out. Table 2 puts the home "
        "share of sales at 0.92.",
    ),
    Erratum(
        "(15), (20), (94), (95)",
        "Four import shares have no value.",
        "They follow from Table 2 and $s_c$. Public baskets have the private shares.",
        "Imports must add up to Table 2's 0.124 of GDP.",
    ),
    Erratum(
        "Table 4, the shocks",
        "Their standard deviations have no value.",
        "10% each, the size in Figures 2-6.",
        "Section 6 draws its ranking from those figures. The table's own figures are tested only "
        "by ratios within a row, which no size changes.",
    ),
    Erratum(
        "(118), the loss",
        "The weights have no value.",
        "0.3 on inflation, 0.4 on GDP, 0.3 on the real exchange rate.",
        "They give all five losses of Table 4 from its variances.",
    ),
)

_SLIPS = (
    Erratum(
        "(3), (8), (10)-(13), (29)",
        r"$I$ for labour; $\gamma$ as a power; $i$ without a date; $\chi_m$ in (13); a minimum.",
        r"$l$; the power 2; $i_t$; $\chi_l$; a maximum.",
        "Slips of type, which may be those of the scan that we read.",
    ),
    Erratum(
        "(39), (47), (50), (53), (64), (76)",
        "Garbled powers, a lost minus sign, a lagged price for the reset price; (53) repeats (56).",
        "The usual CES and Calvo forms; (53) is the price of the input basket.",
        "The demand curves printed beside them follow from these forms.",
    ),
    Erratum(
        "(62), (71), (80), (89), (110)",
        "Logs and levels are mixed, and one mean lacks its bar.",
        "Autoregressions in logs.",
        "The text calls the four costs first-order autoregressions, as in (90).",
    ),
    Erratum(
        "(92), (111), (112), (117)",
        "Oil revenue is over the foreign price; old debt is not deflated; public investment "
        "appears twice; non-oil exports lack the exchange rate; one symbol is undefined.",
        "Every term in home real units; private investment once; home goods in consumption.",
        "The terms of an account must share one unit.",
    ),
)

ERRATA = _REPAIRS + _KEPT + _GAPS + _SLIPS
