"""The test of each claim in `claims.csv`.

"Output" is GDP (111) throughout: the loss uses it, and Section 5 says "non-oil" where it means
that. An effect that comes "eventually" is judged in periods 5-12, except in Section 5-2, where the
same sentence dates it to the first periods.

Table 4 prints no sizes of shocks, so only the ratios within each of its rows are tested. The
rankings need only that the sizes be equal: Section 6 draws them from the impulse responses, and
those are all to shocks of 10%.
"""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from dsgelib.papers.balance_of_payments.calibration import TRADE_SHOCKS
from dsgelib.replicate.checks import (
    NUMBER_TOLERANCE,
    Check,
    all_of,
    found,
    noted,
    ranking,
    sign,
    unsupported,
    untestable,
)
from dsgelib.replicate.measures import Measure, Moments, Path, Response, Setting
from dsgelib.replicate.paper import Claim, Outcome
from dsgelib.replicate.wording import named, shown

Statistic = Callable[[str], Measure]

_IN_LOSS = ("rer", "pi", "y")
_IMPORT_SHOCKS = ("e_fc", "e_fi", "e_fn")

export, oil, consumption, capital, inputs = map(Response, TRADE_SHOCKS)


def variance(variable: str) -> Statistic:
    return lambda shock: Moments(shocks=[shock]).variance(variable)


def loss_term(variable: str, shock: str) -> Measure:
    unweighted = variance(variable)(shock)
    return Measure(
        f"the loss through {named(variable)}",
        lambda setting: setting.solve().parameters[f"lambda_{variable}"] * unweighted.of(setting),
        context=unweighted.context,
    )


def loss(shock: str) -> Measure:
    terms = [loss_term(variable, shock) for variable in _IN_LOSS]
    return Measure(
        "the loss", lambda setting: sum(x.of(setting) for x in terms), context=terms[0].context
    )


def loss_share(variable: str, *shocks: str) -> Measure:
    """The part of the loss from these shocks together that comes through one variable."""

    def share(setting: Setting) -> float:
        part = sum(loss_term(variable, shock).of(setting) for shock in shocks)
        return part / sum(loss(shock).of(setting) for shock in shocks)

    return Measure(f"the share of the loss that comes through {named(variable)}", share)


def terms_of_trade(response: Response) -> Check:
    """Section 2 implies one ratio, and these claims its inverse.

    To take the definition from the claims would force them to pass, so no reading tests them.
    """
    imports, rate, exports = map(response, ("p_f", "rer", "p_x"))
    usual = Path(
        "the ratio of export to import prices",
        lambda setting: rate.of(setting) + exports.of(setting) - imports.of(setting),
    )
    ratios = usual.impact, usual.derived("its inverse", lambda x: -x).impact

    def check(setting: Setting, claim: Claim) -> Outcome:
        first, second = (found(ratio, ratio.of(setting)) for ratio in ratios)
        return Outcome(
            None,
            "No equation defines the terms of trade, and the definition decides the sign: "
            f"{first}, and {second}. Section 2 implies the first, and Section 5 the second. "
            "Either sign only repeats the rise in the shocked price, so "
            "a verdict would judge the paper's use of a word and not its model.",
        )

    return check


def own_price(price: Path) -> Check:
    note = "In any model a higher cost raises its own price, so this tests nothing"
    signed = noted(sign(price), note)
    return lambda setting, claim: Outcome(None, signed(setting, claim).evidence)


def output(response: Response) -> Check:
    return noted(sign(response("y")), "We read output as GDP", response("y_no").impact)


def eventually(path: Path) -> Check:
    note = "We read 'eventually' as a date, and not as the last link in a chain of causes"
    return noted(sign(path.later), note, path.impact)


def in_first_periods(path: Path) -> Check:
    return noted(sign(path), "The sentence has 'eventually', but dates this to the first periods")


def repeats(other: str) -> Check:
    return unsupported(f"The text dates the effect to the start, which {other} already tests.")


def _allowed(printed: str) -> tuple[float, float]:
    """The values within 25% of a printed figure, or within its rounding."""
    rounding = 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)
    room = max(NUMBER_TOLERANCE * float(printed), rounding)
    return float(printed) - room, float(printed) + room


