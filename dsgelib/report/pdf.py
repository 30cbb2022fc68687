"""A sheet of panels as PDF, for LaTeX."""

from __future__ import annotations

import io
import unicodedata
from functools import cache, lru_cache

import matplotlib as mpl
import numpy as np
from matplotlib.backends.backend_pdf import PdfFile, RendererPdf
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from dsgelib.display.style import GREY
from dsgelib.report.marks import FONT
from dsgelib.report.svg import Sheet

_POINTS = 0.72  # to a unit of the sheet, so that three panels fill the width of a page's text
_SHIFTS = {"start": 0, "middle": 0.5, "end": 1}


@cache
def _font() -> FontProperties:
    return FontProperties(family="DejaVu Sans", size=FONT * _POINTS)


@lru_cache(4096)
def _width(text: str) -> float | None:
    """None if the text would not come out whole: Matplotlib joins Persian letters from 3.11."""
    font = get_font(findfont(_font()))
    is_joined = any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in text)
    if (is_joined and mpl.__version_info__ < (3, 11)) or not all(
        font.get_char_index(ord(letter)) for letter in text
    ):
        return None
    return text_to_path.get_text_width_height_descent(text, _font(), False)[0]


def pdf(sheet: Sheet) -> bytes | None:
    """None if a label cannot be drawn. The SVG leaves its letters to the viewer, and has it."""
    if any(_width(x.text) is None for x in sheet.texts + sheet.headings):
        return None
    width, height = sheet.width * _POINTS, sheet.height * _POINTS
    place = Affine2D().scale(_POINTS, -_POINTS).translate(0, height)
    made = io.BytesIO()
    # Straight to the renderer: an artist for each mark would take several times as long.
    with mpl.rc_context({"pdf.fonttype": 3, "pdf.use14corefonts": False}):
        file = PdfFile(made, {"CreationDate": None})
        file.newPage(width / 72, height / 72)
        renderer = RendererPdf(file, 72, height / 72, width / 72)
        for x, y, look in sheet.shapes:
            pen = renderer.new_gc()
            pen.set_foreground(look.colour)
            pen.set_alpha(look.opacity)
            pen.set_linewidth(look.width * _POINTS)
            pen.set_capstyle("round")
            pen.set_joinstyle("round")
            pen.set_dashes(0, [3, 2.5] if look.is_dashed else None)
            fill = None if look.width else to_rgba(look.colour, look.opacity)
            renderer.draw_path(pen, Path(np.column_stack([x, y])), place, fill)
        for colour, texts in ((GREY, sheet.texts), ("black", sheet.headings)):
            pen = renderer.new_gc()
            pen.set_foreground(colour)
            for across, down, text, anchor in texts:
                start = across * _POINTS - _SHIFTS[anchor] * (_width(text) or 0)
                renderer.draw_text(pen, start, height - down * _POINTS, text, _font(), 0)
        renderer.finalize()
        file.finalize()
        file.close()
    return made.getvalue()
