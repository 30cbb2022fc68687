"""Where a formula breaks on a phone, and what becomes of a table."""

import pytest
from browsing import book_pages, visit

SUM = " + ".join(f"{letter}_t x_t" for letter in "abcdefghijkl")
CASES = {
    "sum": rf"y_t = {SUM}",
    "chain": r"a + b + c + d + e + f = g + h + i + j + k + l = m + n + o + p",
    "pair": r"a = b + c + d + e + u + v + w, \qquad f = g + h + i + j + k + l",
    "outside first": r"y = a (b + c + d + e + f + g) - h (i + j + k + l + m + n)",
    "bracket": rf"y_t = \left({SUM}\right)^{{1 - \eta}}",
    "fraction": rf"y_t = \frac{{{SUM}}}{{1 + \beta}}",
    "aligned": rf"\begin{{split}}\begin{{aligned}} y &= {SUM} \\ &= z \end{{aligned}}\end{{split}}",
    "product": r"\displaystyle" + r"\left(a_t + b_t + c_t + d_t\right)" * 4,
    "short": "y = a + b",
    "matrix": rf"\begin{{pmatrix}} {SUM} \\ 1 \end{{pmatrix}}",
}
ADD = r"""async ([cases, tables]) => {
  await dsge.fitted;
  const place = document.createElement("div");
  const formulas = cases.map((tex) => `<div class="math">\\[${tex}\\]</div>`);
  place.innerHTML = formulas.join("") + tables;
  document.querySelector("article").replaceChildren(place);
  await MathJax.typesetPromise();
  dsge.fit();
  await document.fonts.ready;
}"""
# The first character of each line after the first, from where the characters are drawn.
STARTS = r"""(formulas) => formulas.map((formula) => {
  const glyphs = [...formula.querySelectorAll("mjx-c")].filter((e) => !e.closest("mjx-den"));
  const left = (e) => e.getBoundingClientRect().left;
  const starts = glyphs.filter((e, k) => k && left(e) < left(glyphs[k - 1]) - 30);
  const code = (e) => parseInt(e.className.match(/mjx-c(\w+)/)[1], 16);
  return [
    starts.map((e) => String.fromCodePoint(code(e))).join("").normalize("NFKC"),
    formula.scrollWidth > formula.clientWidth + 1,
  ];
})"""


def table(name, cell):
    head = "".join(f"<th>Column {k}</th>" for k in range(8))
    body = f"<td>{cell}</td>" * 8
    content = f"<table><thead><tr>{head}<tbody><tr>{body}</table>"
    return f'<div class="dsge-table" id="{name}">{content}</div>'


@pytest.fixture(scope="module")
def page(browser, site):
    phone = {"viewport": {"width": 390, "height": 700}}
    with visit(browser, f"{site.as_uri()}/{book_pages()[0]}.html", **phone) as page:
        tables = table("numbers", "-0.123456") + table("words", "a sentence of some words " * 3)
        tables += table("symbols", r'<p>words, and <span class="math">\(a + b\)</span></p>')
        page.evaluate(ADD, [list(CASES.values()), tables])
        yield page


def lines(page):
    return dict(zip(CASES, page.locator("div.math").evaluate_all(STARTS), strict=True))


def test_a_formula_breaks_where_a_printer_would_break_it(page):
    found = lines(page)
    assert [name for name, (_, scrolls) in found.items() if scrolls] == ["matrix"]
    starts = {name: signs for name, (signs, _) in found.items()}
    assert set(starts["sum"]) == set(starts["bracket"]) == set(starts["fraction"]) == {"+"}
    assert (starts["chain"], starts["pair"], starts["outside first"]) == ("=", "f", "−")
    assert (starts["aligned"].lstrip("+"), set(starts["product"]), starts["short"]) == (
        "=",
        {"("},
        "",
    )


def test_numbers_scroll_and_sentences_stack(page):
    def cue(selector):
        return page.locator(selector).evaluate("(e) => getComputedStyle(e, '::before').content")

    assert "Scroll" in cue("#numbers") and cue("#words") == "none"
    assert cue("#words td:last-child") == '"Column 7: "'
    assert page.locator("#words td").first.bounding_box()["width"] > 300
    assert cue("#symbols td:last-child") != "none"
    assert page.locator("#symbols :is(.dsge-broken, .dsge-wide-math)").count() == 0


def test_a_wider_window_joins_the_lines_again(page):
    page.set_viewport_size({"width": 40, "height": 700})
    page.wait_for_selector("span.math.dsge-scrolls", state="attached")
    page.set_viewport_size({"width": 1280, "height": 800})
    try:
        page.wait_for_function("!document.querySelector('.dsge-broken')")
        assert lines(page)["sum"] == lines(page)["bracket"] == ["", False]
        assert page.locator("span.math.dsge-scrolls").count() == 0
    finally:
        page.set_viewport_size({"width": 390, "height": 700})
        page.wait_for_selector(".dsge-broken")
