// What the reader has chosen, and its place in the page's address.
"use strict";
(function (dsge) {
  class State {
    constructor(spec) {
      this.spec = spec;
      this.reset();
    }

    reset() {
      this.moved = new Map();
      this.wantedShock = this.spec.firstShock;
      this.choose(this.spec.choices.map((choice) => choice.first));
    }

    // Pick the model. A setting carries over only where both models start from the same value.
    choose(options) {
      const { spec, sliders: before = [] } = this;
      this.case = spec.cases.find((entry) => entry.options.every((x, k) => x === options[k]));
      this.sliders = this.case.sliders.map((k) => spec.sliders[k]);
      this.shocks = this.case.shocks.map((k) => spec.shocks[k]);
      for (const { name, marks } of before) {
        if (String(this.slider(name)?.marks) !== String(marks)) this.moved.delete(name);
      }
    }

    get shock() {
      return this.shocks.find(({ name }) => name === this.wantedShock) ?? this.shocks[0];
    }

    slider(name) {
      return this.sliders.find((slider) => slider.name === name);
    }

    // The slider's value, or undefined while overlaid models keep different values of their own.
    value({ name, marks }) {
      return this.moved.get(name) ?? (marks.length === 1 ? marks[0] : undefined);
    }

    move({ name, low, high, marks }, value) {
      if (!Number.isFinite(value)) return;
      if (marks.length === 1 && value === marks[0]) this.moved.delete(name);
      else this.moved.set(name, Math.min(high, Math.max(low, value)));
    }

    // Set from a query such as ?x1-regime=peg&x1.kappa=2. What makes no sense is ignored.
    read(query, id) {
      const options = this.spec.choices.map(({ name, first, options: known }) => {
        const given = query.get(`${id}-${name}`);
        return known.some(([option]) => option === given) ? given : first;
      });
      this.choose(options);
      const shock = query.get(`${id}-shock`);
      if (this.shocks.some(({ name }) => name === shock)) this.wantedShock = shock;
      for (const slider of this.sliders) {
        this.move(slider, Number(query.get(`${id}.${slider.name}`)?.trim() || NaN));
      }
    }

    // Replace this explorer's part of the query with whatever differs from the start.
    write(query, id) {
      for (const key of new Set(query.keys())) {
        if (key.startsWith(`${id}-`) || key.startsWith(`${id}.`)) query.delete(key);
      }
      this.spec.choices.forEach(({ name, first }, k) => {
        if (this.case.options[k] !== first) query.set(`${id}-${name}`, this.case.options[k]);
      });
      if (this.wantedShock !== this.spec.firstShock) query.set(`${id}-shock`, this.wantedShock);
      for (const [name, value] of this.moved) query.set(`${id}.${name}`, value);
    }
  }

  dsge.State = State;
})(globalThis.dsge);
