"""Make the pages self-contained and accessible, and point their buttons at the repository."""

from __future__ import annotations

import base64
import hashlib
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any

from docutils import nodes
from myst_nb.core.render import MimeData, NbElementRenderer
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.writers.html5 import HTML5Translator

import dsgelib

EXPLORER = Path(dsgelib.__file__).parent / "explorer" / "static"
SCRIPTS = json.loads((EXPLORER / "order.json").read_text())  # each needs only those before it
REMOTE = re.compile(
    r"(?:\w+://)?(?:[^@/]+@)?(github\.com|gitlab\.com)(?::\d+/|[:/])([\w.-]+/[\w.-]+?)(?:\.git)?/?"
)
PHONE = "screen and (max-width: 576px)"
render_image = NbElementRenderer.render_image


class picture(nodes.image):
    """An image whose attribute `narrow` holds a second PNG, drawn for a phone."""


def public_address(remote: str) -> str:
    """The web address of a git remote that Binder can reach, without any user name or token."""
    match = REMOTE.fullmatch(remote.strip())
    return f"https://{match[1]}/{match[2]}" if match else ""


def git_remote(folder: Path) -> str:
    command = ["git", "config", "--get", "remote.origin.url"]
    try:
        return subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout
    except OSError:
        return ""


def link_repository(app: Sphinx, config: Config) -> None:
    options = config.html_theme_options
    address = options.get("repository_url") or public_address(git_remote(Path(app.srcdir)))
    options.update(repository_url=address, use_repository_button=bool(address))
    if not address:
        options["launch_buttons"] = {}


def render_described_image(self: NbElementRenderer, data: MimeData) -> list[nodes.Element]:
    """MyST-NB reads an output's width but not its alt text, and has no hook to add it."""
    images = render_image(self, data)
    described = data.output_metadata.get(data.mime_type, {})
    if alt := data.cell_metadata.get("alt") or described.get("alt"):
        images[0]["alt"] = alt
    elif "alt" not in images[0]:
        message = 'A figure has no alt text: add "alt" to the metadata of its cell'
        self.logger.warning(message, subtype="image", line=data.line)
    images[0].attributes.pop("height", None)  # so that it keeps its shape on a narrow screen
    if narrow := described.get("narrow"):
        images[0] = picture("", **images[0].attributes, narrow=base64.b64decode(narrow))
    return images


def visit_picture(self: HTML5Translator, node: picture) -> None:
    name = f"{hashlib.sha256(node['narrow']).hexdigest()}.png"
    folder = Path(self.builder.outdir, self.builder.imagedir)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(node["narrow"])
    self.body.append(f'<picture><source media="{PHONE}" srcset="{self.builder.imgpath}/{name}">')
    self.visit_image(node)


def depart_picture(self: HTML5Translator, node: picture) -> None:
    self.depart_image(node)
    self.body.append("</picture>")


def drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Jupyter Book always loads Thebe, which needs a CDN and whose snippet throws an error."""
    for files in (context["script_files"], context["css_files"]):
        files[:] = [
            file
            for file in files
            if "thebe" not in f"{file.filename}{file.attributes.get('body', '')}".lower()
        ]


def load_scripts(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    body = context.get("body", "")
    if 'class="dsge-self-check"' in body:
        for script in ("explorer/typed.js", "selfcheck.js"):
            app.add_js_file(script, loading_method="defer")
    if 'class="dsge-explorer"' in body:
        app.add_css_file("explorer/explorer.css")
        for script in SCRIPTS:
            app.add_js_file(f"explorer/{script}", loading_method="defer")


def copy_explorer(app: Sphinx, error: Exception | None) -> None:
    shutil.copytree(EXPLORER, Path(app.outdir, "_static", "explorer"), dirs_exist_ok=True)


def setup(app: Sphinx) -> dict[str, Any]:
    # The kernels inherit this. A widget would make its page load scripts from a CDN.
    os.environ["DSGELIB_STATIC"] = "1"
    NbElementRenderer.render_image = render_described_image  # type: ignore[method-assign]
    app.set_html_assets_policy("always")  # Sphinx cannot see the maths inside HTML outputs
    app.add_node(picture, html=(visit_picture, depart_picture))
    app.add_js_file("linebreaks.js", loading_method="defer", priority=400)  # before book.js
    app.connect("config-inited", link_repository)
    app.connect("html-page-context", load_scripts)
    app.connect("build-finished", copy_explorer)
    app.connect("html-page-context", drop_thebe, priority=900)
    return {"parallel_read_safe": True}
