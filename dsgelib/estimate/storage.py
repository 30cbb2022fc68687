"""The saved form of a run: arrays and a JSON header in one .npz file (docs/estimation.md)."""

from __future__ import annotations

import json
import os
import uuid
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from dsgelib.errors import DsgeError

FORMAT = "dsgelib draws"
VERSION = 1
MAX_BYTES = 2_000_000_000


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise DsgeError(f"A run is saved under a path, not under a {type(path).__name__}.")
    return Path(path).expanduser()


def as_json(header: dict[str, Any]) -> str:
    try:
        return json.dumps(header, allow_nan=False, default=_plain_number)
    except (TypeError, ValueError) as error:
        raise DsgeError(f"The notes of a run must be plain text and numbers ({error}).") from None


def _plain_number(item: object) -> object:
    if not isinstance(item, np.number | np.bool_):
        raise TypeError(f"one is a {type(item).__name__}")
    return item.item()


def write(path: Path, header: dict[str, Any], arrays: dict[str, np.ndarray]) -> None:
    """Replace the file in one step, so that a crash leaves the old file or the new one."""
    text = as_json({"format": FORMAT, "version": VERSION} | header)
    contents: dict[str, Any] = {"header": np.frombuffer(text.encode(), np.uint8), **arrays}
    partial = path.parent / f".{path.name}.{uuid.uuid4().hex}.partial"
    try:
        with partial.open("xb") as file:
            np.savez(file, **contents)
            file.flush()
            os.fsync(file.fileno())
        os.replace(partial, path)
    except OSError as error:
        raise DsgeError(f"The run cannot be saved to {path}: {error.strerror}.") from None
    finally:
        if partial.exists():
            partial.unlink()


def read(path: Path) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    """The header and the arrays. Nothing in the file is unpickled or run."""
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(item.file_size for item in archive.infolist()) > MAX_BYTES:
                raise DsgeError(f"{path.name} is past the limit of {MAX_BYTES // 10**9} GB.")
        with np.load(path, allow_pickle=False) as stored:
            arrays = dict(stored)
        header = json.loads(arrays.pop("header").tobytes())
        if header["format"] != FORMAT:
            raise ValueError("it has another format")
    except DsgeError:
        raise
    except OSError as error:
        raise DsgeError(f"{path} cannot be opened: {error.strerror}.") from None
    except Exception as error:  # damage can show anywhere in zipfile, zlib, NumPy or json
        raise damaged(path, error) from None
    if header.get("version") != VERSION:
        raise DsgeError(
            f"{path.name} is in version {header.get('version')} of the format, and this dsgelib "
            f"reads version {VERSION}. Upgrade dsgelib."
        )
    return header, arrays


def damaged(path: Path, cause: Exception) -> DsgeError:
    return DsgeError(
        f"{path.name} is not a saved run, or is damaged ({cause}). It was left as it is."
    )
