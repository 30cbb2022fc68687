"""The output folder. A file in it is replaced or removed only if it is still as we wrote it."""

from __future__ import annotations

import contextlib
import hashlib
import json
import os
import uuid
from collections.abc import Mapping
from pathlib import Path

from dsgelib.errors import DsgeError

LEDGER = ".dsgelib.json"
FORMAT = 1
ALWAYS_WRITTEN = ("results.json", "report.html")
KEPT = "saved/"  # modes and draws, which a later run may need


class FolderError(DsgeError):
    """The output cannot be written without harm, or at all."""


class Folder:
    """The ledger has the SHA-256 of each file written. Files are replaced in one step."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).expanduser()
        self._written: set[str] = set()
        self._spares_report = False
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            self._hashes = self._read_ledger()
            # Refused now, and not after an hour's estimation.
            for name in (*ALWAYS_WRITTEN, *self._hashes):
                self._check(name)
            self._save_ledger()
        except (OSError, ValueError) as error:
            raise self._unwritable(error) from None

    def spare_report(self) -> list[str]:
        """Leave an earlier report with results as it is. The note says so, if there is one."""
        self._spares_report = any(
            "/" in name and not name.startswith(KEPT) and (self.path / name).exists()
            for name in self._hashes
        )
        note = f"The report, tables and figures in {self.path} are still those of an earlier run."
        return [note] if self._spares_report else []

    def write(self, files: Mapping[str, bytes]) -> None:
        """Write all the files, by their paths inside the folder, or none if one is in the way."""
        if self._spares_report:
            files = {k: x for k, x in files.items() if k == "results.json" or k.startswith(KEPT)}
        try:
            for name in files:
                self._check(name)
            new = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
            # With both hashes in the ledger, an interruption leaves either file recognised.
            self._hashes |= {name: [*self._hashes.get(name, ()), new[name]] for name in files}
            self._save_ledger()
            for name, content in files.items():
                _replace(self.path / name, content)
                self._hashes[name] = [new[name]]
            self._written |= files.keys()
            self._save_ledger()
        except OSError as error:
            raise self._unwritable(error) from None

    def remove_stale(self) -> None:
        """Remove what an earlier run wrote and this one did not, which would pass for its own."""
        if self._spares_report:
            return
        for name in self._hashes.keys() - self._written:
            with contextlib.suppress(OSError):
                if not name.startswith(KEPT) and self._is_ours(name):
                    (self.path / name).unlink()
                    del self._hashes[name]
        self.write({})

    def _is_ours(self, name: str) -> bool:
        path = self.path / name
        if path.is_symlink() or not path.is_file():
            return False
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest() in self._hashes.get(name, ())

    def _check(self, name: str) -> None:
        path = self.path / name
        if not path.parent.resolve().is_relative_to(self.path.resolve()):
            raise FolderError(f"{path} leads out of the output folder. Choose another folder.")
        if os.path.lexists(path) and not self._is_ours(name):
            how = "has changed since dsgelib wrote it"
            how = how if name in self._hashes else "was not written by dsgelib"
            raise FolderError(
                f"{path} {how}, so it is left as it is. Move it away, or choose another output "
                "folder with --out."
            )

    def _read_ledger(self) -> dict[str, list[str]]:
        path = self.path / LEDGER
        if not os.path.lexists(path):
            return {}
        try:
            ledger = json.loads(path.read_bytes())
            if ledger["format"] == FORMAT:
                return {str(name): list(hashes) for name, hashes in ledger["files"].items()}
        except (ValueError, KeyError, TypeError, AttributeError):
            pass
        raise FolderError(
            f"{path} is damaged or from a later dsgelib, so nothing in that folder is replaced. "
            "Choose another output folder with --out."
        )

    def _save_ledger(self) -> None:
        ledger = {"format": FORMAT, "files": self._hashes}
        _replace(self.path / LEDGER, json.dumps(ledger, indent=1).encode())

    def _unwritable(self, error: Exception) -> FolderError:
        cause = "it is a file" if isinstance(error, FileExistsError) else None
        cause = cause or getattr(error, "strerror", None) or str(error)
        return FolderError(f"Cannot write in the folder {self.path}: {cause}.")


def _replace(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        partial.write_bytes(content)
        os.replace(partial, path)
    finally:
        partial.unlink(missing_ok=True)
