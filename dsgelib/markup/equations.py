"""A model's equations, typeset from the same text that the solver reads."""

from __future__ import annotations

import html
import re
from collections.abc import Sequence
from functools import partial

from dsgelib.language.printing import TexNamer, dated_tex, tex_terms, to_tex
from dsgelib.language.syntax import parse_expression
from dsgelib.language.tree import Node, Operation
from dsgelib.markup.tables import code, folded
from dsgelib.model.compiled import CompiledModel
from dsgelib.model.scope import Scope
from dsgelib.validation import chosen

# Roughly how many symbols fit on one line of the page.
_LINE = 52
# A product that is wider than this leaves no room for the left side.
_PRODUCT = 42


def name_tex(scope: Scope, name: str, shift: int | None = 0, expected: bool = True) -> str:
    tex, is_dated = scope.label(name).tex, scope.roles[name] in ("variable", "shock")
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


def equation_tex(model: CompiledModel, name: str) -> str:
    """The equation's TeX, broken between terms if it is long."""
    tree = model.scope.trees[name]
    # In a nonlinear equation the expectation is of the whole, not of each future variable.
    namer = partial(name_tex, model.scope, expected=name not in model.dynamic.nonlinear)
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


def formula_tex(scope: Scope, formula: str) -> str:
    return to_tex(parse_expression(formula), partial(name_tex, scope))


def equations_html(model: CompiledModel, names: Sequence[str] = (), fold: bool = False) -> str:
    """The named equations, or all of them. The name of a derived parameter gives its formula."""
    statement, scope = model.statement, model.scope
    formulas = {k: v.value for k, v in statement.parameters.items() if isinstance(v.value, str)}
    formulas |= statement.definitions
    rows = []
    for name in names or (*statement.definitions, *statement.equations):
        if name in formulas and name not in statement.equations:
            tex = f"{scope.label(name).tex} = {formula_tex(scope, formulas[name])}"
        else:
            tex = equation_tex(model, *chosen([name], statement.equations, "equation"))
        rows.append(_row(tex, name))
    content = "\n".join(rows)
    return folded(f"{len(rows)} equations", content) if fold else content
