"""Each option that a message offers is taken from the message itself, and must work."""

import ast
import re
import warnings
from pathlib import Path

import pytest

from dsgelib.data import read_data
from dsgelib.errors import DataError

OFFER = re.compile(r"(\w+)=('[^']*'|\[[^]]*\]|range\(\d+, \d+\)|\d+)")
MONTHS = "month,x/" + "/".join(f"1990-{month:02},{month}" for month in range(1, 7))
YEARS = "year,x/1390,1/1391,2/1392,3"

# The file with / between its lines, the first call's options, and the options that are offered.
ERRORS = [
    ("year,cpi/96,330/97,400/98,550", {}, "calendar calendar start start"),
    ("x/1.5/2.5", {}, "start start"),
    (YEARS, {"calendar": "gregorian"}, "calendar"),
    (YEARS, {"frequency": "quarterly"}, "frequency"),
    (YEARS, {"aggregate": "sum"}, "-aggregate"),
    (YEARS, {"sheet": "data"}, "-sheet"),
    (YEARS, {"encoding": "klingon"}, "-encoding"),
    (YEARS + "/سال,", {"encoding": "ascii"}, "-encoding"),
    (YEARS + ".5", {"decimal": ","}, "decimal"),
    (YEARS + "/1392Q1,4/1392M04,5/1392M05,6", {}, "frequency frequency frequency"),
    (MONTHS, {"frequency": "quarterly"}, "aggregate"),
    (MONTHS, {"frequency": "annual"}, "frequency"),
    (MONTHS, {"frequency": "annual", "aggregate": "sum"}, "-frequency"),
    (MONTHS + "/1990-06,7", {}, "skip_rows frequency+repeated"),
    (YEARS + "/1392,4", {}, "skip_rows repeated repeated"),
    (YEARS + "/1390,7/1391,8/1392,9", {}, "skip_rows"),
    ("year,x/1390,1/1390,1/1391,2/1391,2/1392,3", {}, "repeated repeated"),
    ("year,id,x/1390,429,1/1391,429,2/1390,433,3/1391,433,4", {}, "by"),
    ("day,x/1990-03-29,1/1990-03-30,2/1990-04-02,3/1990-04-03,4", {}, "repeated repeated"),
    ("year,x/1390,1/139O,5/1391,2/,7/1392,3", {}, "skip_rows"),
    ("year,x/1390,1/1391,lost/1392,#REF!/1393,4", {}, "missing"),
    ("year;x/1390;1,234/1391;987", {}, "decimal decimal"),
    ("x/1//3", {"start": "1369Q1"}, "skip_rows"),
    ("when,x/1391Q1,1/1390Q4,2/1390Q3,3", {"start": "1369Q1"}, "-start"),
    ("year,x,/1390,1,5/1391,2,9", {}, "columns"),
    (",Iran,,Iraq,/year,y,p,y,p/1390,1,2,3,4/1391,5,6,7,8", {}, "header"),
    ("year,x/1390,1/1391,2/,other/1392,3", {}, "skip_rows"),
    ("a,b,x/1369Q1,1990Q1,1/1369Q2,1990Q2,2/1369Q3,1990Q3,3", {}, "date date"),
    ("y = [1 2 3]; x = [1 2 3]; g = diff(y);", {}, "columns"),
]
WARNINGS = [
    (YEARS + "//,40/,50/,60/,70", {}, "skip_rows"),
    ("year,x/1390,20/1391,30/1392,0", {}, "missing"),
    ("what,year,x/a,1390,1/a,1391,2/b,1392,3/b,1393,4", {}, "by by"),
    ("year,Q1,Q2,Q3,Q4,sum/1990,7,2,3,4,16/1991,5,6,7,8,26", {}, "frequency"),
    ("year,1,2,3,4/1990,7,2,3,4/1991,5,6,7,8", {}, "frequency+header"),
    ("series,year,value,scale/a,1390,1,6/b,1390,2,9", {}, "columns"),
    ("x/1/2", {"start": "1990M01"}, "frequency"),
]


def saved(folder, text):
    path = folder / ("data.m" if " = " in text else "data.csv")
    path.write_text(text.replace("/", "\n"), encoding="utf-8")
    return path


