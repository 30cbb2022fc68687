"""Record what a release offers and what it stores: python tests/promises/record.py CHECKOUT FOLDER

CHECKOUT is a clone at the release. The tests then hold every later commit to what is in FOLDER.
Never record a release twice: its folder stands for the programs and files that users have.
"""

import ast
import dataclasses
import importlib
import inspect
import json
import pkgutil
import re
import shutil
import sys
import tempfile
from pathlib import Path

import nbformat

# Not on the library page, but docs/adding-a-paper.md builds on them.
FOR_AUTHORS = ("papers.blocks", "replicate.checks", "replicate.measures", "replicate.paper")
SAMPLING = {"chains": 2, "seed": 3, "warmup": 60, "thin": 2, "progress": False}


def two_modes():
    """The data show the square of `a`, and so not its sign."""
    import pandas as pd

    from dsgelib import Model, Posterior, Prior

    model = Model(["x = a^2*x(-1) + e"], {"a": 0.6}, {"e": 1})
    x = [0.5, 1.2, 1.6, None, 1.1, 0.9, -0.3, -1.0, -1.4, -1.7, -0.9, -0.8, 0.1, 0.6, 1.3, 0.9]
    priors = {"a": Prior("normal", 0.05, 0.6), "e": Prior("inv_gamma", 1, float("inf"))}
    return Posterior(model, pd.DataFrame({"x": x}, dtype=float), priors)


def parameters(item):
    """As text, such as ["shock", "periods=20", "*", "scale=1"]; None if it is not to be called."""
    if not callable(item) or (inspect.isclass(item) and "__init__" not in vars(item)):
        return None
    found = []
    for p in inspect.signature(item).parameters.values():
        default = "" if p.default is p.empty else f"={getattr(p.default, '__name__', p.default)!r}"
        if p.kind is p.KEYWORD_ONLY and not any(text.startswith("*") for text in found):
            found.append("*")
        found.append(
            {p.VAR_POSITIONAL: "*", p.VAR_KEYWORD: "**"}.get(p.kind, "") + p.name + default
        )
    return found


def in_notebooks(checkout):
    """Each name that a chapter or problem set imports from the library, or reads from an import."""
    for path in [*checkout.glob("book/*/*.ipynb"), *checkout.glob("coursework/source/*/*.ipynb")]:
        cells = nbformat.read(path, 4).cells
        tree = ast.parse("\n".join(cell.source for cell in cells if cell.cell_type == "code"))
        imported = {"dsgelib": "dsgelib"}
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("dsgelib"):
                imported |= {x.asname or x.name: f"{node.module}.{x.name}" for x in node.names}
        yield from imported.values()
        for node in ast.walk(tree):
            home = isinstance(node, ast.Attribute) and imported.get(ast.unparse(node.value))
            if home and hasattr(pkgutil.resolve_name(home), node.attr):
                yield f"{home}.{node.attr}"


def surface(checkout):
    page = (checkout / "book/appendix/api.md").read_text("utf-8")
    names = {*re.findall(r"\.\. auto\w+:: ([\w.]+)", page), *in_notebooks(checkout)}
    for found in pkgutil.walk_packages([str(checkout / "dsgelib")], "dsgelib."):
        module = importlib.import_module(found.name)
        names |= {f"{found.name}.{name}" for name in getattr(module, "__all__", ())}
        if found.name.removeprefix("dsgelib.") in ("errors", *FOR_AUTHORS):
            own = [k for k, v in vars(module).items() if getattr(v, "__module__", "") == found.name]
            is_errors = found.name == "dsgelib.errors"
            names |= {f"{found.name}.{k}" for k in own if k[0].isupper() or not is_errors}
    names |= {f"dsgelib.{name}" for name in importlib.import_module("dsgelib").__all__}
    for name in list(names):
        if inspect.isclass(item := pkgutil.resolve_name(name)):
            names |= {f"{name}.{member}" for member in vars(item)}
            fields = dataclasses.fields(item) if dataclasses.is_dataclass(item) else ()
            names |= {f"{name}.{field.name}" for field in fields}
    names = {name for name in names if "._" not in name and name[-2:] not in (".P", ".T")}
    made_by_library = ("dsgelib.Solution", "dsgelib.estimate.Draws")
    return {x: None if x in made_by_library else parameters(find(x)) for x in sorted(names)}


def find(name):
    """The object at a dotted name, reached as `from ... import ...` would. Raises if it is gone."""
    home, _, last = name.rpartition(".")
    owner = pkgutil.resolve_name(home or last)
    if last in getattr(owner, "__dataclass_fields__", ()) or not home:
        return None
    return getattr(owner, last) if hasattr(owner, last) else importlib.import_module(name)


def record_run(folder):
    run = two_modes().sample(20, **SAMPLING, path=folder / "run.npz", notes={"منبع": "آزمون"})
    expected = {"peak_shares": run.peak_shares, "acceptance": run.acceptance, "values": run.values}
    with tempfile.TemporaryDirectory() as scratch:
        longer = two_modes().sample(30, **SAMPLING, path=shutil.copy(folder / "run.npz", scratch))
    expected = {name: array.tolist() for name, array in expected.items()}
    (folder / "run.json").write_text(json.dumps(expected | {"resumed": longer.values.tolist()}))


def record_course(folder):
    """Student 1 hands in every set, solved. Student 2 hands in a blank copy, already graded."""
    from coursework.__main__ import main
    from coursework.course import Course
    from coursework.roster import Student

    with tempfile.TemporaryDirectory() as scratch:
        roster = [Student("1", "دانشجوی یکم"), Student("2", "Student two")]
        course = Course.create(Path(scratch, "course"), roster, "the-secret-of-a-test")
        for student, name in [*(("1", name) for name in course.sets), ("2", "interbank")]:
            notebook = nbformat.read(course.path("handouts", student, name), 4)
            for cell, source in zip(notebook.cells, course.sets[name].notebook.cells, strict=True):
                if student == "1" and source.metadata.get("nbgrader", {}).get("solution"):
                    cell.source = source.source
            course.path("submitted", student, name).parent.mkdir(parents=True)
            nbformat.write(notebook, course.path("submitted", student, name))
        main(["grade", str(course.folder), "--students", "2"])
        shutil.rmtree(course.folder / "autograded")  # its tracebacks hold this machine's paths
        shutil.make_archive(folder / "course", "zip", course.folder)


if __name__ == "__main__":
    checkout, folder = (Path(argument).resolve() for argument in sys.argv[1:])
    sys.path.insert(0, str(checkout))
    folder.mkdir(parents=True)
    lines = [f" {json.dumps(k)}: {json.dumps(v)}" for k, v in surface(checkout).items()]
    (folder / "surface.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    record_run(folder)
    record_course(folder)
