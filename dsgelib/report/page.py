"""The page, a section for each step, and the files that go beside it."""

from __future__ import annotations

import re
from dataclasses import replace
from html import escape
from importlib.metadata import PackageNotFoundError, version
from importlib.resources import files

import pandas as pd

from dsgelib.explorer.standalone import document
from dsgelib.report import charts, model
from dsgelib.report.marks import SMALL, Chart
from dsgelib.report.pdf import pdf
from dsgelib.report.sliders import sliders
from dsgelib.report.svg import Sheet, key_svg, panel_svg
from dsgelib.report.tables import Table, number, table_of, text_html
from dsgelib.report.verdicts import verdicts
from dsgelib.run.records import Run, Step

# So that the page can be mailed. What does not fit is named, and is whole in the files.
MOST_CELLS = 6000  # in a table
MOST_FIGURE_BYTES = 400_000
MOST_BYTES = 5_000_000  # in all the tables and figures
_SMALL_TABLE = 150  # cells; a larger table of detail is folded
_DETAIL = ("decision_rules", "shock_covariance", "correlation", "eigenvalues", "parameters")
_FIRST = ("optimal_rule", "posterior", "mode", "chains", "steady_state", "moments")
_GIVEN = ("prior", "prior mean", "prior sd", "start")  # last, so that a phone shows the estimates
_ESTIMATES = ("mean", "HPD lower", "HPD upper")
_OPEN_PANELS = 12
_HINTS = {
    "decision_rules": "Each row is a variable: its constant, and then what multiplies each state's "
    "deviation from the steady state and each shock.",
    "posterior": "HPD is the highest posterior density interval. R-hat compares the chains, and is "
    "1 if they agree. ESS is the number of independent draws that they are worth. A shock's name "
    "stands for its standard deviation.",
    "chains": "The share of proposals that each chain accepted. The usual aim of about 0.25 is for "
    "Dynare's random walk. Most steps of this sampler also move towards the mode, so a higher "
    "share is no fault. It tunes itself, and mh_jscale has no effect.",
    "mode": "A shock's name stands for its standard deviation.",
}
_STATUS = {"finished": "ran to its end", "failed": "failed", "interrupted": "was interrupted"}
_PRINTING = """
let folds = [];
addEventListener("beforeprint", () => {
  folds = [...document.querySelectorAll("details:not([open], .numbers)")];
  for (const fold of folds) fold.open = true;
});
addEventListener("afterprint", () => folds.forEach((fold) => (fold.open = false)));
"""


def report_files(run: Run) -> dict[str, bytes]:
    """report.html, and the tables and figures, by their paths inside the output folder."""
    report = _Report(run)
    page = report.page().encode(errors="replace")
    return {"report.html": page, **report.files}


def _fold(summary: str, content: str, is_open: bool = False, kind: str = "") -> str:
    attributes = f' class="{kind}"' * bool(kind) + " open" * is_open
    return f"<details{attributes}><summary>{text_html(summary)}</summary>{content}</details>"


def _lines(text: str) -> str:
    return "\n".join(map(text_html, text.splitlines()))


def _notes(notes: list[str]) -> str:
    texts = (re.sub(r"`([^`\n]+)`", r"<code>\1</code>", _lines(note)) for note in notes)
    return "".join(f'<p class="note"><b>Note.</b> {text}</p>' for text in texts)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _verdicts(step: Step, tag: str) -> str:
    return "".join(
        f'<{tag} class="{"good" if is_good else "bad"}">{text_html(text)}</{tag}>'
        for is_good, text in verdicts(step)
    )