def offers(message):
    """Each way out, as the options to change. Options with "and" between them go together."""
    found, end = [], 0
    for offer in OFFER.finditer(message):
        name, text = offer.groups()
        value = ast.literal_eval(text.removeprefix("range"))
        option = {name: range(*value) if text.startswith("range") else value}
        between, end = message[end : offer.start()], offer.end()
        if between == " and ":
            found[-1] |= option
        elif between == " or " and found and len(found[-1]) > 1:
            continue
        else:
            found.append(option)
    return found + [{name: None} for name in re.findall(r"[Ll]eave out (\w+)=", message)]


def named(offer):
    return "+".join("-" * (value is None) + name for name, value in offer.items())


@pytest.mark.filterwarnings("ignore::dsgelib.errors.DsgeWarning")
@pytest.mark.parametrize(("text", "options", "expected"), ERRORS)
def test_the_advice_of_an_error_works(tmp_path, text, options, expected):
    path = saved(tmp_path, text)
    with pytest.raises(DataError) as refusal:
        read_data(path, **options)
    offered = offers(str(refusal.value))
    assert " ".join(map(named, offered)) == expected
    for offer in offered:
        assert read_data(path, **options | offer).notna().any(axis=None)


@pytest.mark.parametrize(("text", "options", "expected"), WARNINGS)
def test_the_advice_of_a_warning_ends_it(tmp_path, text, options, expected):
    path = saved(tmp_path, text)
    with pytest.warns() as caught:
        read_data(path, **options)
    offered = offers(str(caught[0].message))
    assert " ".join(map(named, offered)) == expected
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for offer in offered:
            assert read_data(path, **options | offer).notna().any(axis=None)


@pytest.mark.parametrize(
    ("before", "advice", "after", "shape"),
    [
        ("year x/1390 1/1391 2", "commas, semicolons or tabs", YEARS, (3, 1)),
        ("year,a,year,b/1369,1,1371,5/1370,2,1372,6", "its own file", "year,a/1369,1", (1, 1)),
        ("year;x/1390;1.234/1391;1,5/1392;2.5", "two decimal marks", "year;x/1390;1,2", (1, 1)),
        ("year,x/Q1 1390,5 rials", "with no unit", "year,x/Q1 1390,5", (1, 1)),
        ("year,x,x/1390,1,2", "Rename one", "year,x,y/1390,1,2", (1, 2)),
        (
            "year,x/1390,1/1390,2/1391,3/1391,4",
            "add a column called series",
            "year,x,series/1390,1,a/1390,2,b/1391,3,a/1391,4,b",
            (2, 2),
        ),
        (
            "year,x/1390,7/1390,2/1390,9/1391,4/1391,8",
            "add a column that numbers them",
            "year,x,n/1390,7,2/1390,2,3/1390,9,4/1391,4,1/1391,8,2",
            (5, 1),
        ),
        (
            "year,q,x/1390,2,5/,3,7/,4,2/,1,9/,2,4",
            "Write each year beside the first",
            "year,q,x/1390,2,5/,3,7/,4,2/1391,1,9/,2,4",
            (5, 1),
        ),
        ("d,x/01.04.1990,1", "Write dates like 1369Q1", "d,x/1990Q2,1", (1, 1)),
    ],
)
def test_advice_to_edit_the_file_works(tmp_path, before, advice, after, shape):
    with pytest.raises(DataError, match=advice):
        read_data(saved(tmp_path, before))
    assert read_data(saved(tmp_path, after)).shape == shape


def test_advice_about_sheets_and_code_pages_works(tmp_path):
    import openpyxl

    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("more")):
        for line in YEARS.split("/"):
            sheet.append(line.split(","))
    book.save(tmp_path / "two.xlsx")
    Path(tmp_path, "west.csv").write_bytes("year,São\n1990,1".encode("cp1252"))
    for name, columns in {"two.xlsx": ["x"], "west.csv": ["São"]}.items():
        with pytest.raises(DataError) as refusal:
            read_data(tmp_path / name)
        [offer] = offers(str(refusal.value))
        assert list(read_data(tmp_path / name, **offer)) == columns
