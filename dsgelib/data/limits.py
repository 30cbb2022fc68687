"""The sizes past which a data file is refused, whatever its format."""

from dsgelib.errors import DataError

MAX_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 50_000_000
MAX_CELLS = 500_000


def too_many_cells() -> DataError:
    return DataError(
        f"The file has more than the limit of {MAX_CELLS:,} cells. "
        "Save or download only the countries and series that you need."
    )
