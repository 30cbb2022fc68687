"""The one style of the book's figures."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import matplotlib as mpl
import matplotlib.figure
from matplotlib.rcsetup import cycler

from dsgelib.display.raster import measured_once, png
from dsgelib.display.reflow import for_a_phone

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (6, 3)), (0, (1, 2)))
GREY = "#666666"
PAGE_WIDTH = 7.6  # inches
_DOTS_PER_INCH, _PHONE_DOTS_PER_INCH = 150, 200

STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=COLOURS, linestyle=DASHES),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e8e8e8",
    "figure.facecolor": "white",
}


class Figure(matplotlib.figure.Figure):
    """A Matplotlib figure that shows itself in a notebook, with `alt` as its alternative text."""

    alt = ""
    # Draws the figure for a phone, where moving its panels would not do.
    redraw_narrow: Callable[[], Figure] | None = None

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, str], dict[str, Any]]:
        is_built_page = bool(os.environ.get("DSGELIB_STATIC"))  # set by the book's build
        with measured_once(self):
            wide = png(self, _DOTS_PER_INCH, palette=is_built_page)
        data = {"image/png": wide, "text/plain": repr(self)}
        about = {"alt": self.alt, "width": round(100 * self.get_figwidth())}
        if is_built_page:
            with measured_once(self), narrow(self) as drawn:
                about["narrow"] = png(drawn, _PHONE_DOTS_PER_INCH, palette=True)
        return data, {"image/png": about}

    def _ipython_display_(self) -> None:
        # Without this, IPython prefers its own renderer for figures once pyplot is in use.
        from IPython.display import publish_display_data

        publish_display_data(*self._repr_mimebundle_())

    def __repr__(self) -> str:
        return f"<Figure: {self.alt}>"


def narrow(made: Figure) -> AbstractContextManager[Figure]:
    """The figure as a phone gets it, for the length of a `with` block."""
    return nullcontext(made.redraw_narrow()) if made.redraw_narrow else for_a_phone(made)


def figure(
    alt: str,
    rows: int = 1,
    columns: int = 1,
    size: tuple[float, float] | None = None,
    **options: Any,
) -> tuple[Figure, Any]:
    """Like `plt.subplots`, in the book's style. End the cell with the figure to show it.

    Parameters
    ----------
    alt : str
        What the figure shows, for a screen reader.
    rows, columns : int, optional
        The grid of panels.
    size : (float, float), optional
        Width and height in inches.
    **options
        Those of Matplotlib's `subplots`, such as `sharey`.

    Returns
    -------
    Figure
    Axes or an array of them

    Examples
    --------
    >>> made, panel = figure("Prices rise steadily")
    >>> lines = panel.plot([100, 110, 121])
    >>> made
    <Figure: Prices rise steadily>
    """
    size = size or ((6.2, 3.5) if rows * columns == 1 else (PAGE_WIDTH, 0.9 + 2.0 * rows))
    with mpl.rc_context(STYLE):
        made = Figure(size, layout="constrained")
        axes = made.subplots(rows, columns, **options)
    made.alt = alt
    for panel in made.axes:
        panel.tick_params(labelsize=9, color=GREY)
    return made, axes


def literal(text: object) -> str:
    """A user's text, which Matplotlib is not to read as TeX."""
    return str(text).replace("$", r"\$")
