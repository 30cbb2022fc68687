"""The values that a file sets as it runs. One that cannot be known carries the reason why."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import accumulate

from dsgelib.dynare.declarations import Declarations
from dsgelib.dynare.expressions import CALLED, LOGNORMAL, offset_of, parse, substitute
from dsgelib.dynare.grammar import Parser, Tree
from dsgelib.dynare.macro_values import REAL_FUNCTIONS, range_length
from dsgelib.dynare.source import Span
from dsgelib.errors import ParseError, unknown
from dsgelib.language.functions import FUNCTIONS, OPERATORS, evaluate
from dsgelib.language.printing import to_text
from dsgelib.language.tree import Name, Node, Number, names_in

MAX_VECTOR = 2000
MAX_FORMULA = 500  # a longer MATLAB formula is kept as its number
CONSTANTS = {"pi": math.pi, "eps": 2.0**-52, "inf": math.inf, "Inf": math.inf}
CONSTANTS |= {"true": 1.0, "false": 0.0}


def _norminv(probability: float, mean: float = 0, sd: float = 1) -> float:
    from statistics import NormalDist  # slow to import, and seldom needed

    return NormalDist(mean, sd).inv_cdf(probability)


OF_SCALARS: dict[str, Callable[..., float]] = {
    **REAL_FUNCTIONS,
    "norminv": _norminv,
    "logninv": lambda *inputs: math.exp(_norminv(*inputs)),
    "erfinv": lambda x: _norminv((1 + x) / 2) / math.sqrt(2),
    "logncdf": lambda x, *others: REAL_FUNCTIONS["normcdf"](math.log(x), *others),
    "lognpdf": lambda x, *others: REAL_FUNCTIONS["normpdf"](math.log(x), *others) / x,
    "power": math.pow,
    "inv": lambda x: 1 / x,
    "real": float,
    "fix": math.trunc,
    "mod": lambda x, y: x % y if y else x,
    "rem": math.fmod,
    "log2": math.log2,
    "gammaln": math.lgamma,
}
OF_VECTORS: dict[str, Callable[[list[float]], float]] = {
    "length": len,
    "numel": len,
    "sum": math.fsum,
    "mean": lambda vector: math.fsum(vector) / len(vector),
}
FIELD = re.compile(r"(?<![\w.])[A-Za-z]\w*(?:\.[A-Za-z]\w*){1,8}")
NOT_RUN = "dsgelib does not run MATLAB code: write the value itself in the file"

# ("parameter" | "matlab" | "level", name), or ("covariance", name, name)
Key = tuple[str, ...]


class NeedsMatlabError(ParseError):
    """Only running the file's MATLAB code could give a value."""


@dataclass(frozen=True, eq=False)
class Value:
    """A number and, if it came from parameters, the formula and their values at the time."""

    number: float = math.nan
    formula: Node | None = None
    inputs: Mapping[str, Value] = field(default_factory=dict)
    doubt: ParseError | None = None
    vector: tuple[float, ...] = ()
    rows: int = 0  # if `vector` is a loaded matrix, column after column

    def sure(self) -> float:
        if self.doubt:
            raise self.doubt
        return self.number


def needs_matlab(span: Span, reason: str) -> ParseError:
    return span.error(f"{reason}. {NOT_RUN}.", kind=NeedsMatlabError)


def by_code(span: Span, what: str) -> Value:
    return Value(doubt=needs_matlab(span, f"{what} is set by code here"))


