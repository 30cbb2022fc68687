"""A model as a file that Dynare runs as it is."""

from __future__ import annotations

import math
import re
import textwrap
from collections.abc import Iterable

from dsgelib.dynare.expressions import rewrite, substitute
from dsgelib.dynare.priors import SHAPES
from dsgelib.dynare.reserved import is_reserved
from dsgelib.errors import DsgeError, ModelError, unknown
from dsgelib.language.printing import number_text, to_text
from dsgelib.language.syntax import parse_expression as parse
from dsgelib.language.tree import Call, Name, Node, Number, Operation, names_in
from dsgelib.model.compiled import CompiledModel
from dsgelib.model.records import Parameter, Prior
from dsgelib.model.scope import in_order

WIDTH = 100
PERIODS = 40
# Dynare 5 lacks these functions.
SPELT_OUT = {
    "sinh": "(exp(x) - exp(-x))/2",
    "cosh": "(exp(x) + exp(-x))/2",
    "tanh": "1 - 2/(exp(2*x) + 1)",
    "asinh": "log(x + sqrt(x^2 + 1))",
    "acosh": "log(x + sqrt(x^2 - 1))",
    "atanh": "log((1 + x)/(1 - x))/2",
    "erfc": "1 - erf(x)",
}


def _one_line(text: object) -> str:
    """Text that stays text: it cannot end a comment or start a macro."""
    printable = "".join(c if c.isprintable() or c == "\u200c" else " " for c in str(text))
    return re.sub(r"@(?=[{#])", "@ ", " ".join(printable.split()))


def _quoted(text: str) -> str:
    return "'" + _one_line(text).replace("'", "’") + "'"


def _comment(text: str) -> list[str]:
    return [f"// {line}" for line in textwrap.wrap(_one_line(text), WIDTH - 3)]


def _block(head: str, lines: Iterable[str]) -> list[str]:
    return [f"{head};", *(f"    {line}" if line else "" for line in lines), "end;"]


def _uses(tree: Node) -> set[str]:
    return {used.name for used in names_in(tree)}


def _portable(tree: Node) -> Node:
    if isinstance(tree, Name | Number):
        return tree
    operands = tuple(map(_portable, tree.operands))
    if isinstance(tree, Operation):
        return Operation(tree.operators, operands)
    if tree.function in SPELT_OUT:
        return substitute(parse(SPELT_OUT[tree.function]), {"x": operands[0]})
    return Call(tree.function, operands)


def _origin(record: Parameter) -> str:
    details = [record.note] if record.note else []
    if record.printed is not None:
        details.append(f"the paper prints {record.printed}")
    if record.range:
        details.append("plausible from {:g} to {:g}".format(*record.range))
    return ": ".join(filter(None, [record.origin, "; ".join(details)]))


def _with_origin(line: str, record: Parameter) -> list[str]:
    origin = _one_line(_origin(record))
    if origin and len(line) + len(origin) + 9 <= WIDTH:
        return [f"{line}  // {origin}"]
    return [*_comment(origin), line]


