"""Every built page, read in Chromium."""

from pathlib import Path

import pytest
from browsing import book_pages, visit

PHONE = {"viewport": {"width": 390, "height": 700}, "has_touch": True, "color_scheme": "dark"}
DESKTOP = {"viewport": {"width": 1280, "height": 800}}
FIRST = book_pages()[0]

LAYOUT = Path(__file__).with_name("layout.js").read_text("utf-8")
READ = r"""async () => {
  await dsge.fitted;
  const article = document.querySelector("article");
  const all = (selector) => [...article.querySelectorAll(selector)];
  const text = (element) => element.textContent.slice(0, 80);
  const openSolutions = all("details.dsge-solution[open]").map(text);
  all("details").forEach((fold) => (fold.open = true));
  await new Promise((done) => setTimeout(done, 200));
  const prose = article.cloneNode(true);
  prose.querySelectorAll("pre, code, script, style, mjx-container").forEach((e) => e.remove());
  return {
    openSolutions,
    mathErrors: all("mjx-merror, mjx-mtext[style*=red]")
      .map((e) => text(e.closest("mjx-container"))),
    rawTex: prose.textContent.match(/.{0,30}(\\[([]|\$\$|\\[a-z]{3,}).{0,30}/g) ?? [],
    withoutAlt: all("img").filter((e) => !/\S \S/.test(e.alt)).map((e) => e.src),
    brokenImages: all("img").filter((e) => !e.naturalWidth).map((e) => e.src),
    persianLeftToRight: all("p")
      .filter((e) => e.textContent.match(/[\u0600-\u06ff]/g)?.length > e.textContent.length / 2)
      .filter((e) => !e.closest("td") && getComputedStyle(e).direction !== "rtl")
      .map(text),
    overflow: [document.documentElement, article]
      .filter((e) => e.scrollWidth > e.clientWidth + 1)
      .map((e) => `${e.tagName} is ${e.scrollWidth} px wide`),
    deadExplorers: all(".dsge-explorer:not(.dsge-live)").map(text),
  };
}"""


@pytest.mark.parametrize("name", book_pages())
@pytest.mark.parametrize("reader", ["phone on a server", "desktop from a file"])
def test_page_is_whole_and_self_contained(browser, site, server, name, reader):
    base, options = (server, PHONE) if "phone" in reader else (site.as_uri(), DESKTOP)
    with visit(browser, f"{base}/{name}.html", **options) as page:
        found = page.evaluate(READ) | page.evaluate(LAYOUT)
        assert {kind: cases for kind, cases in found.items() if cases} == {}
        assert page.faults == []


def test_the_reading_above_notices_faults(browser, site):
    with visit(browser, f"{site.as_uri()}/{FIRST}.html", **PHONE) as page:
        page.evaluate(
            r"""async () => {
              await MathJax.startup.promise;
              document.querySelector("article section").insertAdjacentHTML("beforeend", `
                <span class="math">\\(\\frac{1}\\)</span> <p>\\(x\\)</p> <p>سلام دنیا</p>
                <img src="none.png"> <div style="width: 900px">wide</div>
                <details class="dsge-solution" open>x</details>
                <div class="dsge-explorer">x</div>`);
              await MathJax.typesetPromise();
            }"""
        )
        assert [kind for kind, cases in page.evaluate(READ).items() if not cases] == []


SPOIL = r"""async () => {
  await dsge.fitted;
  const image = document.createElement("canvas").toDataURL();
  document.querySelector("article section").insertAdjacentHTML("beforeend", `
    <div class="math"><mjx-math style="display: block; width: 200vw">a + b</mjx-math></div>
    <div class="cell_output"><img src="${image}" style="width: 760px"></div>
    <div style="height: 200vh"></div>
    <div class="dsge-caption" id="fig-far"><p style="color: #444">Figure 1.</p></div>
    <table><tr><td>a</td><td style="max-width: 4rem">${"word ".repeat(20)}</td></tr></table>
    <style>.dsge-bench > * { position: static !important; margin-bottom: 200vh !important }
      .dsge-bench { display: block !important }</style>`);
}"""


def test_the_check_of_the_layout_notices_faults(browser, site):
    address = f"{site.as_uri()}/book/papers/trade_balance.html"
    with visit(browser, address, maths=False, **PHONE) as page:
        page.evaluate(SPOIL)
        for size in (PHONE, DESKTOP):
            page.set_viewport_size(size["viewport"])
            found = page.evaluate(LAYOUT)
            assert found["plotsOutOfView"]
            assert size is DESKTOP or [kind for kind, cases in found.items() if not cases] == []


def test_a_label_cannot_make_a_script_link(browser, site):
    with visit(browser, f"{site.as_uri()}/{FIRST}.html") as page:
        links = page.evaluate(
            r"""async () => {
              await MathJax.startup.promise;
              const tex = "\\(\\href{javascript:0}{a}\\href{b.html}{b}\\)";
              document.querySelector("article")
                .insertAdjacentHTML("beforeend", `<span class="math" id="label">${tex}</span>`);
              await MathJax.typesetPromise();
              return [...document.querySelectorAll("#label a")].map((a) => a.getAttribute("href"));
            }"""
        )
        assert links == ["b.html"]


@pytest.mark.parametrize("origin", ["file", "server"])
def test_search_finds_a_chapter(browser, site, server, origin):
    base = server if origin == "server" else site.as_uri()
    with visit(browser, f"{base}/{FIRST}.html") as page:
        page.locator(".search-button__button:visible").first.click()
        page.locator("input[type=search]:visible").fill("interbank")
        page.keyboard.press("Enter")
        page.locator("#search-results a[href*='papers/interbank']").first.click()
        page.wait_for_url("**/papers/interbank.html*")
        assert "interbank" in page.inner_text("article").lower()


def test_contents_menu_opens_on_a_phone(browser, server):
    with visit(browser, f"{server}/index.html", **PHONE) as page:
        page.wait_for_url(f"**/{FIRST}.html")
        page.locator(".primary-toggle:visible").first.tap()
        page.locator(".bd-sidebar-primary a[href$='papers/interbank.html']").tap()
        page.wait_for_url("**/papers/interbank.html")
        assert page.faults == []