class _Report:
    def __init__(self, run: Run) -> None:
        self.run, self.files = run, dict[str, bytes]()
        self.unfinished = run.failure.step if run.failure else None
        self.steps = [*run.steps, *filter(None, [self.unfinished])]
        self._stems: set[str] = set()
        self._prefix, self._room = "", MOST_BYTES
        self._counts = {"Table": 0, "Figure": 0}
        self._last: Step | None = None  # the latest step that had a model

    def page(self) -> str:
        run, sections, contents = self.run, [], []

        def add(anchor: str, heading: str, content: str, remark: str = "") -> None:
            sections.append(f'<section id="{anchor}"><h2>{heading}</h2>\n{content}</section>\n')
            contents.append(f'<li><a href="#{anchor}">{heading}</a> {remark}</li>')

        if first := next((step for step in self.steps if step.model), None):
            add("model", "The model", self._model(first))
        for k, step in enumerate(self.steps, 1):
            self._prefix = f"{k:02}_{step.command}_"
            where = f"{step.file}, " * (step.file != run.path.name) + f"line {step.line}"
            where += ", unfinished" * (step is self.unfinished)
            heading = f"{text_html(step.command)} <small>{text_html(where)}</small>"
            remark = f"<small>{_counted(len(step.notes), 'note')}</small>" * bool(step.notes)
            add(f"step-{k}", heading, self._step(step), remark + _verdicts(step, "div"))
        content, scenes = sliders(run)
        add("sliders", "Sliders", content, "<small>none</small>" * (not scenes))
        body = (
            f'<header><h1 dir="auto">{text_html(run.path.name)}</h1>{self._outcome()}</header>'
            f'<nav aria-label="Contents"><ul>{"".join(contents)}</ul></nav>'
            f"<main>{''.join(sections)}</main><footer>Made by dsgelib {_version()}. "
            "The folder that this page was written to has each table in full, as CSV and "
            "LaTeX, and each figure, under the name that is given below it.</footer>"
        )
        style = (files("dsgelib.report") / "report.css").read_text("utf-8")
        return document(run.path.name, body, scenes, style, _PRINTING)

    def _outcome(self) -> str:
        run = self.run
        notes = len(run.notes) + sum(len(step.notes) for step in self.steps)
        text = f"The file {_STATUS.get(run.status, 'is still running')}"
        text += f"{',' if not run.failure else ''} after {_counted(len(run.steps), 'step')}."
        if notes:
            text += f" It has {_counted(notes, 'note')}, on what was left out or where the numbers "
            text += "are not Dynare's."
        found = f"<p>{text}</p>"
        if failure := run.failure:
            where = failure.file + (f", line {failure.line}" if failure.line else "")
            message = (
                f"<b>It stopped at {text_html(where)}.</b><pre>{_lines(failure.message)}</pre>"
            )
            found += f'<div class="bad">{message}</div>'
        return found + _notes(run.notes)

    def _model(self, step: Step) -> str:
        assert step.model
        made, self._last, self._prefix = step.model, step, "00_model_"
        counts = {"variable": made.variables, "shock": made.shocks}
        counts["parameter"] = tuple(made.statement.parameters)
        title = f"Parameters in the results of {step.command}, line {step.line}"
        hint = "A stderr is 0 until a shocks block gives it. Later steps list what has changed."
        hint *= any(step.parameters.get(shock) == 0 for shock in made.shocks)
        return (
            f"<p>{', '.join(_counted(len(x), noun) for noun, x in counts.items())}.</p>"
            + _fold("Equations", model.equations(step), len(made.equations) <= 25)
            + _fold("Symbols", model.symbols(step))
            + self._table(Table("parameters", title, model.values(step), step), hint)
        )

    def _changes(self, step: Step) -> str:
        """How the model differs from that of the step before."""
        if step.model is None or self._last is None or self._last.model is None:
            return ""
        last, old, found = self._last, self._last.model.statement, ""
        self._last, new = step, step.model.statement
        if old.planner != new.planner or model.written(last) != model.written(step):
            found = _fold("The equations, which have changed", model.equations(step))
        now = model.values(step)["value"]
        before = model.values(last)["value"].reindex(now.index)
        is_same = ((now - before).abs() <= 1e-12 * now.abs()) | (now.isna() & before.isna())
        if not is_same.all():
            table = pd.DataFrame({"before": before, "here": now})[~is_same]
            title = f"Parameters that have changed since line {last.line}"
            found += self._table(Table("parameters", title, table, step))
        return found

    def _step(self, step: Step) -> str:
        options = ", ".join(f"{k}={v}" if v else k for k, v in step.options.items())
        parts = [f'<p class="options"><code>{text_html(options)}</code></p>'] * bool(options)
        parts += [_verdicts(step, "p"), _notes(step.notes), self._numbers(step)]
        names = sorted(step.tables, key=lambda x: _FIRST.index(x) if x in _FIRST else len(_FIRST))
        tables = [Table(x, step.titles.get(x, x), table_of(step, x), step) for x in names]
        # An estimation changes the parameters, and any other command starts from them.
        parts += [self._changes(step)] if "mode" not in step.tables else []
        parts += [self._table(x) for x in tables if x.name in _FIRST]
        if step.draws and "posterior" in step.tables:
            parts += map(self._chart, charts.posteriors(step, step.draws))
        for shock, paths in step.irfs.items():
            chart = charts.responses(step, shock)
            parts.append(self._chart(chart, Table(chart.name, chart.title, paths, step)))
        for table in sorted(tables, key=lambda x: x.name in _DETAIL):
            frame = table.frame
            is_numeric = frame.size and all(map(pd.api.types.is_numeric_dtype, frame.dtypes))
            if frame.index.name == "period" and is_numeric:
                chart = charts.over_time(step, table.name, table.title, frame)
                parts.append(self._chart(chart, table))
            elif table.name not in _FIRST:
                parts.append(self._table(table))
        if step.simulation is not None:
            chart = charts.over_time(step, "simulation", "The simulated sample", step.simulation)
            parts.append(self._chart(chart))
        parts += [self._changes(step)] if "mode" in step.tables else []
        return "\n".join(filter(None, parts))

    def _numbers(self, step: Step) -> str:
        found, rows = {}, ""
        for name, value in step.numbers.items():
            if name not in ("determinate", "identified"):  # the verdicts have these
                title, is_count = step.titles.get(name, name), float(value).is_integer()
                found[title] = value if isinstance(value, bool) or not is_count else int(value)
                text = ("no", "yes")[value] if isinstance(value, bool) else number(found[title])
                rows += f'<tr><th scope="row">{text_html(title)}</th>'
                rows += f"<td>{text.replace('-', '−')}</td></tr>"
        if not found:
            return ""
        frame = pd.Series(found, dtype=object).rename_axis("result").to_frame("value")
        saved = self._save_table(Table("numbers", f"Results of {step.command}", frame, step))
        return f'<div class="sheet"><table>{rows}</table></div>{saved}'

    def _stem(self, folder: str, name: str) -> str:
        """A path that is safe on any disk, and differs from the others in more than case."""
        name = self._prefix[:-1] if self._prefix.endswith(f"_{name}_") else self._prefix + name
        stem = first = f"{folder}/{re.sub(r'[^A-Za-z0-9_]+', '_', name)[:80]}"
        count = 1
        while stem.lower() in self._stems:
            stem = f"{first}-{(count := count + 1)}"
        self._stems.add(stem.lower())
        return stem

    def _save_table(self, table: Table) -> str:
        stem = self._stem("tables", table.name)
        self.files |= {f"{stem}.csv": table.csv(), f"{stem}.tex": table.tex()}
        names = f"{stem}.csv, .tex"
        if table.name == "posterior":  # a thesis wants the estimates in one table across a page
            frame, other = table.frame, self._stem("tables", "posterior_diagnostics")
            main = [x for x in (*_GIVEN, *_ESTIMATES) if x in frame]
            self.files[f"{stem}.tex"] = replace(table, frame=frame[main], has_meanings=False).tex()
            title = "The posterior: other statistics, and convergence"
            rest = replace(table, title=title, frame=frame.drop(columns=main))
            self.files[f"{other}.tex"] = rest.tex()
            names += f"; {other}.tex"
        return f'<p class="files">{names}</p>'

    def _numbered(self, kind: str, title: str) -> str:
        self._counts[kind] += 1
        return f"{kind} {self._counts[kind]}. {title}"

    def _cells(self, table: Table) -> str:
        saved, frame = self._save_table(table), table.frame
        if not len(frame):
            return f"<p>None.</p>{saved}"
        if frame.size > MOST_CELLS or self._room < 0:
            size = f"{_counted(len(frame), 'row')} and {_counted(frame.shape[1], 'column')}"
            return f"<p>This page has no room for its {size}. They are in the files.</p>{saved}"
        if last := [name for name in _GIVEN if "prior" in frame and name in frame]:
            first = [name for name in _ESTIMATES if name in frame]
            order = [*first, *frame.columns.drop(first + last), *last]
            table = replace(table, frame=frame[order])
        self._room -= len(content := table.html())
        return content + saved

    def _table(self, table: Table, hint: str = "") -> str:
        hint = hint or _HINTS.get(table.name, "")
        hint = f'<p class="hint">{hint}</p>' * bool(hint)
        size = table.frame.size * (6 if table.name in ("parameters", "eigenvalues") else 1)
        is_open = table.name not in _DETAIL or size <= _SMALL_TABLE
        return _fold(self._numbered("Table", table.title), hint + self._cells(table), is_open)

    def _save_chart(self, chart: Chart) -> str:
        """A file holds as many panels as fit a page."""
        count, names = 12 if chart.panels[0].size == SMALL else 8, []
        for start in range(0, len(chart.panels), count):
            part = f"_{start // count + 1}" * (len(chart.panels) > count)
            stem = self._stem("figures", chart.name + part)
            sheet = Sheet(chart, chart.panels[start : start + count])
            self.files[f"{stem}.svg"] = sheet.svg()
            if printed := pdf(sheet):
                self.files[f"{stem}.pdf"] = printed
            names.append(
                f"{stem}.svg" + (", .pdf" if printed else " (no PDF: it lacks the letters)")
            )
        more = f", and {len(names) - 1} more" * (len(names) > 1)
        return f'<p class="files">{names[0]}{more}</p>'

    def _chart(self, chart: Chart, table: Table | None = None) -> str:
        shown, used = [], 0
        for panel in chart.panels:
            if used > min(MOST_FIGURE_BYTES, self._room):
                break
            label = f" <bdi>{text_html(panel.meaning)}</bdi>" * bool(panel.meaning)
            title = f"<p><b>{text_html(panel.name)}</b>{label}</p>"
            shown.append(f"<div>{title}{panel_svg(panel, chart.title)}</div>")
            used += len(shown[-1])
        self._room -= used
        keys = (f"<span>{key_svg(x)}<bdi>{escape(k)}</bdi></span>" for k, x in chart.legend.items())
        content = f'<p class="hint">{text_html(chart.caption)}</p>'
        if chart.panels:
            kind = "panels" + " wide" * (chart.panels[0].size != SMALL)
            content += f'<p class="legend">{"".join(keys)}</p>' * bool(chart.legend)
            count = _OPEN_PANELS if len(shown) > _OPEN_PANELS + 4 else len(shown)
            content += f'<div class="{kind}">{"".join(shown[:count])}</div>'
            if shown[count:]:
                names = ", ".join(panel.name for panel in chart.panels[count : len(shown)])
                more = f'<div class="{kind}">{"".join(shown[count:])}</div>'
                content += _fold(f"{len(shown) - count} more: {names}", more, kind="more")
            if left := [panel.name for panel in chart.panels[len(shown) :]]:
                rest = text_html(", ".join(left))
                content += f"<p>This page has no room for {rest}. They are in the files.</p>"
            content += self._save_chart(chart)
        if table:
            content += _fold("The numbers", self._cells(table), kind="numbers")
        return _fold(self._numbered("Figure", chart.title), content, True)


def _version() -> str:
    try:
        return version("dsgelib")
    except PackageNotFoundError:  # run from its source, without being installed
        return ""