def ratio_in_row(variable: str, shock: str, reference: str) -> Check:
    """A variance over that of the real exchange rate, which the claim `reference` prints.

    The rule is that of `bounds.ratio_for_any_sizes`, with room for rounding, because most of these
    figures have one significant digit.
    """

    def check(setting: Setting, claim: Claim) -> Outcome:
        base = next(x.value for x in setting.paper.claims if x.id == reference)
        ratio = variance(variable)(shock).of(setting) / variance("rer")(shock).of(setting)
        (low, high), (least, most) = _allowed(claim.value), _allowed(base)
        agrees = low <= ratio * float(base) <= high
        never = ratio * most < low or ratio * least > high
        holds = True if agrees else False if never else None
        evidence = (
            f"whatever the size of the shock, the variance of {named(variable)} is {shown(ratio)} "
            f"times that of {named('rer')}; the paper's {claim.value} over {base} is "
            f"{shown(float(claim.value) / float(base))}. With 25% or rounding, a ratio passes from "
            f"{shown(low / float(base))} to {shown(high / float(base))}, and fails only outside "
            f"{shown(low / most)} to {shown(high / least)}, which gives both figures that room"
        )
        rest = ". In between, the size would decide, and it is not printed"
        return Outcome(holds, evidence + rest * (holds is None))

    return check


def _undecided(measure: Measure, missing: str) -> Check:
    """Untestable, with what our own shock gives as the evidence."""

    def check(setting: Setting, claim: Claim) -> Outcome:
        size = 100 * setting.solve().parameters["sd_trade"]
        ours = f"A standard deviation of {size:.3g}% gives {shown(measure.of(setting))}."
        return Outcome(None, f"{missing} {ours}")

    return check


def _row(shock: str, first: int) -> dict[str, Check]:
    """A row of Table 4: three variances and the loss."""
    ids = [f"BP-{first + place}" for place in range(4)]
    size = "A level needs the shock's standard deviation, which Table 4 does not give"
    weights = "We take the loss's weights from this column, so it adds nothing to the variances."
    checks = [
        _undecided(variance("rer")(shock), f"{size}, so this figure is the row's reference."),
        ratio_in_row("pi", shock, ids[0]),
        ratio_in_row("y", shock, ids[0]),
        _undecided(loss(shock), f"{weights} {size}."),
    ]
    return dict(zip(ids, checks, strict=True))


def largest(statistic: Statistic, which: str, *shocks: str) -> Measure:
    measures = [statistic(shock) for shock in shocks]
    return Measure(
        measures[0].label,
        lambda setting: max(measure.of(setting) for measure in measures),
        context=f"at most from {which}",
    )


def at_equal_sizes(*ascending: Measure) -> Check:
    """A ranking of variances or losses across shocks."""
    order = ranking(*(replace(x.times(1e4), unit=" per 10,000") for x in ascending))

    def check(setting: Setting, claim: Claim) -> Outcome:
        outcome = order(setting, claim)
        return replace(outcome, evidence=f"with shocks of equal size, {outcome.evidence}")

    return noted(
        check, "We take the sizes as equal, as in Figures 2-6; their level does not change an order"
    )


def oil_is_first(statistic: Statistic) -> Check:
    others = largest(statistic, "any other shock", "e_x", *_IMPORT_SHOCKS)
    return at_equal_sizes(others, statistic("e_oil"))


def exports_are_second(statistic: Statistic) -> Check:
    imports = largest(statistic, "an import shock", *_IMPORT_SHOCKS)
    return at_equal_sizes(imports, statistic("e_x"), statistic("e_oil"))


def exchange_rate_leads(of_what: str, *shocks: str) -> Check:
    """The real exchange rate has the largest of the three terms in the loss from these shocks."""

    def check(setting: Setting, claim: Claim) -> Outcome:
        rer, pi, y = (loss_share(name, *shocks).of(setting) for name in _IN_LOSS)
        evidence = (
            f"of the loss from {of_what}, {rer:.0%} comes through {named('rer')}, {y:.0%} through "
            f"{named('y')} and {pi:.0%} through {named('pi')}; the paper says that the first leads"
        )
        return Outcome(bool(rer > max(pi, y)), evidence, max(pi, y) - rer)

    return check


def oil_moves_the_rate(setting: Setting, claim: Claim) -> Outcome:
    others = largest(variance("rer"), "any other shock", "e_x", *_IMPORT_SHOCKS)
    ours = (shown(1e4 * x.of(setting)) for x in (variance("rer")("e_oil"), others))
    return Outcome(
        None,
        "The text calls the effect very large, but gives no threshold and no ranking; only Table 4 "
        "has figures, without the sizes. With shocks of equal size, the variance is "
        f"{' per 10,000 from oil, and at most '.join(ours)} from any other shock.",
    )


_NO_DATA = untestable("It needs the authors' quarterly series for 1367-1399, which we do not have.")
_CAPITAL = "The sentence names first imported capital and then capital, so each is a claim"
_CHANNEL = "The channel can be compared across the import shocks or within one, so each is a claim"

