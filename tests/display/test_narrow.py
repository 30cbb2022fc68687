"""Figures as a phone gets them, and the quick way in which they are drawn."""

import base64
import io
import itertools

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text
from models import new_keynesian
from PIL import Image

import dsgelib
from dsgelib import display, papers
from dsgelib.display.style import narrow

LONG = r"A title that is a good deal too long for a phone, with $\phi_\pi = 1.5$ in its middle"


def responses():
    model = new_keynesian()
    tables = {LONG: model.solve().irf("e"), "short": model.solve(phi_pi=3).irf("e")}
    for table in tables.values():
        table["A second name for inflation, which is long"] = table["pi"]
    return dsgelib.plot_irfs(tables, title=LONG, columns=3)


def own():
    made, panels = display.figure("Three panels", 1, 3, sharey=True)
    for panel in panels:
        panel.plot([1990, 2020], [0, 1], label=LONG[:22])
        panel.set(title="Output", xlabel="Year")
    panels[0].set_ylabel("Per cent")
    panels[0].legend()
    panels[1].twinx().set_ylabel("Rials")
    made.colorbar(panels[2].scatter([2000], [0.5], c=[1]), label="Loss")
    made.suptitle(LONG)
    return made


def claims():
    return display.plot_claims(papers.get("exchange_pressure"), "e_de", variables=["emp", "y"])


def diagram():
    boxes = {"Central bank": (0, 0), "Government": (0, 1), "Households": (0, 2), "Firms": (1, 1)}
    flows = [
        ("Central bank", "Government", "credit, and rials for oil"),
        ("Firms", "Households", "pay"),
    ]
    return display.flow_diagram(boxes, flows, "Who pays whom")


def drawn(made, monkeypatch):
    """The words that a drawing of the figure holds, and the faults in their places."""
    canvas, boxes, draw = FigureCanvasAgg(made), {}, Text.draw

    def noting(text, renderer):
        draw(text, renderer)
        if text.get_visible() and text.get_text().strip():
            boxes[text] = text.get_window_extent(renderer).padded(-1)

    with monkeypatch.context() as patch:
        patch.setattr(Text, "draw", noting)
        canvas.draw()
    faults = [
        f"cut: {x}" for x, box in boxes.items() if made.bbox.count_contains(box.corners()) < 4
    ]
    pairs = itertools.combinations(boxes, 2)
    faults += [f"overlap: {a}, {b}" for a, b in pairs if boxes[a].overlaps(boxes[b])]
    faults += [f"small: {text}" for text in boxes if text.get_fontsize() < 8]
    words = {word for text in boxes for word in text.get_text().split() if word[0].isalpha()}
    return words, faults


def picture(encoded):
    return np.asarray(Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGB"), int)


@pytest.mark.parametrize(("make", "columns"), [(responses, 2), (own, 1), (claims, 1), (diagram, 1)])
def test_a_phone_gets_every_word_and_the_figure_stays_as_it_was(make, columns, monkeypatch):
    made = make()
    words, _ = drawn(made, monkeypatch)
    made.set_layout_engine("none")  # it moves the panels a little at each drawing
    before = np.array(made.canvas.buffer_rgba())
    with narrow(made) as small:
        assert drawn(small, monkeypatch) == (words, [])
        panels = [panel for panel in small.axes if panel.get_label() != "<colorbar>"]
        assert len({round(panel.get_position().x0, 2) for panel in panels}) == columns
        assert small.get_figwidth() == 3.6
    drawn(made, monkeypatch)
    np.testing.assert_array_equal(made.canvas.buffer_rgba(), before)


def test_the_check_above_notices_faults(monkeypatch):
    made = responses()
    made.set_layout_engine("none")
    made.set_figwidth(3.6)
    made.text(0.5, 0.5, "tiny", fontsize=4)
    assert {x.partition(":")[0] for x in drawn(made, monkeypatch)[1]} == {"cut", "overlap", "small"}


def test_only_the_build_draws_twice_and_the_quick_layout_is_matplotlibs(monkeypatch):
    monkeypatch.delenv("DSGELIB_STATIC", raising=False)
    quick, plain = responses(), responses()
    assert "narrow" not in quick._repr_mimebundle_()[1]["image/png"]
    plain.savefig(io.BytesIO(), dpi=150)
    places = [[panel.get_position().extents for panel in made.axes] for made in (quick, plain)]
    np.testing.assert_allclose(*places, atol=0.003)  # about two pixels of the page
    monkeypatch.setenv("DSGELIB_STATIC", "1")
    small = picture(diagram()._repr_mimebundle_()[1]["image/png"]["narrow"])
    assert small.shape[1] == 720 and small[0, 0].tolist() == [255] * 3
