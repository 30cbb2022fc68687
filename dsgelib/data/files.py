"""From the bytes of a text file or a workbook to sheets of cleaned cells."""

from __future__ import annotations

import codecs
import csv
import datetime
import io
import re
import unicodedata
import warnings
import zipfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from dsgelib.data import workbooks
from dsgelib.data.archive import unpacked
from dsgelib.data.limits import MAX_BYTES, MAX_CELLS, too_many_cells
from dsgelib.encoding import wide_encoding
from dsgelib.errors import DataError, DsgeError

Cell = str | float  # a float is a number that a workbook stores as a number

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SEPARATORS = "\t;,|؛،"
_INVISIBLE = "\u200b\u200d\u200e\u200f\u061c\ufeff\u2060\u00ad\u0640\x1a"
_DIRECTION = "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
_PLAIN_FORMS = str.maketrans(
    "۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩يىك\u2212\u2010\u2013\u2014",
    "01234567890123456789ییک----",
    _INVISIBLE + _DIRECTION,
)


@dataclass(frozen=True)
class Sheet:
    """A rectangle of cells."""

    name: str
    rows: list[list[Cell]]
    separator: str = ""
    widths: tuple[int, ...] = ()  # of a text file: how many cells each line has
    first_row: int = 1  # the number by which the user knows `rows[0]`


def clean(text: str) -> str:
    """Text with Latin digits, Persian letter forms, single spaces and no invisible marks."""
    if not text.isascii():
        # NFKC would turn a footnote's raised digit into one more digit of the number.
        text = re.sub("[⁰¹²³⁴-⁹]+", lambda raised: "^" + raised[0], text)
        text = unicodedata.normalize("NFKC", text).translate(_PLAIN_FORMS)
    return " ".join(text.replace("\x1a", "").split()).strip("\u200c ")


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise DataError(f"The file cannot be opened ({reason}).") from None
    if len(content) > MAX_BYTES:
        raise DataError(f"The file is larger than the limit of {MAX_BYTES // 10**6} MB.")
    return content


def read_sheets(path: Path, encoding: str | None) -> list[Sheet]:
    """Every sheet of an .xlsx workbook, or the one table of a text file."""
    content = read_bytes(path)
    if content.startswith(_XLS) or (content.startswith(_ZIP) and b"content.xml" in content):
        raise DataError("This is an .xls, .ods or password-protected workbook. Save it as .xlsx.")
    return sheets_in(content, encoding)


def sheets_in(content: bytes, encoding: str | None) -> list[Sheet]:
    """The same for any workbook. The contents tell which, since the IMF calls text files .xls."""
    if not content.startswith((_ZIP, _XLS)):
        return [_delimited(_decode(content, encoding))]
    kind = "xlsx" if content.startswith(_ZIP) else "xls"
    try:
        if kind == "xls":
            return _sheets(workbooks.xls(content))
        content = unpacked(content)
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if "content.xml" in archive.namelist():
                kind = "ods"
                return _sheets(workbooks.ods(content))
            # The World Bank zips its table with two files of notes.
            tables = [name for name in archive.namelist() if re.fullmatch(r"API_.*\.csv", name)]
            if len(tables) == 1:
                return [_delimited(_decode(archive.read(tables[0]), encoding))]
        return _xlsx(content)
    except DsgeError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in the libraries
        raise DataError(
            f"This is not an {kind} workbook that can be read ({error}). If a spreadsheet program "
            "opens it, save it there as .xlsx, with no password. If it is an archive, unpack it."
        ) from None


