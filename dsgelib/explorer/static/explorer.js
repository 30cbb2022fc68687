// Brings each explorer on the page to life, in place of its still figure.
"use strict";
(function (dsge) {
  const { html } = dsge.dom;
  const FORMAT = 1;
  const SLICE = 25; // milliseconds of work, after which the page gets its turn
  const nextFrame = () => new Promise(requestAnimationFrame);

  // Unlike a timer, a message comes back without a delay.
  const breathe = () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.addEventListener("message", resolve);
      port1.start();
      port2.postMessage(null);
    });

  function button(label, action) {
    const element = html("button", { type: "button" }, label);
    element.addEventListener("click", action);
    return element;
  }

  class Explorer {
    constructor(root, spec, id) {
      Object.assign(this, { root, spec, id, unmoved: new Map() });
      this.state = new dsge.State(spec);
      this.state.read(new URLSearchParams(location.search), id);
      this.controls = new dsge.Controls(this.state, () => this.changed());
      this.results = new dsge.Results(spec);
      this.note = html("span", { class: "dsge-note", role: "status" });
      this.download = button("Download CSV", () => this.save());
      const reset = button("Reset", () => {
        this.state.reset();
        this.changed();
      });
      const link = button("Copy link", () => this.copyLink());
      const buttons = html("div", { class: "dsge-buttons" }, reset, link, this.download, this.note);
      const bench = html("div", { class: "dsge-bench" }, this.controls.rack, this.results.element);
      const parts = [this.controls.element, bench, buttons, this.results.table];
      const panel = html("div", { class: "dsge-panel tex2jax_ignore mathjax_ignore" }, ...parts);
      // The theme turns the page on an arrow key, wherever the focus is.
      panel.addEventListener("keydown", (event) => event.key.startsWith("Arrow") && event.stopPropagation());
      root.id = id;
      root.append(panel);
    }

    async start() {
      this.controls.show();
      await this.redraw();
      this.root.classList.add("dsge-live");
      new ResizeObserver(() => this.results.draw()).observe(this.results.charts[0].plot);
    }

    // However fast the reader drags, there is one redraw at a time, and then one for the latest.
    async changed() {
      this.controls.show();
      this.note.replaceChildren();
      clearTimeout(this.addressTimer); // browsers limit how often a page may change its address
      this.addressTimer = setTimeout(() => history.replaceState(history.state, "", this.address()), 200);
      this.isStale = true;
      if (this.root.ariaBusy === "true") return;
      this.root.ariaBusy = "true";
      try {
        while (this.isStale) {
          await nextFrame();
          this.isStale = false;
          await this.redraw();
        }
      } finally {
        this.root.ariaBusy = "false";
      }
    }

    *solveLines() {
      const { case: chosen, shock } = this.state;
      const moved = new Map(this.state.moved);
      const lines = [];
      for (const line of chosen.lines.filter(({ role }) => moved.size || role !== "start")) {
        const isMoved = moved.size && line.role === "current";
        if (!isMoved && !this.unmoved.has(line.model)) {
          this.unmoved.set(line.model, yield* dsge.solveAt(this.spec, line.model, new Map()));
        }
        const result = isMoved ? yield* dsge.solveAt(this.spec, line.model, moved) : this.unmoved.get(line.model);
        lines.push({ ...line, ...result, responses: result.responsesTo?.(shock) });
        yield;
      }
      return [lines, chosen.error];
    }

    async redraw() {
      const work = this.solveLines();
      let [step, since] = [{}, performance.now()];
      while (!(step = work.next()).done) {
        if (performance.now() - since < SLICE) continue;
        await breathe();
        since = performance.now();
      }
      this.results.show(...step.value);
      this.download.disabled = this.results.isEmpty;
    }

    address() {
      const url = new URL(location.href);
      this.state.write(url.searchParams, this.id);
      url.hash = this.id;
      return url.href;
    }

    async copyLink() {
      try {
        await navigator.clipboard.writeText(this.address());
        this.note.replaceChildren("Copied. The link opens this experiment.");
      } catch {
        const field = html("input", { readonly: "", value: this.address(), "aria-label": "Link" });
        this.note.replaceChildren(field);
        field.select();
      }
    }

    save() {
      // The byte-order mark tells Excel that the text is UTF-8.
      const file = new Blob(["\ufeff", this.results.csv(this.state)], { type: "text/csv" });
      const href = URL.createObjectURL(file);
      html("a", { href, download: `responses-${this.state.shock.name}.csv` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    }
  }

  dsge.explorers = [...document.querySelectorAll(".dsge-explorer")].flatMap((root, k) => {
    const spec = JSON.parse(root.querySelector("script").textContent);
    return spec.format === FORMAT ? [new Explorer(root, spec, `x${k + 1}`)] : [];
  });
  dsge.ready = Promise.all(dsge.explorers.map((explorer) => explorer.start())).then(async () => {
    // Maths and explorers change the page's height, so go to a linked explorer after them.
    const linked = dsge.explorers.find(({ id }) => location.hash === `#${id}`)?.root;
    if (!linked) return;
    linked.closest("details")?.setAttribute("open", "");
    await dsge.dom.mathsDone();
    linked.scrollIntoView({ behavior: "instant" });
  });
})(globalThis.dsge);
