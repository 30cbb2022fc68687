// Breaks a typeset formula into lines, which MathJax 3 does not do. It works on MathJax's HTML,
// so it knows true widths, needs no second typesetting, and leaves what a screen reader gets alone.
"use strict";
(function (dsge) {
  // What a break costs. A line costs 10, and an empty one up to 25 more.
  const COST = { gap: -5, relation: 0, sum: 6, comma: 8, word: 16, times: 16, product: 16, bracket: 14, factor: 40 };
  const RELATIONS = "=<>≤≥≠≈≃≡∝∼→⟶⇒⟹⇔⟺";
  const [OPENING, CLOSING] = ["([{⟨", ")]}⟩"];
  const ROWS = "mjx-mrow, mjx-mstyle, mjx-texatom, mjx-mtext";
  const SCRIPTED = "mjx-msup, mjx-msub, mjx-msubsup";
  const SMALLEST = 0.8; // a formula that cannot break may shrink to this share of its size

  const box = (element) => element.getBoundingClientRect();
  const isBlank = (element) => !element.querySelector("mjx-c, mjx-utext, mjx-stretchy-v") && !element.matches("mjx-c, mjx-utext");
  const filled = (element) => [...element.children].filter((child) => !isBlank(child));
  const em = (element) => parseFloat(getComputedStyle(element).fontSize);

  // The character of an operator or a letter, which MathJax gives only as a class.
  function character(element) {
    if (element.matches(`${SCRIPTED}, mjx-texatom`) && element.firstElementChild) {
      return element.matches(SCRIPTED) || element.children.length === 1 ? character(element.firstElementChild) : "?";
    }
    const glyph = element.matches("mjx-mo") ? element.firstElementChild : element;
    const code = glyph?.className.match(/mjx-c([0-9A-F]+)/)?.[1];
    return code ? String.fromCodePoint(parseInt(code, 16)) : "?";
  }

  // The table of an `aligned`, which has nothing beside it. That of a matrix has brackets.
  function alignment(element) {
    const [first, ...others] = filled(element);
    if (!first || others.some((other) => !".,".includes(character(other)))) return null;
    if (first.matches(ROWS)) return alignment(first);
    if (!first.matches("mjx-mtable") || first.querySelector("mjx-labels")) return null;
    const cells = rowsOf(first).flatMap((row) => [...row.children]);
    return (cells.length === 1 && alignment(cells[0])) || first; // Sphinx wraps it in a `split`
  }

  const rowsOf = (table) => [...table.querySelector("mjx-itable").children];

  // The smallest parts that stay whole, in reading order.
  function* atoms(element) {
    for (const child of element.children) {
      const base = child.matches(SCRIPTED) && child.firstElementChild;
      if (child.matches("mjx-tstrut, mjx-nstrut, mjx-dstrut")) continue;
      if (child.matches(ROWS) && !isBlank(child)) yield* atoms(child);
      else if (base && base.matches(ROWS) && base.querySelector("mjx-mo[space]")) yield* atoms(base);
      else yield child;
    }
  }

  // Where a line may start: before `atom`, at `x` in the unbroken formula.
  function* places(element, open = { depth: 0 }) {
    let [last, gap] = [null, 0];
    for (const atom of atoms(element)) {
      if (isBlank(atom)) {
        gap += box(atom).width;
        continue;
      }
      const [sign, before] = [character(atom), last ? character(last) : "("];
      const follows = (signs) => signs.includes(before);
      const { depth } = open;
      let kind = null;
      if (!last) kind = "sum";
      else if (gap > 0.9 * em(element)) kind = "gap";
      else if (follows(`${OPENING}${RELATIONS}+−±×⋅/`) || `${CLOSING},;./|!′`.includes(sign)) kind = null;
      else if (RELATIONS.includes(sign)) kind = "relation";
      else if ("+−±".includes(sign)) kind = "sum";
      else if (follows(",;")) kind = "comma";
      else if ("×⋅".includes(sign)) kind = "times";
      else if (follows(" \u00a0")) kind = "word";
      else if (isFactor(last, atom, sign, before)) kind = "product";
      const isInTerm = kind === "product" && !OPENING.includes(sign);
      const cost = COST[kind] + depth * COST.bracket + isInTerm * COST.factor;
      if (kind) yield { atom, kind, sign, x: box(atom).left, depth, cost };
      open.depth = Math.max(0, depth + OPENING.includes(sign) - CLOSING.includes(sign));
      [last, gap] = [atom, 0];
    }
  }

  // Two brackets, matrices or fractions side by side multiply. A name before a bracket may not.
  const isFactor = (last, atom, sign, before) =>
    (CLOSING.includes(before) || last.matches("mjx-mfrac")) &&
    !atom.matches("mjx-c") &&
    (OPENING.includes(sign) || !atom.matches("mjx-mo"));

  // The cheapest breaks, by dynamic programming. `first` and `rest` are the lines' indents.
  function choose(spots, end, room, first, rest, size) {
    const indent = (k) => {
      const { kind, depth } = spots[k];
      if (k === 0 || kind === "gap") return k === 0 ? first : Math.min(first, rest);
      return rest + size * ((kind === "relation" ? 0 : 0.6) + 0.5 * Math.min(depth, 2));
    };
    const best = [{ cost: 0, breaks: [] }];
    for (let to = 1; to <= spots.length; to++) {
      for (let from = 0; from < to; from++) {
        const lead = from && spots[from].kind === "product" ? size : 0;
        const right = to < spots.length ? spots[to].x - (spots[to].kind === "gap" ? size : 0) : end;
        const spare = (room - indent(from) - lead - (right - spots[from].x) - 0.3 * size) / room;
        const fit = spare < 0 ? 200 - 2000 * spare : 25 * spare ** 2 * (to < spots.length ? 1 : 0.4);
        const cost = best[from].cost + 10 + fit + (from ? spots[from].cost : 0);
        if (cost >= best[to]?.cost) continue;
        best[to] = { cost, breaks: [...best[from].breaks, { ...spots[from], indent: indent(from) }] };
      }
    }
    return best.at(-1).breaks;
  }

  function breaksOfLine(element, room) {
    const spots = [...places(element)];
    if (!spots.length) return [];
    return choose(spots, box(element).right, room, 0, 0.8 * em(element), em(element)).slice(1);
  }

  // An `aligned` has been laid out as one line. Its rows start new lines, unless one only carries
  // on a sum. The signs stay under each other if the left sides leave room for that.
  function breaksOfTable(table, room) {
    const [size, statements, open] = [em(table), [], { depth: 0 }];
    for (const row of rowsOf(table)) {
      const cells = [...row.children].map((cell) => [...places(cell, open)]);
      cells.forEach(([spot], k) => {
        const kind = k % 2 === 0 || !cells[k - 1].length ? "gap" : RELATIONS.includes(spot?.sign) ? "relation" : "sum";
        if (spot && cells.slice(0, k).flat().length) Object.assign(spot, { kind, cost: COST[kind] });
      });
      const spots = cells.flat();
      if (!spots.length) continue;
      const left = cells.length > 1 && cells[0].length ? box(row.firstElementChild).width : 0;
      if (statements.length && row.matches(".dsge-goes-on")) statements.at(-1).spots.push(...spots);
      else statements.push({ spots, left, isStep: RELATIONS.includes(spots[0].sign) });
      statements.at(-1).end = box(row).right;
    }
    const widest = Math.max(...statements.map(({ left }) => left));
    const isAligned = widest > 0 && widest < 0.22 * room;
    const rest = isAligned ? widest : 0.8 * size;
    return statements.flatMap(({ spots, left, isStep, end }, k) => {
      const first = isAligned ? widest - left : isStep ? rest : 0;
      const [start, ...others] = choose(spots, end, room, first, rest, size);
      return [{ ...start, kind: k ? "row" : "start" }, ...others];
    });
  }

  // A break inside a bracket needs every box around it to flow like text.
  function letFlow(element, root) {
    for (let parent = element; parent !== root; parent = parent.parentElement) parent.classList.add("dsge-flow");
  }

  // Lays the table out as one line. A row that only carries on a sum loses its indent.
  function flatten(table, root) {
    rowsOf(table).forEach((row, k) => {
      for (const cell of row.children) letFlow(cell, root);
      const parts = row.children.length === 2 && isBlank(row.firstElementChild) ? [...atoms(row.lastElementChild)] : [];
      const first = parts.findIndex((part) => !isBlank(part));
      if (k === 0 || first < 0 || !"+−±×".includes(character(parts[first]))) return;
      row.classList.add("dsge-goes-on");
      for (const space of parts.slice(0, first)) space.classList.add("dsge-unspaced");
      if (!parts[first].hasAttribute("space")) parts[first].classList.add("dsge-operator");
    });
  }

  function insert(root, breaks) {
    for (let { atom, kind, indent } of breaks) {
      while (!atom.previousElementSibling && atom.parentElement.matches(`${ROWS}, ${SCRIPTED}`)) atom = atom.parentElement;
      const mark = document.createElement("span");
      mark.className = `dsge-break dsge-${kind}`;
      mark.style.setProperty("--indent", `${indent / root.size}em`);
      atom.before(mark);
      letFlow(atom.parentElement, root.element);
    }
  }

  function restore(math) {
    if (!math.matches(".dsge-broken")) return;
    for (const mark of math.querySelectorAll(".dsge-break")) mark.remove();
    for (const name of ["dsge-flow", "dsge-goes-on", "dsge-unspaced", "dsge-operator"]) {
      for (const part of math.querySelectorAll(`.${name}`)) part.classList.remove(name);
    }
    math.classList.remove("dsge-broken");
    math.style.fontSize = "";
  }

  // Each pass measures every formula before it changes any: the page is laid out once a pass.
  function pass(lines) {
    const plans = lines.map(({ element, room, table }) => [
      { element, size: em(element) },
      table ? breaksOfTable(table, room) : breaksOfLine(element, room),
    ]);
    for (const plan of plans) insert(...plan);
  }

  // `formulas` are MathJax's <mjx-math> elements, and `roomOf` gives the width that one may take.
  dsge.breakLines = (formulas, roomOf) => {
    formulas.forEach(restore);
    const tooWide = ({ element, room }) => box(element).width > room + 0.5;
    const lines = formulas.map((element) => ({ element, room: roomOf(element) })).filter(tooWide);
    const fractions = lines.flatMap(({ element, room }) =>
      [...element.querySelectorAll("mjx-num, mjx-den")]
        .filter((part) => !part.closest("mjx-msqrt, mjx-mroot, mjx-script") && !part.parentElement.closest("mjx-num, mjx-den"))
        .map((part) => ({ element: part.lastElementChild, room: room - 3.2 * em(element) }))
        .filter((part) => part.element.matches(ROWS) && tooWide(part)),
    );
    pass(fractions);
    for (const line of lines) {
      line.element.classList.add("dsge-broken");
      line.table = alignment(line.element);
      if (line.table) flatten(line.table, line.element);
    }
    pass(lines);
    const shares = lines.map(({ element, room }) => (room - 1) / box(element).width);
    lines.forEach(({ element }, k) => {
      if (SMALLEST <= shares[k] && shares[k] < 1) element.style.fontSize = `${99 * shares[k]}%`;
    });
  };
})((globalThis.dsge ??= {}));
