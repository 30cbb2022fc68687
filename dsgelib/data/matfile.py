"""The variables of a .mat file, through SciPy.

SciPy trusts the sizes and type codes in the file, and a damaged one can end the Python process. So
it is given only the variables whose structure has been checked, one at a time.
"""

from __future__ import annotations

import io
import math
import struct
import warnings
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from dsgelib.data.limits import MAX_CELLS, MAX_UNPACKED_BYTES, too_many_cells
from dsgelib.data.script import Unknown, Variables
from dsgelib.errors import DataError

MAX_VARIABLES = 5_000
SAVE_AGAIN = "Load it in MATLAB or Octave, then save -v7 data.mat, and read data.mat."

# The codes of MathWorks' "MAT-File Format": of stored elements, and of MATLAB's classes.
_MATRIX, _COMPRESSED = 14, 15
_PLAIN_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_CELL, _TEXT, _NUMERIC, _OPAQUE = 1, 4, range(6, 16), 17
_COMPLEX = 0x800
_HEADER = 128


def read_mat(content: bytes) -> Variables:
    if content.startswith((b"MATLAB 7.3", b"# Created by Octave", b"Octave-1-")):
        form = "MATLAB's version 7.3" if content.startswith(b"M") else "Octave's own"
        raise DataError(f"This file is in {form} format, which is not read. {SAVE_AGAIN}")
    try:
        if content[126:_HEADER] not in (b"IM", b"MI"):
            raise ValueError("its header is not that of versions 5 to 7")
        return Variables(dict(_variables(content)))
    except DataError:
        raise
    except Exception as error:  # a damaged file can fail anywhere in zlib, struct or SciPy
        raise DataError(
            f"This is not a .mat file that can be read ({error}). {SAVE_AGAIN}"
        ) from None


def _variables(content: bytes) -> Iterator[tuple[str, Any]]:
    from scipy.io import loadmat

    order = "<" if content[126:_HEADER] == b"IM" else ">"
    room, cells = MAX_UNPACKED_BYTES, 0
    for count, (kind, body) in enumerate(_elements(content[_HEADER:], order)):
        if count == MAX_VARIABLES:
            raise DataError(f"The file has more than the limit of {MAX_VARIABLES:,} variables.")
        if kind == _COMPRESSED:
            unpacker = zlib.decompressobj()
            plain = unpacker.decompress(body, room + 1)
            if (room := room - len(plain)) < 0:
                raise too_many_cells()
            if not unpacker.eof:
                raise ValueError("a variable is cut short")
            kind, body = next(_elements(plain, order))
        name, size = _checked(kind, body, order)
        if size is None:
            if name:  # MATLAB keeps the contents of its objects in a variable with no name
                yield name, Unknown("it is a structure, a table or another kind of object")
            continue
        if (cells := cells + size) > MAX_CELLS:
            raise too_many_cells()
        alone = content[:_HEADER] + struct.pack(f"{order}II", kind, len(body)) + body
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            loaded = loadmat(io.BytesIO(alone))
        if name:
            yield name, _value(loaded[name])


def _elements(content: bytes, order: str) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(content):
        kind, size = struct.unpack_from(f"{order}II", content, at)
        if kind >> 16:  # up to four bytes share eight with their tag
            kind, size, start, at = kind & 0xFFFF, kind >> 16, at + 4, at + 8
        else:
            start, at = at + 8, at + 8 + size + (kind != _COMPRESSED) * (-size % 8)
        if start + size > min(at, len(content)):
            raise ValueError("a variable is cut short")
        yield kind, content[start : start + size]


def _checked(kind: int, body: bytes, order: str, inner: bool = False) -> tuple[str, int | None]:
    """A variable's name and size. Only real numbers, text and cells of those have a size."""
    if kind != _MATRIX:
        raise ValueError("a variable is damaged")
    if inner and not body:
        return "", 1
    parts = _elements(body, order)
    flags = struct.unpack(f"{order}II", next(parts)[1])[0]
    if (sort := flags & 0xFF) == _OPAQUE:
        return next(parts)[1].decode("latin-1"), None
    sizes, name = np.frombuffer(next(parts)[1], f"{order}u4").tolist(), next(parts)[1]
    size: int | None = None
    if len(sizes) == 2 and not flags & _COMPLEX:
        if max(*sizes, count := math.prod(sizes)) > MAX_CELLS:
            raise too_many_cells()
        if sort == _TEXT or sort in _NUMERIC:
            if next(parts)[0] not in _PLAIN_TYPES or next(parts, None):
                raise ValueError("a variable is damaged")
            size = max(count, 1)
        elif sort == _CELL and not inner:
            found = [_checked(*part, order, inner=True)[1] for part in parts]
            if len(found) != count:
                raise ValueError("a variable is damaged")
            size = None if None in found else sum(filter(None, found))
    return name.decode("latin-1"), size


def _value(array: np.ndarray) -> Any:
    if array.dtype.kind == "O":
        return [_value(item) for item in array.ravel("F")]
    if array.dtype.kind == "U":
        texts = [text.strip() for text in array.ravel().tolist()]
        return texts[0] if len(texts) == 1 else texts
    return np.atleast_2d(array).astype(float)
