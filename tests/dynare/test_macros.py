import pytest

from dsgelib import DsgeError
from dsgelib.dynare.macros import expand


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("1 + 2*3^2", "19"),
        ("-2^2", "-4"),
        ("2^-1", "0.5"),
        ("1/3", "0.333333333333333"),
        ("7:-2.5:0", "[7, 4.5, 2]"),
        ("1:2 + 1", "[1, 2, 3]"),
        ('"oil" + "_price"', "oil_price"),
        ("[1, 2] | [2, 3]", "[1, 2, 3]"),
        ("[1, 2] & [2, 3]", "[2]"),
        ("(1:2)^2", "[(1, 1), (1, 2), (2, 1), (2, 2)]"),
        ("[n in 1:7 when mod(n, 3) == 1]", "[1, 4, 7]"),
        ("[a*b for (a, b) in [2, 3]*[10]]", "[20, 30]"),
        ('(real) "1.5" + 1', "2.5"),
        ("(bool) 0 || !isempty([1])", "true"),
        ("true == 1", "false"),
        ("round(2.5) + floor(-0.5) + max(1, 4)", "6"),
        ('isstring("}") && !isarray(1)', "true"),
    ],
)
def test_expression(write, expression, expected):
    assert expand(write(f"@{{{expression}}}"), {}).text() == expected + "\n"


@pytest.mark.parametrize("head", ["@#for i in [1:3]", "@#define lags = [1:3]\n@#for i in lags"])
def test_a_bracketed_range_loops_as_before_dynare_4_6(write, head):
    assert expand(write(head + "\n@{i}\n@#endfor"), {}).text().split() == ["1", "2", "3"]


@pytest.mark.parametrize(("default", "given"), [("0", True), ("false", 1)])
def test_a_switch_takes_the_files_type(write, default, given):
    on = {"0": "1", "false": "true"}[default]
    text = f"@#define on = {default}\n@#if on == {on}\nyes\n@#endif"
    assert expand(write(text), {"on": given}).text().split() == ["yes"]


def test_a_commented_directive_is_dead(write):
    text = '// @#error "no"\n% @{missing}\n'
    assert expand(write(text), {}).text().startswith(text)


def test_an_error_points_into_the_included_file(read):
    files = {"parts/values.inc": "\n@#for i in 1:2\nrho = @{i*1000} + * 2;\n@#endfor"}
    with pytest.raises(DsgeError, match=r"values\.inc, line 3, column 19: expected a number"):
        read(values='@#includepath "parts"\n@#include "values.inc"', files=files)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("@#if 1", "line 1.*expected @#endif"),
        ("\n@#endfor", "line 2.*has no @#for"),
        ("@#defin a = 1", "Did you mean 'define'"),
        ("@#define rule = 1\n@#if rul\n@#endif", "line 2.*Did you mean 'rule'"),
        ('@#error "choose " + "one"', "choose one"),
        ('@#include "absent.mod"', "no file 'absent.mod'"),
        ("@{1/0}", "has no value"),
        ('@{"a" - 1}', "does not apply to string and real"),
        ("@{[1, 2][3]}", "index from 1 to 2"),
        ("@{1 + }", "column 7: expected a number"),
    ],
)
def test_mistake(read, text, message):
    with pytest.raises(DsgeError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("defines", "message"),
    [({"rul": 1}, "Did you mean 'rule'"), ({"rule": None}, "must be a number"), ([1], "a dict")],
)
def test_bad_defines(read, defines, message):
    with pytest.raises(DsgeError, match=message):
        read(before="@#define rule = 0", defines=defines)
