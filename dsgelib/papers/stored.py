"""The results that are too slow for a build, in files beside a paper's claims."""

from __future__ import annotations

import json
from typing import Any

from dsgelib.errors import DsgeError
from dsgelib.papers.fingerprint import fingerprint as fingerprint_of
from dsgelib.replicate import multiverse
from dsgelib.replicate.paper import Paper

DRAWS, SEED = 500, 1


def fingerprint(paper: Paper) -> str:
    """A hash of what the stored runs depend on."""
    # Building every combination would take as long as scoring it, so a spread of them stands in.
    readings = multiverse.combinations(paper)
    spread = readings[:: -max(1, len(readings) // 4)]
    return fingerprint_of(paper, DRAWS, SEED, readings, combined=spread)


def read(paper: Paper, kind: str) -> dict[str, Any]:
    """The stored "robustness" or "multiverse" run, or an error if it is stale."""
    file = paper.claims_file.with_name(f"{kind}.json")
    found = json.loads(file.read_text(encoding="utf-8")) if file.exists() else {}
    if found.get("fingerprint") != fingerprint(paper):
        raise DsgeError(
            f"The stored {kind} run of {paper.name} does not match its models and claims. "
            f"Run it again with: python tasks.py robustness {paper.name}"
        )
    return found


def write(paper: Paper, kind: str, head: dict[str, Any], key: str, rows: dict[str, Any]) -> None:
    """One row a line keeps the differences between two runs readable."""
    lines = ",\n".join(f"  {json.dumps(name)}: {json.dumps(row)}" for name, row in rows.items())
    text = json.dumps({"fingerprint": fingerprint(paper)} | head, indent=1).removesuffix("\n}")
    draft = paper.claims_file.with_name(f"{kind}.draft")
    draft.write_text(f'{text},\n "{key}": {{\n{lines}\n }}\n}}\n', encoding="utf-8", newline="\n")
    draft.replace(draft.with_suffix(".json"))
