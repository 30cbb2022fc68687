import re
from types import SimpleNamespace

import downloads
import nbformat
import pytest
from needs import ROOT

from dsgelib import papers


@pytest.mark.parametrize("name", papers.NAMES)
def test_a_chapter_links_to_a_file_for_every_regime(name, tmp_path):
    page = f"book/papers/{name}"
    app = SimpleNamespace(outdir=tmp_path, env=SimpleNamespace(found_docs={page, "book/intro"}))
    source = [(ROOT / f"{page}.ipynb").read_text("utf-8")]
    downloads.add_section(app, page, source)
    downloads.write_files(app, None)
    text = "".join(cell.source for cell in nbformat.reads(source[0], 4).cells)
    links = re.findall(r'href="\.\./\.\./(models/\w+\.mod)"', text)
    paper = papers.get(name)
    wanted = [(x, y) for y in dict.fromkeys(["baseline", paper.closest]) for x in paper.regimes]
    for link, choice in zip(links, wanted, strict=True):
        assert (tmp_path / link).read_text("utf-8") == papers.load(name, *choice).to_mod()
        assert len(link) - len("models/.mod") <= 39  # Dynare's longest file name
