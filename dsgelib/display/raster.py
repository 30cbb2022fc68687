"""A figure as a PNG, in less time and fewer bytes than `savefig` takes."""

from __future__ import annotations

import base64
import contextlib
import io
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.transforms import Bbox
from PIL import Image


def _remembering(axis: Any) -> Callable[..., Bbox | None]:
    """The axis's `get_tightbbox`. While the ticks stay the same, their box moves with the panel."""
    measure = axis.get_tightbbox
    known: dict[tuple[float, ...], tuple[np.ndarray, np.ndarray]] = {}

    def tight_box(*arguments: Any, **options: Any) -> Bbox | None:
        key, dpi = tuple(axis.get_majorticklocs()), axis.figure.dpi
        corners = axis.axes.bbox.get_points()
        if key in known:
            nearest, inches = known[key]
            return Bbox(np.take_along_axis(corners, nearest, 0) + inches * dpi)
        box: Bbox | None = measure(*arguments, **options)
        # Measuring also places a factor such as 1e-6, which the title must then avoid.
        if box is not None and not axis.get_offset_text().get_text():
            nearest = (box.get_points() > corners.mean(axis=0)).astype(int)
            known[key] = nearest, (box.get_points() - np.take_along_axis(corners, nearest, 0)) / dpi
        return box

    return tight_box


@contextlib.contextmanager
def measured_once(figure: Any) -> Iterator[None]:
    """Matplotlib measures a panel's ticks up to five times for one picture: a third of its work."""
    every_axis = [axis for panel in figure.axes for axis in (panel.xaxis, panel.yaxis)]
    for axis in every_axis:
        axis.get_tightbbox = _remembering(axis)
    try:
        yield
    finally:
        for axis in every_axis:
            del axis.get_tightbbox


def png(figure: Any, dots_per_inch: int, *, palette: bool = False) -> str:
    """In base 64. With a palette, it has a third of the size."""
    canvas, before = figure.canvas, figure.dpi
    try:
        figure.dpi = dots_per_inch
        drawn = FigureCanvasAgg(figure)
        drawn.draw()  # once, where `savefig` has a dry run first
        image = Image.fromarray(np.asarray(drawn.buffer_rgba()))
    finally:
        figure.dpi = before
        figure.set_canvas(canvas)
    if palette:
        image = image.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE)
        # Averaging has dimmed the white, which would show against the page.
        image.putpalette([255 if level > 251 else level for level in image.getpalette() or ()])
    image.save(buffer := io.BytesIO(), "png")
    return base64.b64encode(buffer.getvalue()).decode()