_MOMENTS = {
    "BP-01": _NO_DATA,
    "BP-02": untestable("We set the oil share from this figure, so it is an input."),
    "BP-03": _NO_DATA,
    "BP-04": untestable(
        "The mean is an input, which Table 2 sets at 0.455; the unit of the 0.6 is not given."
    ),
    "BP-05": _NO_DATA,
    "BP-06": untestable(
        "The paper does not say which of its 13 shocks were on, or how large, and it prints no "
        "second standard deviation from which to form a ratio."
    ),
}

_FIGURES = {
    "BP-07": own_price(export("p_x")),
    "BP-08": terms_of_trade(export),
    "BP-09": sign(export("bop")),
    "BP-10": sign(export("ex")),
    "BP-11": output(export),
    "BP-12": sign(export("c")),
    "BP-13": sign(export("pi")),
    "BP-14": output(oil),
    "BP-15": sign(oil("bop")),
    "BP-16": in_first_periods(oil("rer")),
    "BP-17": in_first_periods(oil("pi")),
    "BP-18": repeats("BP-16"),
    "BP-19": repeats("BP-17"),
    "BP-20": own_price(consumption("p_fc")),
    "BP-21": repeats("BP-20"),
    "BP-22": sign(consumption("c")),
    "BP-23": terms_of_trade(consumption),
    "BP-24": sign(consumption("bop")),
    "BP-25": sign(consumption("imp_c")),
    "BP-26": sign(consumption("rer")),
    "BP-27": repeats("BP-26"),
    "BP-28": output(consumption),
    "BP-29": sign(consumption("l")),
    "BP-30": own_price(capital("p_fi")),
    "BP-31": terms_of_trade(capital),
    "BP-32": sign(capital("bop")),
    "BP-33": noted(sign(capital("imp_i")), _CAPITAL),
    "BP-34": eventually(capital("y")),
    "BP-35": eventually(capital("c")),
    "BP-36": sign(capital("rer")),
    "BP-37": sign(capital("pi")),
    "BP-38": own_price(inputs("p_fn")),
    "BP-39": terms_of_trade(inputs),
    "BP-40": sign(inputs("imp_n")),
    "BP-41": output(inputs),
    "BP-42": eventually(inputs("ex")),
    "BP-43": eventually(inputs("bop")),
    "BP-44": sign(inputs("rer")),
    "BP-45": sign(inputs("pi")),
    "BP-46": sign(inputs("c")),
    "BP-47": repeats("BP-44"),
    "BP-48": repeats("BP-45"),
    "BP-49": repeats("BP-46"),
}

_TABLE_4 = {
    name: check
    for row, shock in enumerate(TRADE_SHOCKS)
    for name, check in _row(shock, 50 + 4 * row).items()
}

_RANKINGS = {
    "BP-70": oil_is_first(loss),
    "BP-71": exports_are_second(loss),
    "BP-72": noted(oil_is_first(variance("y")), "Output is GDP, as in the loss (118)"),
    "BP-73": exports_are_second(variance("y")),
    "BP-74": oil_moves_the_rate,
    "BP-75": at_equal_sizes(loss("e_fi"), loss("e_fc")),
    "BP-76": at_equal_sizes(loss("e_fn"), loss("e_fc")),
    "BP-77": at_equal_sizes(variance("y")("e_fc"), variance("y")("e_fi")),
    "BP-78": at_equal_sizes(variance("y")("e_fc"), variance("y")("e_fn")),
    "BP-79": noted(
        at_equal_sizes(
            largest(variance("rer"), "another import shock", "e_fi", "e_fn"),
            variance("rer")("e_fc"),
        ),
        _CHANNEL,
    ),
    "BP-80": noted(
        exchange_rate_leads("five shocks of equal size", *TRADE_SHOCKS),
        "Oil gives most of this loss; BP-84 takes exports and imports apart",
    ),
}

# Where the words of a sentence fit a second statistic.
_SECOND_STATISTICS = {
    "BP-81": noted(exchange_rate_leads("this shock, whatever its size", "e_fc"), _CHANNEL),
    "BP-82": noted(sign(capital("inv")), _CAPITAL),
    "BP-83": noted(
        sign(export("y_no")), "Here the paper uses its word for the home sector's output"
    ),
    "BP-85": noted(
        sign(consumption("y_no")), "The sentence pairs output with employment and with home goods"
    ),
    "BP-84": noted(
        all_of(
            exchange_rate_leads("the two export shocks", "e_x", "e_oil"),
            exchange_rate_leads("the three import shocks", *_IMPORT_SHOCKS),
        ),
        "We take the sizes as equal, as in Figures 2-6",
    ),
}

CHECKS = _MOMENTS | _FIGURES | _TABLE_4 | _RANKINGS | _SECOND_STATISTICS
