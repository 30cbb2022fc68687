import math
import random

import pytest
import sympy

from dsgelib import DsgeError, Model
from dsgelib.errors import ParseError
from dsgelib.language.functions import FUNCTIONS, OPERATORS
from dsgelib.language.printing import dated_tex, safe_tex, to_tex, to_text
from dsgelib.language.symbolic import to_sympy
from dsgelib.language.syntax import parse_expression
from dsgelib.language.tree import Call, Name, Number, Operation, fold
from dsgelib.model.graph import Graph


def value_of(text, **parameters):
    return Model(["x = 0"], parameters | {"result": text}).parameters["result"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 - a - 3", -4),
        ("12/a/3", 2),
        ("12/a*3", 18),
        ("-a^2", -4),
        ("a^-1*4", 2),
        ("a**3", 8),
        ("1 - -a", 3),
        ("1.5e1 + .5 + 1d1", 25.5),
        ("(a > 1) + (a <= 1) + (a == 2) + (a != 2) + (a >= 2) + (a < 2)", 3),
        ("max(a, 5) + min(a, 5) + abs(-a) + sign(-a)", 8),
        ("cbrt(-4*a) + log10(50*a) + ln(exp(a)) + sqrt(8*a)", 6),
        ("normcdf(a, 2, 3) + normpdf(a - 2)", 0.5 + 1 / math.sqrt(2 * math.pi)),
    ],
)
def test_arithmetic(text, expected):
    assert value_of(text, a=2) == pytest.approx(expected, rel=1e-14)
    assert value_of(text.replace("a ", "2 ").replace("(a", "(2"), a=2) == pytest.approx(expected)


@pytest.mark.parametrize(
    "name", ["beta", "gamma", "lambda", "pi", "E", "I", "S", "N", "self", "oo"]
)
def test_names_that_python_or_sympy_reserve_are_ordinary(name):
    assert Model([f"x = {name}*e"], {name: 3}, {"e": 1}).solve(**{name: 2}).std()["x"] == 2
    assert Model([f"{name} = 4*e"], shocks={"e": 1}).solve().std()[name] == 4


@pytest.mark.parametrize(
    ("text", "message", "offset"),
    [
        ("2 x", "a product needs", 2),
        ("beta(1 - x)", r"beta\*\(", 5),
        ("sqr(x)", "function sqrt", 4),
        ("(a + b", r"'\)'", 6),
        ("a + * b", "found '\\*'", 4),
        ("a^b^c", "ambiguous", 3),
        ("x(-1.5)", "lead or lag", 3),
        ("x(-401)", "limit of 400", 3),
        ("exp + 1", "is a function", 0),
        ("max(a)", "takes 2", 0),
        ("1e999", "too large", 0),
        ("a − b", "'−'", 2),
        ("__import__('os')", "lead or lag", 11),
        ("(" * 500 + "a" + ")" * 500, "nested deeper", 60),
    ],
)
def test_a_syntax_error_says_what_and_where(text, message, offset):
    with pytest.raises(ParseError, match=message) as caught:
        parse_expression(text)
    assert caught.value.offset == offset


@pytest.mark.parametrize(
    "text",
    ["9^(9^(9^9))", "((((2*a)^60)^60)^60)^60", "1/(a - a)", "log(-1)", "(-8)^0.5", "1e300*1e300"],
)
def test_numbers_that_do_not_exist_are_refused_at_once(text):
    with pytest.raises(DsgeError, match="result"):
        value_of(text, a=2)


def random_tree(rng, depth):
    if depth == 0 or rng.random() < 0.15:
        return rng.choice(
            [Name("a"), Name("x", 1), Name("x", -2), Number(rng.choice([2, 0.37, 1e-7]))]
        )
    if rng.random() < 0.2:
        function = rng.choice(sorted(FUNCTIONS.keys() - {"steady_state"}))
        _, slopes, defaults = FUNCTIONS[function]
        count = rng.choice(sorted({len(slopes) - len(defaults), len(slopes)}))
        return Call(function, tuple(random_tree(rng, depth - 1) for _ in range(count)))
    marks, count = rng.choice([("+-", 3), ("*/", 3), ("+-", 2), ("*/", 2), ("^", 2), ("-", 1)])
    operators = tuple(rng.choice(marks) for _ in range(max(count - 1, 1)))
    return Operation(operators, tuple(random_tree(rng, depth - 1) for _ in range(count)))


def test_printing_and_parsing_give_back_the_tree():
    rng = random.Random(1)
    for _ in range(500):
        tree = random_tree(rng, 4)
        assert parse_expression(to_text(tree)) == tree


