// What the reader has chosen, and its place in the page's address.
"use strict";
(function (dsge) {
  const isOwn = (key, id) => key.startsWith(`${id}-`) || key.startsWith(`${id}.`);
  const quoted = (text) => `“${text.length > 30 ? `${text.slice(0, 30)}…` : text}”`;

  class State {
    constructor(spec) {
      this.spec = spec;
      this.remarks = []; // for the reader, until the controls have shown them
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

    move({ name, marks }, value) {
      if (marks.length === 1 && value === marks[0]) this.moved.delete(name);
      else this.moved.set(name, value);
    }

    // Move a slider to a typed value. If that cannot be done, a remark says what was done instead.
    type(slider, text) {
      const { name, low, high } = slider;
      const value = dsge.typedNumber(text);
      if (Number.isNaN(value)) {
        this.remarks.push(`${quoted(text)} is not a number, so ${name} has not moved.`);
        return;
      }
      const inside = Math.min(high, Math.max(low, value));
      if (inside !== value) this.remarks.push(`${name} runs from ${low} to ${high}, so it is ${inside}, not ${value}.`);
      this.move(slider, inside);
    }

    // Set from a query such as ?x1-regime=peg&x1.kappa=2, with a remark on each unusable part.
    read(query, id) {
      const given = new Map([...query].filter(([key]) => isOwn(key, id)));
      const pick = (name, known, usual) => {
        const value = given.get(`${id}-${name}`)?.replaceAll(" ", "+"); // a typed + arrives as a space
        given.delete(`${id}-${name}`);
        if (known.includes(value)) return value;
        if (value !== undefined) this.remarks.push(`There is no ${name} ${quoted(value)} here.`);
        return usual;
      };
      this.choose(this.spec.choices.map(({ name, options, first }) => pick(name, options.map(([x]) => x), first)));
      this.wantedShock = pick("shock", this.shocks.map(({ name }) => name), this.wantedShock);
      for (const [key, text] of given) {
        const name = key.slice(id.length + 1);
        const slider = key[id.length] === "." && this.slider(name);
        if (slider) this.type(slider, text);
        else this.remarks.push(`There is no setting ${quoted(name)} here.`);
      }
      if (this.remarks.length) this.remarks.unshift("Part of this link could not be used.");
    }

    // Replace this explorer's part of the query with whatever differs from the start.
    write(query, id) {
      for (const key of new Set(query.keys())) if (isOwn(key, id)) query.delete(key);
      this.spec.choices.forEach(({ name, first }, k) => {
        if (this.case.options[k] !== first) query.set(`${id}-${name}`, this.case.options[k]);
      });
      const shock = this.shock?.name;
      if (shock && shock !== this.spec.firstShock) query.set(`${id}-shock`, shock);
      for (const [name, value] of this.moved) query.set(`${id}.${name}`, value);
    }
  }

  dsge.State = State;
})(globalThis.dsge);
