"""What the extensions make of cell tags, figures and the git remote."""

import shutil
import subprocess
import sys
from pathlib import Path

import cells
import nbformat
import pages
import pytest
import refresh
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from needs import ROOT

PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="  # noqa: E501


def text(source, *tags):
    return new_markdown_cell(source, metadata={"tags": list(tags)})


def code(source, *tags):
    return new_code_cell(source, metadata={"tags": list(tags)})


def figure(**metadata):
    bundle = {"image/png": PIXEL}
    return code(f"display({bundle}, metadata={{'image/png': {metadata}}}, raw=True)")


def build(folder, content, remote=None):
    """The page, and the build's warnings, for a book of one notebook."""
    shutil.copy(ROOT / "_config.yml", folder)
    for part in ("_ext", "book/_static"):
        shutil.copytree(ROOT / part, folder / part)
    (folder / "_toc.yml").write_text("format: jb-book\nroot: book/page\n")
    notebook = new_notebook(cells=[text("# Title"), *content], metadata=refresh.METADATA)
    nbformat.write(notebook, folder / "book/page.ipynb")
    if remote:
        subprocess.run(["git", "init", "-q"], cwd=folder, check=True)
        subprocess.run(["git", "remote", "add", "origin", remote], cwd=folder, check=True)
    program = Path(sys.executable).with_name("jupyter-book")
    done = subprocess.run([program, "build", folder, "-q"], capture_output=True, text=True)
    html = (folder / "_build/html/book/page.html").read_text("utf-8")
    return BeautifulSoup(html, "html.parser"), done.stderr


def test_tags_alt_text_and_the_binder_button(tmp_path):
    content = [
        figure(alt='Output "falls" & <recovers>', width=300, narrow=PIXEL),
        text("## Why it's so\n\nSee [above](#Why-it's-so)."),
        text("**Exercise 1.** Add.", "exercise"),
        text("**Solution**\n\nFirst.\n\n### A step", "solution"),
        code("unseen = 40", "check"),
        code("print(6 * 7)", "solution"),
        text("After."),
    ]
    page, warnings = build(tmp_path, content, remote="git@github.com:owner/book.git")
    assert "page.ipynb" not in warnings
    article = page.article
    assert article.img["alt"] == 'Output "falls" & <recovers>'
    source, _ = article.picture.find_all(["source", "img"], recursive=False)
    assert (tmp_path / "_build/html/book" / source["srcset"]).read_bytes()[1:4] == b"PNG"
    assert article.find(id=article.find("a", string="above")["href"][1:]).h2
    assert article.select_one(".dsge-exercise").text.strip() == "Exercise 1. Add."
    (solution,) = article.select("details.dsge-solution:not([open])")
    assert " ".join(solution.text.split()) == "SolutionFirst. A step print(6 * 7) 42"
    assert "unseen" not in article.text
    assert [link["href"] for link in page.select("a[href*=mybinder]")] == [
        "https://mybinder.org/v2/gh/owner/book/main?urlpath=lab/tree/book/page.ipynb"
    ]


def test_no_remote_no_button_and_faults_are_reported(tmp_path):
    page, warnings = build(tmp_path, [figure(), code("assert 1 == 2, 'stale prose'", "check")])
    assert not page.select("a[href*=mybinder], a[href*='github.com']")
    assert "no alt text" in warnings
    assert "stale prose" in warnings


def test_each_exercise_has_its_own_box_and_keeps_its_heading():
    arranged = cells.arrange([text("### One\nA", "exercise"), text("B", "exercise")])
    opening, closing = cells.WRAPPERS["exercise"]
    expected = [f"### One\n\n\n{opening}", "A", closing, opening, "B", closing]
    assert [cell.source for cell in arranged] == expected


@pytest.mark.parametrize(
    ("remote", "address"),
    [
        ("https://github.com/a/b.git\n", "https://github.com/a/b"),
        ("https://user:token@github.com/a/b.c/", "https://github.com/a/b.c"),
        ("ssh://git@gitlab.com:22/a/b.git", "https://gitlab.com/a/b"),
        ("/srv/github.com/a/b", ""),
        ("https://git.example.org/a/b", ""),
        ("", ""),
    ],
)
def test_public_address(remote, address):
    assert pages.public_address(remote) == address
