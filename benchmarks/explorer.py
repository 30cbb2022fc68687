"""Time the explorer's redraw in the built pages: python benchmarks/explorer.py [SITE].

The time is the CPU time of the page's main thread, from a slider's event to the painted frame.
"""

from __future__ import annotations

import os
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
MOVE = f"""async (count) => {{
  const explorer = {FIND};
  const {{ state }} = explorer;
  const slider = state.sliders[count % state.sliders.length];
  const direction = slider.marks[0] < (slider.low + slider.high) / 2 ? 1 : -1;
  state.moved.clear();
  state.move(slider, slider.marks[0] + direction * slider.step * (1 + count / 10));
  await explorer.changed();
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  return !explorer.results.isEmpty;
}}"""


def milliseconds(session: CDPSession) -> float:
    metrics = session.send("Performance.getMetrics")["metrics"]
    return 1000 * next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration")


def redraw_times(page: Page, session: CDPSession, regime: str) -> list[float]:
    """Only redraws that end in curves count: a failure is quicker."""
    page.evaluate(CHOOSE, regime)
    times = []
    for count in range(REDRAWS):
        start = milliseconds(session)
        if page.evaluate(MOVE, count):
            times.append(milliseconds(session) - start)
    return times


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


if __name__ == "__main__":
    main(Path(sys.argv[1] if sys.argv[1:] else "_build/html").resolve())