class Workspace:
    """As in Dynare, parameters and MATLAB's variables are separate, even under one name."""

    def __init__(self, names: Declarations) -> None:
        self.names = names
        self.values: dict[Key, Value] = {}
        self.changed: list[Key] = []
        self.loaded: Span | None = None  # the last line that may have set any MATLAB variable
        self._fields: dict[Key, list[Key]] = {}  # of each MATLAB structure

    def set(self, key: Key, value: Value) -> None:
        for inner in self._fields.pop(key, ()):
            self.values.pop(inner, None)
        self.values[key] = value
        self.changed.append(key)

    def set_field(self, name: str, value: Value, span: Span) -> None:
        """`par.beta = 0.99`. The field is forgotten when a structure that holds it is set."""
        parts = name.split(".")
        key = ("matlab", _flat(name))
        for depth in range(1, len(parts)):
            outer = ("matlab", _flat(".".join(parts[:depth])))
            self.values[outer] = by_code(span, repr(parts[0]))
            self._fields.setdefault(outer, []).append(key)
        self.set(key, value)

    def forget_matlab(self, span: Span) -> None:
        self.values = {key: value for key, value in self.values.items() if key[0] != "matlab"}
        self.loaded = span

    def find(self, name: str, span: Span, native: bool) -> Value:
        kind = None if native else self.names.kinds.get(name)
        key = ("matlab" if kind is None else "parameter" if kind == "parameters" else "level", name)
        if key in self.values:
            return self.values[key]
        if key[0] == "level":
            return Value(0.0)
        if key[0] == "matlab" and self.loaded:
            return Value(doubt=needs_matlab(self.loaded, f"{name!r} may come from this line"))
        if key[0] == "matlab" and name in CONSTANTS:
            return Value(CONSTANTS[name])
        reason = f"{name!r} has no value yet."
        if name not in self.names.kinds:
            known = [key[1] for key in self.values if key[0] in ("matlab", "parameter")]
            reason = unknown("parameter", name[:100], list(dict.fromkeys(known))[:500])
        return Value(doubt=span.error(reason, offset_of(name, span)))

    def current(self, value: Value) -> bool:
        """Whether the value has a formula that still gives it."""
        same = (self.values.get(("parameter", name)) is v for name, v in value.inputs.items())
        return value.formula is not None and all(same)

    def value(self, span: Span, native: bool = False) -> Value:
        """The value of an expression in a Dynare statement or, if `native`, in MATLAB."""
        if self._fields:
            span = Span(FIELD.sub(self._known_field, span.text), span.start, span.source)
        calls = {name for name in CALLED.findall(span.text) if name.lower() not in FUNCTIONS}
        calls -= LOGNORMAL.keys()
        indexed = calls - self.names.kinds.keys() or re.search(r"[A-Za-z_]\.[A-Za-z]|\[", span.text)
        try:
            tree = parse(span, self.names.kinds)
        except ParseError:
            if not (native or indexed):
                raise
            return self._matlab_value(span, native)
        if (native and calls) or indexed:
            return self._matlab_value(span, native)
        return self.of_tree(tree, span, native)

    def _known_field(self, field: re.Match[str]) -> str:
        return _flat(field[0]) if ("matlab", _flat(field[0])) in self.values else field[0]

    def of_tree(self, tree: Node, span: Span, native: bool = False) -> Value:
        if dated := [used.name for used in names_in(tree) if used.shift]:
            raise span.error(f"{dated[0]!r} cannot have a lead or lag outside the model block.")
        found = {used.name: self.find(used.name, span, native) for used in names_in(tree)}
        if doubtful := [value for value in found.values() if value.doubt]:
            return doubtful[0]
        if any(value.vector for value in found.values()):
            return by_code(span, "a value")
        number = evaluate(tree, {name: value.number for name, value in found.items()})
        if math.isnan(number):
            causes = "a division by zero, or a log or power of a negative number"
            return Value(doubt=span.error(f"this has no real value: look for {causes}."))
        inputs: dict[str, Value] = {}
        trees: dict[str, Node] = {}
        for name, value in found.items():
            if self.values.get(("parameter", name)) is value and math.isfinite(value.number):
                inputs[name], trees[name] = value, Name(name)
            elif value.formula and self.current(value) and self._short(value.formula):
                inputs |= value.inputs
                trees[name] = value.formula
            elif math.isfinite(value.number):
                trees[name] = Number(value.number)
            else:
                return Value(number)
        return Value(number, substitute(tree, trees) if inputs else None, inputs)

    @staticmethod
    def _short(formula: Node) -> bool:
        text = to_text(formula)
        return len(text) < MAX_FORMULA and text.count("(") < 25

    def _matlab_value(self, span: Span, native: bool) -> Value:
        """Plain arithmetic, conditions and flat vectors, as MATLAB writes them."""
        text = re.sub(r"\.([*/^])", r"\1", span.text).replace("~", "!")
        text = re.sub(r"get_param_by_name\s*\(\s*'(\w+)'\s*\)", r"get_param_by_name(\1)", text)
        text = re.sub(r"\[([-+\w.\s]*|[-+\w.;]*)\]", _with_commas, text)
        doubts: list[Value] = []

        def lookup(name: str, as_matlab: bool = native, whole: bool = True) -> float | list[float]:
            value = self.find(name, span, as_matlab)
            if whole and 1 < value.rows < len(value.vector):
                raise ValueError("only single cells of a matrix are understood")
            if value.doubt:
                doubts.append(value)
                raise ValueError(name)
            return list(value.vector) or value.number

        def scalar(tree: Tree) -> float:
            result = compute(tree)
            (number,) = result if isinstance(result, list) else [result]
            return number

        def compute(tree: Tree) -> float | list[float]:
            match tree:
                case ("value", float() | bool() as number):
                    return float(number)
                case ("name", name):
                    return lookup(name)
                case ("unary", mark, inner):
                    number = scalar(inner)
                    return float(not number) if mark == "!" else OPERATORS[mark].value(0.0, number)
                case ("binary", "&&" | "||" as mark, left, right):
                    return float((all if mark == "&&" else any)(map(scalar, (left, right))))
                case ("binary", mark, left, right) if mark in OPERATORS:
                    found = _arithmetic(mark, compute(left), compute(right))
                    return found if len(found) > 1 else found[0]
                case ("range", *parts):
                    start, step, stop = map(scalar, parts)
                    if (count := range_length(start, step, stop)) <= MAX_VECTOR:
                        return [start + index * step for index in range(count)]
                case ("array", items):
                    return compute(items[0]) if len(items) == 1 else list(map(scalar, items))
                case ("call", "get_param_by_name", [("name", name)]):
                    return lookup(name, False)
                case ("call", name, [index]) if ("matlab", name) in self.values:
                    at, vector = scalar(index), lookup(name, whole=False)
                    if at >= 1 and at.is_integer():
                        return (vector if isinstance(vector, list) else [vector])[int(at) - 1]
                case ("call", name, [row, column]) if ("matlab", name) in self.values:
                    i, j, rows = scalar(row), scalar(column), self.values["matlab", name].rows
                    if 1 <= i <= rows and j >= 1 and i.is_integer() and j.is_integer():
                        return compute(("call", name, [("value", i + (j - 1) * rows)]))
                case ("call", "ones" | "zeros" as name, [row, column]):
                    least, most = sorted(map(scalar, (row, column)))
                    if least == 1 and most <= MAX_VECTOR and most.is_integer():
                        return [float(name == "ones")] * int(most)
                case ("call", "cumsum" | "cumprod" as name, [inner]):
                    if isinstance(vector := compute(inner), list):
                        return [*accumulate(vector, OPERATORS["+*"[name == "cumprod"]].value)]
                case ("call", name, [inner]) if name in OF_VECTORS:
                    vector = compute(inner)
                    return float(OF_VECTORS[name](vector if isinstance(vector, list) else [vector]))
                case ("call", name, inputs) if name in OF_SCALARS:
                    return float(OF_SCALARS[name](*map(scalar, inputs)))
            raise ValueError(tree[0])

        try:
            result = compute(Parser(re.sub(r"([&|])\1?", r"\1\1", text)).whole())
        except (ParseError, ArithmeticError, ValueError, TypeError, IndexError):
            return doubts[0] if doubts else by_code(span, "a value that the model needs")
        if not isinstance(result, list) or len(result) == 1:
            return Value(result[0] if isinstance(result, list) else result)
        return Value(
            doubt=by_code(span, "a vector").doubt if not result else None, vector=(*result,)
        )


def _arithmetic(mark: str, left: float | list[float], right: float | list[float]) -> list[float]:
    """One side must be a number: the result for two vectors depends on shapes that are not kept."""
    lefts, rights = (x if isinstance(x, list) else [x] for x in (left, right))
    if min(len(lefts), len(rights)) != 1:
        raise ValueError(mark)
    return [float(OPERATORS[mark].value(x, y)) for x in lefts for y in rights]


def _flat(field: str) -> str:
    """A name for `a.b` that the parser takes. No MATLAB name begins with an underscore."""
    return "_" * ("." in field) + field.replace(".", "_dot_")


def _with_commas(vector: re.Match[str]) -> str:
    return "[" + ",".join(re.split(r"[ \t;]+", vector[1].strip())) + "]"
