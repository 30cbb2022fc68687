"""Run notebooks and store the outputs that nbval compares: python refresh.py NOTEBOOK..."""

from __future__ import annotations

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from numbering import renumber

# The build redraws figures, and a widget is dead without its kernel.
NOT_STORED = ("image/png", "application/vnd.jupyter.widget-view+json")
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def collapse(cell: nbformat.NotebookNode) -> None:
    """Fold in JupyterLab what the built page folds or hides."""
    tags = set(cell.metadata.get("tags", ()))
    for key in ("jupyter", "collapsed", "scrolled", "execution"):
        cell.metadata.pop(key, None)
    if tags & {"solution", "check", "hide-input", "remove-input"}:
        cell.metadata["jupyter"] = {"source_hidden": True}
    if "solution" in tags and cell.cell_type == "code":
        cell.metadata["jupyter"]["outputs_hidden"] = True
        cell.metadata["collapsed"] = True


def refresh(path: Path) -> None:
    """Run the notebook and rewrite it. If a cell fails, the file stays as it was."""
    notebook = nbformat.read(path, as_version=4)
    notebook.cells = [cell for cell in notebook.cells if cell.source.strip()]
    renumber(notebook.cells)
    NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=600,
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(path.resolve().parent)}},
    ).execute()
    for cell in notebook.cells:
        collapse(cell)
        for output in cell.get("outputs", ()):
            for kind in NOT_STORED:
                output.get("data", {}).pop(kind, None)
                output.get("metadata", {}).pop(kind, None)
            if output.get("name") == "stderr":
                print(f"{path}: this warning will fail the build:\n{output.text}", file=sys.stderr)
    for key in ("widgets", "jupytext"):
        notebook.metadata.pop(key, None)
    notebook.metadata.update(METADATA)
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


def main(names: list[str]) -> None:
    for path in map(Path, names):
        if path.suffix != ".ipynb" or not path.is_file():
            sys.exit(f"{path} is not a notebook.")
        try:
            refresh(path)
        except CellExecutionError as error:
            sys.exit(f"{path} was left as it was, because a cell failed.\n{error}")
        except ValueError as error:
            sys.exit(f"{path} was left as it was. {error}")
        print(f"Refreshed {path}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
