"""Numbers of equations and figures, and citations, in the stored chapters."""

import copy

import citations
import nbformat
import numbering
import pybtex.database
import pytest
from nbformat.v4 import new_markdown_cell
from needs import ROOT
from pybtex.richtext import Text

import tasks

BIBLIOGRAPHY = pybtex.database.parse_file(ROOT / "book" / "references.bib").entries
NOTEBOOKS = {f"{x.parent.name}/{x.stem}": nbformat.read(x, 4).cells for x in tasks.notebooks()}
PROSE = [cell.source for cells in NOTEBOOKS.values() for cell in cells]
PROSE += [path.read_text("utf-8") for path in (ROOT / "book").rglob("*.md")]


def equation(label, number):
    return f'<span id="eq-{label}"></span>\n\n$$\nx = {{y}} \\tag{{{number}}}\n$$'


def caption(label, number):
    return f'<span id="fig-{label}"></span>**Figure {number}.** Output, in per cent.'


def renumbered(*texts):
    cells = list(map(new_markdown_cell, texts))
    numbering.renumber(cells)
    return [cell.source for cell in cells]


def test_numbers_follow_the_order_and_links_follow_the_numbers():
    def chapter(first, second, figure):
        links = f"[({second})](#eq-b), [Figure {figure}](#fig-b), [this](other.ipynb#eq-z)"
        return [
            links,
            f"{equation('a', first)}\n\n$$z$$\n\n{equation('b', second)}",
            caption("b", figure),
        ]

    assert renumbered(*chapter(7, "?", 4)) == chapter(1, 2, 1)


@pytest.mark.parametrize(
    ("texts", "said"),
    [
        ([equation("a", 1), equation("a", 2)], "used twice"),
        (["[(1)](#eq-a)"], "labels nothing"),
        (['<span id="eq-a"></span>\n\n$$x$$\n\n' + equation("b", 1)], "No tagged equation"),
    ],
)
def test_a_wrong_label_is_named(texts, said):
    with pytest.raises(ValueError, match=said):
        renumbered(*texts)


def test_the_page_has_the_number_outside_the_tex_and_warns_of_a_dead_link(tmp_path, caplog):
    nbformat.write(
        nbformat.v4.new_notebook(cells=[new_markdown_cell(equation("a", 1))]), tmp_path / "b.ipynb"
    )
    page = numbering.for_the_page(equation("c", 3) + "\n[that](b.ipynb#eq-a)", tmp_path / "c.ipynb")
    assert "\\tag" not in page and "(3)</a>" in page and 'href="b.html#eq-a">that</a>' in page
    assert "no label" not in caplog.text
    numbering.for_the_page("[that](b.ipynb#eq-z)", tmp_path / "c.ipynb")
    assert "no label" in caplog.text


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_chapter_s_numbers_are_in_order(name):
    cells = copy.deepcopy(NOTEBOOKS[name])
    numbering.renumber(cells)
    assert cells == NOTEBOOKS[name]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_every_figure_has_a_caption_and_no_cell_has_a_code_bar(name):
    cells = [cell for cell in NOTEBOOKS[name] if "check" not in cell.metadata.get("tags", ())]
    for cell, following in zip(cells, [*cells[1:], cells[0]], strict=True):
        assert "hide-input" not in cell.metadata.get("tags", ()), cell.source
        shown = [out.get("data", {}).get("text/plain", "") for out in cell.get("outputs", ())]
        if any(text.startswith("<Figure") for text in shown):
            assert numbering.CAPTION.match(following.source), cell.source


def test_each_citation_reads_as_its_record_and_each_record_is_cited():
    cited = {pair for text in PROSE for pair in citations.CITATION.findall(text)}
    for words, key in cited:
        entry = BIBLIOGRAPHY[key]
        first = (entry.persons.get("author") or entry.persons["editor"])[0]
        assert str(Text.from_latex(first.last_names[0]))[:3] in words, key
        assert words.endswith(f"({entry.fields['year']})"), key
    assert {key for _, key in cited} == set(BIBLIOGRAPHY)
    assert len(cited) >= 30
