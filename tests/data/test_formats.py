"""Workbooks of each kind, .mat files, and .m files, which are read and never run."""

import contextlib
import io
import random
import zipfile
from pathlib import Path

import needs
import numpy as np
import oracle
import pytest
import scipy.io

from dsgelib.data import read_data
from dsgelib.errors import DataError, DsgeWarning

pytestmark = pytest.mark.filterwarnings("error")
CASES = Path(__file__).with_name("cases")


@pytest.fixture
def read(tmp_path):
    def read(content, name="data.m", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_data(tmp_path / name, **options)

    return read


def mat(variables, **options):
    scipy.io.savemat(content := io.BytesIO(), variables, **options)
    return content.getvalue()


def test_the_strict_workbook():
    assert read_data(CASES / "strict_workbook.xlsx")["cpi"].tolist() == [10, 13, 17.5]


def test_the_matrix():
    frame = read_data(CASES / "matrix_data.m")
    assert frame.to_dict("list") == {"y": [0.11, 0.12, 0.10, 0.13], "pi": [1.5, 1.7, 1.6, 1.4]}
    assert frame.index.tolist() == [1, 2, 3, 4]
    assert str(read_data(CASES / "matrix_data.m", start="1390Q1").index[-1]) == "2012Q1"


@pytest.mark.parametrize("name", ["book.xls", "book.ods"])
def test_a_workbook_that_gnumeric_saved(name):
    """It has dates, formulas, errors, a comment, number formats and equal neighbours."""
    with pytest.raises(DataError, match="row 7, 'rate' has '#DIV/0!'"):
        read_data(CASES / name)
    frame = read_data(CASES / name, missing="#DIV/0!", sheet="داده")
    assert (list(frame), str(frame.index[0])) == (["تورم", "rate", "same", "share"], "1990Q1")
    expected = [[1.5, 3, np.nan, 1234.5], [2, np.nan, -0.25, np.nan], [7] * 4, [7, 7, 0.05, 0.05]]
    np.testing.assert_array_equal(frame.T, expected)


@pytest.mark.parametrize(("rows", "columns"), [(10**9, 1), (1, 10**9), (1000, 1000)])
def test_an_ods_cell_repeated_past_the_limit(read, rows, columns):
    extra = (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell office:value="1" '
        f'table:number-columns-repeated="{columns}" office:value-type="float"/></table:table-row>'
    )
    content, end = io.BytesIO(), b"</table:table>"
    with zipfile.ZipFile(CASES / "book.ods") as source, zipfile.ZipFile(content, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(end, extra.encode() + end))
    with pytest.raises(DataError, match="500,000 cells"):
        read(content.getvalue(), "data.ods")


SCRIPT = """% داده‌ها, with a ' and a [ in a comment
clear all; close all; clc
%{
a = [9 9 9 9];
%}
table = [1 2.5e0, 3   % a row
         4 -5 +6; 7 ...
         8 9
         .5 NaN 1d1];
a = table(:,1); b = table(1:end, 3)';
c = [1 - 2, 1 -2, 3-1];
d = 100*diff(log([1; a]));
e = -2^2 + 2^-1*a.^2./(1 + a)/4;
flat = reshape(1:8, 2, [])';
f = flat(end:-1:1, 2) - mean(flat(:, 1));
g = [a(2:3); -a(1); table(2, 2)];
when = (1990:0.25:1991)';
h = when(when >= 1990.25);
filled = zeros(4, 2); filled(:, 2) = a'; filled(2, :) = [7 8];
i = filled(5:8); j = [a(1) (2) a(3)' b(end)];
inf = [1 2]; k = [inf inf]; l = table(:, 2); m = cumsum(ones(1, 4).*b);
"""


def test_a_script_gives_what_octave_gives(read):
    needs.octave()
    names = list("abcdefghijklm")
    model = "var x; varexo u; model; x = u; end;"
    report = "run('numbers.m');" + "".join(f"result.{name} = {name};" for name in names)
    theirs = oracle.run(model, report + "out = result;", {"numbers.m": SCRIPT})
    for name in names:
        np.testing.assert_allclose(read(SCRIPT, columns=name)[name], theirs[name], rtol=1e-14)


@pytest.mark.parametrize(
    ("dates", "first"),
    [
        ("FREQ__ = 4; INIT__ = '1990Q2'; NAMES__ = {'y'; 'it''s'}; OPS__ = {[]};", "1990Q2"),
        ("INIT__ = dates('1990M11');", "1990-11"),
        ("INIT__ = '1990Y'; TAGS__ = struct();", "1990"),
        ("INIT__ = '1Q1';", "1"),
        ("time = (1990.25:.25:1990.75)';", "1990Q2"),
        ("quarter = [4 1 2]; year = [1369 1370 1370];", "1991Q1"),
        ("dates = {'1369Q1', '1369Q2', '1369Q3'};", "1990Q2"),
    ],
)
@pytest.mark.parametrize("columns", [None, "y"])
def test_dates_in_a_script(read, dates, first, columns):
    frame = read(f"{dates}\r\ny = [5\r\n7\r\n6];", columns=columns)
    assert (frame.to_dict("list"), str(frame.index[0])) == ({"y": [5, 7, 6]}, first)


def test_a_script_loads_numbers_from_beside_it(read, tmp_path):
    (tmp_path / "raw.dat").write_text("% y, x\n1 2\n3 4\n")
    (tmp_path / "more.mat").write_bytes(mat({"z": [5, 6]}))
    frame = read("load raw.dat; load more\nt = load('raw.dat'); y = demean(raw(:,1)); x = t(:,2);")
    assert frame.to_dict("list") == {"z": [5, 6], "y": [-1, 1], "x": [2, 4]}


def test_a_variable_that_needs_code_is_named(read):
    script = "y = [1 2 3];\ngap = hpfilter(y, 1600);\nx = 2*gap;"
    with pytest.warns(DsgeWarning, match=r"Left out 'gap' \(line 2 uses hpfilter.*'x' \(line 3"):
        assert list(read(script)) == ["y"]
    with pytest.raises(DataError, match="'x' cannot be read: line 3 needs gap, and line 2 uses"):
        read(script, columns="x")


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("y = [1 2];\nsystem('touch ran');", "Line 2.*code is not run"),
        ("y = [1 2];\nfor t = 1:2, y(t) = 0; end", "Line 2.*code is not run"),
        ("y = [1 2]; y += 1;", "code is not run"),
        ("y = [1 2]; y(3) = 4;", "reaches outside y, which is 1 by 2"),
        ("y = [1 2]; y = detrend(y);", "uses detrend"),
        ("y = [1 2]; y = y*y';", r"has \* between matrices"),
        ("y = log([1 -2]);", "log of a negative"),
        ("y = [1 2\n3];", "2 numbers in its first row and 1 in row 2"),
        ("y = [1 2] + [1 2 3];", "do not fit"),
        ("y = [1 2x];", "'x]', which is not read"),
        ("\ny = [1 2", "Line 2 opens a bracket"),
        ("y = [1 Inf];", "Value 2 of 'y' is infinite"),
        ("y = 1:1e12;", "500,000 cells"),
        ("y = ones(400000);", "500,000 cells"),
        ("y = 1:400000;" + "y = y + 1;" * 100, "500,000 cells"),
        ("y = " + "(" * 500 + "1" + ")" * 500, "40 deep"),
        ("load absent.dat", "It loads absent.dat. The file cannot be opened"),
        ("load ../other.dat", "code is not run"),
        ("rho = 0.9;", "no vector"),
    ],
    ids=lambda text: text[:30],
)
def test_scripts_that_are_refused(read, script, message):
    with pytest.raises(DataError, match=message):
        read(script)


