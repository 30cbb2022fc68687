"""The explorer under a kernel, and the arguments of `explore`."""

import os
import secrets
import socket
import subprocess
import sys
import time

import nbformat
import numpy as np
import pytest
import refresh
from browsing import visit
from bs4 import BeautifulSoup
from ipywidgets.widgets import widget
from models import new_keynesian
from needs import ROOT

from dsgelib import DsgeError, Label, Model, explore, papers
from dsgelib.explorer.widgets import Controls

RANGE = {"phi_pi": (0, 3)}


def curves(controls):
    return [line.get_ydata() for line in controls._drawing[1].figure.axes[0].lines[:2]]


def test_a_slider_redraws_and_reset_goes_back():
    model = new_keynesian()
    controls = Controls(explore(model, RANGE, variables=["x"]).scene)
    first = bytes(controls.picture.value)
    controls.sliders["phi_pi"].value = 2.5
    expected = [model.solve(phi_pi=value).irf("e")["x"] for value in (2.5, 1.5)]
    np.testing.assert_allclose(curves(controls), expected, atol=1e-10)
    assert bytes(controls.picture.value) != first

    controls.sliders["phi_pi"].value = 0.5
    assert "no unique stable solution" in controls.message.value
    assert (controls.picture.layout.display, controls.table.value) == ("none", "")
    controls.reset.click()
    assert (controls.sliders["phi_pi"].value, controls.message.value) == (1.5, "")
    np.testing.assert_allclose(curves(controls), [expected[1]] * 2, atol=1e-10)


def test_a_regime_brings_its_own_sliders():
    controls = Controls(papers.explore("fiscal_oil", variables=["y"]).scene)
    assert "omega_pi" in controls.sliders
    controls.menus["regime"].value = "discretion"
    assert "omega_pi" not in controls.sliders
    controls.sliders["lambda_y"].value = 1.25
    paper, shock = papers.get("fiscal_oil"), controls.shock.value
    path = paper.model("discretion").solve(lambda_y=1.25).irf(shock, size=paper.shocks[shock])["y"]
    np.testing.assert_allclose(curves(controls)[0], path * paper.scale, atol=1e-10)


def test_labels_stay_text():
    text = "<img src=x> $5 \\(a\\)"
    model = new_keynesian().extend(labels={"x": Label("", text, text)})
    controls = Controls(explore({text: model, "Other": model}, RANGE, variables=["x"]).scene)
    table = BeautifulSoup(controls.table.value, "html.parser")
    controls.sliders["phi_pi"].value = 0.5
    for shown in (table, BeautifulSoup(controls.message.value, "html.parser")):
        assert text in shown.text
        assert not shown.img


def test_the_build_makes_no_widget_and_a_kernel_no_page(monkeypatch):
    explorer = explore(new_keynesian(), RANGE, variables=["x"])
    monkeypatch.delenv("DSGELIB_STATIC", raising=False)
    assert explorer._repr_mimebundle_().keys() == {"text/plain", refresh.NOT_STORED[1]}
    monkeypatch.setenv("DSGELIB_STATIC", "1")
    before = set(widget._instances)
    assert explorer._repr_mimebundle_().keys() == {"text/plain", "text/html"}
    assert set(widget._instances) == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"sliders": {"phi_pie": (0, 3)}}, "Did you mean 'phi_pi'"),
        ({"sliders": {"x": (0, 3)}}, "no parameter 'x'"),
        ({"sliders": {"phi_pi": (3, 0)}}, r"must be \(low, high\)"),
        ({"sliders": {"phi_pi": (0, float("nan"))}}, "finite"),
        ({"sliders": {"phi_pi": (-1e308, 1e308)}}, "too wide or too narrow"),
        ({"sliders": {"phi_pi": (1, 1 + 1e-15)}}, "too wide or too narrow"),
        ({"sliders": ["phi_pi"]}, "each parameter's range"),
        ({"sliders": {"spare": (0, 1)}}, "would change no response"),
        ({"shock": "oil"}, "no shock 'oil'"),
        ({"shock": {"e": "big"}}, "size of 'e'"),
        ({"variables": ["pie"]}, "Did you mean 'pi'"),
        ({"variables": []}, "1 to 16 variables"),
        ({"periods": 1}, "periods"),
        ({"loss": "pi^3"}, "quadratic"),
        ({"peroids": 12}, "Did you mean 'periods'"),
        ({"models": {}}, "takes a Model"),
        ({"models": new_keynesian().solve()}, "takes a Model"),
        ({"models": new_keynesian().without("is")}, "3 equations for 4 variables"),
        ({"models": Model(["x = phi_pi*x(-1)"], {"phi_pi": 0.5})}, "needs a shock"),
    ],
)
def test_mistakes_are_named(arguments, message):
    model = new_keynesian().extend(parameters={"spare": 1})
    with pytest.raises(DsgeError, match=message):
        explore(**{"models": model, "sliders": RANGE} | arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [({"regim": "rate"}, "Did you mean 'regime'"), ({"reading": "basline"}, "'baseline'")],
)
def test_mistakes_with_a_paper_are_named(arguments, message):
    with pytest.raises(DsgeError, match=message):
        papers.explore("interbank", **arguments)


@pytest.fixture
def lab(browser, tmp_path):
    """The address of a notebook with one explorer, in a JupyterLab that runs for this test."""
    cell = nbformat.v4.new_code_cell("import dsgelib\ndsgelib.papers.explore('exchange_pressure')")
    notebook = nbformat.v4.new_notebook(cells=[cell], metadata=refresh.METADATA)
    nbformat.write(notebook, tmp_path / "sliders.ipynb")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    token, home = secrets.token_hex(), str(tmp_path / ".jupyter")
    folders = dict.fromkeys(["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"], home)
    environment = {**os.environ, **folders, "PYTHONPATH": str(ROOT), "JUPYTER_TOKEN": token}
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"),
        *("--ip=127.0.0.1", f"--port={port}", "--ServerApp.port_retries=0"),
        # So that the server asks no other host for news, updates or extensions.
        *("--LabApp.news_url=None", "--LabApp.extension_manager=readonly"),
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with subprocess.Popen(command, cwd=tmp_path, env=environment) as server:
        try:
            for _ in range(600):
                with socket.socket() as probe:
                    if server.poll() is not None or not probe.connect_ex(("127.0.0.1", port)):
                        break
                time.sleep(0.3)
            yield f"http://127.0.0.1:{port}/lab/tree/sliders.ipynb?token={token}"
        finally:
            server.terminate()


def test_a_slider_in_jupyterlab_changes_its_figure(browser, lab):
    with visit(browser, lab, viewport={"width": 1300, "height": 1500}) as page:
        page.get_by_text("| Idle").wait_for()
        page.locator(".jp-CodeCell .cm-content").first.click()
        page.keyboard.press("Control+Enter")
        pixels = """() => {
          const image = document.querySelector("img.widget-image");
          if (!image?.naturalWidth || !image.complete) return null;
          const [canvas, size] = [document.createElement("canvas"), 300];
          canvas.getContext("2d").drawImage(image, 0, 0, size, size / 2);
          return canvas.toDataURL();
        }"""
        before = page.wait_for_function(pixels).json_value()
        page.locator(".noUi-handle").first.press("PageDown")
        page.wait_for_function(f"(before) => (({pixels})() ?? before) !== before", arg=before)
        assert page.is_visible("img.widget-image")
