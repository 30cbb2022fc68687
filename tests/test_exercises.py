"""The book's exercises, read from the stored notebooks, whose outputs nbval checks."""

import importlib
import re
from dataclasses import dataclass, field

import nbformat
import pytest

import tasks
from dsgelib.papers.exercises import _MODULES, check

KINDS = ("derivation", "computation", "policy design", "interpretation")
LEVELS = ("easy", "medium", "hard")
HEADING = re.compile(
    rf"\*\*Exercise (\d+): [^*]+\*\*\s+\(({'|'.join(KINDS)}), ({'|'.join(LEVELS)}), \d+ minutes\)"
)
SELF_CHECK = re.compile(r'check\("(\w+/\d+)"')


@dataclass
class Exercise:
    name: str
    question: list = field(default_factory=list)
    solution: list = field(default_factory=list)

    @property
    def heading(self):
        return HEADING.search(" ".join(self.question[0].source.split()))

    @property
    def self_checks(self):
        return [found for cell in self.question for found in SELF_CHECK.findall(cell.source)]


def exercises_in(path):
    found = []
    for cell in nbformat.read(path, as_version=4).cells:
        tags = cell.metadata.get("tags", ())
        if "**Exercise " in cell.source and cell.cell_type == "markdown":
            found.append(Exercise(f"{path.stem}/{len(found) + 1}", [cell]))
        elif "exercise" in tags:
            found[-1].question.append(cell)
        elif "solution" in tags:
            found[-1].solution.append(cell)
    return found


EXERCISES = [exercise for path in tasks.notebooks() for exercise in exercises_in(path)]
CHECKED = [exercise for exercise in EXERCISES if exercise.self_checks]


def name(exercise):
    return exercise.name


def test_there_are_enough_of_every_kind_and_level():
    assert len(EXERCISES) >= 35
    assert {exercise.heading[2] for exercise in EXERCISES} == set(KINDS)
    assert {exercise.heading[3] for exercise in EXERCISES} == set(LEVELS)


@pytest.mark.parametrize("exercise", EXERCISES, ids=name)
def test_exercise_is_marked_and_its_solution_is_run_and_folded(exercise):
    assert exercise.heading, "It must start **Exercise N: Title** (kind, level, N minutes)."
    assert exercise.name.endswith(f"/{exercise.heading[1]}")
    assert "exercise" in exercise.question[0].metadata["tags"]
    code = [cell for cell in exercise.solution if cell.cell_type == "code"]
    assert all(cell.execution_count for cell in code) and any(cell.outputs for cell in code)
    assert all(cell.metadata["jupyter"]["source_hidden"] for cell in exercise.solution)
    assert all(cell.metadata["jupyter"]["outputs_hidden"] for cell in code)
    if any(SELF_CHECK.search(cell.source) for cell in code):
        assert exercise.self_checks, "The solution checks a number that the reader cannot."


@pytest.mark.parametrize("exercise", CHECKED, ids=name)
def test_self_check_accepts_the_solution_and_refuses_the_rest(exercise):
    [key] = exercise.self_checks
    assert [other.self_checks for other in CHECKED].count([key]) == 1
    [cell] = [cell for cell in exercise.solution if f'check("{key}"' in cell.source]
    assert cell.outputs[-1]["data"]["text/plain"] == "Right."

    chapter, number = key.split("/")
    right = answers(chapter)[number].value
    assert check(key, right).text == "Right."
    for wrong in (1.5 * right, 0.5 * right, -right, 100 * right, 0):
        reply = check(key, wrong)
        assert re.match(r"Not yet\..*Hint: \S", reply.text)
        numbers = re.findall(r"\d+\.?\d*", reply.text + reply.html)
        assert not [n for n in numbers if float(n) == pytest.approx(abs(right), rel=0.02)]


def answers(chapter):
    return importlib.import_module(_MODULES[chapter]).ANSWERS
