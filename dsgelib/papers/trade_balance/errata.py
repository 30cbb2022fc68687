"""Every place where we depart from the text as we could read it.

Our copy came through OCR, so a misprint here may not be in the journal.
"""

from dsgelib.replicate.paper import Erratum

ERRATA = (
    Erratum(
        "Section 5",
        "31 equations in 35 variables",
        "We add `cpi`, `depreciation`, `foreign_rule` and `productivity_N`",
        "The first two are identities. Table 3 has the persistence for the last. The foreign rule"
        " is our assumption.",
    ),
    Erratum(
        "Sections 3-5 and 6-2, the peg",
        "The interest-rate rule is dropped, and nothing takes its place",
        "Constant reserves; money backing in `money_backed`; Table 3's rule in `peg_rate_rule`",
        "One more equation is needed. So we do not test the peg's reserves in the baseline.",
    ),
    Erratum(
        "Section 5, the real rate",
        "$h$ is never defined",
        r"$h = s + \theta\lambda\omega/((1-\theta)f)$",
        "The Euler equation gives the printed IS curve for this weight alone.",
    ),
    Erratum(
        "Section 6",
        "No shock sizes, no persistence for the premium, and no definition of volatility",
        "All sizes 0.01, persistence 0.5, and the unconditional standard deviation",
        "The tables cannot be computed without them. No verdict uses our sizes.",
    ),
    Erratum(
        "Section 5, the rules",
        "No policy shocks",
        "`e_i` and `e_de`, with a standard deviation of zero",
        "They let us run the experiments of Section 2-1, and change no volatility.",
    ),
    Erratum(
        "Section 5, prices",
        "Three price levels",
        r"$\delta_t = \delta_{t-1} + \pi^H_t - \pi^N_t$",
        "It says the same, without unit roots.",
    ),
    Erratum(
        "Table 2",
        r"An undefined $\gamma$ in $\omega$, $\varphi$ and $f$",
        "The digit 2",
        "The derivation gives 2 in all three places.",
    ),
    Erratum(
        "Table 2",
        r"$\varphi = \eta(2-\alpha) - \alpha\lambda\nu$",
        "As printed; a plus sign in the readings `demand` and `rederived`",
        r"It follows from the CES demands. With $\eta=\nu=1$ it must equal $2-\theta$.",
    ),
    Erratum(
        "Section 5, symbols",
        r"$a_F$, $\pi_x$ and $\varepsilon^F$; $i$ and $i^*$ on the left of the real rates; no lead"
        " on the expected consumption shock",
        "$d$, $nx$ and the consumption shock; $r$ and $r^*$; a lead",
        "Table 1 and the derivations leave one way to read each.",
    ),
    Erratum(
        "Section 5, IS curve and real exchange rate",
        "$-g d_t$ in the IS curve, and the premium shock in neither equation",
        "As printed; $+g d_t$ and the shock in `premium` and `rederived`",
        "The real-exchange-rate equation treats $d$ as assets, and the IS curve as debt.",
    ),
    Erratum(
        "Section 5, home Phillips curves",
        "No term in the sector's own productivity",
        "As printed; $a_t - a^H_t$ and $a_t - a^N_t$ in `costs` and `rederived`",
        "The benchmark $y^f$ absorbs average productivity alone.",
    ),
    Erratum(
        "Section 5, foreign Phillips curve",
        r"$\psi - \sigma$",
        r"As printed; $\psi + \sigma$ in `foreign` and `rederived`",
        "Both more work and more consumption raise the wage that households ask.",
    ),
    Erratum(
        "Section 5, trade balance",
        r"$\alpha$, the import share, stands for consumption over output; $+Z\delta_t$",
        "As printed; a share of output in `accounts` and `rederived`",
        r"The printed form needs a steady surplus of $1-\alpha$ of output, and $-Z\delta_t$.",
    ),
    Erratum(
        "Section 5, foreign assets",
        "A surplus lowers $d$, and reserves are absent",
        "As printed; the balance of payments in `accounts` and `rederived`",
        "In (8) a surplus buys assets. Without reserves in it, intervention can move nothing.",
    ),
    Erratum(
        "Section 5, depreciation rule",
        r"The first two terms are $q_{t-1}$ and $\Lambda_{t-1}$",
        r"$\Lambda_{t-1}$ and $\pi_t$; as printed, for the managed rate, in `printed_crawl`",
        "Equation (28) and the rule for the peg both have these.",
    ),
    Erratum(
        "Section 6-2, managed rate",
        r"Coefficients counted from 1, and $\kappa_4$ given both as 0 and as a range",
        "Counted from 0: zero on $q$, and the range on reserves",
        "Equations (27) and (28) count from 1, and Section 5 from 0.",
    ),
    Erratum(
        "Section 6-2, managed rate and peg",
        r"Both ranges include $\kappa_4 = 0$; the peg's has no step",
        "Our tables leave out points that do not solve. Except at zero, such a point fails a claim"
        " on a largest value or a spread. The step is 0.2",
        r"The managed rate is singular at zero. Section 3-5 also asks for $\kappa_4 \neq 0$.",
    ),
    Erratum(
        "Section 6-2, float",
        "$-0.05 r_t$ in the displayed rule",
        "$-0.05 y_t$; as displayed in `rule_on_r`",
        "The sentence before it, and (27), name output.",
    ),
    Erratum(
        "Table 3",
        r"$\epsilon$, $\omega_F$, $\omega_H^*$ and six rule coefficients",
        "Not used; three of the coefficients in `peg_rate_rule`",
        "The first three are in no linear equation, and Section 6-2 sets other coefficients.",
    ),
    Erratum(
        "(3)",
        r"$k \exp(\bar{d} - d_t + z^p_t)$",
        r"$\exp(-k(d_t - \bar{d}) + z^p_t)$",
        "Section 5 uses $k$ as a slope. As printed, a foreign bond would return almost nothing.",
    ),
    Erratum(
        "(4), (7), (8)",
        "Hours in money demand; the exchange-rate ratio upside down; this period's assets on both"
        " sides of the budget",
        "The conditions that follow from (1) and (2)",
        "Equation (9) agrees with these.",
    ),
    Erratum(
        "(12), (23) to (26)",
        "Exponents that fit no CES basket; a price index where a demand curve belongs;"
        " flexible-price marginal cost above one",
        "The standard CES and Calvo forms",
        "The footnote to (15) has the right basket, and Section 5 the standard curves.",
    ),
    Erratum(
        "(2), (31)",
        "Oil income",
        "None, as in Section 5",
        "Oil is in no linear equation and has no process.",
    ),
    Erratum(
        "Table 4",
        "Depreciation 0.701 to 0.942, where the text has 0.0701 to 0.0942",
        "Shown as printed, and tested on either scale",
        "The first six rows may all be ten times too large. The last row repeats this pair, and"
        " its 17% fits the row above it.",
    ),
    Erratum(
        "Tables 5 and 6",
        "Reserves 0.0567 (text: 0.0576); interest rate 0.0640 (text: 0.0264); reserves 0.0160"
        " (text: 0.0016)",
        "Shown as printed. We test the figure that fits the percentage",
        "The printed percentages fit the table in the first case, and the text in the other two.",
    ),
    Erratum(
        "Tables 4 to 6",
        "One percentage column in each",
        "The range over the largest value in Tables 4 and 5, and over the smallest in Table 6",
        "Only these bases give the printed percentages.",
    ),
)
