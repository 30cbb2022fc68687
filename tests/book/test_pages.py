"""Every built page, read in Chromium."""

import pytest
from browsing import book_pages, visit

PHONE = {"viewport": {"width": 375, "height": 700}, "has_touch": True}
FIRST = book_pages()[0]

READ = r"""async () => {
  await MathJax.startup.promise;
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
    base, options = (server, PHONE) if "phone" in reader else (site.as_uri(), {})
    with visit(browser, f"{base}/{name}.html", **options) as page:
        found = page.evaluate(READ)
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
