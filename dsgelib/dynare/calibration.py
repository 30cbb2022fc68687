"""The values that a file has reached, in the forms that `Model` takes."""

from __future__ import annotations

import math

from dsgelib.dynare.session import Session
from dsgelib.dynare.workspace import Value
from dsgelib.errors import listed
from dsgelib.language.printing import to_text
from dsgelib.language.tree import Number
from dsgelib.model.records import Label, Parameter


class Calibration:
    def __init__(self, session: Session, needed: set[str]) -> None:
        self.session, self.names, self.needed = session, session.names, needed
        self.values = session.workspace.values
        self.starts = session.priors.starts
        self.assigned = {name for name, _, _ in session.closed_form or ()}
        # An estimated value that the file never sets begins where Dynare would begin it.
        for name, start in self.starts.items():
            doubt = session.priors.by_code.get(name)
            if (start is None and doubt is None) or name in session.priors.pairs:
                continue
            first = Value(doubt=doubt) if doubt or start is None else Value(start)
            if self.names.kinds[name] == "parameters":
                self.values.setdefault(("parameter", name), first)
            elif session.command is None or session.command.word == "estimation":
                size = session.shocks.deviation(name)
                self.values["deviation", name] = size if size.number else first

    def stated(self, value: Value, follows_estimates: bool = False) -> float | str:
        """The formula, so that it follows an override, unless Dynare would not follow it."""
        number = value.sure()
        fixed = self.assigned if follows_estimates else self.assigned | self.starts.keys()
        if value.formula and self.session.workspace.current(value) and not fixed & {*value.inputs}:
            return to_text(value.formula)
        return number

    def number(self, name: str) -> float:
        return self.values.get(("parameter", name), Value(1.0)).number

    def level(self, name: str) -> float:
        """The value from `initval`. After `steady` it is still a good guess."""
        value = self.values.get(("level", name), Value(0.0))
        return value.number if math.isfinite(value.number) else value.sure()

    def _record(self, name: str, value: float | str | None) -> Parameter:
        label = self.names.labels.get(name, Label())
        return Parameter(value, label.tex, label.meaning)

    def parameters(self) -> dict[str, Parameter]:
        records, frozen = {}, []
        for name in self.names.of("parameters"):
            value = self.values.get(("parameter", name))
            is_good = value is not None and math.isfinite(value.number)
            line = self.session.matlab.assigned.get(name)
            if name in self.needed and (name not in self.assigned or self._read_first(name)):
                self._require(name, value)
            if value is not None and is_good:
                records[name] = self._record(name, self.stated(value))
                if name in self.needed and name not in {*self.starts, *self.assigned}:
                    frozen += [name] * bool(value.inputs.keys() & self.starts)
                shadow = self.values.get(("matlab", name), value)
                if line and name in self.needed and shadow.number != value.number:
                    self.session.notes.append(
                        f"As in Dynare, {line.place} does not change the parameter {name}: "
                        "that line is MATLAB code."
                    )
            elif name in self.assigned:
                records[name] = self._record(name, None)
        for name in self.session.priors.pairs:
            records[name] = self._record(name, self._correlation(name))
        for name in self.names.of("varexo_det"):
            records[name] = self._record(name, self.level(name))
        if frozen:
            self.session.notes.append(
                f"As in Dynare, {listed(frozen)} will not follow the estimated parameters that "
                "they were computed from. A # local in the model block would."
            )
        return records

    def _correlation(self, name: str) -> float:
        """An estimated correlation is a parameter, which stands at the file's own value."""
        pair = self.session.priors.pairs[name]
        return float(self.session.shocks.correlations(Value.sure).get(pair, 0.0))

    def _read_first(self, name: str) -> bool:
        return name in self.session.unassigned_inputs()

    def _require(self, name: str, value: Value | None) -> None:
        if value is not None and math.isfinite(value.sure()):
            return
        declared = self.names.places[name]
        if value is not None:
            raise declared.error(f"the value of the parameter {name!r} is not one finite number.")
        if line := self.session.matlab.assigned.get(name):
            raise line.error(
                f"Dynare takes this for MATLAB code, so the parameter {name!r} has no value. "
                "Set it on a line of its own, after its declaration."
            )
        if loaded := self.session.workspace.loaded:
            raise loaded.error(f"the parameter {name!r} has no value, unless it is loaded here.")
        raise declared.error(f"the parameter {name!r} is used but never given a value.")

    def shocks(self) -> dict[str, Parameter]:
        sizes = {name: self.session.shocks.deviation(name) for name in self.names.of("varexo")}
        return {name: self._record(name, self.stated(size)) for name, size in sizes.items()}

    def shock_means(self) -> dict[str, Number]:
        """The shocks that `initval` moves away from zero."""
        return {x: Number(self.level(x)) for x in self.names.of("varexo") if self.level(x)}

    def measurement_errors(self) -> dict[str, float]:
        sizes = {name: self.session.shocks.deviation(name).sure() for name in self.names.of("var")}
        return {name: size for name, size in sizes.items() if size}
