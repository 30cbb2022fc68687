// What is wrong with the layout of an open page, by kind. It goes by what the browser has drawn.
async () => {
  await dsge.ready;
  await dsge.dom?.mathsDone();
  const article = document.querySelector("article");
  const all = (selector, root = article) => [...root.querySelectorAll(selector)];
  const text = (element) => element.textContent.trim().slice(0, 80);
  const box = (element) => element.getBoundingClientRect();
  const pause = () => new Promise((done) => setTimeout(done, 30));
  const isPhone = innerWidth <= 576;
  const isCut = (e) => e.scrollWidth > e.clientWidth + 2 && getComputedStyle(e).overflowX !== "visible";

  // On the screen, and under neither the page's header nor anything else.
  const isSeen = (element) => {
    const { left, right, top, bottom } = box(element);
    return [top + 2, bottom - 2].every((y) => element.contains(document.elementFromPoint((left + right) / 2, y)));
  };

  const hasCue = (e) =>
    getComputedStyle(e).maskImage !== "none" &&
    (e.matches("pre") || getComputedStyle(e, "::before").content.includes("Scroll"));

  const colour = (css) => css.match(/[\d.]+/g).map(Number);
  const light = (rgb) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, k) => sum + weight * ((rgb[k] / 255 + 0.055) / 1.055) ** 2.4, 0.05);
  const behind = (e) => {
    const own = e ? colour(getComputedStyle(e).backgroundColor) : [255, 255, 255];
    return (own[3] ?? 1) > 0.5 ? own : behind(e.parentElement);
  };
  const isFaint = (e) =>
    [null, "::before"].some((part) => {
      const ratio = light(colour(getComputedStyle(e, part).color)) / light(behind(e));
      return Math.max(ratio, 1 / ratio) < 4.5; // WCAG's least contrast for text
    });

  // A stored chart has one drawing, whose large type allows it to shrink this far.
  const isShrunk = (e) => e.clientWidth < 0.6 * (parseFloat(e.style.width) || e.naturalWidth);

  const found = {
    // Only a matrix, a root or a brace has no place to break.
    unbrokenMaths: all(".math")
      .filter((e) => isCut(e) && !e.querySelector("mjx-mo + mjx-mtable, mjx-msqrt, mjx-munder mjx-stretchy-h"))
      .map(text),
    cutWithoutCue: all("div, table, pre, span.math").filter((e) => isCut(e) && !hasCue(e)).map(text),
    wrongFigures: all(".cell_output img:not(.dsge-still)")
      .filter((e) => (e.closest("picture") ? (e.currentSrc !== e.src) !== isPhone : isShrunk(e)))
      .map((e) => e.alt),
    crampedCells: all("td:not(:first-child)")
      .filter((e) => e.offsetWidth && e.offsetWidth < 100 && e.innerText.split(" ").length > 12)
      .map(text),
    faint: all(".dsge-caption p, .dsge-number, div.math, .dsge-scrolls:not(pre), .dsge-label, tr:first-child > *")
      .filter(isFaint)
      .map(text),
    captionsWithoutFigure: [],
    plotsOutOfView: [],
  };

  for (const caption of all(".dsge-caption")) {
    const link = Object.assign(document.createElement("a"), { href: `#${caption.id}` });
    article.appendChild(link).click();
    await pause();
    link.remove();
    const figure = all("img, .dsge-panel", caption.previousElementSibling).filter((e) => e.offsetHeight).at(-1);
    if (!figure || !(box(figure).top >= 40 && box(figure).top < innerHeight - 100)) found.captionsWithoutFigure.push(caption.id);
  }

  for (const explorer of all(".dsge-explorer.dsge-live")) {
    const [sliders, plots] = [all("[type=range]", explorer), all(".dsge-plot", explorer)];
    // A moved slider adds a line to the legend and the read-outs.
    sliders[0]?.stepUp();
    sliders[0]?.dispatchEvent(new Event("input"));
    while (explorer.ariaBusy === "true") await pause();
    scrollBy({ top: box(explorer.querySelector(".dsge-results")).top - 56, behavior: "instant" });
    for (const slider of sliders) {
      slider.scrollIntoView({ block: "nearest", behavior: "instant" });
      const wanted = isPhone ? Math.min(plots.length, 4) : plots.length;
      if (!isSeen(slider) || plots.filter(isSeen).length < wanted) found.plotsOutOfView.push(slider.name);
    }
  }
  return found;
}
