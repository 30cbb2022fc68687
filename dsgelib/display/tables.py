"""Tables and typeset equations of a model, and of any pandas table."""

from __future__ import annotations

import pandas as pd

from dsgelib.core.model import Model
from dsgelib.markup.equations import equations_html, name_tex
from dsgelib.markup.summaries import calibration_table
from dsgelib.markup.tables import Markup, Shown, code, folded, html_table, inline_math, prose


def equations(model: Model, *names: str, fold: bool = False) -> Shown:
    """A model's equations, typeset.

    Parameters
    ----------
    model : Model
    *names : str
        The equations to show, or all of them. The name of a derived parameter gives its formula.
    fold : bool, optional
        Hide it until the reader opens it.

    Returns
    -------
    Shown
        It shows itself in a notebook.

    Examples
    --------
    >>> from dsgelib import papers
    >>> equations(papers.load("interbank"), "euler", "loan_rate")
    <equations: euler, loan_rate>
    """
    html = equations_html(model.compiled, names, fold)
    return Shown(html, f"<equations: {', '.join(names) or 'all'}>")


def calibration(
    model: Model, *names: str, origin: str | None = None, caption: str = "", fold: bool = False
) -> Shown:
    """A table of parameters and shock standard deviations, with their origins.

    Parameters
    ----------
    model : Model
    *names : str
        Those to show, or all of them.
    origin : str, optional
        Keep only the "printed", "corrected", "assumed" or "derived" ones.
    caption : str, optional
    fold : bool, optional
        Hide it until the reader opens it.

    Returns
    -------
    Shown
        It shows itself in a notebook.

    Examples
    --------
    >>> from dsgelib import papers
    >>> calibration(papers.load("interbank"), "beta", "phi_b")
    <calibration: 2 values>
    """
    return calibration_table(model.compiled, names, origin, caption, fold)


def variables(model: Model, *names: str, fold: bool = False) -> Shown:
    """The symbol, name and meaning of variables and shocks.

    Parameters
    ----------
    model : Model
    *names : str
        Those to show, or all of them.
    fold : bool, optional
        Hide it until the reader opens it.

    Returns
    -------
    Shown
        It shows itself in a notebook.
    """
    rows = [
        [inline_math(name_tex(model.compiled.scope, name)), code(name), model.label(name).meaning]
        for name in names or (*model.variables, *model.shocks)
    ]
    content = html_table(["Symbol", "Name", "Meaning"], rows)
    shown = folded("Symbols and names", content) if fold else content
    return Shown(shown, f"<variables: {len(rows)} names>")


def table(
    frame: pd.DataFrame | pd.Series, caption: str = "", digits: int = 3, fold: bool = False
) -> Shown:
    """A pandas table with a caption.

    Parameters
    ----------
    frame : DataFrame or Series
        Its labels and text cells may hold TeX between dollar signs.
    caption : str, optional
        It may hold TeX too.
    digits : int, optional
        How many significant digits to show.
    fold : bool, optional
        Hide it until the reader opens it.

    Returns
    -------
    Shown
        It shows itself in a notebook.

    Examples
    --------
    >>> import pandas as pd
    >>> table(pd.Series({"peg": 1.25, "float": 0.8}), "Loss")
    <table of 2 rows: Loss>
    """
    frame = frame.to_frame(frame.name or "value") if frame.ndim == 1 else frame

    def cell(value: object) -> object:
        if isinstance(value, tuple):
            value = ", ".join(str(part) for part in value if part != "")
        return prose(value) if isinstance(value, str) and not isinstance(value, Markup) else value

    plain_index = type(frame.index).__name__ == "RangeIndex" and frame.index.name is None
    corner = [] if plain_index else [cell(tuple(name or "" for name in frame.index.names))]
    header = [*corner, *map(cell, frame.columns)]
    rows = [list(map(cell, row)) for row in frame.itertuples(index=not plain_index, name=None)]
    content = html_table(header, rows, "" if fold else prose(caption), digits)
    shown = folded(prose(caption or "Table"), content) if fold else content
    return Shown(shown, f"<table of {len(rows)} rows: {caption}>")