@pytest.mark.parametrize("compressed", [False, True])
def test_mat_files(read, compressed):
    saved = {"y": [[1.5], [np.nan], [3]], "n": np.int16([4, 5, 6]), "rho": 0.9, "note": "text"}
    frame = read(mat(saved, do_compression=compressed), "data.mat")
    assert list(frame) == ["y", "n"]
    np.testing.assert_array_equal(frame.T, [[1.5, np.nan, 3], [4, 5, 6]])
    with pytest.warns(DsgeWarning, match="Left out 'options'.*'z'"):
        read(mat(saved | {"options": {"a": 1}, "z": [1j, 2, 3]}), "data.mat")
    assert list(read(mat({"table": np.eye(2)}), "data.mat")) == ["table(:,1)", "table(:,2)"]


@pytest.mark.parametrize("form", ["m", "mat", "csv"])
def test_what_dynare_saves(form, tmp_path):
    save = f"save(dseries([1 2; 3 4.5], '1990Q4', {{'y'; 'pi'}}), '{tmp_path}/saved', '{form}');"
    oracle.run("var x; varexo u; model; x = u; end;", save, octave=needs.dynare6())
    frame = read_data(tmp_path / f"saved.{form}")
    assert (frame.to_dict("list"), str(frame.index[0])) == ({"y": [1, 3], "pi": [2, 4.5]}, "1990Q4")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"MATLAB 7.3 MAT-file", "version 7.3.*save -v7"),
        (b"# Created by Octave 9\n# name: y", "Octave's own.*save -v7"),
        (mat({"y": [1.0, 2]})[:-9], "cut short"),
        (mat({"y": np.zeros(10**6, "u1")}, do_compression=True), "500,000 cells"),
    ],
    ids=range(4),
)
def test_mat_files_that_are_refused(read, content, message):
    with pytest.raises(DataError, match=message):
        read(content, "data.mat")


SAMPLES = {
    "data.m": lambda: SCRIPT.encode(),
    "data.mat": lambda: mat({"a": [1.0, 2], "NAMES__": np.array(["a", "b"], object), "t": "x"}),
    "data.xls": (CASES / "book.xls").read_bytes,
    "data.ods": (CASES / "book.ods").read_bytes,
}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_gives_a_table_or_a_data_error(read, name):
    choose, content, tables, tries = random.Random(0), SAMPLES[name](), 0, 120
    options = {"columns": "a"} if ".m" in name else {"columns": "same"}
    for _ in range(tries):
        changed = bytearray(content)
        changed[choose.randrange(len(changed))] = choose.choice(b"\0\xff\x0e\x09([]);:,'=- 9")
        with contextlib.suppress(DataError, DsgeWarning):
            tables += not read(bytes(changed), name, **options).empty
    assert 0 < tables < tries
