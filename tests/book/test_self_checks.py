"""The exercises' number boxes in the built pages say what `check` says in Python."""

import re

import nbformat
import pytest
from browsing import visit
from needs import ROOT

import tasks
from dsgelib.papers.exercises import check

ASKED = re.compile(r"""answer = \.\.\..*\ncheck\(["'](.+?)["']""")
SUBMIT = """([number, typed]) => typed.map((text) => {
  const form = document.querySelectorAll(".dsge-self-check")[number];
  form.querySelector("input").value = text;
  form.requestSubmit();
  return form.querySelector("p > b").textContent;
})"""
# This box asks for the least response to output that restores determinacy, which is 0.858.
PAGE, BOX = "book/foundations/monetary_policy.html", 0


def exercises(path):
    cells = nbformat.read(path, as_version=4).cells
    return [
        found for cell in cells if cell.cell_type == "code" for found in ASKED.findall(cell.source)
    ]


@pytest.mark.parametrize("path", list(filter(exercises, tasks.notebooks())), ids=lambda x: x.stem)
def test_every_box_judges_as_python_does(browser, site, path):
    address = (site / path.relative_to(ROOT).with_suffix(".html")).as_uri()
    with visit(browser, address, maths=False) as page:
        boxes = page.locator(".dsge-exercise .dsge-self-check:visible").all()
        assert len(boxes) == len(exercises(path))
        for number, (box, exercise) in enumerate(zip(boxes, exercises(path), strict=True)):
            value, share = (float(box.get_attribute(f"data-{x}")) for x in ("value", "tolerance"))
            edges = [1 + k * share for k in (-1.01, -0.99, 0.99, 1.5)]
            tries = [value * factor for factor in (1, *edges, -1, 100, 0.01, 0)]
            said = page.evaluate(SUBMIT, [number, list(map(repr, tries))])
            assert said == [check(exercise, x).text.split(" Hint:")[0] for x in tries], exercise
            assert said[0] == "Right."
        assert page.faults == []


def test_a_student_types_an_answer(browser, site):
    with visit(browser, f"{site.as_uri()}/{PAGE}") as page:
        box = page.locator(".dsge-self-check").nth(BOX)
        assert " ".join(box.inner_text().split()) == "Your answer Check"
        box.get_by_label("Your answer").fill("2")
        page.keyboard.press("Enter")
        assert "Not yet. Hint: set" in box.inner_text()
        assert "0.8" not in box.inner_text()
        box.get_by_label("Your answer").fill("۰٫۸۶")
        assert "Not yet" not in box.inner_text()
        box.get_by_role("button", name="Check").click()
        assert box.get_by_role("status").inner_text() == "Right."
        assert page.url.endswith(".html")
        assert "answer = ..." not in page.inner_text("article")

        for start, typed in {
            "Right.": ["۰/۸۶", "٠٫٨٦", "\u200f ۰.۸۶ ", "+.86", "8.6E-1"],
            "Not yet. Look at the sign.": ["−0.86", "۰٫۸۶-"],
            "Not yet. Look at the units.": ["86%", "۸۶٪"],
            "Type one number": ["", "6/7", "0,86", "0x1", "1e999", "NaN", "0.8 6", "<b>", "-1-"],
        }.items():
            said = page.evaluate(SUBMIT, [BOX, typed])
            assert [text[: len(start)] for text in said] == [start] * len(typed), typed
        assert page.faults == []


def test_no_dead_box_without_scripts(browser, site):
    with visit(browser, f"{site.as_uri()}/{PAGE}", java_script_enabled=False) as page:
        assert page.locator(".dsge-self-check").count() > 0
        assert page.locator(".dsge-self-check:visible").count() == 0
