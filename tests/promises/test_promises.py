"""What a release offered still works, and what it stored still opens."""

import json
import shutil
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from promises.record import SAMPLING, find, parameters, two_modes

import dsgelib
from coursework import grader
from coursework.__main__ import main
from coursework.course import Course
from coursework.roster import Student
from dsgelib.errors import DataError, ModelError
from dsgelib.estimate import Draws

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.json"))
# What 42b2433 took as Model(**keywords). Its **others took nothing: they only made an error.
MODEL_KEYWORDS = (
    "name variables labels definitions steady_state guess logs linear correlations planner priors "
    "observables measurement_errors"
)


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request):
    return request.param


def breaks(old, new):
    """The ways in which a call written for the old parameters could fail or change."""

    def split(texts):
        star = next((i for i, text in enumerate(texts) if text.startswith("*")), len(texts))
        return texts[:star], [text for text in texts[star:] if text not in ("*", "**others")]

    (old_first, old_rest), (new_first, new_rest) = split(old), split(new)
    faults = [
        f"{x} moved or changed" for i, x in enumerate(old_first) if new_first[i : i + 1] != [x]
    ]
    faults += [f"{x} is gone or changed" for x in old_rest if x not in new_first + new_rest]
    added = [x for x in new_first + new_rest if x not in old and not x.startswith("*")]
    return faults + [f"{x} is new and required" for x in added if "=" not in x]


def test_every_name_and_signature_holds(release):
    surface = json.loads((release / "surface.json").read_text())
    assert len(surface) > 300 and "dsgelib.replicate.robustness.assumed" in surface
    faults = {}
    for name, old in surface.items():
        new = parameters(find(name))
        if name == "dsgelib.Model" and "**keywords" in old:
            assert {*MODEL_KEYWORDS.split()} <= {text.partition("=")[0] for text in new}
            old.remove("**keywords")
        if old is not None and (found := breaks(old, new)):
            faults[name] = found
    assert faults == {}


@pytest.mark.parametrize(
    "new",
    [
        ["a", "*", "c=2"],
        ["a", "b=3", "*", "c=2"],
        ["a", "*", "b=1", "c=2"],
        ["a", "b=1"],
        ["a", "b=1", "*", "c=2", "d"],
        ["z", "b=1", "*", "c=2"],
    ],
)
def test_a_break_would_be_seen(new):
    old = ["a", "b=1", "*", "c=2"]
    assert breaks(old, new) and not breaks(old, ["a", "b=1", "c=2", "*", "d=0"])


def test_a_misspelt_keyword_is_still_the_error_that_it_was():
    model = dsgelib.Model(["x = a*e"], {"a": 1}, {"e": 1})
    with pytest.raises(ModelError, match="Did you mean 'guess'"):
        model.extend(gess={})
    with pytest.raises(ModelError, match="Did you mean 'periods'"):
        dsgelib.explore(model, {"a": (0, 2)}, perods=3)
    with pytest.raises(DataError, match="Did you mean 'sheet'"):
        dsgelib.read_data("data.csv", shet="1")
    with pytest.raises(TypeError, match="Did you mean 'periods'"):
        model.solve().irf("e", period=3)


def test_a_saved_run_opens_whole_and_resumes_as_it_would_have(release, tmp_path):
    path = shutil.copy(release / "run.npz", tmp_path)
    expected = json.loads((release / "run.json").read_text())
    run, posterior = Draws.load(path), two_modes()
    assert (run.fingerprint, run.priors) == (posterior.fingerprint, posterior.priors)
    assert run.notes == {"منبع": "آزمون"} and run.peak_shares.shape == (2, 2)
    for name in ("values", "acceptance", "peak_shares"):
        assert getattr(run, name).tolist() == expected[name]

    run.save(tmp_path / "again.npz")
    with np.load(path) as old, np.load(tmp_path / "again.npz") as new:
        assert json.loads(old["header"].tobytes()) == json.loads(new["header"].tobytes())
        assert all(np.array_equal(old[key], new[key]) for key in {*old, *new} - {"header"})

    resumed = posterior.sample(30, **SAMPLING, path=path)
    np.testing.assert_allclose(resumed.values, expected["resumed"], rtol=1e-9)


def test_a_course_opens_grades_and_takes_a_late_student(release, tmp_path):
    shutil.unpack_archive(release / "course.zip", folder := tmp_path / "course")
    course = Course.open(folder)
    assert [student["name"] for student in course.students.values()] == [
        "دانشجوی یکم",
        "Student two",
    ]
    assert set(grader.marks(folder, "interbank", "2").values()) == {0}
    for student, entry in course.students.items():
        for name, key in entry["sets"].items():
            calibration, answers = course.sets[name].assign(course.secret, student, [])
            assert calibration == key["calibration"]
            assert answers == pytest.approx(key["answers"], rel=1e-8)

    main(["grade", str(folder), "--students", "1"])
    marks = openpyxl.load_workbook(folder / "marks-2.xlsx")
    assert [marks[name]["C2"].value for name in course.sets] == [10] * 5
    assert course.add([Student("3", "")]) and course.path("handouts", "3", "interbank").exists()