def _decode(content: bytes, encoding: str | None) -> str:
    marked = "utf-8" if content.startswith(codecs.BOM_UTF8) else wide_encoding(content, zeros=1 / 8)
    chosen = encoding or marked
    try:
        text = content.decode(chosen or "utf-8")
    except (LookupError, TypeError):
        raise DataError(f"There is no text encoding {encoding!r}. Leave out encoding=.") from None
    except UnicodeError as error:
        if chosen:
            advice = "Leave out encoding=, or save" if encoding else "Save"
            raise DataError(
                f"The text is not {chosen} ({error}). {advice} the table again as CSV in UTF-8."
            ) from None
        if re.search(rb"(?:[\xd8-\xdb][\x80-\xbf]){4}", content):  # Persian letters in UTF-8
            row = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise DataError(
                f"Row {row} has a damaged character in text that is otherwise UTF-8. Retype it."
            ) from None
        if re.search(rb"Subject Descriptor|Estimates Start After", content[:2000]):
            return content.decode("cp1252", "replace")  # the IMF's World Economic Outlook
        text = content.decode("cp1256")
        # Persian words do not mix alphabets; text in another code page, read as this one, does.
        if odd := re.search("[A-Za-z][ء-\u0652]+[A-Za-z]|[ء-ي][^\x00-\x7f\u0600-\u06ff\xa0«»…"
                            "\u200c-\u200f\u2010-\u201f]", text):  # fmt: skip
            row = text.count("\n", 0, odd.start()) + 1
            raise DataError(
                f"Row {row} is neither UTF-8 nor Persian in Windows-1256. "
                "Name the code page, as in encoding='cp1252'."
            ) from None
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        raise DataError(
            f"This is neither text nor a workbook: row {row} has a zero byte. "
            "Save the table again as CSV or .xlsx."
        )
    return text.lstrip("\ufeff")


def _delimited(text: str) -> Sheet:
    if re.match(r"\s*<(!doctype|html|table|\?xml)", text[:1000], re.IGNORECASE):
        raise DataError("This is a web page or XML. Open it in a spreadsheet and save it as .xlsx.")
    if declared := re.match(r'"?sep=(.)"?[ \t]*(?=[\r\n])', text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda mark: _regularity(text[:100_000], mark))
    if text.count(separator) + max(map(text.count, "\r\n")) > MAX_CELLS:
        raise too_many_cells()
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    rows: list[list[Cell]] = []
    try:
        for row in reader:
            if any(_holds_rows(cell, separator) for cell in row if "\n" in cell or "\r" in cell):
                raise csv.Error("a quotation mark is not closed")
            rows.append([clean(cell) for cell in row])
    except csv.Error as error:
        raise DataError(f"Row {len(rows) + 1} cannot be split into cells: {error}.") from None
    widths = tuple(map(len, rows))
    return Sheet("", _rectangle(rows), separator, widths)


def _holds_rows(cell: str, separator: str) -> bool:
    """A quote that is never closed swallows the rows below it into one cell."""
    inner = re.split("[\r\n]", cell, maxsplit=100)[1:-1]
    return any(separator in line and line.rstrip()[-1:].isdigit() for line in inner)


def _regularity(text: str, separator: str) -> tuple[int, bool]:
    """How many lines split into the same number of cells. Commas may be inside numbers."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        widths = Counter(len(row) for row in reader if len(row) > 1)
    except csv.Error:
        return 0, False
    lines = max(widths.values(), default=0)
    if separator in ",،":
        return lines, False
    return lines + widths.total() // 2, lines > 0


def _xlsx(content: bytes) -> list[Sheet]:
    sheets = _sheets(workbooks.xlsx(content))
    formulas = _sheets(workbooks.xlsx(content, computed=False))
    results = [
        (number, value)
        for sheet, written in zip(sheets, formulas, strict=True)
        for number, (row, sources) in enumerate(zip(sheet.rows, written.rows, strict=True), 1)
        for value, source in zip(row + [""] * len(sources), sources, strict=False)
        if source != value
    ]
    if results and all(value == "" for _, value in results):
        raise DataError(
            f"Row {results[0][0]} has a formula that was never calculated. "
            "Open the workbook in a spreadsheet program and save it again."
        )
    return sheets


def _sheets(book: workbooks.Book) -> list[Sheet]:
    sheets, count = [], 0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
        for title, values in book:
            rows = []
            for row in values:
                count += len(row) + 1
                if count > MAX_CELLS:
                    raise too_many_cells()
                rows.append([_cell(value) for value in row])
            sheets.append(Sheet(clean(title), _rectangle(rows)))
    return sheets


def _cell(value: object) -> Cell:
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, datetime.date):
        return f"{value.year}-{value.month:02}-{value.day:02}"
    if isinstance(value, datetime.timedelta):  # what Excel makes of a typed 1369:1
        hours, seconds = divmod(round(value.total_seconds()), 3600)
        return f"{hours}:{seconds // 60:02}:{seconds % 60:02}"
    return "" if value is None else clean(str(value))


def _rectangle(rows: list[list[Cell]]) -> list[list[Cell]]:
    for row in rows:
        while row and row[-1] == "":
            row.pop()
    width = max(map(len, rows), default=0)
    if width * len(rows) > MAX_CELLS:
        raise too_many_cells()
    return [row + [""] * (width - len(row)) for row in rows]
