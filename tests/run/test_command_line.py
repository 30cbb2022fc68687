"""`dsgelib run` as a user meets it: what it writes, what it spares, and how it ends."""

import json
import subprocess
import sys

import numpy as np
import pytest

from dsgelib.__main__ import main
from dsgelib.estimate import sampler
from dsgelib.run import estimation, runner

SAMPLED = """estimated_params; rho, beta_pdf, 0.5, 0.2; end; varobs y;
check;
estimation(datafile=obs, mh_replic=200{});"""


def results(folder):
    return json.loads((folder / "results.json").read_text())


def test_the_module_runs_a_file_into_the_stated_format(write, tmp_path):
    path = write("steady;\nstoch_simul(order=1, irf=2);")
    command = [sys.executable, "-m", "dsgelib", "run", path.with_suffix("")]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "") and "line 6: stoch_simul" in done.stdout
    found = results(tmp_path / "model_results")
    assert (found["format"], found["status"], found["failure"]) == (1, "finished", None)
    steady, step = found["steps"]
    assert (steady["steady_state"], step["command"], step["line"]) == ({"y": 0}, "stoch_simul", 6)
    assert step["irfs"]["e"]["y"] == pytest.approx([0.02, 0.016])
    assert (step["mean"], step["std"]) == ({"y": 0}, {"y": pytest.approx(0.02 / 0.6)})


def test_a_define_reaches_the_macros_and_no_moment_is_null(write, tmp_path):
    path = write("rho = @{value};\nstoch_simul;")
    assert main(["run", str(path), "--out", str(tmp_path), "-Dvalue=1"]) == 0
    assert results(tmp_path)["steps"][0]["std"] == {"y": None}


@pytest.mark.parametrize(
    ("text", "line", "kept"),
    [
        ("steady;\nrho = 2;\nstoch_simul;", 7, 1),
        ("steady;\nrho = (;\ncheck;", 6, 1),
        ("check", 5, 0),
    ],
)
def test_a_failure_has_its_line_and_keeps_earlier_steps(write, tmp_path, capsys, text, line, kept):
    assert main(["run", str(write(text)), "--out", str(tmp_path / "out")]) == 1
    found = results(tmp_path / "out")
    assert (found["status"], found["failure"]["line"], len(found["steps"])) == (
        "failed",
        line,
        kept,
    )
    assert capsys.readouterr().err.startswith(f"Error: model.mod, line {line}")


def test_a_fault_of_our_own_gives_no_traceback(write, tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(runner.STEPS, "check", lambda *_: 1 / 0)
    assert main(["run", str(write("check;")), "--out", str(tmp_path / "out")]) == 1
    assert "line 5, check: dsgelib itself failed (ZeroDivisionError" in capsys.readouterr().err


def test_a_missing_file_or_a_file_in_the_folders_place_starts_nothing(write, tmp_path, capsys):
    assert main(["run", str(tmp_path / "none.mod")]) == 2 and not list(tmp_path.iterdir())
    assert main(["run", str(path := write("check;")), "--out", str(path)]) == 2
    assert "it is a file" in capsys.readouterr().err and path.read_text().endswith("check;")


@pytest.mark.parametrize("was_ours", [False, True])
@pytest.mark.parametrize("name", ["results.json", "report.html"])
def test_only_our_own_unchanged_output_is_replaced(write, tmp_path, capsys, name, was_ours):
    command = ["run", str(write("check;")), "--out", str(tmp_path)]
    if was_ours:
        assert main(command) == main(command) == 0
    (tmp_path / name).write_text("mine")
    assert main(command) == 2 and (tmp_path / name).read_text() == "mine"
    assert f"{name} " in capsys.readouterr().err


def test_stale_output_is_removed_and_the_users_files_stay(tmp_path):
    from dsgelib.run.folder import Folder

    Folder(tmp_path).write({"tables/old.csv": b"1", "saved/mode.mat": b"2"})
    (tmp_path / "tables" / "mine.csv").write_text("3")
    Folder(tmp_path).remove_stale()
    assert {x.name for x in tmp_path.glob("*/*")} == {"mine.csv", "mode.mat"}


def test_an_interrupted_estimation_resumes_to_the_same_draws(write, tmp_path, monkeypatch, capsys):
    command = ["run", str(write(SAMPLED.format(""))), "--out"]
    assert main([*command, str(tmp_path / "whole")]) == 0
    walk, calls = sampler.walk, []

    def interrupted(*arguments):
        calls.append(1)
        if len(calls) == 5:
            raise KeyboardInterrupt
        return walk(*arguments)

    monkeypatch.setattr(sampler, "walk", interrupted)
    assert main([*command, str(tmp_path / "broken")]) == 130
    found = results(tmp_path / "broken")
    assert (found["status"], len(found["steps"])) == ("interrupted", 1)
    assert "mode" in found["failure"]["step"]["tables"]
    monkeypatch.setattr(estimation, "find_modes", None)  # the mode is not sought again
    assert main([*command, str(tmp_path / "broken")]) == 0
    assert "Going on from the draws" in capsys.readouterr().err
    assert results(tmp_path / "broken") == results(tmp_path / "whole")
    assert len(calls) == 2 * 6 + 1  # five rounds of warm-up and one of draws, and the one lost


def test_an_edited_model_draws_afresh_and_load_mh_file_adds_draws(run, tmp_path):
    out = tmp_path / "out"
    first = run(SAMPLED.format(""), out=out).steps[1].draws
    other = run(SAMPLED.format(", nobs=20"), out=out).steps[1].draws
    more = run(SAMPLED.format(", load_mh_file"), out=out).steps[1].draws
    assert other.data_checksum != first.data_checksum and len(list(out.glob("saved/*.npz"))) == 3
    assert more.values.shape == (2, 300, 1) and np.array_equal(more.values[:, :100], first.values)
