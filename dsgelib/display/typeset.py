"""A model's equations, typeset from the same text that the solver reads."""

from __future__ import annotations

import html
import re

from dsgelib.display.tables import Shown, code, folded
from dsgelib.language.printing import TexNamer, dated_tex, tex_terms, to_tex
from dsgelib.language.syntax import Node, Operation, parse_expression
from dsgelib.model.model import Model

# Roughly how many symbols fit on one line of the page.
_LINE = 52
# A product that is wider than this leaves no room for the left side.
_PRODUCT = 42


def name_tex(model: Model, name: str, shift: int | None = 0, expected: bool = True) -> str:
    tex = model.label(name).tex
    is_dated = name in model.variables or name in model.shocks
    return dated_tex(tex, shift, expected) if is_dated else tex


def _width(tex: str) -> float:
    """An estimate, in symbols: scripts are small, and a fraction takes half its length."""
    tex = re.sub(r"\\(?:left|right|math[a-z]+|operatorname|hat|bar|tilde|overline|,)", "", tex)
    fraction = r"\frac" in tex
    tex = re.sub(r"\\[A-Za-z]+", "x", tex)
    scripts = sum(len(script) for script in re.findall(r"[_^]\{([^{}]*)\}", tex))
    return (len(re.sub(r"[{}_^ ]", "", tex)) - 0.35 * scripts + 1) * (0.75 if fraction else 1)


def _pieces(tree: Node, namer: TexNamer) -> list[str]:
    """The parts between which a line may break: terms, or those inside a long a*(b + c)."""
    terms = tex_terms(tree, namer)
    if not isinstance(tree, Operation) or len(terms) > 1 or _width(terms[0]) <= _PRODUCT:
        return terms
    inside = tex_terms(tree.operands[-1], namer)
    bracket = rf"\left({' '.join(inside)}\right)"
    if len(inside) == 1 or not terms[0].endswith(bracket):
        return terms
    # \left and \right cannot be on different lines.
    first, *middle, last = inside
    return [rf"{terms[0].removesuffix(bracket)}\Bigl({first}", *middle, rf"{last}\Bigr)"]


def equation_tex(model: Model, name: str) -> str:
    """The equation's TeX, broken between terms if it is long."""
    tree = model._symbolic.trees[name]
    # In a nonlinear equation the expectation is of the whole, not of each future variable.
    is_linear = name not in model._system.nonlinear

    def namer(found: str, shift: int | None) -> str:
        return name_tex(model, found, shift, expected=is_linear)

    left, (first, *rest) = tex_terms(tree.left, namer), _pieces(tree.right, namer)
    lines, used = [[left[0]]], _width(left[0])
    for term in [*left[1:], f"= {first}", *rest]:
        if used + _width(term) > _LINE:
            lines.append([])
            used = 3
        lines[-1].append(term)
        used += _width(term)
    if len(lines) == 1:
        return " ".join(lines[0])
    broken = r" \\ &\qquad ".join(" ".join(line) for line in lines)
    return rf"\begin{{aligned}} &{broken} \end{{aligned}}"


def _row(tex: str, name: str) -> str:
    math = rf'<div class="math">\[{html.escape(tex)}\]</div>'
    return f'<div class="dsge-equation">{math}{code(name)}</div>'


def equations(model: Model, *names: str, fold: bool = False) -> Shown:
    """The named equations, or all of them. The name of a derived parameter gives its formula.

    >>> from dsgelib import papers
    >>> equations(papers.load("interbank"), "euler", "loan_rate")
    <equations: euler, loan_rate>
    """
    statement = model._statement
    formulas = {k: v.value for k, v in statement.parameters.items() if isinstance(v.value, str)}
    formulas |= statement.definitions
    chosen = names or (*statement.definitions, *model.equations)
    rows = []
    for name in chosen:
        if name in formulas and name not in model.equations:
            value = to_tex(parse_expression(formulas[name]), lambda *at: name_tex(model, *at))
            rows.append(_row(f"{model.label(name).tex} = {value}", name))
        else:
            model._check_equations([name])
            rows.append(_row(equation_tex(model, name), name))
    content = "\n".join(rows)
    shown = folded(f"{len(rows)} equations", content) if fold else content
    return Shown(shown, f"<equations: {', '.join(names) or 'all'}>")


class Confirmation(Shown):
    """What `derive.confirm` shows: the model's own equation."""

    def __init__(self, model: Model, name: str) -> None:
        note = f"<p>✓ The result is the model's equation {code(name)}:</p>"
        text = f"<confirmed: the model's equation {name!r}>"
        super().__init__(note + equations(model, name).html, text)
