"""TeX as MathML, which a browser sets without a script, for pages that stand alone."""

from __future__ import annotations

import html
import itertools
import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

# The converter passes on links, styles and raw text, so only what is listed here is written.
_TOKENS = {"mi", "mn", "mo", "mtext"}
_LAYOUTS = {"mfrac", "msqrt", "mroot", "msub", "msup", "msubsup", "mover", "munder", "munderover"}
_ATTRIBUTES = {"accent", "fence", "form", "mathvariant", "stretchy"}
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\u200c\ufb1d-\ufdff\ufe70-\ufeff]+")
_STYLES = {"bold": "BOLD", "italic": "ITALIC", "bold-italic": "BOLD ITALIC"}
_BREAKS = ("=", "+", "−")
_LONG = 22  # symbols in a bracket, beyond which a line may break inside it


@lru_cache(4096)
def symbol(tex: str) -> str:
    """One formula that stays on a line."""
    row = _converted(tex)
    return _source(tex) if row is None else f"<math>{_written(row)}</math>"


def equation(tex: str) -> str:
    """A formula in pieces, so that it wraps between its terms: MathML itself does not."""
    if (row := _converted(tex)) is None:
        return _source(tex)
    pieces: list[list[Element]] = [[]]
    for node in _opened(row):
        last = pieces[-1][-1] if pieces[-1] else None
        follows_term = last is not None and (last.tag != "mo" or last.get("form") == "postfix")
        if node.tag == "mo" and _text(node) in _BREAKS and follows_term:
            node.set("form", "infix")
            pieces.append([])
        pieces[-1].append(node)
    return "<wbr>".join(f'<math displaystyle="true">{_written(x)}</math>' for x in pieces)


def _converted(tex: str) -> Element | None:
    try:
        return convert_to_element(tex)[0]
    except Exception:  # its errors share no base class
        return None


def _source(tex: str) -> str:
    return f"<code>{html.escape(tex)}</code>"


def _text(node: Element) -> str:
    return html.unescape(node.text or "")


def _opened(row: Element) -> Iterator[Element]:
    for node in row:
        is_bracket = node.tag == "mrow" and len(node) > 2 and node[0].get("fence")
        if is_bracket and sum(len(_text(x)) for x in node.iter()) > _LONG:
            for fence in (node[0], node[-1]):
                fence.set("stretchy", "false")
            yield from _opened(node)
        else:
            yield node


def _written(nodes: Iterable[Element]) -> str:
    """Siblings in a row. Persian letters join, and are read in order, only inside one token."""
    runs = itertools.groupby(nodes, lambda node: bool(_RIGHT_TO_LEFT.fullmatch(_text(node))))
    return "".join(
        f"<mtext>{''.join(map(_text, run))}</mtext>" if is_word else "".join(map(_element, run))
        for is_word, run in runs
    )


def _element(node: Element) -> str:
    if node.tag == "mspace":  # wider than TeX's, or a product of long names reads as one word
        return '<mspace width="0.3em"></mspace>'
    if node.tag in _LAYOUTS:
        inner = "".join(map(_element, node))
    elif node.tag in _TOKENS:
        inner = html.escape(_styled(_text(node), node.get("mathvariant", "")))
    else:
        return _element(node[0]) if len(node) == 1 else f"<mrow>{_written(node)}</mrow>"
    kept = "".join(f' {k}="{html.escape(v)}"' for k, v in node.items() if k in _ATTRIBUTES)
    return f"<{node.tag}{kept}>{inner}</{node.tag}>"


def _styled(text: str, variant: str) -> str:
    """Chromium ignores mathvariant, and wants Unicode's own bold and italic letters."""
    if variant not in _STYLES or len(text) != 1:
        return text
    letter = re.sub("^(LATIN|GREEK) | LETTER", "", unicodedata.name(text, ""))
    try:
        return unicodedata.lookup(f"MATHEMATICAL {_STYLES[variant]} {letter}")
    except KeyError:
        return text
