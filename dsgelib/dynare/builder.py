"""From the state that a file has reached to a compiled model."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import Any

from dsgelib.dynare import leniency
from dsgelib.dynare.calibration import Calibration
from dsgelib.dynare.equations import Equations
from dsgelib.dynare.expressions import rewrite, substitute
from dsgelib.dynare.session import DISCOUNT, Session
from dsgelib.dynare.source import is_file
from dsgelib.dynare.workspace import Value
from dsgelib.errors import ModelError, SteadyStateError, listed
from dsgelib.language.functions import evaluate
from dsgelib.language.printing import to_text
from dsgelib.language.tree import Name, Node, Number, Operation, names_in
from dsgelib.model.arguments import read_statement
from dsgelib.model.compiled import CompiledModel
from dsgelib.model.records import Planner

UNCHECKED = {"nocheck", "diffuse_filter"}


class Builder:
    def __init__(self, session: Session) -> None:
        self.session, self.names = session, session.names
        blocks = [block for block in session.statements if block.word == "model"]
        if not blocks:
            raise ModelError("there is no `model;` block.")
        place = (session.command or blocks[0]).span
        for suffix in ("_steadystate.m", "_steadystate2.m"):
            code = session.path.with_name(session.path.stem + suffix)
            # Dynare 4 wrote the second file itself, from steady_state_model.
            if is_file(code) and (suffix == "_steadystate.m" or session.closed_form is None):
                raise place.error(
                    f"here Dynare would run {code.name}, which can set the steady state and "
                    "parameters. dsgelib does not run MATLAB code: move its formulas into a "
                    "steady_state_model block, and remove the file."
                )
        if option := session.options.get("partial_information"):
            raise option.error("dsgelib does not support partial_information.")
        self.equations = Equations(session.statements, self.names)
        self.objective = self._objective()
        needed = self.equations.keep_used(self.objective or Number(0)) | session.unassigned_inputs()
        self.calibration = Calibration(session, needed)

    def _arguments(self, means: Mapping[str, Node]) -> dict[str, Any]:
        session, calibration = self.session, self.calibration
        variables = [*self.names.of("var"), *self.equations.added]
        estimated = {pair: name for name, pair in session.priors.pairs.items()}
        return {
            **self.equations.texts(means),
            "name": session.path.stem,
            "variables": variables,
            "parameters": calibration.parameters(),
            "shocks": calibration.shocks(),
            "correlations": session.shocks.correlations(calibration.stated) | estimated,
            "labels": {k: v for k, v in self.names.labels.items() if k in variables},
            "linear": self.equations.linear or None,
            "logs": "loglinear" in session.options,
            "priors": session.priors.priors,
            "observables": self._observables(),
            "measurement_errors": calibration.measurement_errors(),
            "planner": self._planner(),
            **self._start(means),
        }

    def static_model(self) -> CompiledModel:
        """The static equations and the starting point just as the file has them, for `resid`."""
        means = self.calibration.shock_means()
        texts = self.equations.texts(means, static=True)
        return CompiledModel(read_statement(self._arguments(means) | texts))

    def dynamic_model(self) -> CompiledModel:
        """The equations just as the file has them, for a path that needs no steady state."""
        arguments = self._arguments(self.calibration.shock_means())
        return CompiledModel(read_statement(arguments | {"logs": False}))

    def model(self) -> CompiledModel:
        session, means = self.session, self.calibration.shock_means()
        arguments = self._arguments(means)
        if self.equations.static != self.equations.dynamic and session.closed_form is None:
            static = read_statement(arguments | self.equations.texts(means, static=True))
            levels = CompiledModel(static).linearise({}).steady_state.tolist()
            arguments["guess"] = dict(zip(arguments["variables"], levels, strict=True))
            session.notes.append(
                "The [static] equations fix the steady state at the file's values only. "
                "With other values it is sought from there, using the [dynamic] ones."
            )
        return self._as_lenient_as_dynare(CompiledModel(read_statement(arguments)))

    def _as_lenient_as_dynare(self, model: CompiledModel) -> CompiledModel:
        session = self.session
        is_given = session.closed_form is not None
        has_logs = re.search(r"\b(?:log|ln)\(", " ".join(model.statement.equations.values()))
        if has_logs and (changed := leniency.with_log_ratios(model)):
            model = leniency.with_equations(model, changed)
        if not is_given and (other := leniency.with_usable_guess(model)):
            session.notes.append(
                "The equations have no value where initval leaves variables at zero, so the "
                "search began elsewhere. Check that this is the steady state that you want."
            )
            return other
        if not is_given or leniency.fault(model) is not SteadyStateError:
            return model
        if UNCHECKED & session.options.keys():
            most, excuse = math.inf, "The file tells Dynare not to check"
        else:
            most, excuse = leniency.DYNARES_TOLERANCE, "The gaps are within Dynare's tolerance"
        if changed := leniency.with_drift(model, most):
            session.notes.append(
                f"The steady state does not solve the equations {listed(map(repr, changed))}. "
                f"{excuse}, so the model is linearised there all the same."
            )
            model = leniency.with_equations(model, changed)
        return model

    def _start(self, means: Mapping[str, Node]) -> dict[str, Any]:
        """The `steady_state` of the model, or else its `guess`."""
        added, level = self.equations.added, self.calibration.level
        lines = self.session.closed_form
        if lines is None:
            guess: dict[str, float | str] = {name: level(name) for name in self.names.of("var")}
            if self.equations.linear and not any(guess.values()):
                return {}
            return {"guess": guess | {k: self._at_rest(v, means) for k, v in added.items()}}
        # What the block does not set keeps its value from initval, or zero.
        unset = set(self.names.of("var")) - {name for name, _, _ in lines}
        unset |= self.session.unassigned_inputs()
        pairs: list[tuple[str, float | str]] = [
            (name, level(name)) for name in self.names.of("var") if name in unset
        ]
        assignments = [*((name, tree) for name, tree, _ in lines), *added.items()]
        # A helper of this block may share its name with a # local of the model.
        helpers = {name: Name(f"{name}_steady_") for name in self.equations.definitions}
        for name, tree in assignments:
            tree = tree if name in added else substitute(tree, helpers)
            pairs.append((helpers.get(name, Name(name)).name, self._at_rest(tree, means)))
        return {"steady_state": pairs}

    def _at_rest(self, tree: Node, means: Mapping[str, Node]) -> str:
        def undated(used: Name) -> Node:
            if used.name in self.equations.definitions:
                return rewrite(self.equations.definitions[used.name], undated)
            is_shock = self.names.kinds.get(used.name) == "varexo"
            return means.get(used.name, Number(0.0)) if is_shock else Name(used.name)

        return to_text(rewrite(tree, undated))

    def _observables(self) -> list[str]:
        lists = [statement for statement in self.session.statements if statement.word == "varobs"]
        return self.names.listed(lists[0].rest, "var") if lists else []

    def _objective(self) -> Node | None:
        if (policy := self.session.policy) is None:
            return None
        for statement in self.session.statements:
            if statement.word == "planner_objective":
                return self.equations.expression(statement.rest)
        raise policy.span.error(f"{policy.word} needs a planner_objective.")

    def _planner(self) -> Planner | None:
        policy, loss = self.session.policy, self.objective
        if policy is None or loss is None:
            return None
        variables = self.names.of("var")
        if given := self.session.options.get("instruments"):
            inside = given.bracketed()[0] if given.text.startswith("(") else given
            instruments = self.names.listed(inside, "var")
        elif policy.word == "discretionary_policy":
            raise policy.span.error("expected the option instruments=(...).")
        else:  # under commitment only their number matters
            free = len(variables) + len(self.equations.added) - len(self.equations.dynamic)
            instruments = variables[len(variables) - max(free, 1) :]
        # Dynare uses only first-order conditions, so people write a loss or a welfare alike.
        numbers = {used.name: self.calibration.number(used.name) for used in names_in(loss)}
        moved = [
            evaluate(loss, numbers | {x: step * math.sqrt(i) for i, x in enumerate(variables, 2)})
            for step in (-1, 0, 1)
        ]
        if moved[0] + moved[2] < 2 * moved[1]:
            loss = Operation(("-",), (loss,))
        discount = self.session.workspace.values.get(("parameter", DISCOUNT), Value(1.0))
        kind = "discretion" if policy.word == "discretionary_policy" else "commitment"
        stated = self.calibration.stated(discount, follows_estimates=True)
        return Planner(to_text(loss), tuple(instruments), stated, kind)
