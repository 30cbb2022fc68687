// Making elements. Text always goes in as text, never as markup.
"use strict";
(function (dsge) {
  function fill(node, attributes, children) {
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.append(...children);
    return node;
  }

  const html = (tag, attributes = {}, ...children) =>
    fill(document.createElement(tag), attributes, children);
  const svg = (tag, attributes = {}, ...children) =>
    fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

  // A number for the eye. Below 1e-8 is zero, as in the book's verdicts.
  function rounded(value) {
    if (Number.isNaN(value)) return "n/a";
    if (Math.abs(value) < 1e-8) return "0";
    const text = Math.abs(value) < 1e-4 ? value.toExponential(1) : `${+value.toPrecision(3)}`;
    return text.replaceAll("-", "−");
  }

  const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
  const maths = (tex) => html("span", { class: "math" }, `\\(${tex}\\)`);

  // The book's own words, with TeX between dollar signs and names between backticks.
  const prose = (text) =>
    text.split(/(\$[^$]+\$|`[^`]+`)/).map((part, k) => {
      if (k % 2 === 0) return part;
      return part[0] === "$" ? maths(part.slice(1, -1)) : html("code", {}, part.slice(1, -1));
    });

  // MathJax must do one thing at a time, and may load after this script.
  let queue = new Promise((resolve) => {
    if (document.readyState === "complete") resolve();
    else addEventListener("load", resolve);
  }).then(() => window.MathJax?.startup?.promise);

  function typeset(element) {
    queue = queue.then(() => window.MathJax?.typesetPromise?.([...element.querySelectorAll(".math")]));
  }

  dsge.dom = { capitalised, html, maths, mathsDone: () => queue, prose, rounded, svg, typeset };
})(globalThis.dsge);
