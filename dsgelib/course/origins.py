"""A short way to write the course's `Parameter` records."""

from dsgelib.model.records import Parameter


def assumed(
    value: float, tex: str, meaning: str, basis: str = "a round value for teaching"
) -> Parameter:
    """A value that is chosen, and not estimated."""
    return Parameter(value, tex, meaning, "assumed", basis)
