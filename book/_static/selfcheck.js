// The exercises' number boxes. The rule and the words are those of dsgelib.papers.exercises.check.
"use strict";
for (const form of document.querySelectorAll(".dsge-self-check")) {
  const [input, verdict, hint] = ["input", "p > b", "p > span"].map((x) => form.querySelector(x));
  const [value, tolerance] = [Number(form.dataset.value), Number(form.dataset.tolerance)];
  const accepts = (x) =>
    Number.isFinite(x) &&
    Math.abs(x - value) <= Math.max(tolerance * Math.max(Math.abs(x), Math.abs(value)), 1e-12);

  const judge = (given) => {
    if (Number.isNaN(given)) return "Type one number, such as -0.25, with a point for decimals.";
    if (accepts(given)) return "Right.";
    if (accepts(-given)) return "Not yet. Look at the sign.";
    return accepts(100 * given) || accepts(given / 100) ? "Not yet. Look at the units." : "Not yet.";
  };
  const say = (text) => {
    verdict.textContent = text;
    verdict.className = text === "Right." ? "dsge-right" : "";
    hint.hidden = !text.startsWith("Not yet.");
  };

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    say(judge(dsge.typedNumber(input.value.replace(/[%٪]\s*$/, ""))));
  });
  input.addEventListener("input", () => say(""));
  form.hidden = false;
}
