import pytest
import sympy
from models import new_keynesian

from dsgelib import DsgeError, derive

MODEL = new_keynesian()
x, i, pi, sigma, beta, kappa = derive.symbols("x i pi sigma beta kappa", MODEL)


def test_the_euler_equation_linearises_to_the_is_curve():
    C, R, Pi = derive.symbols("C R Pi", dated=True, positive=True)
    euler = sympy.Eq(1, beta * R / Pi(+1) * (C(+1) / C) ** -sigma)
    linear = derive.loglinearise(euler, {C: (2, x), R: (1 / beta, i), Pi: (1, pi)})
    assert "confirmed" in repr(derive.confirm(MODEL, "is", linear))


@pytest.mark.parametrize(
    "wrong",
    [
        pi - beta * pi(+1) + kappa * x,
        pi - beta * pi(-1) - kappa * x,
        pi - beta * pi(+1) - kappa * sigma * x,  # right only because sigma is calibrated to 1
        pi - beta * pi(+1) - kappa * x + 1,
        x * (pi - beta * pi(+1) - kappa * x),
        sympy.S.Zero,
    ],
)
def test_another_equation_is_not_confirmed(wrong):
    with pytest.raises(DsgeError, match="not the model's equation 'phillips'"):
        derive.confirm(MODEL, "phillips", wrong)


def test_shift_moves_variables_and_not_parameters():
    assert derive.shift(beta * pi(-1) + x, 1) == beta * pi + x(+1)
    assert sympy.latex(beta * pi(+1)) == r"\beta \pi_{t+1}"
