"""Workbooks for the lecturer, in which text is never read as a formula or a number."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Font

Table = Sequence[Sequence[str | float | None]]


def write_workbook(path: Path, sheets: Mapping[str, Table]) -> None:
    """One sheet for each table. A table's first row holds its headings."""
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title[:31])  # Excel's limit
        for i, row in enumerate(rows, 1):
            for j, value in enumerate(row, 1):
                cell = sheet.cell(i, j, value)
                if isinstance(value, str):
                    # The prefix keeps "=..." as text even after the cell is edited.
                    cell.data_type, cell.number_format, cell.quotePrefix = "s", "@", True
                if i == 1:
                    cell.font = Font(bold=True)
        for column in sheet.columns:
            longest = max(len(cell.value) for cell in column if isinstance(cell.value, str))
            sheet.column_dimensions[column[0].column_letter].width = min(max(longest + 3, 11), 45)
        sheet.freeze_panes = "C2"
    book.save(path)
