"""Equations that several papers share, each written once.

Every function returns text in the model language. An argument may be a name or a whole
expression, except one that needs a lead or a lag, which must be a variable's name.
"""


def _grouped(expression: str) -> str:
    """Bracket an expression, so that it can be multiplied or subtracted."""
    return expression if expression.isidentifier() else f"({expression})"


def ar1(variable: str, persistence: str, shock: str) -> str:
    """A first-order autoregression.

    >>> ar1("oil", "rho_oil", "e_oil")
    'oil = rho_oil*oil(-1) + e_oil'
    """
    return f"{variable} = {_grouped(persistence)}*{variable}(-1) + {shock}"


def calvo_slope(stickiness: str) -> str:
    """The slope of a Phillips curve when the share `stickiness` of prices is not reset.

    >>> calvo_slope("theta")
    '(1 - theta)*(1 - beta*theta)/theta'
    """
    theta = _grouped(stickiness)
    return f"(1 - {theta})*(1 - beta*{theta})/{theta}"


def calvo_wage_slope(stickiness: str, inverse_frisch: str, markup: str) -> str:
    """The slope of the wage curve. `markup` is the net wage markup, such as 0.2.

    It is flatter than a price curve, because a higher wage also means fewer hours of work.
    """
    net = _grouped(markup)
    return f"{calvo_slope(stickiness)}/(1 + {_grouped(inverse_frisch)}*(1 + {net})/{net})"


def calvo_curve(inflation: str, cost: str, slope: str, indexation: str | None = None) -> str:
    """A Phillips curve. Prices that are not reset follow past inflation by `indexation`.

    >>> calvo_curve("pi", "mc", "kappa")
    'pi = beta*pi(+1) + kappa*mc'
    >>> calvo_curve("pi", "mc", "kappa", "tau")
    '(1 + beta*tau)*pi = beta*pi(+1) + tau*pi(-1) + kappa*mc'
    """
    push = f"{_grouped(slope)}*{_grouped(cost)}"
    if indexation is None:
        return f"{inflation} = beta*{inflation}(+1) + {push}"
    tau = _grouped(indexation)
    return f"(1 + beta*{tau})*{inflation} = beta*{inflation}(+1) + {tau}*{inflation}(-1) + {push}"


def calvo_wage_curve(wage: str, inflation: str, mrs: str, slope: str, indexation: str) -> str:
    """The real-wage form of an indexed Calvo wage curve.

    `mrs` is the marginal rate of substitution between work and consumption, plus any markup shock.
    """
    tau = _grouped(indexation)
    return (
        f"(1 + beta)*{wage} = beta*{wage}(+1) + {wage}(-1) + beta*{inflation}(+1)"
        f" - (1 + beta*{tau})*{inflation} + {tau}*{inflation}(-1)"
        f" - {_grouped(slope)}*({wage} - {_grouped(mrs)})"
    )


def ces_demand(component: str, basket: str, elasticity: str, relative_price: str) -> str:
    """Demand for one good in a CES basket. Its price is relative to the basket's price.

    >>> ces_demand("c_f", "c", "eta_c", "p_f - p")
    'c_f = c - eta_c*(p_f - p)'
    """
    return f"{component} = {basket} - {_grouped(elasticity)}*{_grouped(relative_price)}"


def ces_price(home: str, foreign: str, import_share: str) -> str:
    """The price of a CES basket, to first order: an expression, not an equation.

    >>> ces_price("pi_h", "pi_f", "alpha_c")
    '(1 - alpha_c)*pi_h + alpha_c*pi_f'
    """
    share = _grouped(import_share)
    return f"(1 - {share})*{_grouped(home)} + {share}*{_grouped(foreign)}"