class Writer:
    def __init__(self, model: CompiledModel) -> None:
        self.model, self.scope, self.statement = model, model.scope, (statement := model.statement)
        # Dynare's loglinear is for all variables or none; for some, x is written as exp(x).
        self.loglinear = len(model.logged) == len(model.scope.variables)
        self.logged = () if self.loglinear or isinstance(statement.logs, bool) else statement.logs
        self.taken = {*model.scope.roles, *dict(statement.steady_state or ())}
        self.renamed = {name: self.fresh(name) for name in sorted(self.taken) if is_reserved(name)}
        self.definitions = {k: parse(v) for k, v in statement.definitions.items()}
        self.values = {
            name: parse(record.value)
            for name, record in statement.parameters.items()
            if record.value is not None
        }
        self.closed_form = statement.steady_state if model.has_closed_form else None
        # Dynare computes the calibration once, so what follows an estimate must move elsewhere.
        self.following: dict[str, Node] = {}
        for name in in_order(self.values):
            moving = {*statement.priors, *self.following}
            if name not in statement.priors and _uses(self.values[name]) & moving:
                self.following[name] = self.values[name]
        self.as_locals = self.following if self.closed_form is None else {}

    def fresh(self, name: str) -> str:
        name = f"x{name}" if is_reserved(f"{name}_") else name
        while name in self.taken or is_reserved(name):
            name += "_"
        self.taken.add(name)
        return name

    def name(self, name: str) -> str:
        return self.renamed.get(name, name)

    def show(self, tree: Node) -> str:
        return to_text(_portable(tree), self.name)

    def outside(self, tree: Node) -> str:
        """An expression outside the model block, where # locals have no meaning."""
        while _uses(tree) & (locals_ := self.as_locals | self.definitions).keys():
            tree = substitute(tree, locals_)
        return self.show(tree)

    def text(self) -> str:
        statement = self.statement
        parameters = [name for name in statement.parameters if name not in self.as_locals]
        sections = [
            self.heading(),
            self.declaration("var", self.scope.variables),
            self.declaration("varexo", self.scope.shocks),
            self.declaration("parameters", parameters),
            self.calibration(),
            self.equations(),
            self.steady_state(),
            self.shocks(),
            self.estimation(),
            self.command(),
        ]
        return "\n\n".join("\n".join(lines) for lines in sections if lines) + "\n"

    def heading(self) -> list[str]:
        used = {name for _, name, _ in self.model.dynamic.entries}
        lines = [] if used >= {*self.scope.shocks} else ["// --+ options: nostrict +--"]
        lines += _comment(f"{self.statement.name or 'A model'}, written by dsgelib.".lstrip("-+ "))
        if self.renamed:
            pairs = ", ".join(f"{old} is {new}" for old, new in self.renamed.items())
            lines += _comment(f"Dynare reserves some names, so here {pairs}.")
        if self.logged:
            lines += _comment(
                f"These variables are logs: {', '.join(map(self.name, self.logged))}."
            )
        return lines

    def declaration(self, word: str, names: Iterable[str]) -> list[str]:
        rows = []
        for name in names:
            label = self.scope.label(name)
            given = {"long_name": label.meaning, "unit": label.unit}
            options = ", ".join(f"{key}={_quoted(text)}" for key, text in given.items() if text)
            tex = "$" + label.tex.replace("'", r"{}^{\prime}") + "$"
            rows.append((self.name(name), tex, f"({options})" if options else ""))
        if not rows:
            return []
        first, second = (min(24, max(len(row[i]) for row in rows)) for i in (0, 1))
        return [word, *(f"    {a:{first}} {b:{second}} {c}".rstrip() for a, b, c in rows), ";"]

    def calibration(self) -> list[str]:
        lines = []
        for name in in_order(self.values):
            if name not in self.as_locals:
                line = f"{self.name(name)} = {self.outside(self.values[name])};"
                lines += _with_origin(line, self.statement.parameters[name])
        return lines

    def equations(self) -> list[str]:
        def show(tree: Node) -> str:
            return self.show(rewrite(tree, lambda x: Call("exp", (x,)) if x.name in logged else x))

        logged, trees = set(self.logged), self.as_locals | self.definitions
        lines = [f"# {self.name(name)} = {show(trees[name])};" for name in in_order(trees)]
        for name, equation in self.scope.trees.items():
            text = f"{show(equation.left)} = {show(equation.right)};"
            lines += [""] * bool(lines) + [f"[name={_quoted(name)}]"]
            lines += textwrap.wrap(
                text,
                WIDTH - 4,
                subsequent_indent="    ",
                break_long_words=False,
                break_on_hyphens=False,
            )
        is_linear = not (self.model.dynamic.nonlinear or self.statement.logs)
        is_linear &= all(shift is not None for _, _, shift in self.model.dynamic.entries)
        return _block("model(linear)" if is_linear else "model", lines)

    def steady_state(self) -> list[str]:
        variables = self.scope.variables
        if self.closed_form is None:
            try:
                levels = self.model.linearise({}).steady_state.tolist()
                pairs = [(x, Number(v)) for x, v in zip(variables, levels, strict=True) if v]
                guess: list[tuple[str, Node]] = list(pairs)
            except DsgeError:  # Dynare may still be asked what it makes of the model
                guess = [(name, parse(value)) for name, value in self.statement.guess or ()]
            lines = [
                f"{self.name(x)} = {self.outside(Call('log', (v,)) if x in self.logged else v)};"
                for x, v in guess
            ]
            return _block("initval", lines) if lines else []
        assignments = [*self.following.items(), *((k, parse(v)) for k, v in self.closed_form)]
        assigned = dict(assignments)
        assignments += [(name, Number(0.0)) for name in variables if name not in assigned]
        if self.statement.guess:
            assignments[:0] = [(name, parse(value)) for name, value in self.statement.guess]
        level = {name: Name(self.fresh(f"{name}_level")) for name in self.logged}
        lines = [
            f"{self.show(level.get(name, Name(name)))} = {self.show(substitute(tree, level))};"
            for name, tree in assignments
        ]
        lines += [f"{self.name(name)} = log({helper.name});" for name, helper in level.items()]
        return _block("steady_state_model", lines)

    def shocks(self) -> list[str]:
        lines = []
        for name, record in self.statement.shocks.items():
            size = self.outside(parse(record.value or 0.0))
            lines += _with_origin(f"var {self.name(name)}; stderr {size};", record)
        for (first, second), value in self.statement.correlations.items():
            pair = f"{self.name(first)}, {self.name(second)}"
            lines.append(f"corr {pair} = {self.outside(parse(value))};")
        for name, error in self.statement.measurement_errors.items():
            if name in self.statement.observables:
                lines.append(f"var {self.name(name)}; stderr {number_text(error)};")
        return _block("shocks", lines) if lines else []

    def estimation(self) -> list[str]:
        priors = [self.prior(name, prior) for name, prior in self.statement.priors.items()]
        observables = " ".join(map(self.name, self.statement.observables))
        lines = _block("estimated_params", priors) if priors else []
        return lines + [f"varobs {observables};"] * bool(observables)

    def prior(self, name: str, prior: Prior) -> str:
        def field(value: float | None) -> str:
            return "" if value is None or math.isinf(value) else number_text(value)

        shapes = {ours: theirs for theirs, ours in reversed(SHAPES.items())}
        if prior.shape not in shapes:
            raise ModelError(unknown("prior shape", prior.shape, shapes))
        self.scope.label(name)  # refuses a name that the model lacks
        fields = [
            self.name(name) if name in self.statement.parameters else f"stderr {self.name(name)}"
        ]
        if prior.bounds:
            fields += map(field, (prior.start, *prior.bounds))
        elif prior.start is not None:
            fields.append(field(prior.start))
        sd = "inf" if prior.sd == math.inf else field(prior.sd)
        fields += [shapes[prior.shape], field(prior.mean), sd]
        ends = [field(prior.lower), field(prior.upper)]
        return ", ".join(fields + ends[: 2 if ends[1] else 1 if ends[0] else 0]) + ";"

    def command(self) -> list[str]:
        options = ["order=1", f"irf={PERIODS}", *["loglinear"] * self.loglinear]
        if (planner := self.statement.planner) is None:
            last = f"stoch_simul({', '.join(options)});"
            return ["steady;", "check;", *[last] * bool(self.scope.shocks)]
        policy = [
            f"instruments=({', '.join(map(self.name, planner.instruments))})",
            f"planner_discount={self.outside(parse(planner.discount))}",
        ]
        objective = f"planner_objective {self.outside(parse(planner.loss))};"
        if planner.kind == "commitment":
            commands = f"ramsey_model({', '.join(policy)});", f"stoch_simul({', '.join(options)});"
            return [objective, *commands]
        options += [*policy, "discretionary_tol=1e-13", "maxit=100000"]
        return [objective, f"discretionary_policy({', '.join(options)});"]
