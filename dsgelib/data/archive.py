"""The limits on a workbook. It is zipped XML, so a small file can stand for a huge one."""

from __future__ import annotations

import io
import zipfile

from dsgelib.data.limits import MAX_UNPACKED_BYTES
from dsgelib.errors import DataError

MAX_PARTS = 5_000
MAX_ELEMENTS = 1_500_000
MAX_STYLE_ELEMENTS = 200_000  # openpyxl needs far more memory for a style than for a cell

# "Strict Open XML" is the same format under other names, which openpyxl does not know.
_STRICT = {
    b"http://purl.oclc.org/ooxml/" + name: b"http://schemas.openxmlformats.org/" + usual
    for name, usual in [
        (b"spreadsheetml/main", b"spreadsheetml/2006/main"),
        (b"officeDocument/relationships", b"officeDocument/2006/relationships"),
    ]
}


def unpacked(content: bytes) -> bytes:
    """The same archive without compression, so that no part can be larger than it claims."""
    copy, elements = io.BytesIO(), 0
    with zipfile.ZipFile(io.BytesIO(content)) as archive, zipfile.ZipFile(copy, "w") as plain:
        parts = {item.filename: item for item in archive.infolist()}
        if len(parts) > MAX_PARTS:
            raise _past(f"{MAX_PARTS:,} parts")
        if sum(item.file_size for item in parts.values()) > MAX_UNPACKED_BYTES:
            raise _past(f"{MAX_UNPACKED_BYTES // 10**6} MB")
        for name, item in parts.items():
            if item.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError("no spreadsheet program compresses in this way")
            with archive.open(item) as file:
                part = file.read(item.file_size + 1)
            if name.endswith((".xml", ".rels")) or part.lstrip()[:1] == b"<":
                if b"<!ENTITY" in part.replace(b"\0", b""):
                    raise ValueError("it defines XML entities")
                elements += (count := part.count(b"<") - part.count(b"</"))
                if elements > MAX_ELEMENTS:
                    raise _past(f"{MAX_ELEMENTS:,} XML elements")
                if name == "xl/styles.xml" and count > MAX_STYLE_ELEMENTS:
                    raise _past(f"{MAX_STYLE_ELEMENTS:,} XML elements of styles")
                for strict, usual in _STRICT.items():
                    part = part.replace(strict, usual)
            plain.writestr(name, part)
    return copy.getvalue()


def _past(limit: str) -> DataError:
    return DataError(
        f"The workbook unpacks to more than the limit of {limit}. "
        "Copy the table to a new workbook, or save it as CSV."
    )
