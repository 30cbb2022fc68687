"""What a file says in its labels and tags is shown as text, wherever it goes."""

import io
import re
from html.parser import HTMLParser

import pytest

import dsgelib
from dsgelib import display

LABEL = r'=1+1,"<img src=x onerror=alert(1)></script> $\nosuch{$ \(\href{a}{b}\)'
TEX = r"\href{javascript:alert(1)}{<img src=x>}"
TEXT = f"""var x ${TEX}$ (long_name='{LABEL}');
varexo e ${TEX}$ (long_name='{LABEL}');
parameters rho ${TEX}$ (long_name='{LABEL}');
rho = 0.5;
model; [name='{LABEL}'] x = rho*x(-1) + e; end;
shocks; var e; stderr 1; end;
"""
VIEWS = {
    "model": lambda model: model._repr_html_(),
    "solution": lambda model: model.solve()._repr_html_(),
    "equations": lambda model: display.equations(model).html,
    "variables": lambda model: display.variables(model).html,
    "calibration": lambda model: display.calibration(model).html,
    "sliders": lambda model: dsgelib.explore(model, {"rho": (0, 1)})._repr_mimebundle_()[
        "text/html"
    ],
}


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.markup, self.pieces = set(), []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.markup |= {tag, *dict(attributes)}

    def handle_data(self, data):
        if self.cdata_elem is None:  # the data of a script is not shown
            self.pieces.append(data)


@pytest.mark.parametrize("view", VIEWS)
def test_html_and_tex(read, view, monkeypatch):
    monkeypatch.setenv("DSGELIB_STATIC", "1")
    page = Page(VIEWS[view](read(TEXT)))
    assert page.markup and "onerror" not in page.markup
    # MathJax typesets only what stands between delimiters in one piece of text.
    assert not [piece for piece in page.pieces if re.search(r"(\\[(\[]|\$).*\\href", piece)]
    if view in ("equations", "variables", "calibration"):
        assert LABEL in "".join(page.pieces)


def test_a_figure_draws(read):
    figure = dsgelib.plot_irfs(read(TEXT), "e")
    figure.savefig(io.BytesIO(), dpi=20)
    assert "onerror" in figure.axes[0].get_title() + figure.axes[0].get_title("left")


def test_csv_has_names_only(read):
    assert read(TEXT).solve().irf("e", 1).to_csv().split() == ["period,x", "1,1.0"]


def test_written_out_and_read_again(read):
    back = read(read(TEXT).to_mod())
    assert (back.label("x").meaning, list(back.equations)) == (LABEL, [LABEL])
    assert back.label("x").tex == "x"
