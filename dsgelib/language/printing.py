"""Syntax trees as text and as TeX, with the terms in the order that their author chose."""

from __future__ import annotations

import re
from collections.abc import Callable

from dsgelib.language.tree import Call, Equation, Name, Node, Number, Operation

_COMPARISON, _SUM, _PRODUCT, _NEGATION, _POWER, _ATOM = range(6)
_PRECEDENCE = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER}
_TEX_MARKS = {"<": r"\lt", ">": r"\gt", "<=": r"\le", ">=": r"\ge", "==": "=", "!=": r"\ne"}
_GREEK = frozenset(
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa varkappa "  # noqa: SIM905
    "lambda mu nu xi pi varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega "
    "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega".split()
)
_HARMLESS_COMMANDS = _GREEK | frozenset(
    "bar hat tilde check breve dot ddot vec overline underline widehat widetilde frac tfrac "  # noqa: SIM905
    "sqrt mathrm mathit mathbf mathcal mathbb mathsf boldsymbol text textrm textit rm ast star "
    "prime ell log ln exp min max left right cdot times circ dagger partial infty".split()
)

# Gives the TeX of a name at a date; the date None is the steady state.
TexNamer = Callable[[str, int | None], str]


def _precedence(tree: Node) -> int:
    if not isinstance(tree, Operation):
        return _NEGATION if isinstance(tree, Number) and tree.value < 0 else _ATOM
    if len(tree.operands) == 1:
        return _NEGATION
    return _PRECEDENCE.get(tree.operators[0], _COMPARISON)


def number_text(value: float) -> str:
    """The shortest text that reads back as the same float."""
    return repr(float(value)).removesuffix(".0")


def to_text(tree: Node | Equation, rename: Callable[[str], str] = str) -> str:
    """Text that parses back to the same tree, here and in Dynare."""
    if isinstance(tree, Equation):
        return f"{to_text(tree.left, rename)} = {to_text(tree.right, rename)}"
    if isinstance(tree, Number):
        return number_text(tree.value)
    if isinstance(tree, Name):
        return rename(tree.name) + (f"({tree.shift:+d})" if tree.shift else "")
    if isinstance(tree, Call):
        return f"{tree.function}({', '.join(to_text(x, rename) for x in tree.operands)})"
    level = _precedence(tree)
    parts = [
        f"({to_text(x, rename)})" if _precedence(x) <= level else to_text(x, rename)
        for x in tree.operands
    ]
    if level == _NEGATION:
        return f"-{parts[0]}"
    gap = " " if level <= _SUM else ""
    joined = zip(tree.operators, parts[1:], strict=True)
    return parts[0] + "".join(f"{gap}{mark}{gap}{part}" for mark, part in joined)


def tex_of_name(name: str) -> str:
    r"""A readable default: `phi_pi` is \phi_{\pi}."""
    head, *scripts = [
        rf"\{word}" if word in _GREEK else word if len(word) == 1 else rf"\mathit{{{word}}}"
        for word in re.findall("[A-Za-z0-9]+", name)
    ] or [r"\_"]
    return head + (f"_{{{','.join(scripts)}}}" if scripts else "")


def safe_tex(tex: str, name: str) -> str:
    """The TeX that a user gave for a name, or the default if it does more than spell a symbol."""
    depth = 0
    for character in tex:
        depth += (character == "{") - (character == "}")
        if depth < 0:
            break
    plain = re.fullmatch(r"(?:[A-Za-z0-9 _^{}*',.+\-/()|]|\\[A-Za-z,])+", tex)
    if plain and depth == 0 and set(re.findall(r"\\([A-Za-z]+)", tex)) <= _HARMLESS_COMMANDS:
        return tex
    return tex_of_name(name)


