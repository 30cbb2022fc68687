"""The real cycle: a roster, the copies, nbgrader's marks, and the lecturer's files."""

import json
import re
import shutil
import subprocess
import sys

import nbformat
import openpyxl
import pytest
from needs import ROOT

from coursework import CourseError, grader
from coursework.__main__ import main
from coursework.course import Course
from coursework.problem_sets import SOURCE, ProblemSet, is_calibration
from coursework.roster import Student
from dsgelib import papers

SET, SECRET = "exchange_pressure", "a-secret-of-the-lecturer"
NAMES = {
    "001": "علی رضایی",
    "002": '=HYPERLINK("x")',
    "003": "+1 <b>$x$</b>",
    "004": "@SUM(1)",
    "005": "Damaged",
    "006": "#N/A",
}


def write_roster(path, names):
    rows = "".join(f"{student}\t{name}\n" for student, name in names.items())
    path.write_text(f"شماره دانشجویی\tنام\n{rows}", "utf-16")
    return str(path)


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def solved_copy(course, student, name=SET):
    """The student's copy, with the source's solutions typed in."""
    notebook = nbformat.read(course.path("handouts", student, name), 4)
    for cell, source in zip(notebook.cells, course.sets[name].notebook.cells, strict=True):
        if source.metadata.get("nbgrader", {}).get("solution"):
            cell.source = source.source
    return notebook


def hand_in(course, student, notebook, name=SET):
    path = course.path("submitted", student, name)
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    home = tmp_path_factory.mktemp("lecturer")
    roster = write_roster(home / "roster.csv", NAMES)
    main(["new", roster, str(home / "درس کلان (1)"), "--secret", SECRET, "--sets", SET])
    return home / "درس کلان (1)"


@pytest.fixture
def course(made, tmp_path):
    """A moved copy, which also shows that a course does not depend on its place."""
    return Course.open(shutil.copytree(made, tmp_path / "course"))


def test_the_cycle(course, capsys):
    hand_in(course, "001", solved_copy(course, "001"))
    hand_in(course, "002", nbformat.read(course.path("handouts", "002", SET), 4))
    hand_in(course, "003", solved_copy(course, "001"))

    edited = solved_copy(course, "004")
    next(filter(is_calibration, edited.cells)).source = "calibration = {}"
    for cell in edited.cells:
        if cell.metadata.get("nbgrader", {}).get("grade_id") in course.sets[SET].tests:
            cell.source, cell.metadata["tags"] = "pass", ["skip-execution"]
    hand_in(course, "004", edited)

    hand_in(course, "005", edited)
    course.path("submitted", "005", SET).write_text("{ cut short")
    hand_in(course, "999", edited)

    with pytest.raises(SystemExit, match="not graded"):
        main(["grade", str(course.folder)])
    assert re.search(r"Not graded: .*999", capsys.readouterr().out)
    header, *rows = openpyxl.load_workbook(course.folder / "marks-1.xlsx")[SET].values
    assert header[:3] == ("id", "name", "total")
    assert [row[:2] for row in rows] == list(NAMES.items())
    assert [row[2] for row in rows] == [10, 0, 0, 0, None, None]
    assert [row[-1][:15] for row in rows[3:]] == ["graded", "nbgrader failed", "not submitted"]

    # Handing in again replaces the mark, and leaves the earlier workbook alone.
    hand_in(course, "002", solved_copy(course, "002"))
    first = (course.folder / "marks-1.xlsx").read_bytes()
    shutil.rmtree(course.folder / "submitted" / "999")
    main(["grade", str(course.folder), "--students", "002"])
    assert openpyxl.load_workbook(course.folder / "marks-2.xlsx")[SET]["C2"].value == 10
    assert (course.folder / "marks-1.xlsx").read_bytes() == first


def test_a_late_student_is_added_and_graded_by_nbgraders_own_command(course, tmp_path):
    before = contents(course.folder / "handouts")
    # Excel has dropped the first student's zeros.
    roster = write_roster(tmp_path / "late.csv", {"1": NAMES["001"], "777": "مریم"})
    main(["add", roster, str(course.folder)])
    after, reopened = contents(course.folder / "handouts"), Course.open(course.folder)
    assert before.items() < after.items() and len(after) == len(before) + 1
    assert list(reopened.students) == [*NAMES, "777"]
    drawn = reopened.students["777"]["sets"][SET]["calibration"]
    assert drawn == ProblemSet.load(SET).draw(SECRET, "777")

    hand_in(reopened, "777", solved_copy(reopened, "777"))
    command = [sys.executable, "-m", "nbgrader", "autograde", SET]
    subprocess.run(command, cwd=course.folder, check=True, capture_output=True)
    assert sum(grader.marks(course.folder, SET, "777").values()) == 10


