"""Answers for the oil economy. All but the last come from closed forms."""

from dsgelib.course.oil_economy import oil_economy
from dsgelib.papers.exercises import Answer

OIL, RHO_OIL, RHO_F = 0.17, 0.9, 0.98


def _sterilised(kept: float, lent: float, new_money: float) -> float:
    return 100 * (1 - (new_money - lent) / kept)


def _fund(quarter: int, saved: float, oil: float) -> float:
    return saved * OIL * oil * (RHO_F**quarter - RHO_OIL**quarter) / (RHO_F - RHO_OIL)


def _prices_with_a_monetised_shortfall() -> float:
    credit = "DC - DC_bar = rho_dc*(DC(-1) - DC_bar) + (O_bar - OB) + M_bar*e_dc"
    solution = oil_economy().replace(credit=credit).solve()
    return 100 * float(solution.irf("e_oil", size=-0.1)["P"][8])


ANSWERS = {
    "1": Answer(
        lambda: _sterilised(kept=50 - 30, lent=9, new_money=0.07 * 200),
        "find the rise in the bank's assets; what may not become money must become bills.",
    ),
    "2": Answer(
        lambda: _fund(quarter=12, saved=0.5, oil=10),
        "add up the deposits, each shrunk by the withdrawals since it was made.",
    ),
    "3": Answer(
        _prices_with_a_monetised_shortfall,
        "use `size=-0.1`, read quarter 8 of `P`, and multiply by 100.",
    ),
}