def dated_tex(tex: str, shift: int | None, expected: bool = True) -> str:
    r"""Add the date to a symbol: \pi_c one period back is \pi_{c,t-1}."""
    if shift is None:
        return rf"\overline{{{tex}}}"
    date = f"t{shift:+d}" if shift else "t"
    script = re.search(r"_(\{(?:[^{}]|\{[^{}]*\})*\}|\\[A-Za-z]+|[A-Za-z0-9])(?=\^|$)", tex)
    if script:
        inner = script[1][1:-1] if script[1].startswith("{") else script[1]
        dated = f"{tex[: script.start()]}_{{{inner},{date}}}{tex[script.end() :]}"
    else:
        dated = f"{{{tex}}}_{{{date}}}" if "_" in tex else f"{tex}_{{{date}}}"
    return rf"\mathbb{{E}}_t {dated}" if shift > 0 and expected else dated


def to_tex(tree: Node, namer: TexNamer) -> str:
    if isinstance(tree, Number):
        return re.sub(r"e\+?(-?)0*(\d+)", r" \\cdot 10^{\1\2}", number_text(tree.value))
    if isinstance(tree, Name):
        return namer(tree.name, tree.shift)
    if isinstance(tree, Call):
        if tree.function == "steady_state":
            return _bracketed(tree.operands[0], lambda name, _: namer(name, None), _POWER)
        inside = ", ".join(to_tex(operand, namer) for operand in tree.operands)
        if tree.function == "sqrt":
            return rf"\sqrt{{{inside}}}"
        return rf"\operatorname{{{tree.function}}}\left({inside}\right)"
    level = _precedence(tree)
    if level == _NEGATION:
        return "-" + _bracketed(tree.operands[0], namer, _SUM)
    if level == _POWER:
        base, exponent = tree.operands
        return f"{{{_bracketed(base, namer, _POWER)}}}^{{{to_tex(exponent, namer)}}}"
    if level == _PRODUCT:
        return _product_tex(tree, namer)
    return " ".join(tex_terms(tree, namer))


def tex_terms(tree: Node, namer: TexNamer) -> list[str]:
    """The TeX of a sum, term by term, so that a long one can be broken into lines."""
    level = _precedence(tree)
    if not isinstance(tree, Operation) or level > _SUM:
        return [to_tex(tree, namer)]
    first, *rest = (_bracketed(operand, namer, level) for operand in tree.operands)
    joined = zip(tree.operators, rest, strict=True)
    return [first, *(f"{_TEX_MARKS.get(mark, mark)} {term}" for mark, term in joined)]


def _bracketed(tree: Node, namer: TexNamer, level: int) -> str:
    tex = to_tex(tree, namer)
    return rf"\left({tex}\right)" if _precedence(tree) <= level else tex


def _product_tex(tree: Operation, namer: TexNamer) -> str:
    """Each division makes a fraction of the factors since the last: a*b/c*d is (ab/c) d."""
    first, sign = tree.operands[0], ""
    if isinstance(first, Operation) and _precedence(first) == _NEGATION:
        first, sign = first.operands[0], "-"
    groups: list[tuple[list[Node], list[Node]]] = [([first], [])]
    for mark, operand in zip(tree.operators, tree.operands[1:], strict=True):
        if mark == "*" and groups[-1][1]:
            groups.append(([], []))
        groups[-1][mark == "/"].append(operand)

    def side(factors: list[Node], alone: bool) -> list[str]:
        if alone and len(factors) == 1:
            return [to_tex(factors[0], namer)]
        return [
            to_tex(x, namer) if _precedence(x) == _PRODUCT else _bracketed(x, namer, _NEGATION)
            for x in factors
        ]

    pieces: list[str] = []
    for above, below in groups:
        if below:
            pieces.append(rf"\frac{{{_times(side(above, True))}}}{{{_times(side(below, True))}}}")
        else:
            pieces += side(above, False)
    return sign + _times(pieces)


def _times(factors: list[str]) -> str:
    spaced = ((rf" \cdot {x}" if re.match(r"\{*[0-9-]", x) else rf"\,{x}") for x in factors[1:])
    return factors[0] + "".join(spaced)
