"""Where the model in use departs from the text, or fills a gap in it."""

from dsgelib.replicate.paper import Erratum

ERRATA = (
    Erratum(
        "(1)",
        r"Consumption utility is divided by $1-\delta_c$.",
        r"$1-\sigma_c$",
        "It must match the exponent to give (6) and (7).",
    ),
    Erratum(
        "(1), (6), (7)",
        "The habit is on the household's own consumption.",
        "The household takes the habit as given. See the reading `internal_habit`.",
        "With its own habit, marginal utility has a forward-looking term that (6) and (7) lack.",
    ),
    Erratum(
        "(3), (19)",
        "The household pays for the whole bundle $C_t$. $T_t$ is income for both it and the state.",
        "It pays for private consumption only. $T_t$ is one net tax.",
        "Otherwise public services are paid for twice, and $T_t$ comes from nowhere.",
    ),
    Erratum(
        "(6)",
        "The preference shock has date $t$ above and below the bar.",
        "Date $t+1$ below.",
        "As printed the shock cancels.",
    ),
    Erratum(
        "(8)",
        r"In our scan, the last factor has an exponent $\gamma$ that is never defined.",
        r"$\gamma = 2$",
        "It follows from (5). The scan has probably misread a Persian 2, which looks similar.",
    ),
    Erratum(
        "(11)",
        r"The right side is negative, with hours to the power $1+\sigma_l$. Indexation uses "
        r"$\pi_t/\pi_{t+k}$. The preference shock is absent.",
        r"A positive sign, the power $\sigma_l$, (10) applied $k$ times, and the shock.",
        "The wage is set against the marginal disutility of work, which is positive.",
    ),
    Erratum(
        "(12), (13)",
        r"In our scan, $1/(1+\lambda^p_t)$ is a factor in (12). The exponent in (13) is positive.",
        "An exponent in (12), and a minus sign in (13).",
        "The first is probably a fault of the scan. Without the second, a firm that raised its "
        "price would sell more.",
    ),
    Erratum(
        "(14), (15)",
        "Capital in use in (14), but installed capital in (15).",
        "Capital in use, $z_t k_{t-1}$, in both. See the reading `installed_capital`.",
        "Firms rent the services of capital.",
    ),
    Erratum(
        "(17), (18)",
        r"$\tau$ has no subscript. In our scan, (18) is broken in two, with the star on $Y$.",
        r"$\tau_p$, and one condition for the reset price $P^*_t$.",
        "This is the usual Calvo condition. The scan probably made the break and moved the star.",
    ),
    Erratum(
        "(10), (11), (17), (18)",
        "No price index, no wage index and no steady state for inflation.",
        "The Calvo indices. What is not indexed to past inflation is indexed to the trend.",
        "The curves then keep their usual form at positive trend inflation.",
    ),
    Erratum(
        "(11), (18)",
        "The scale of the two mark-up shocks is not stated.",
        "Each is a log change in the gross mark-up, so it enters beside marginal cost.",
        "This affects variances, and none of the five figures.",
    ),
    Erratum(
        "(19)",
        "There is no rule for taxes or for bonds.",
        "No bonds. A lump-sum tax balances the budget. See the reading `money_financed`.",
        "With lump-sum taxes, the mix of tax and debt has no effect on anything else. The choice "
        "is ours, and it is why new money never pays for spending in the baseline.",
    ),
    Erratum(
        "(19) to (23)",
        r"Both kinds of spending are called $I^G$. $\sigma_G$ is said to be depreciation. "
        r"$\varepsilon^G$ names two things.",
        r"$C^G$ for current spending, and $\delta_G$. The efficiency in (21) is a constant.",
        "A constant efficiency drops out of the linear model. See the reading `linear_capital`.",
    ),
    Erratum(
        "(21)",
        "The prose explains lags by the time that projects take, and (21) has no such delay.",
        "(21) as printed. See the reading `time_to_build`.",
        "The paper gives no length for the delay.",
    ),
    Erratum(
        "(22), (23)",
        r"No constants. Our scan has a term $v_\omega u^\omega_t$ that is never defined.",
        r"Deviations from the steady state, and $\nu_o$ times the oil innovation of (27).",
        r"Table 1 and the text below (23) describe it so. The scan has probably misread $o$ as "
        r"$\omega$.",
    ),
    Erratum(
        "(22), (23)",
        "In the prose, oil raises current spending and money raises both kinds of spending.",
        "The equations, which allow neither. See the readings `oil_spending` and `money_financed`.",
        "The paper's figures may come from a larger model than the one that it prints.",
    ),
    Erratum(
        "(24), (25), (28)",
        "Both the balance sheet and the rule describe base money.",
        "The rule sets money, and credit adjusts. See the reading `unsterilised`.",
        "One variable cannot obey two equations.",
    ),
    Erratum(
        "(25), (26)",
        "Reserves and the fund only ever receive money.",
        "As printed, with positive trend inflation. See the fitted setting `oil_imports`.",
        "At zero inflation they have no steady state. Even so, reserves come out far larger than "
        "base money, and credit is negative. Only taxes and the balance sheets depend on this.",
    ),
    Erratum(
        "(28), (29)",
        "Some inflation terms lack their hats. The loss has no weights and no discount factor.",
        r"Deviations throughout. $\lambda_\pi = 1$, an assumed $\lambda_y$, and $\beta$.",
        "Only the ratio of the two weights matters.",
    ),
    Erratum(
        "Section 2",
        "No goods market, no condition for utilisation, and no law for seven of the shocks.",
        "The sum of all budgets, the household's own condition, and first-order autoregressions.",
        "The model is not complete without them. Table 1 gives the seven persistences.",
    ),
    Erratum(
        "Table 1",
        r"$\beta$ is called a rate of time preference, and $\eta$ an elasticity of substitution.",
        "The discount factor, and the exponent on public capital.",
        "That is what they are in (6) and (14).",
    ),
    Erratum(
        "Table 1",
        r"$\psi$ is the inverse elasticity of the utilisation cost.",
        r"$z_t = \psi r^k_t$. See the reading `reciprocal_psi`.",
        "We follow the label. Other papers use the same symbol for the reciprocal.",
    ),
    Erratum(
        "Table 1",
        r"The s.d. of $\tau_w$ is 0.309. $\rho_\pi$ has the prior and the estimate of $\rho_o$.",
        "Both as printed.",
        "The first is ten times its prior's and may be 0.0309. The second may be a copied row. "
        "Neither enters the five figures.",
    ),
    Erratum(
        "Sections 3 and 4",
        "The sample ends in 1391Q4 in one place and in 1391Q3 in the other.",
        "Neither is needed here.",
        "The paper's data are not published with it.",
    ),
    Erratum(
        "Figure 5",
        "A rise in money demand is treated as a cut in money supply.",
        "A rise in money demand.",
        "Under discretion there is no rule for a supply shock to disturb.",
    ),
)
