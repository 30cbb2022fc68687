// The menus and sliders. They change the state, and then call `changed`.
"use strict";
(function (dsge) {
  const { capitalised, html, maths, prose, typeset } = dsge.dom;
  const exact = (value) => `${+value.toPrecision(6)}`;

  function menu(label, onChange) {
    const select = html("select", { name: label });
    select.addEventListener("change", () => onChange(select.value));
    const element = html("label", { class: "dsge-menu" }, html("span", {}, capitalised(label)), select);
    function show(options, value) {
      const known = [...select.options].map((option) => [option.value, option.text]);
      if (String(known) !== String(options)) {
        select.replaceChildren(...options.map(([name, text]) => html("option", { value: name }, text)));
      }
      select.value = value;
    }
    return { element, show };
  }

  function sliderControl(slider, state, changed) {
    const { name, tex, meaning, low, high, step, marks, source } = slider;
    const spoken = meaning ? `${name}, ${meaning}` : name;
    const range = html("input", { type: "range", name, step, min: low, max: high, "aria-label": spoken });
    // Not of type "number", which drops Persian digits without a word.
    const box = html("input", { type: "text", autocomplete: "off", placeholder: "own", "aria-label": spoken });
    range.addEventListener("input", () => {
      // The marked value may lie between two steps, so the nearer of them stands for it.
      const near = marks.find((mark) => Math.abs(mark - range.valueAsNumber) < step / 2);
      state.move(slider, near ?? range.valueAsNumber);
      changed();
    });
    box.addEventListener("change", () => {
      state.type(slider, box.value);
      changed();
    });
    const ticks = marks.map((mark) =>
      html("span", { class: "dsge-mark", style: `--at: ${(mark - low) / (high - low)}` }),
    );
    const values = marks.map((mark) => `${+mark.toPrecision(4)}`.replace("-", "−"));
    const own = html("span", { class: "dsge-own" }, `${source}: ${values.join(", ")}`);
    const element = html(
      "div",
      { class: "dsge-slider" },
      html("div", { class: "dsge-label" }, maths(tex), " ", ...prose(meaning), " ", own),
      html("div", { class: "dsge-track" }, range, ...ticks),
      box,
    );
    function show() {
      const value = state.value(slider);
      range.value = value ?? marks[0];
      box.value = value === undefined ? "" : exact(value);
      range.setAttribute("aria-valuetext", box.value || "each model's own value");
    }
    return { element, show };
  }

  class Controls {
    constructor(state, changed) {
      Object.assign(this, { state, changed });
      this.shock = menu("shock", (name) => {
        state.wantedShock = name;
        changed();
      });
      this.menus = state.spec.choices.map((choice, k) =>
        menu(choice.name, (option) => {
          state.choose(state.case.options.with(k, option));
          changed();
        }),
      );
      const offered = this.menus.filter((_, k) => state.spec.choices[k].options.length > 1);
      const menus = html("div", { class: "dsge-menus" }, ...[this.shock, ...offered].map((x) => x.element));
      this.notes = html("div", { class: "dsge-notes" });
      this.rack = html("div", { class: "dsge-sliders" });
      this.remarks = html("div", { class: "dsge-remarks", role: "alert" });
      this.element = html("div", {}, menus, this.notes, this.remarks);
    }

    show() {
      const { state } = this;
      if (this.shownCase !== state.case) this.layOut();
      this.shock.show(state.shocks.map(({ name, label }) => [name, capitalised(label)]), state.shock?.name);
      for (const slider of this.sliders) slider.show();
      this.remarks.textContent = state.remarks.splice(0).slice(0, 8).join(" ");
    }

    layOut() {
      const { state } = this;
      this.shownCase = state.case;
      const notes = state.spec.choices.flatMap(({ name, options }, k) => {
        const chosen = state.case.options[k];
        this.menus[k].show(options.map(([option]) => [option, option.replaceAll("_", " ").replaceAll("+", " + ")]), chosen);
        const note = prose(new Map(options).get(chosen));
        return options.length > 1 ? [html("div", {}, html("b", {}, `${capitalised(name)}: `), ...note)] : [];
      });
      this.notes.replaceChildren(...notes);
      this.sliders = state.sliders.map((slider) => sliderControl(slider, state, this.changed));
      this.rack.replaceChildren(...this.sliders.map((slider) => slider.element));
      typeset(this.notes);
      typeset(this.rack);
    }
  }

  dsge.Controls = Controls;
})(globalThis.dsge);
