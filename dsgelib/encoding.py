"""Which form of Unicode a user's file is in, for the readers of models and of data."""

import codecs

# The longer marks come first, since UTF-32's begins with UTF-16's.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}


def wide_encoding(content: bytes, zeros: float) -> str | None:
    """UTF-32 or UTF-16 by its mark; without a mark, UTF-16 if over this share of bytes is zero."""
    marked = next((name for name, marks in _MARKS.items() if content.startswith(marks)), None)
    if marked or content.count(0) <= zeros * len(content):
        return marked
    return "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