def test_a_known_id_with_another_name_is_refused(course):
    before = contents(course.folder)
    with pytest.raises(CourseError, match="001 belongs to 'علی رضایی'"):
        course.add([Student("888", "New"), Student("001", "Someone else")])
    assert contents(course.folder) == before


def test_copies_of_all_five_sets_give_nothing_away(tmp_path):
    course = Course.create(tmp_path / "course", [Student("42", "سارا")])
    assert len(course.secret) == 32
    files = contents(course.folder / "handouts")
    assert len(files) == len(course.sets) >= 5
    for name, entry in course.students["42"]["sets"].items():
        text = course.path("handouts", "42", name).read_text("utf-8")
        answers = [f"{abs(value):.8f}"[:7] for value in entry["answers"].values()]
        for hidden in (course.secret, "SOLUTION", "HIDDEN", "right =", *answers):
            assert hidden not in text
        copy, scope = nbformat.reads(text, 4), {}
        for cell in copy.cells:
            assert not cell.get("outputs")
            if cell.metadata.get("nbgrader", {}).get("solution"):
                assert cell.source.startswith(("# YOUR CODE HERE\nraise Not", "YOUR ANSWER HERE"))
                assert len(cell.source) < 50
        exec(next(filter(is_calibration, copy.cells)).source, scope)
        assert scope["calibration"] == entry["calibration"]


def test_ids_and_names_are_text_in_the_key(course):
    header, *rows = openpyxl.load_workbook(course.folder / "key.xlsx")[SET].rows
    assert [(row[0].value, row[1].value) for row in rows] == list(NAMES.items())
    assert {(cell.data_type, cell.quotePrefix) for row in rows for cell in row[:2]} == {("s", True)}
    shown = {heading.value: cell.value for heading, cell in zip(header, rows[0], strict=True)}
    entry = course.students["001"]["sets"][SET]
    numbers = entry["answers"] | entry["calibration"]
    assert {name: shown[name] for name in numbers} == pytest.approx(numbers)


def test_an_existing_folder_is_never_overwritten(course, tmp_path):
    before = contents(course.folder)
    with pytest.raises(SystemExit, match="never overwritten"):
        main(["new", write_roster(tmp_path / "roster.csv", NAMES), str(course.folder)])
    assert contents(course.folder) == before
    (course.folder / "handouts" / "888").mkdir()
    with pytest.raises(CourseError, match="never overwritten"):
        course.add([Student("888", "")])


def test_a_course_that_fails_leaves_nothing(tmp_path):
    source = shutil.copytree(SOURCE, tmp_path / "source")
    (source / "ranges.toml").write_text("[interbank]\nphi_b = [0, 0.1]\n")
    with pytest.raises(CourseError, match="None of 20 draws"):
        Course.create(tmp_path / "course", [Student("1", "")], source=source)
    assert not (tmp_path / "course").exists()


@pytest.mark.parametrize("file", ["course.json", "key.json"])
def test_another_format_is_refused(course, file):
    path = course.folder / file
    content = json.loads(path.read_text("utf-8"))
    assert content["format"] == 1
    path.write_text(json.dumps(content | {"format": 2}))
    with pytest.raises(CourseError, match="has format 2"):
        Course.open(course.folder)


def test_a_model_that_changed_during_the_term_stops_the_grading(course, monkeypatch):
    load = papers.load
    monkeypatch.setattr(papers, "load", lambda *a, **k: load(*a, **k).calibrate(h=0.6))
    with pytest.raises(SystemExit, match="changed since the key was made"):
        main(["grade", str(course.folder)])


def test_without_nbgrader_the_message_says_what_to_install(tmp_path):
    roster, folder = write_roster(tmp_path / "roster.csv", NAMES), tmp_path / "course"
    program = (
        "import runpy, sys; sys.modules['nbgrader'] = None\n"
        "runpy.run_module('coursework', run_name='__main__')"
    )
    command = [sys.executable, "-c", program, "new", roster, folder]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 1 and done.stderr.startswith("Problem sets need nbgrader")
    assert not folder.exists()
