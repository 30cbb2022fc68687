"""The rows of values in a workbook: .xlsx by openpyxl, .xls by xlrd and .ods by odfdo."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence
from typing import Any

from dsgelib.data.limits import MAX_CELLS, too_many_cells

Rows = Iterator[Sequence[object]]
Book = Iterator[tuple[str, Rows]]


def xlsx(content: bytes, computed: bool = True) -> Book:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=computed)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs record a wrong size
        yield sheet.title, sheet.iter_rows(values_only=True)


def xls(content: bytes) -> Book:
    import xlrd

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        # A date's format on a small number is a slip, or the 1369:1 that Excel took for a time.
        if cell.ctype == xlrd.XL_CELL_DATE and cell.value > 366:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_DATE and cell.value % 1:
            hours, minutes = divmod(round(cell.value * 24 * 60), 60)
            return f"{hours}:{minutes:02}:00"
        return cell.value

    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), on_demand=True, ragged_rows=True
    )
    for sheet in book:
        yield sheet.name, ([value(cell) for cell in row] for row in sheet.get_rows())


def ods(content: bytes) -> Book:
    from odfdo import Document

    for table in Document(io.BytesIO(content)).body.tables:
        yield table.name or "", _ods_rows(table)


def _ods_rows(table: Any) -> Rows:
    """The format writes equal neighbours once, with a count, and pads a sheet to a million rows."""
    empty_rows = 0
    for row in table.get_elements(".//table:table-row"):
        values: list[object] = []
        empty = 0
        for cell in row.get_elements("table:table-cell|table:covered-table-cell"):
            if (value := _ods_value(cell)) in (None, ""):
                empty += cell.repeated or 1
                continue
            if len(values) + empty + (cell.repeated or 1) > MAX_CELLS:
                raise too_many_cells()
            values += [None] * empty + [value] * (cell.repeated or 1)
            empty = 0
        if not values:
            empty_rows += row.repeated or 1
            continue
        yield from ([] for _ in range(empty_rows))
        yield from (values for _ in range(row.repeated or 1))
        empty_rows = 0


def _ods_value(cell: Any) -> object:
    if cell.type in ("float", "percentage", "currency"):
        return float(cell.get_attribute_string("office:value"))
    if cell.type in ("date", "time", "boolean"):
        return cell.value
    # The cell's own paragraphs: not a comment on it, and not the empty value of an error.
    # Spaces and breaks are elements, and one space does for any number of them.
    parts = cell.xpath("text:p|text:p//text()|text:p//text:s|text:p//text:tab|.//text:line-break")
    return "".join(part if isinstance(part, str) else " " for part in parts).strip()
