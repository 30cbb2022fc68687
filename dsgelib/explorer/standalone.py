"""A page that holds all it needs, for a saved explorer and for the report of a run."""

from __future__ import annotations

import base64
import hashlib
import html
import json
import os
import re
import uuid
from collections.abc import Iterable, Sequence
from importlib.resources import files
from pathlib import Path

from dsgelib.errors import DsgeError
from dsgelib.explorer.mathml import symbol
from dsgelib.explorer.page import page_html, specification
from dsgelib.explorer.scene import Scene

_STYLE = """
html { -webkit-text-size-adjust: 100%; text-size-adjust: 100%; }
body { max-width: 66rem; margin: 0 auto; padding: 1rem min(1.5rem, 3.5vw) 3rem; color: #1c2128;
  background: #fff; font: 1rem/1.5 system-ui, "Segoe UI", Roboto, Tahoma, sans-serif; }
h1 { margin: 0.6rem 0; font-size: 1.7rem; line-height: 1.2; overflow-wrap: anywhere; }
img { max-width: 100%; }
code { font: 0.9em ui-monospace, Menlo, Consolas, monospace; }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math",
  "DejaVu Math TeX Gyre", math; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2rem 0.6rem; border-bottom: 1px solid #e3e6ea; text-align: left; }
.number { text-align: right; }
.dsge-title, .dsge-legend span { unicode-bidi: plaintext; text-align: left; }
"""

# The explorer hands its symbols to MathJax. Here they are set already, and only looked up.
_TYPESETTER = """
window.MathJax = { typesetPromise(spans) {
  const made = [...document.querySelectorAll("template[data-tex]")];
  for (const span of spans) {
    const found = made.find((x) => x.dataset.tex === span.textContent.slice(2, -2));
    if (found) span.replaceChildren(found.content.cloneNode(true));
  }
} };
"""
_SEAL = "<!-- dsgelib explorer, format 1, SHA-256 {} -->\n"


def document(
    title: str, body: str, scenes: Iterable[Scene] = (), style: str = "", script: str = ""
) -> str:
    """The whole page. Its policy lets a browser run only our script, and fetch nothing."""
    if scenes := list(scenes):
        static = files("dsgelib.explorer") / "static"
        order = json.loads((static / "order.json").read_text("utf-8"))
        sources = [(static / name).read_text("utf-8") for name in order]
        script = "\n".join(['"use strict";', script, _TYPESETTER, *sources])
        style = (static / "explorer.css").read_text("utf-8") + style
        body += "".join(
            f'<template data-tex="{html.escape(tex)}">{symbol(tex)}</template>'
            for tex in dict.fromkeys(tex for scene in scenes for tex in _formulas(scene))
        )
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = (
        f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
        f"script-src 'sha256-{digest}'"
    )
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<title>{html.escape(title)}</title><link rel="icon" href="data:,">\n'
        f"<style>{_STYLE}{style}</style></head>\n"
        f"<body>{body}\n<script>{script}</script></body></html>\n"
    )


def _formulas(scene: Scene) -> Sequence[str]:
    sliders = specification(scene)["sliders"]
    texts = [x["meaning"] for x in sliders] + [x for c in scene.choices for x in c.options.values()]
    inside = [x for text in texts for x in re.findall(r"\$([^$]+)\$|`[^`]+`", text) if x]
    return [x["tex"] for x in sliders] + inside


def save(scene: Scene, path: Path, title: str) -> None:
    """The page ends with its own hash, by which a later call knows that it may replace it."""
    body = f'<main><h1 dir="auto">{html.escape(title)}</h1>{page_html(scene)}</main>'
    content = document(title, body, [scene]).encode(errors="replace")
    partial = path.parent / f".{uuid.uuid4().hex}.partial"
    try:
        if os.path.lexists(path) and not _is_ours(path):
            raise DsgeError(
                f"{path} is not a saved explorer, or has changed since it was saved, so it is left "
                "as it is. Choose another name."
            )
        try:
            partial.write_bytes(content + _seal(content))
            os.replace(partial, path)
        finally:
            partial.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        if isinstance(error, DsgeError):
            raise
        cause = getattr(error, "strerror", None) or error
        raise DsgeError(f"Cannot write {path}: {cause}.") from None


def _seal(content: bytes) -> bytes:
    return _SEAL.format(hashlib.sha256(content).hexdigest()).encode()


def _is_ours(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    found, size = path.read_bytes(), len(_seal(b""))
    return found[-size:] == _seal(found[:-size])
