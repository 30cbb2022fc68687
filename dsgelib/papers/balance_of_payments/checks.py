"""The test of each claim in `claims.csv`.

"Output" is GDP (111), which the loss uses. Where the paper reaches an effect "in the end", that
is the last link of a chain of causes and not a date: Section 5-2 uses the same word for an effect
of the first periods. So those claims, too, are judged on impact.
"""

from collections.abc import Callable

from dsgelib.papers.balance_of_payments.calibration import TRADE_SHOCKS
from dsgelib.replicate.checks import Check, all_of, number, ranking, sign, turns, untestable
from dsgelib.replicate.measures import Measure, Moments, Path, Response

_IN_LOSS = ("rer", "pi", "y")
_IMPORT_SHOCKS = ("e_fc", "e_fi", "e_fn")
_FIRST_FEW_PERIODS = 3

export, oil, consumption, capital, inputs = map(Response, TRADE_SHOCKS)


def variance(variable: str) -> Callable[[str], Measure]:
    return lambda shock: Moments(shocks=[shock]).variance(variable)


def loss_term(variable: str, shock: str) -> Measure:
    unweighted = variance(variable)(shock)
    return Measure(
        f"weighted {unweighted.label}",
        lambda setting: setting.solve().parameters[f"lambda_{variable}"] * unweighted.of(setting),
    )


def loss(shock: str) -> Measure:
    terms = [loss_term(variable, shock) for variable in _IN_LOSS]
    return Measure(f"loss ({shock})", lambda setting: sum(term.of(setting) for term in terms))


def loss_share(variable: str, shock: str) -> Measure:
    part, whole = loss_term(variable, shock), loss(shock)
    return Measure(
        f"share of {variable} in {whole.label}",
        lambda setting: part.of(setting) / whole.of(setting),
    )


def early(path: Path, direction: str, by: int = 1) -> Check:
    """The response starts with this sign, and turns back by that period."""
    turn = path.turning_point("down" if direction == "+" else "up")
    return all_of(sign(path, direction), turns(turn, by, bound="by"))


def largest(statistic: Callable[[str], Measure], *shocks: str) -> Measure:
    measures = [statistic(shock) for shock in shocks]
    return Measure(
        "largest of " + ", ".join(measure.label for measure in measures),
        lambda setting: max(measure.of(setting) for measure in measures),
    )


def oil_is_first(statistic: Callable[[str], Measure]) -> Check:
    return ranking(largest(statistic, "e_x", *_IMPORT_SHOCKS), statistic("e_oil"))


def exports_are_second(statistic: Callable[[str], Measure]) -> Check:
    return ranking(largest(statistic, *_IMPORT_SHOCKS), statistic("e_x"), statistic("e_oil"))


_NO_DATA = untestable("It needs the authors' quarterly series for 1367-1399, which we do not have.")

_MOMENTS = {
    "BP-01": _NO_DATA,
    "BP-02": untestable("We set the oil share from this figure, so it is an input."),
    "BP-03": _NO_DATA,
    "BP-04": untestable(
        "The mean is an input, which Table 2 sets at 0.455; the unit of the 0.6 is not given."
    ),
    "BP-05": _NO_DATA,
    "BP-06": untestable("The paper does not say which of its 13 shocks were on, or how large."),
}

_FIGURES = {
    "BP-07": sign(export("p_x")),
    "BP-08": sign(export("tot")),
    "BP-09": sign(export("bop")),
    "BP-10": sign(export("ex")),
    "BP-11": sign(export("y")),
    "BP-12": sign(export("c")),
    "BP-13": sign(export("pi")),
    "BP-14": sign(oil("y")),
    "BP-15": sign(oil("bop")),
    "BP-16": sign(oil("rer")),
    "BP-17": sign(oil("pi")),
    "BP-18": early(oil("rer"), "+", _FIRST_FEW_PERIODS),
    "BP-19": early(oil("pi"), "+", _FIRST_FEW_PERIODS),
    "BP-20": sign(consumption("p_fc")),
    "BP-21": sign(consumption("p_fc"), "+"),
    "BP-22": sign(consumption("c")),
    "BP-23": sign(consumption("tot")),
    "BP-24": sign(consumption("bop")),
    "BP-25": sign(consumption("imp_c")),
    "BP-26": sign(consumption("rer")),
    "BP-27": early(consumption("rer"), "-"),
    "BP-28": sign(consumption("y")),
    "BP-29": sign(consumption("l")),
    "BP-30": sign(capital("p_fi")),
    "BP-31": sign(capital("tot")),
    "BP-32": sign(capital("bop")),
    "BP-33": sign(capital("imp_i")),
    "BP-34": sign(capital("y")),
    "BP-35": sign(capital("c")),
    "BP-36": sign(capital("rer")),
    "BP-37": sign(capital("pi")),
    "BP-38": sign(inputs("p_fn")),
    "BP-39": sign(inputs("tot")),
    "BP-40": sign(inputs("imp_n")),
    "BP-41": sign(inputs("y")),
    "BP-42": sign(inputs("ex")),
    "BP-43": sign(inputs("bop")),
    "BP-44": sign(inputs("rer")),
    "BP-45": sign(inputs("pi")),
    "BP-46": sign(inputs("c")),
    "BP-47": early(inputs("rer"), "+"),
    "BP-48": early(inputs("pi"), "+"),
    "BP-49": early(inputs("c"), "-"),
}

# Table 4, row by row: three variances and the loss.
_CELLS = [column(shock) for shock in TRADE_SHOCKS for column in (*map(variance, _IN_LOSS), loss)]
_TABLE_4 = {f"BP-{place}": number(cell) for place, cell in enumerate(_CELLS, start=50)}

_RANKINGS = {
    "BP-70": oil_is_first(loss),
    "BP-71": exports_are_second(loss),
    "BP-72": oil_is_first(variance("y")),
    "BP-73": exports_are_second(variance("y")),
    "BP-74": oil_is_first(variance("rer")),
    "BP-75": ranking(loss("e_fi"), loss("e_fc")),
    "BP-76": ranking(loss("e_fn"), loss("e_fc")),
    "BP-77": ranking(variance("y")("e_fc"), variance("y")("e_fi")),
    "BP-78": ranking(variance("y")("e_fc"), variance("y")("e_fn")),
    "BP-79": ranking(largest(variance("rer"), "e_fi", "e_fn"), variance("rer")("e_fc")),
    "BP-80": all_of(
        *(
            ranking(loss_share(other, shock), loss_share("rer", shock))
            for shock in TRADE_SHOCKS
            for other in ("pi", "y")
        )
    ),
}

CHECKS = _MOMENTS | _FIGURES | _TABLE_4 | _RANKINGS
