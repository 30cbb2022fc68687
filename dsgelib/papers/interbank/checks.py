"""The test of each claim in claims.csv."""

from dsgelib.papers.interbank.bank import steady_rates
from dsgelib.replicate.checks import (
    Check,
    Outcome,
    all_of,
    converges,
    ranking,
    sign,
    untestable,
)
from dsgelib.replicate.measures import Measure, Path, Response, Setting
from dsgelib.replicate.paper import Claim

tight = Response("e_i", "rate")
loose = Response("e_mu", "money")
no_cost_channel = Response("e_i", "rate", changes={"chi": 0})

# The variables that the paper draws for both shocks.
COMPARED = ("y", "pi", "loans", "i_l", "imp")


def _borrowed(setting: Setting) -> float:
    """The text does not say which lender it means, so we add the two."""
    values = setting.solve("rate").parameters
    weights = {"d_c": values["s_c"], "d_i": values["s_i"]}
    total = sum(weight * tight(name).impact.of(setting) for name, weight in weights.items())
    return total / sum(weights.values())


def _rises_then_eases(path: Path) -> Check:
    return all_of(sign(path, "+"), ranking(path.later, path.extreme), converges(path))


def _needs_the_cost_channel(setting: Setting, claim: Claim) -> Outcome:
    """Output falls and inflation rises with working-capital loans, and not without them."""
    with_loans, without = (
        all_of(sign(shock("y"), "-"), sign(shock("pi"), "+"))(setting, claim)
        for shock in (tight, no_cost_channel)
    )
    return Outcome(
        bool(with_loans.holds and not without.holds),
        f"{with_loans.evidence}; {without.evidence}",
        1.0 if with_loans.holds else with_loans.shortfall,
    )


def _rates_are_equal(setting: Setting, claim: Claim) -> Outcome:
    ratios = {name: steady_rates()[name] for name in ("bond", "central bank")}
    found = "; ".join(f"{name} rate / loan rate: {ratio}" for name, ratio in ratios.items())
    return Outcome(all(ratio == 1 for ratio in ratios.values()), f"solving eq. 44 gives {found}")


_wage_bill = Path("w + l (e_i, rate)", lambda s: tight("w").of(s) + tight("l").of(s))
_spread = Measure(
    "steady-state spread over the interbank rate, from solving eq. 44",
    lambda setting: float(1 - steady_rates()["interbank"]),
)

CHECKS = {
    "IB-01": sign(Measure("impact on d_c and d_i together (e_i, rate)", _borrowed)),
    "IB-02": sign(tight("mb")),
    "IB-03": sign(tight("loans")),
    "IB-04": sign(tight("i_l")),
    "IB-05": sign(tight("i")),
    "IB-06": sign(tight("l")),
    "IB-07": sign(tight("w")),
    "IB-08": sign(tight("k")),
    "IB-09": sign(tight("y")),
    "IB-10": sign(tight("pi")),
    "IB-11": sign(tight("r")),
    "IB-12": sign(_wage_bill),
    "IB-13": sign(tight("c")),
    "IB-14": _rises_then_eases(tight("pi")),
    "IB-15": sign(tight("imp")),
    "IB-16": sign(loose("mu")),
    "IB-17": sign(loose("funds")),
    "IB-18": sign(loose("loans")),
    "IB-19": sign(loose("i_l")),
    "IB-20": sign(loose("mc")),
    "IB-21": sign(loose("l")),
    "IB-22": sign(loose("y")),
    "IB-23": sign(loose("pi")),
    "IB-24": sign(loose("c")),
    "IB-25": all_of(sign(loose("c").extreme, "+"), ranking(loose("c").impact, loose("c").extreme)),
    "IB-26": sign(loose("imp")),
    # The text puts this after the boom, as the cause of its end.
    "IB-27": sign(loose("d").later),
    "IB-28": _rises_then_eases(loose("loans")),
    # A gradual decline takes more than one period.
    "IB-29": all_of(_rises_then_eases(loose("y")), sign(loose("y").at(2), "+")),
    "IB-30": all_of(
        sign(loose("pi"), "-"),
        sign(loose("pi").measure("highest value of", lambda x: x.max()), "+"),
    ),
    "IB-31": untestable("The text gives no horizon for 'quickly'. IB-32 tests the comparison."),
    "IB-32": all_of(*(ranking(loose(x).fade_out, tight(x).fade_out) for x in COMPARED)),
    "IB-33": all_of(*(ranking(tight(x), loose(x)) for x in COMPARED)),
    "IB-34": _needs_the_cost_channel,
    "IB-35": sign(_spread, "+"),
    "IB-36": untestable(
        "An input taken from data that are not printed. We impose it; eq. 52 alone would give 1."
    ),
    "IB-37": _rates_are_equal,
    "IB-38": untestable("No moments are printed, and no shock sizes but the two policy shocks'."),
}
