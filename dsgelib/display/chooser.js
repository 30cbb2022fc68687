// Draws the results of chooser.py. Lengths are per cent of a panel, so any width needs no redraw.
"use strict";
for (const root of document.querySelectorAll(".dsge-chooser:not(.dsge-drawn)")) {
  const data = JSON.parse(root.dataset.results);
  const filled = (element, attributes, children) => {
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.append(...children);
    return element;
  };
  const html = (tag, attributes, ...children) =>
    filled(document.createElement(tag), attributes, children);
  const svg = (tag, attributes, ...children) =>
    filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
  const share = (value, ends) => (100 * (value - ends[0])) / (ends.at(-1) - ends[0]);
  const stroke = (k, d = "") => svg("path", { class: `dsge-line-${k}`, d });
  const minus = (number) => String(number).replace("-", "\u2212");

  const panels = data.panels.map(({ title, unit, ticks, values }) => {
    const y = (value) => 100 - share(value, ticks);
    const levels = ticks.flatMap((tick) => {
      const at = `${y(tick)}%`;
      return [
        svg("line", { x2: "100%", y1: at, y2: at, opacity: tick ? 0.15 : 0.6 }),
        svg("text", { x: -4, y: at, dy: 4, "text-anchor": "end" }, minus(tick)),
      ];
    });
    const dates = data.ticks.map((tick) => {
      const x = `${share(tick, data.x)}%`;
      return svg("text", { x, y: "100%", dy: 15, "text-anchor": "middle" }, minus(tick));
    });
    const paths = data.lines.map((_, k) => stroke(k));
    const box = { viewBox: "0 0 100 100", preserveAspectRatio: "none" };
    const plot = svg("svg", { role: "img" }, ...levels, ...dates, svg("svg", box, ...paths));
    const margin = Math.max(30, 6 + 7 * Math.max(...ticks.map((tick) => String(tick).length)));
    const element = html(
      "div",
      {},
      html("b", { dir: "auto" }, title),
      html("small", { dir: "auto" }, unit),
      html("div", { class: "dsge-axes", style: `padding-left:${margin}px` }, plot),
      html("small", { class: "dsge-across", dir: "auto" }, data.across),
    );
    const draw = (position) => {
      const said = values[position].map((line, k) => {
        const steps = line.map((value, t) => {
          if (value === null) return "";
          const pen = t && line[t - 1] !== null ? "L" : "M";
          return `${pen}${share(data.x[t], data.x).toFixed(2)} ${y(value).toFixed(2)}`;
        });
        paths[k].setAttribute("d", steps.join(""));
        const known = line.filter((value) => value !== null);
        const range = `between ${Math.min(...known)} and ${Math.max(...known)}`;
        return `${data.lines[k]} ${known.length ? range : "has no values"}`.trim();
      });
      plot.setAttribute("aria-label", `${title}: ${said.join("; ")}`);
    };
    return { element, draw };
  });

  const slider = html("input", {
    type: "range",
    max: data.positions.length - 1,
    value: data.start,
    "aria-label": data.label,
  });
  const chosen = html("b", {});
  const update = () => {
    chosen.textContent = data.positions[slider.value];
    slider.setAttribute("aria-valuetext", chosen.textContent);
    for (const panel of panels) panel.draw(slider.value);
  };
  slider.addEventListener("input", update);
  update();

  const key = (k) => svg("svg", { width: 26, height: 8, "aria-hidden": true }, stroke(k, "M0 4H26"));
  const legend = data.lines.map((name, k) => (name ? html("span", {}, key(k), name) : ""));
  const numbers = root.querySelector("details");
  numbers.open = false;
  numbers.querySelector("p").remove();
  numbers.before(
    html(
      "div",
      { class: "tex2jax_ignore mathjax_ignore" },
      html("label", {}, `${data.label}: `, chosen, slider),
      html("div", { class: "dsge-keys" }, ...legend),
      html("div", { class: "dsge-panels" }, ...panels.map((panel) => panel.element)),
    ),
  );
  root.classList.add("dsge-drawn");
}