def test_compiled_derivatives_equal_finite_differences():
    rng, compared = random.Random(2), 0
    for _ in range(200):
        text = to_text(random_tree(rng, 3)).replace("x(+1)", "x").replace("x(-2)", "x")
        try:
            low, level, high = (value_of(text, a=0.8, x=0.6 + h) for h in (-1e-6, 0, 1e-6))
            model = Model(
                [f"y = {text}", "x = 0.6 + e"],
                {"a": 0.8},
                {"e": 1},
                steady_state={"x": 0.6, "y": level},
            )
            slope = model.solve().irf("e", 1)["y"].item()
        except DsgeError:
            continue
        if abs(level) < 1e3:
            compared += 1
            assert slope == pytest.approx((high - low) / 2e-6, rel=1e-4, abs=1e-6), text
    assert compared > 100


CALLS = [
    "x^a*exp(y/x) - log(x*y)/(1 + tanh(y))",
    *(f"x*(x {mark} y)" for mark in OPERATORS),
    *(
        f"{name}({', '.join(['x + 1' if name == 'acosh' else 'x*a', 'y', 'a'][: len(f.slopes)])})"
        for name, f in FUNCTIONS.items()
        if name != "steady_state"
    ),
]


@pytest.mark.parametrize("text", CALLS)
def test_the_gradient_is_sympys(text):
    tree, graph, point = parse_expression(text), Graph(), {"x": 0.6, "y": 0.2, "a": 0.8}
    inputs = list(map(graph.input, point))
    node = fold(tree, graph.number, lambda name, _: graph.input(name), graph.apply)
    slopes = graph.gradient(node, inputs)
    found = graph.program(inputs, [node, *(slopes.get(x, graph.zero) for x in inputs)])
    expression = to_sympy(tree, lambda name, _: sympy.Symbol(name))
    steps = {
        "sign": lambda x: math.copysign(1, x),
        "less": lambda a, b: float(a < b),
        "cbrt": math.cbrt,
    }
    exact = [expression, *(expression.diff(sympy.Symbol(name)) for name in point)]
    expected = sympy.lambdify(sympy.symbols(list(point)), exact, [steps, "math"])(*point.values())
    assert found(list(point.values())) == pytest.approx(expected, rel=1e-13, abs=1e-15)


def test_mutated_text_gives_a_solution_or_our_error():
    rng = random.Random(3)
    source = "y = a*y(-1) + exp(b)/2*y(+1) - max(a, 0.1)^2*e"
    solved = 0
    for _ in range(600):
        text = list(source)
        for _ in range(rng.randint(1, 3)):
            text[rng.randrange(len(text))] = rng.choice([*"()+-*/^=,.019 aey<;'\\\0é", "", "log"])
        try:
            responses = Model(["".join(text)], {"a": 0.3, "b": -1}, {"e": 1}).solve().irf("e")
        except DsgeError:
            continue
        solved += 1
        assert responses.abs().max().max() < math.inf
    assert 10 < solved < 590


@pytest.mark.parametrize(
    ("text", "tex"),
    [
        ("a - (b - c)", r"a - \left(b - c\right)"),
        ("-(a + b)", r"-\left(a + b\right)"),
        ("a*b/c*(d + 1)", r"\frac{a\,b}{c}\,\left(d + 1\right)"),
        ("(a/b)^(c - 1)", r"{\left(\frac{a}{b}\right)}^{c - 1}"),
        ("a*2*-b", r"a \cdot 2\,\left(-b\right)"),
    ],
)
def test_tex_keeps_the_order_and_the_meaning(text, tex):
    assert to_tex(parse_expression(text), lambda name, _: name) == tex


def test_the_date_joins_a_subscript():
    assert dated_tex(r"\pi_c^*", -1) == r"\pi_{c,t-1}^*"
    assert dated_tex(r"\hat{y}", 1) == r"\mathbb{E}_t \hat{y}_{t+1}"


@pytest.mark.parametrize("tex", [r"\href{javascript:x}{a}", r"a\)<b>", "a}{", r"\def\a{\a}\a", "$"])
def test_tex_that_is_more_than_a_symbol_is_not_used(tex):
    assert safe_tex(tex, "phi_pi") == r"\phi_{\pi}"


def test_a_power_of_a_large_base_has_the_right_slopes():
    values = {"a": 1, "b": 2, "c": 3, "d": 1}
    model = Model(
        ["y = (a + b + c + d + x)^(1/(2 - x))", "x = 1 + e"],
        values,
        {"e": 1},
        steady_state={"x": 1, "y": 8},
    )
    assert model.solve().std()["y"] == pytest.approx(1 + 8 * math.log(8))
