// Fits tables and formulas to the page, and marks whatever must still scroll.
"use strict";
{
  const SCROLLERS = ".dsge-table, .text_html, table.table, .pst-scrollable-table-container, div.math, .dsge-wide-math, pre";
  const PHONE = matchMedia("screen and (max-width: 576px)");
  const WORDY = 40; // letters in a cell
  const NARROW = 190; // pixels, below which a column of sentences is hard to read

  // What is folded away is fitted when it opens.
  const shown = (selector) =>
    [...document.querySelectorAll(`article :is(${selector})`)].filter(
      (element) => !element.closest("details:not([open]), .dsge-explorer"),
    );

  function roomOf(element) {
    let parent = element.parentElement;
    while (parent.matches("mjx-container, span") || getComputedStyle(parent).display === "inline") parent = parent.parentElement;
    const { paddingLeft, paddingRight } = getComputedStyle(parent);
    return parent.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight);
  }

  // A table of sentences that does not fit becomes a list, with each column's name in each row.
  // A table of numbers keeps its columns, which are there to be compared, in smaller type.
  function stackTables(tables) {
    for (const table of tables) table.classList.remove("dsge-stacked", "dsge-tight");
    const overflows = (table) => table.scrollWidth > table.parentElement.clientWidth + 1;
    const wide = PHONE.matches ? tables.filter(overflows) : [];
    const isWordy = (cell) => cell.textContent.length > WORDY;
    const cramped = tables.filter((table) => {
      if (!PHONE.matches || table.tHead?.rows.length !== 1 || table.querySelector("[rowspan], [colspan]")) return false;
      const cells = [...table.querySelectorAll("tbody :is(td, th)")];
      const words = cells.filter((cell) => cell.cellIndex > 0 && /\p{L}{3}/u.test(cell.textContent));
      if (wide.includes(table)) return words.some(isWordy) || words.length > cells.length / 4;
      return words.some((cell) => isWordy(cell) && cell.offsetWidth < NARROW);
    });
    for (const table of wide) table.classList.toggle("dsge-tight", !cramped.includes(table));
    for (const table of cramped) {
      const names = [...table.tHead.rows[0].cells].map((cell) => cell.textContent.trim());
      for (const cell of table.querySelectorAll("tbody :is(td, th)")) {
        if (names[cell.cellIndex]) cell.dataset.label = names[cell.cellIndex];
        cell.classList.toggle("dsge-wordy", isWordy(cell));
        cell.classList.toggle("dsge-blank", !cell.textContent.trim());
      }
      table.classList.add("dsge-stacked");
    }
  }

  function fitFormulas(formulas) {
    dsge.breakLines(formulas, roomOf);
    const inline = formulas.filter((formula) => formula.closest("span.math"));
    const wide = inline.map((formula) => formula.offsetWidth > roomOf(formula) + 1);
    inline.forEach((formula, k) => formula.closest("span.math").classList.toggle("dsge-wide-math", wide[k]));
  }

  // The edge behind which there is more fades out.
  function markEdges(elements) {
    const hidden = elements.map((e) => [e.scrollLeft, e.scrollWidth - e.clientWidth - e.scrollLeft]);
    elements.forEach((element, k) => {
      const [left, right] = hidden[k].map((pixels) => pixels > 1);
      element.classList.toggle("dsge-more-left", left);
      element.classList.toggle("dsge-more-right", right);
      element.classList.toggle("dsge-scrolls", left || right);
      if (left || right) element.tabIndex = 0; // or the keyboard cannot scroll it
    });
  }

  let fitted = new WeakSet();
  function fit() {
    const fresh = (selector) => shown(selector).filter((element) => !fitted.has(element) && fitted.add(element));
    stackTables(fresh("table"));
    fitFormulas(fresh("mjx-math"));
    markEdges(shown(`${SCROLLERS}, .dsge-scrolls`)); // and those that no longer scroll
  }

  function refit() {
    fitted = new WeakSet();
    fit();
  }

  // A caption stands under its figure, so a link to it must stop that much earlier.
  function goTo(target) {
    if (!target?.matches(".dsge-caption, .dsge-numbered")) return;
    if (target.matches(".dsge-caption")) {
      const figure = [...(target.previousElementSibling?.querySelectorAll("img") ?? [])].at(-1);
      const above = figure ? target.getBoundingClientRect().top - figure.getBoundingClientRect().top : 0;
      target.style.scrollMarginTop = `${above + 8}px`;
    }
    target.scrollIntoView({ behavior: "instant" });
  }
  const named = (hash) => document.getElementById(hash.slice(1));

  const loaded = new Promise((resolve) => addEventListener("load", resolve));
  dsge.fitted = loaded.then(async () => {
    await window.MathJax?.startup?.promise;
    document.body.getBoundingClientRect(); // laying the formulas out asks for their fonts
    await document.fonts.ready;
    fit();
    // Fitting has moved things. After a reload or a step back, the browser knows the place.
    if (performance.getEntriesByType("navigation")[0]?.type === "navigate") goTo(named(location.hash));

    let width = innerWidth; // a phone's address bar changes the height at every scroll
    addEventListener("resize", () => width !== (width = innerWidth) && refit());
    document.fonts.addEventListener("loadingdone", refit);
    document.addEventListener("toggle", fit, true);
    document.addEventListener("scroll", ({ target }) => target.matches?.(".dsge-scrolls") && markEdges([target]), true);
  });
  dsge.fit = fit;
  document.addEventListener("click", ({ target }) => {
    const link = target.closest("a[href^='#']");
    if (link && named(link.hash)?.matches(".dsge-caption")) setTimeout(() => goTo(named(link.hash)));
  });
}
