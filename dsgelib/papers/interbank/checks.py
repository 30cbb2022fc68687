"""The test of each claim in claims.csv."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dsgelib.papers.interbank.bank import steady_rates
from dsgelib.replicate.checks import Check, Outcome, all_of, found, ranking, shape, sign, untestable
from dsgelib.replicate.measures import FADED, ZERO, Moments, Path, Response, Setting
from dsgelib.replicate.paper import Claim

tight = Response("e_i", "rate")
loose = Response("e_mu", "money")
no_cost_channel = Response("e_i", "rate", changes={"chi": 0})

# The variables that the paper draws for both shocks.
COMPARED = ("y", "pi", "loans", "i_l", "imp")


def _sum(label: str, first: Path, second: Path) -> Path:
    """In logs, this is the product of the two."""
    return replace(first, label=label, of=lambda s: first.of(s) + second.of(s))


def _borrowed(setting: Setting) -> np.ndarray:
    """The text does not say which lender it means, so we add the two."""
    values = setting.solve("rate").parameters
    total = values["s_c"] * tight("d_c").of(setting) + values["s_i"] * tight("d_i").of(setting)
    return total / (values["s_c"] + values["s_i"])


def _demand_for_capital(shock: Response) -> Path:
    """What firms would hire at an unchanged rent, by eq. 25.

    The capital in use cannot show a shift in demand on impact, since it was built before.
    """
    rent = shock("rk")
    in_use = shock("k").derived("capital in use", lambda k: np.r_[0, k[:-1]])
    return _sum("the demand for capital at a given rent", rent, in_use)


def builds_up(path: np.ndarray) -> bool:
    """A gradual rise goes on for at least two periods after the impact."""
    return bool(path[2] >= ZERO and (np.diff(path[:3]) >= ZERO).all())


def rises_then_eases(path: np.ndarray) -> bool:
    """A gradual fall from the first crest lasts at least two periods, and is not over after one."""
    falls = np.diff(path) <= -ZERO
    crest = int(falls.argmax())
    gradual = falls[crest : crest + 2].sum() == 2 and path[crest + 1] >= FADED * path[crest]
    return bool(path[0] >= ZERO and gradual)


def _eases(path: Path) -> Check:
    return shape(path, "a rise, then a gradual fall", rises_then_eases)


def _each(check: Callable[[str], Check]) -> Check:
    return all_of(*map(check, COMPARED))


def _swings_more(variable: str) -> Check:
    """Each policy shock alone, at its printed size."""
    rate, money = (Moments(shock.regime, [shock.shock]).std(variable) for shock in (tight, loose))
    return ranking(*(replace(x.times(100), unit="%") for x in (rate, money)))


def _no_horizon(setting: Setting, claim: Claim) -> Outcome:
    dates = [loose(name).fade_out for name in ("y", "pi")]
    ours = ", and ".join(found(date, date.of(setting)) for date in dates)
    return Outcome(None, f"{ours}; the paper does not say how many periods count as quick")


def _needs_the_cost_channel(setting: Setting, claim: Claim) -> Outcome:
    """Output falls and inflation rises with working-capital loans, and not without them."""

    def on_impact(shock: Response) -> tuple[bool, str]:
        y, pi = (shock(name).impact for name in ("y", "pi"))
        output, inflation = y.of(setting), pi.of(setting)
        words = f"{found(y, output)} and {found(pi, inflation)}".replace(" on impact", "", 1)
        return output <= -ZERO and inflation >= ZERO, words

    (with_loans, first), (without, second) = on_impact(tight), on_impact(no_cost_channel)
    return Outcome(
        with_loans and not without,
        f"{first}. With no interest in firms' costs, {second}; the paper says that the loans "
        "are what makes output fall and inflation rise",
    )


def _has_a_spread(setting: Setting, claim: Claim) -> Outcome:
    ratio = steady_rates()["interbank"]
    return Outcome(
        bool(ratio < 1),
        f"in the steady state of the bank's problem (eq. 44), the gross interbank rate over the "
        f"gross loan rate is {ratio}; the paper says that it is below 1",
    )


def _rates_are_equal(setting: Setting, claim: Claim) -> Outcome:
    bond, central = (steady_rates()[name] for name in ("bond", "central bank"))
    return Outcome(
        bond == central == 1,
        f"in the solution of the bank's problem (eq. 44), the bond rate over the loan rate is "
        f"{bond}, and the central bank's rate over the loan rate is {central}; the paper says 1",
    )


CHECKS = {
    "IB-01": sign(replace(tight("d_i"), label="the borrowing of banks", of=_borrowed)),
    "IB-02": sign(tight("mb")),
    "IB-03": sign(tight("loans")),
    "IB-04": sign(tight("i_l")),
    "IB-05": sign(tight("i")),
    "IB-06": sign(tight("l")),
    "IB-07": sign(tight("w")),
    "IB-08": sign(_demand_for_capital(tight)),
    "IB-09": sign(tight("y")),
    "IB-10": sign(tight("pi")),
    "IB-11": sign(tight("r")),
    "IB-12": sign(_sum("income from work", tight("w"), tight("l"))),
    "IB-13": sign(tight("c")),
    "IB-14": _eases(tight("pi")),
    "IB-15": sign(tight("imp")),
    # No echo of the shock: the rule reacts within the period, and can turn this sign.
    "IB-16": sign(loose("mu")),
    "IB-17": sign(loose("funds")),
    "IB-18": sign(loose("loans")),
    "IB-19": sign(loose("i_l")),
    "IB-20": sign(loose("mc")),
    "IB-21": sign(loose("l")),
    "IB-22": sign(loose("y")),
    "IB-23": sign(loose("pi")),
    "IB-24": sign(loose("c")),
    "IB-25": shape(loose("c"), "a rise that builds up gradually", builds_up),
    "IB-26": sign(loose("imp")),
    # The text gives no date, but makes this the cause of the boom's end. IB-45 takes the impact.
    "IB-27": sign(loose("d").later),
    "IB-28": untestable(
        "The paper gives no date, size or speed for the decline. Loans that have risen must "
        "decline again in any stable model."
    ),
    "IB-29": _eases(loose("y")),
    "IB-30": all_of(sign(loose("pi"), "-"), sign(loose("pi").highest, "+")),
    "IB-31": _no_horizon,
    "IB-32": _each(lambda x: ranking(loose(x).fade_out, tight(x).fade_out)),
    "IB-33": _each(lambda x: ranking(tight(x), loose(x))),
    "IB-34": _needs_the_cost_channel,
    "IB-35": _has_a_spread,
    "IB-36": untestable(
        "This is an input, from data that are not printed. We impose it, so our model can only "
        "echo it."
    ),
    "IB-37": _rates_are_equal,
    "IB-38": untestable(
        "The paper prints no moment of its model or of its data, and we do not have the data."
    ),
    "IB-39": sign(tight("funds")),
    "IB-40": _eases(tight("pi").derived("the price level", np.cumsum, "%")),
    "IB-41": sign(_demand_for_capital(loose)),
    "IB-42": sign(_sum("the real revenue of firms", loose("y"), loose("p_h"))),
    "IB-43": sign(loose("i")),
    "IB-44": _each(_swings_more),
    "IB-45": sign(loose("d")),
}
