// The panels, the table of moments, and the curves as CSV.
"use strict";
(function (dsge) {
  const { capitalised, html, rounded } = dsge.dom;

  class Results {
    constructor(spec) {
      Object.assign(this, { spec, period: 0, lines: [] });
      this.charts = spec.variables.map(
        (variable) => new dsge.Chart(variable, spec.periods, (period) => this.point(period)),
      );
      this.legend = html("div", { class: "dsge-legend" });
      this.date = html("span", { class: "dsge-date", "aria-live": "polite" });
      this.message = html("div", { class: "dsge-message", role: "status" });
      const label = `Impulse responses. The left and right arrow keys choose the ${spec.period}.`;
      const attributes = { class: "dsge-charts", tabindex: 0, role: "group", "aria-label": label };
      this.grid = html("div", attributes, ...this.charts.map((chart) => chart.element));
      const columns = this.charts.length <= 6 ? Math.min(this.charts.length, 2) : 3;
      this.grid.style.setProperty("--columns", columns);
      this.grid.style.setProperty("--rows", Math.ceil(this.charts.length / columns));
      this.grid.addEventListener("keydown", (event) => {
        const move = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key];
        if (!move) return;
        event.preventDefault();
        event.stopPropagation(); // the theme would turn the page
        this.point(this.period + move);
      });
      this.table = html("div", { class: "dsge-table" });
      this.stage = html("div", { class: "dsge-stage" }, this.message, this.grid);
      this.element = html("div", { class: "dsge-results" }, this.legend, this.stage);
    }

    point(period) {
      const { spec } = this;
      this.period = Math.max(0, Math.min(spec.periods - 1, period));
      const impact = this.period === 0 ? " (the impact)" : "";
      this.date.textContent = `Values in ${spec.period} ${this.period + 1}${impact}`;
      for (const chart of this.charts) chart.show(this.period);
    }

    // `lines` hold label, role, colour, and either failure or responses, std and loss.
    show(lines, error) {
      const current = lines.filter((line) => line.role === "current");
      const failed = current.filter((line) => line.failure);
      this.isEmpty = failed.length === current.length;
      this.lines = this.isEmpty ? [] : lines.filter((line) => !line.failure);
      this.stage.classList.toggle("dsge-empty", this.isEmpty);
      const messages = failed.map(({ label, failure }) => {
        const headline = `${current.length > 1 ? `${label}: no` : "No"} unique stable solution. `;
        return html("p", {}, html("b", {}, headline), this.spec.failures[failure]);
      });
      this.message.replaceChildren(...(error ? [html("p", {}, error)] : messages));
      this.showLegend(lines, current.length > 1);
      this.draw();
      this.table.replaceChildren(this.moments(lines, current.length > 1));
    }

    showLegend(lines, isOverlay) {
      // One entry stands for all the models' starting lines, and the legend keeps its height.
      const named = isOverlay
        ? [...lines.filter((line) => line.role === "current"), { role: "start", colour: null, label: "Before the sliders moved" }]
        : lines;
      const entries = named.map((line) => html("span", {}, dsge.swatch(line), line.label));
      this.legend.replaceChildren(...entries, this.date);
    }

    draw() {
      const { clientWidth, clientHeight } = this.charts[0].plot;
      for (const chart of this.charts) chart.draw(this.lines, clientWidth || 220, clientHeight || 122);
      this.point(this.period);
    }

    // An overlaid model keeps to one column, with its starting value under the present one.
    moments(lines, isOverlay) {
      const { variables, loss, scale } = this.spec;
      const starts = lines.filter(({ role }) => isOverlay && role === "start");
      const columns = lines.filter((line) => !starts.includes(line));
      const row = (title, value) => {
        const text = (line) => (line.failure ? "–" : rounded(value(line) ?? NaN));
        const cells = columns.map((line, k) => {
          const before = starts[k] ? [html("small", {}, `was ${text(starts[k])}`)] : [];
          return html("td", { class: "number" }, text(line), ...before);
        });
        return html("tr", {}, html("th", { scope: "row" }, ...title), ...cells);
      };
      const rows = variables.map(({ name, label }) => row([label], (line) => line.std.get(name)));
      const units = scale === 1 ? "" : `, before scaling by ${scale}`;
      if (loss) rows.push(row(["Loss ", html("code", {}, loss), units], (line) => line.loss));
      const titles = columns.map(({ label }) => html("th", { scope: "col", class: "number" }, label));
      const head = html("tr", {}, html("th", {}, "Standard deviation, all shocks together"), ...titles);
      const attributes = columns.length > 2 ? { class: "dsge-wide", style: `--columns: ${columns.length}` } : {};
      return html("table", attributes, html("thead", {}, head), html("tbody", {}, ...rows));
    }

    // One row for each line and period, with the setting that gave it.
    csv(state) {
      const { choices, variables, periods, period } = this.spec;
      const header = ["line", ...choices.map((c) => c.name), "shock", "sliders moved", capitalised(period)];
      const rows = [[...header, ...variables.map(({ name, unit }) => `${name} (${unit})`)]];
      for (const { label, role, responses } of this.lines.filter((line) => line.responses)) {
        const options = state.case.options.map((option) => (role === "baseline" ? "" : option));
        const moved = role === "current" ? [...state.moved].map((pair) => pair.join("=")) : [];
        for (let t = 0; t < periods; t++) {
          const values = variables.map(({ name }) => responses.get(name)?.[t] ?? "");
          rows.push([label, ...options, state.shock.name, moved.join(" "), t + 1, ...values]);
        }
      }
      return rows.map((cells) => `${cells.map(csvCell).join(",")}\r\n`).join("");
    }
  }

  // The apostrophe keeps a spreadsheet from running a label as a formula.
  function csvCell(cell) {
    if (typeof cell === "number" || cell === "") return cell;
    return `"${cell.replace(/^\s*[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
  }

  dsge.Results = Results;
})(globalThis.dsge);
