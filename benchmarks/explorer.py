"""Time and weigh the explorers in the built pages: python benchmarks/explorer.py [SITE].

The time is the CPU time of the page's main thread, from a slider's event to the painted frame.
"""

from __future__ import annotations

import os
import random
import re
import shutil
import statistics
import sys
from pathlib import Path

from playwright.sync_api import CDPSession, Page, sync_playwright

from dsgelib import papers

REDRAWS = 30
FIND = "dsge.explorers.find(({ spec }) => spec.choices.length)"
CHOOSE = f"""async (regime) => {{
  const explorer = {FIND};
  explorer.root.scrollIntoView({{ behavior: "instant" }});
  explorer.state.choose([regime, "baseline"]);
  await explorer.changed();
  await dsge.dom.mathsDone();
}}"""
MOVE = f"""async (places) => {{
  const explorer = {FIND};
  const {{ state }} = explorer;
  state.moved.clear();
  state.sliders.forEach((slider, k) => {{
    if (places[k] <= 1) state.move(slider, slider.low + places[k] * (slider.high - slider.low));
  }});
  await explorer.changed();
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  return state.moved.size > 0 && !explorer.results.isEmpty;
}}"""
EXPLORER = re.compile(rb'<div class="dsge-explorer">.*?</div>', re.DOTALL)


def milliseconds(session: CDPSession) -> float:
    metrics = session.send("Performance.getMetrics")["metrics"]
    return 1000 * next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration")


def redraw_times(page: Page, session: CDPSession, regime: str) -> list[float]:
    """Each slider moves, one time in two, anywhere in its range. Only solved settings count."""
    page.evaluate(CHOOSE, regime)
    times: list[float] = []
    draw = random.Random(0)
    for _ in range(20 * REDRAWS):
        start = milliseconds(session)
        if page.evaluate(MOVE, [draw.uniform(0, 2) for _ in range(20)]):
            times.append(milliseconds(session) - start)
        if len(times) == REDRAWS:
            break
    return times


def print_weights(site: Path) -> None:
    shared = sum(path.stat().st_size for path in (site / "_static" / "explorer").iterdir())
    print(f"\n| Page | Largest explorer, kB | With the {shared / 1000:.0f} kB of scripts |")
    print("|---|--:|--:|")
    for path in sorted((site / "book").rglob("*.html")):
        if size := max(map(len, EXPLORER.findall(path.read_bytes())), default=0):
            print(f"| `{path.stem}` | {size / 1000:.0f} | {(size + shared) / 1000:.0f} |")


def main(site: Path) -> None:
    if not (site / "index.html").exists():
        sys.exit(f"There is no built book in {site}. Run: python tasks.py book")
    program = os.environ.get("DSGELIB_CHROMIUM") or shutil.which("chromium")
    print("| Paper | Regime | Variables | Median, ms | Slowest, ms |\n|---|---|--:|--:|--:|")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        for name in papers.NAMES:
            page = browser.new_page(viewport={"width": 1400, "height": 1000})
            page.goto((site / "book" / "papers" / f"{name}.html").as_uri(), timeout=0)
            session = page.context.new_cdp_session(page)
            session.send("Performance.enable", {"timeDomain": "threadTicks"})
            for regime in papers.get(name).regimes:
                times = redraw_times(page, session, regime)
                size = len(papers.load(name, regime).variables)
                figures = f"{statistics.median(times):.0f} | {max(times):.0f}"
                print(f"| `{name}` | {regime} | {size} | {figures} |", flush=True)
            page.close()
    print_weights(site)


if __name__ == "__main__":
    main(Path(sys.argv[1] if sys.argv[1:] else "_build/html").resolve())
