"""The arguments of `Model`, checked for type and spelling, as a `Statement`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from dsgelib.errors import ModelError
from dsgelib.language.functions import FUNCTIONS
from dsgelib.language.tokens import NAME
from dsgelib.model.records import Label, Parameter, Planner, Prior, Statement
from dsgelib.validation import finite


def read_statement(given: Mapping[str, Any]) -> Statement:
    equations = given["equations"]
    if isinstance(equations, list | tuple):
        equations = {str(number): text for number, text in enumerate(equations, 1)}
    if not equations:
        raise ModelError("A model needs at least one equation.")

    def table(keyword: str) -> dict[Any, Any]:
        return _mapping(given.get(keyword), keyword)

    logs = given.get("logs", False)
    variables = given.get("variables")
    return Statement(
        equations={
            _of_type(name, str, "An equation's name"): _of_type(text, str, f"Equation {name!r}")
            for name, text in _mapping(equations, "equations").items()
        },
        parameters={_name(k): _parameter(k, v) for k, v in table("parameters").items()},
        shocks={_name(k): _parameter(k, v) for k, v in table("shocks").items()},
        name=str(given.get("name", "")),
        variables=None if variables is None else _names(variables, "variables"),
        labels={k: _label(k, v) for k, v in table("labels").items()},
        definitions={
            _name(k): _of_type(v, str, f"Definition {k!r}") for k, v in table("definitions").items()
        },
        steady_state=_assignments(given.get("steady_state"), "steady_state"),
        guess=_assignments(given.get("guess"), "guess"),
        logs=logs if isinstance(logs, bool) else _names(logs, "logs"),
        linear=given.get("linear"),
        correlations={
            _pair(k): _value(v, f"The correlation of {k}") for k, v in table("correlations").items()
        },
        planner=given.get("planner") and _of_type(given["planner"], Planner, "planner"),
        priors={k: _of_type(v, Prior, f"The prior of {k!r}") for k, v in table("priors").items()},
        observables=_names(given.get("observables", ()), "observables"),
        measurement_errors={
            k: finite(v, f"The measurement error of {k!r}")
            for k, v in table("measurement_errors").items()
        },
    )


def _of_type(value: Any, kind: type, what: str) -> Any:
    if not isinstance(value, kind):
        wanted = "text" if kind is str else f"a {kind.__name__}"
        raise ModelError(f"{what} must be {wanted}, not {type(value).__name__}.")
    return value


def _mapping(value: Any, keyword: str) -> dict[Any, Any]:
    if value is not None and not hasattr(value, "items"):
        raise ModelError(f"{keyword} must be a dict keyed by name, not {type(value).__name__}.")
    return {} if value is None else dict(value.items())


def _name(name: object) -> str:
    if not isinstance(name, str) or not NAME.fullmatch(name):
        raise ModelError(f"{name!r} is not a valid name: use Latin letters, digits and _.")
    if name in FUNCTIONS:
        raise ModelError(f"{name!r} is a function, so it cannot be used as a name.")
    return name


def _names(value: object, keyword: str) -> tuple[str, ...]:
    if not isinstance(value, Iterable):
        raise ModelError(f"{keyword} must be a list of names, not {value!r}.")
    names = tuple(map(_name, value.split() if isinstance(value, str) else value))
    if len(set(names)) < len(names):
        raise ModelError(f"{keyword} lists {max(names, key=names.count)!r} more than once.")
    return names


def _pair(key: object) -> tuple[str, str]:
    if not isinstance(key, tuple) or len(key) != 2 or key[0] == key[1]:
        raise ModelError(f"A correlation is keyed by two different shocks, not by {key!r}.")
    return key


def _value(value: object, what: str) -> float | str:
    return value if isinstance(value, str) else finite(value, what)


def _parameter(name: str, given: object) -> Parameter:
    record = given if isinstance(given, Parameter) else Parameter(given)  # type: ignore[arg-type]
    if record.value is not None:
        _value(record.value, f"The value of {name!r}")
    return record


def _label(name: str, given: object) -> Label:
    if isinstance(given, str):
        return Label(meaning=given)
    return _of_type(given, Label, f"The label of {name!r}")


def _assignments(given: Any, keyword: str) -> tuple[tuple[str, float | str], ...] | None:
    if given is None:
        return None
    is_pairs = isinstance(given, list | tuple) and all(
        isinstance(pair, list | tuple) and len(pair) == 2 for pair in given
    )
    values: Mapping[str, object] = {} if is_pairs else _mapping(given, keyword)
    pairs = given if is_pairs else values.items()
    return tuple((_name(k), _value(v, f"{keyword}[{k!r}]")) for k, v in pairs)
