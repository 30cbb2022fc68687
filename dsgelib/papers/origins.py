"""Short ways to write a paper's `Parameter` records, one for each origin."""

from dsgelib.model.records import Parameter


def printed(where: str, /, **rows: tuple[float, str, str]) -> dict[str, Parameter]:
    """Values that the paper prints in one place, each with its TeX and meaning."""
    return {name: Parameter(*row, "printed", where) for name, row in rows.items()}


def assumed(value: float, tex: str, meaning: str, low: float, high: float, basis: str) -> Parameter:
    """A value that the paper leaves out, with the range that is plausible."""
    return Parameter(value, tex, meaning, "assumed", basis, range=(low, high))
