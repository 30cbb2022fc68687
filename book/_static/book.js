// Small aids that CSS cannot give.
"use strict";
{
  const SCROLLERS = ".dsge-table, .text_html, div.math, .pst-scrollable-table-container";

  // What scrolls sideways must take the focus, or the keyboard cannot scroll it.
  const markScrollers = () => {
    for (const element of document.querySelectorAll(SCROLLERS)) {
      if (element.scrollWidth > element.clientWidth + 1) element.tabIndex = 0;
    }
  };

  // Inline maths cannot break across lines, so a formula wider than its paragraph scrolls.
  const fitInlineMaths = () => {
    const formulas = [...document.querySelectorAll("article :is(p, li, dd) > span.math")];
    const wide = formulas.map(
      (formula) => formula.firstElementChild?.offsetWidth > formula.parentElement.clientWidth,
    );
    formulas.forEach((formula, k) => formula.classList.toggle("dsge-wide", wide[k]));
  };

  const adjust = () => {
    fitInlineMaths();
    markScrollers();
  };
  addEventListener("load", () => Promise.resolve(window.MathJax?.startup?.promise).then(adjust));
  addEventListener("resize", adjust);
  document.addEventListener("toggle", adjust, true);
}
