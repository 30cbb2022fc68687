import codecs

import openpyxl
import pytest

from coursework import CourseError
from coursework.roster import Student, read_roster

TEXT = "ردیف,شماره دانشجویی,نام,نام خانوادگی\r\n1,00123,علی,رضایی\r\n2,40012345,پگاه,حسن‌زاده\r\n"
CLASS = [Student("00123", "علی رضایی"), Student("40012345", "پگاه حسن‌زاده")]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "roster.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_roster(path, **options)

    return read


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return book


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.replace("ی", "ي").encode("cp1256"),  # this code page has only the Arabic letter
        codecs.BOM_UTF16_LE + TEXT.replace(",", "\t").encode("utf-16-le"),
        TEXT.replace(",", ";"),
        TEXT.replace("00123", "۰۰۱۲۳").replace("40012345", "\u200f٤٠٠١٢٣٤٥"),
        TEXT.replace("شماره دانشجویی", "شمارهٔ دانشجوئی"),
        "فهرست کلاس,,,\r\n,,,\r\n" + TEXT + ",,,\r\n",
    ],
    ids=["utf-8", "cp1256", "utf-16", "semicolons", "digits", "spelling", "title"],
)
def test_csv_as_excel_saves_it(read, content):
    assert read(content) == CLASS


def test_workbook_ids_are_read_as_excel_shows_them(tmp_path):
    path = tmp_path / "roster.xlsx"
    rows = [["Student ID", "Name"], [123, "علی رضایی"], [40012345, "پگاه حسن‌زاده"], ["007", None]]
    book = workbook(path, students=[["Macro II"], [], *rows])
    book["students"]["A4"].number_format = "00000"
    book.save(path)
    assert read_roster(path) == [*CLASS, Student("007", "")]


def test_several_sheets_need_a_choice(tmp_path):
    path = tmp_path / "roster.xlsx"
    workbook(path, morning=[["id"], [1]], evening=[["id"], [2]])
    with pytest.raises(CourseError, match=r"morning, evening.*--sheet"):
        read_roster(path)
    assert read_roster(path, sheet="evening") == [Student("2", "")]


def test_an_unknown_heading_can_be_named(read):
    with pytest.raises(CourseError, match="--id-column"):
        read("login,name\na.karimi,Ali\n")
    assert read("login,name\na.karimi,Ali\n", id_column="Login") == [Student("a.karimi", "Ali")]


@pytest.mark.parametrize("pair", [("12", "12"), ("12", "۱۲"), ("012", "12"), ("ab1", "AB1")])
def test_a_repeated_id_is_an_error(read, pair):
    with pytest.raises(CourseError, match="repeated, in rows 2 and 4"):
        read("id,name\n{},A\n5,B\n{},C\n".format(*pair))


@pytest.mark.parametrize(
    "bad", ["../x", "..", ".", "/tmp/x", r"a\b", "C:x", "a*", "a b", "x.", "NUL", "=1", "9" * 65]
)
def test_an_id_must_name_a_folder(read, bad):
    with pytest.raises(CourseError, match="row 2 cannot name a folder"):
        read(f"id,name\n{bad},A\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,name\n4.00123E+11,A\n", "rounded number"),
        ("id,name\n1,A\n,B\n", "Row 3 has no id"),
        ("id,name\n", "no students"),
        ("", "No column"),
        ("id,id\n1,2\n", "Two columns"),
        ('id,name\n1001,"Ali\n1002,Sara\n', "quotation mark"),
        ("id,name\n1,Müller Çelik\n".encode("cp1252"), "--encoding cp1252"),
        ("id,name\n1,Jörg\n".encode("cp1252"), "--encoding cp1252"),
    ],
)
def test_what_cannot_be_read_is_named(read, content, message):
    with pytest.raises(CourseError, match=message):
        read(content)
