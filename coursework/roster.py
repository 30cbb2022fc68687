"""A class list, as Excel saves it."""

from __future__ import annotations

import io
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from coursework import CourseError
from dsgelib.data.files import Cell, Sheet, clean, read_sheets
from dsgelib.errors import DataError, listed, unknown

# Headings, from the most to the least telling.
_PERSIAN_ID = ("شماره دانشجویی", "شماره دانشجو", "کد دانشجویی", "کد دانشجو", "شناسه دانشجو")
ID = ("student id", "student number", "student no", *_PERSIAN_ID, "id number", "id", "شناسه")
FULL_NAME = ("full name", "student name", "نام و نام خانوادگی", "نام خانوادگی و نام", "نام دانشجو")
FIRST_NAME = ("first name", "given name", "name", "نام")
LAST_NAME = ("last name", "family name", "surname", "نام خانوادگی")

# An id names a folder, on any system, and nbgrader uses it in a file pattern.
SAFE_ID = re.compile(r"[A-Za-z0-9](?:[A-Za-z0-9_.-]{0,62}[A-Za-z0-9])?")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_LONGEST_NAME = 200
_PERSIAN = "[\u0621-\u0652]"  # letters and vowel marks


@dataclass(frozen=True)
class Student:
    id: str
    name: str


def identity(student_id: str) -> str:
    """What two spellings of one id share. Excel drops leading zeros, and Windows ignores case."""
    return student_id.lstrip("0") if student_id.isdigit() else student_id.lower()


def read_roster(
    path: Path, sheet: str | None = None, id_column: str | None = None, encoding: str | None = None
) -> list[Student]:
    """The students in a CSV or xlsx file, in order. The names are optional."""
    try:
        return _read(path, sheet, (id_column,) if id_column else ID, encoding)
    except (DataError, CourseError) as error:
        advice = str(error).replace("encoding=.", "--encoding.")
        advice = advice.replace("encoding='cp1252'", "--encoding cp1252")
        raise CourseError(f"{path}: {advice}") from None


def _read(
    path: Path, wanted: str | None, headings: tuple[str, ...], encoding: str | None
) -> list[Student]:
    sheets = read_sheets(path, encoding)
    position, top, column = _find_ids(sheets, wanted, headings)
    sheet = sheets[position]
    header = sheet.rows[top]
    name_columns = _name_columns(header)
    is_numeric = any(isinstance(row[column], float) for row in sheet.rows[top + 1 :])
    widths = _shown_widths(path, position, column) if is_numeric else {}

    students: list[Student] = []
    seen: dict[str, int] = {}
    for number, row in enumerate(sheet.rows[top + 1 :], top + 2):
        if row == header or all(cell == "" for cell in row):
            continue
        student_id = _id(row[column], widths.get(number, 0), number)
        if (first := seen.setdefault(identity(student_id), number)) != number:
            raise CourseError(f"The id {student_id} is repeated, in rows {first} and {number}.")
        name = " ".join(_text(row[j]) for j in name_columns).strip()
        students.append(Student(student_id, _name(name, sheet.separator, number)))
    if not students:
        raise CourseError("There are no students below the headings.")
    return students


def _find_ids(
    sheets: list[Sheet], wanted: str | None, headings: tuple[str, ...]
) -> tuple[int, int, int]:
    """The positions of the sheet, the row of headings and the column of ids."""
    names = [sheet.name for sheet in sheets]
    if wanted is not None and clean(wanted) not in names:
        raise CourseError(unknown("sheet", wanted, filter(None, names)))
    found = []
    for position, sheet in enumerate(sheets):
        if wanted is None or sheet.name == clean(wanted):
            for top, row in enumerate(sheet.rows):
                if (column := _column(row, headings)) is not None:
                    found.append((position, top, column))
                    break
    if not found:
        expected = "'id', 'student id' or 'شماره دانشجویی'" if headings == ID else repr(headings[0])
        raise CourseError(
            f"No column is headed {expected}. Add that heading, or give yours with --id-column."
        )
    if len(found) > 1:
        several = listed(names[position] for position, _, _ in found)
        raise CourseError(f"Several sheets list students ({several}). Choose one with --sheet.")
    return found[0]


def _column(row: list[Cell], headings: tuple[str, ...]) -> int | None:
    cells = [_letters(_text(cell)) for cell in row]
    for heading in filter(None, map(_letters, headings)):
        if cells.count(heading) > 1:
            raise CourseError(f"Two columns are headed {row[cells.index(heading)]!r}.")
        if heading in cells:
            return cells.index(heading)
    return None


def _letters(heading: str) -> str:
    """A heading without its case, spacing, punctuation and the marks that typists vary."""
    plain = clean(heading).lower().translate(str.maketrans("ئۀة", "یهه"))
    return "".join(filter(str.isalnum, plain))


def _name_columns(header: list[Cell]) -> list[int]:
    if (full := _column(header, FULL_NAME)) is not None:
        return [full]
    return [j for part in (FIRST_NAME, LAST_NAME) if (j := _column(header, part)) is not None]


def _shown_widths(path: Path, position: int, column: int) -> dict[int, int]:
    """For each row, the digits that a number format such as 000000 pads the id to."""
    import openpyxl

    sheet = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True).worksheets[
        position
    ]
    sheet.reset_dimensions()
    widths = {}
    for number, (cell,) in enumerate(sheet.iter_rows(min_col=column + 1, max_col=column + 1), 1):
        # Persian Excel writes its choice of digits before the format, as in [$-3000401]000000.
        if zeros := re.fullmatch(r"(?:\[[^]]*\])?(0+)", cell.number_format or ""):
            widths[number] = len(zeros[1])
    return widths


def _text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def _id(cell: Cell, width: int, row: int) -> str:
    text = _text(cell).removeprefix("'")
    if not text:
        raise CourseError(f"Row {row} has no id.")
    if re.fullmatch(r"\d+[.,]\d+(e\+?\d+)?|\de\+\d+", text, re.IGNORECASE):
        raise CourseError(
            f"The id {text} in row {row} is a decimal or a rounded number. "
            "Format the column as Text and enter the ids again."
        )
    if not SAFE_ID.fullmatch(text) or _WINDOWS_DEVICE.fullmatch(text):
        raise CourseError(
            f"The id {text[:80]!r} in row {row} cannot name a folder. Use up to 64 digits and "
            "Latin letters, with '-', '_' or '.' between them."
        )
    return text.zfill(width) if isinstance(cell, float) else text


def _name(name: str, separator: str, row: int) -> str:
    # A quotation mark that is never closed would hide the students below it inside this name.
    has_rows = separator and separator in name and re.search(r"\d{3}", name)
    if has_rows or len(name) > _LONGEST_NAME:
        raise CourseError(
            f"The name in row {row} runs on: {name[:60]!r}. Is a quotation mark not closed?"
        )
    if separator and re.search(f"[A-Za-z]{_PERSIAN}|{_PERSIAN}[A-Za-z]", name):
        raise CourseError(
            f"The name {name!r} in row {row} mixes two alphabets in one word. Correct it, or "
            "name the file's code page, as in --encoding cp1252."
        )
    return "".join(c for c in name if unicodedata.category(c) not in ("Cc", "Cs", "Cn"))
