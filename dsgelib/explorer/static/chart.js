// One panel of impulse responses, with a read-out of the period under the pointer.
"use strict";
(function (dsge) {
  const { html, rounded, svg } = dsge.dom;
  const [LEFT, RIGHT, TOP, BOTTOM] = [38, 8, 7, 18];

  // Round numbers that span low to high in about `count` steps.
  function ticks(low, high, count) {
    const rough = (high - low) / count;
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999);
    const [first, last] = [Math.floor(low / step + 1e-9), Math.ceil(high / step - 1e-9)];
    return Array.from({ length: last - first + 1 }, (_, k) => (first + k) * step);
  }

  const styleOf = ({ role, colour }) => `dsge-${role} dsge-colour-${colour ?? "grey"}`;

  // A short piece of a line's stroke, to name it by.
  function swatch(line) {
    const stroke = svg("path", { d: "M0 4H20", class: styleOf(line) });
    return svg("svg", { class: "dsge-swatch", viewBox: "0 0 20 8", "aria-hidden": true }, stroke);
  }

  class Chart {
    // `point` is told the period that the reader points at.
    constructor(variable, periods, point) {
      this.variable = variable;
      this.periods = periods;
      this.plot = svg("svg", { class: "dsge-plot", role: "img" });
      this.readout = html("div", { class: "dsge-readout" });
      const title = html("div", { class: "dsge-title" }, variable.label);
      const unit = html("div", { class: "dsge-unit" }, variable.unit);
      this.element = html("div", { class: "dsge-chart" }, title, unit, this.plot, this.readout);
      for (const type of ["pointerdown", "pointermove"]) {
        this.plot.addEventListener(type, (event) => {
          const x = event.clientX - this.plot.getBoundingClientRect().left;
          point(Math.round(((x - LEFT) / (this.width - LEFT - RIGHT)) * (periods - 1)));
        });
      }
    }

    x(period) {
      return LEFT + (period / (this.periods - 1)) * (this.width - LEFT - RIGHT);
    }

    draw(lines, width, height) {
      const { name, label } = this.variable;
      Object.assign(this, { width, height });
      this.curves = lines
        .filter((line) => line.responses?.has(name))
        .map((line) => ({ ...line, style: styleOf(line), values: line.responses.get(name) }));
      const all = this.curves.flatMap((curve) => curve.values);
      const [low, high] = [Math.min(0, ...all), Math.max(0, ...all)];
      const levels = high - low < 1e-8 ? [-1, 0, 1] : ticks(low, high, 4);
      const [bottom, top] = [levels[0], levels.at(-1)];
      this.y = (value) => TOP + ((top - value) / (top - bottom)) * (height - TOP - BOTTOM);

      const grid = levels.flatMap((level) => [
        svg("path", {
          d: `M${LEFT} ${this.y(level)}H${width - RIGHT}`,
          class: level === 0 ? "dsge-zero" : "dsge-grid",
        }),
        svg("text", { x: LEFT - 4, y: this.y(level) + 3.5, "text-anchor": "end" }, rounded(level)),
      ]);
      const dates = [...new Set([1, ...ticks(0, this.periods, 4)])]
        .filter((t) => t >= 1 && t <= this.periods && Number.isInteger(t))
        .map((t) => svg("text", { x: this.x(t - 1), y: height - 3, "text-anchor": "middle" }, t));
      const paths = this.curves.map(({ style, values }) => {
        const points = values.map((v, t) => `${this.x(t).toFixed(1)},${this.y(v).toFixed(1)}`);
        return svg("polyline", { points: points.join(" "), class: style });
      });
      this.cursor = svg("g");
      this.plot.replaceChildren(...grid, ...dates, ...paths.toReversed(), this.cursor);
      this.plot.setAttribute("aria-label", `The response of ${label}`);
    }

    show(period) {
      const x = this.x(period);
      this.cursor.replaceChildren(
        svg("path", { d: `M${x} ${TOP}V${this.height - BOTTOM}`, class: "dsge-zero" }),
        ...this.curves.map(({ style, values }) =>
          svg("circle", { cx: x, cy: this.y(values[period]), r: 3, class: style }),
        ).toReversed(),
      );
      this.readout.replaceChildren(
        ...this.curves.map(({ style, values }) =>
          html("span", {}, html("i", { class: style }), rounded(values[period])),
        ),
      );
    }
  }

  Object.assign(dsge, { Chart, swatch });
})(globalThis.dsge);
