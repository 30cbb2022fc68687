"""The reference pages say what the code does."""

import importlib
import inspect
import pkgutil
import re

import pytest
from needs import ROOT

import dsgelib
from dsgelib import course, papers
from dsgelib.replicate.measures import Setting
from dsgelib.replicate.scorecard import score

SHORT = dict(zip(("EP", "IB", "FO", "TB", "BP"), papers.NAMES, strict=False))


def page(name):
    return (ROOT / "book" / "appendix" / f"{name}.md").read_text("utf-8")


def test_notation_has_the_models_own_symbols():
    row = r"^\| \$(.+)\$ \| `(\w+)` \| .+ \| (all|[A-Z, ]+) \|$"
    rows = re.findall(row, page("notation"), re.MULTILINE)
    assert len(rows) > 60
    for tex, name, where in rows:
        for short in SHORT if where == "all" else where.split(", "):
            paper = papers.get(SHORT[short])
            models = [paper.model(regime) for regime in paper.regimes]
            [model, *_] = [m for m in models if name in (*m.variables, *m.parameters)]
            assert re.sub("[{}]", "", model.label(name).tex) == re.sub("[{}]", "", tex), short


def test_notation_has_the_foundations_own_symbols():
    row = r"^\| \$(.+)\$ \| `(\w+)` \| .+ \| \[.+/foundations/(\w+)\.ipynb\) \|$"
    rows = re.findall(row, page("notation"), re.MULTILINE)
    assert len(rows) > 50
    built = {x: [build() for build in course.models(x).values()] for x in course.CHAPTERS}
    for tex, name, chapter in rows:
        [model, *_] = [m for m in built[chapter] if name in (*m.variables, *m.parameters)]
        assert re.sub("[{}]", "", model.label(name).tex) == re.sub("[{}]", "", tex), chapter


def test_notation_has_the_models_own_units():
    for short, name in SHORT.items():
        assert f"{name}.ipynb) | {1 / papers.get(name).scale:g} |" in page("notation"), short


def test_the_calendar_example_is_what_read_data_does(tmp_path):
    path = tmp_path / "data.csv"
    path.write_text("date,y\n" + "".join(f"1400Q{n},{n}\n" for n in (1, 2, 3, 4)))
    spring, *_, winter = dsgelib.read_data(path).index
    assert f"spring 1400 as {spring}, and winter 1400 as {winter}" in page("notation")


@pytest.mark.parametrize("part", ["", ".derive", ".display", ".papers", ".estimate", ".course"])
def test_every_public_call_is_on_the_api_page(part):
    def find(path):
        return pkgutil.resolve_name(path)

    for name in ("estimate", "papers.exercises"):
        importlib.import_module(f"dsgelib.{name}")
    listed = [find(path) for path in re.findall(r"\.\. auto\w+:: ([\w.]+)", page("api"))]
    module = importlib.import_module(f"dsgelib{part}")
    for name in module.__all__:
        if callable(call := getattr(module, name)):
            assert call in listed or module in listed, name
            assert inspect.getdoc(call), name
        elif not inspect.ismodule(call):
            assert f"`dsgelib{part}.{name}`" in page("api")


def test_every_chapter_is_in_the_syllabus_and_has_its_aims():
    chapters = re.findall(
        r"file: book/((?!appendix|reports)\S+)", (ROOT / "_toc.yml").read_text("utf-8")
    )
    weeks = re.findall(r"^\| (\d+) \| (.+ \| .+) \|$", page("instructors"), re.MULTILINE)
    assert [int(week) for week, _ in weeks] == list(range(1, 15))
    for chapter in chapters:
        assert any(f"(../{chapter}." in topic for _, topic in weeks), chapter
        assert re.search(rf"{chapter}\.\w+\)\n: \*\*Needs.*\n: \*\*Students", page("instructors"))
    assert sum(map(int, re.findall(r"\((\d+)\)\n: \*\*Full", page("instructors")))) == 100


def test_the_citation_has_this_version():
    version = dsgelib.__version__
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
    assert set(re.findall(r"version (\d[\d.]*\d)", page("references"))) == {version}


def test_the_guides_example_paper_gets_its_verdicts(tmp_path):
    guide = (ROOT / "docs" / "adding-a-paper.md").read_text("utf-8")
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", guide, re.DOTALL))
    (tmp_path / "claims.csv").write_text(blocks["csv"])
    scope = {"__file__": str(tmp_path / "__init__.py")}
    exec(blocks["python"], scope)
    verdicts = score(Setting(scope["PAPER"], "baseline"))["verdict"].tolist()
    assert verdicts == ["reproduced", "not reproduced", "untestable"]
