"""Evidence in words and units. A check writes a name as a token, and `in_words` spells it out."""

from __future__ import annotations

import math
import re
from functools import lru_cache

from dsgelib.replicate.paper import Paper

PERIOD = "⟦#⟧"
_TOKEN = re.compile("⟦(.*?)⟧")
# The verb agrees with the first noun: "exports fall", but "the price of exports falls".
_VERB = re.compile(r"⟨(.*?)\|(\w+)\|(\w+)⟩")


def named(name: str) -> str:
    """Stands for the meaning of a variable, shock, parameter or regime."""
    return f"⟦{name}⟧"


def unit_of(variable: str) -> str:
    """Stands for the unit of a variable's response, to follow a number."""
    return f"⟦%{variable}⟧"


def does(subject: str, singular: str, plural: str) -> str:
    return f"⟨{subject}|{singular}|{plural}⟩"


def shown(value: float) -> str:
    """A measured value as the evidence gives it."""
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "infinite"
    return "0" if abs(value) < 1e-14 else f"{float(f'{value:.3g}'):g}"


def in_words(paper: Paper, reading: str, text: str) -> str:
    text = _TOKEN.sub(lambda token: _meaning(paper, reading, token[1]), text)
    return _VERB.sub(_agreeing, text)


def _agreeing(match: re.Match[str]) -> str:
    head = re.split(r",| \(| (?:of|in|to|on|for|from|at|over|under|after|less) ", match[1])[0]
    return f"{match[1]} {match[3] if re.search('[^su]s$', head) else match[2]}"


@lru_cache(maxsize=4096)
def _meaning(paper: Paper, reading: str, name: str) -> str:
    if name == "#":
        return paper.period
    if name.startswith("%"):
        return f" {paper.units[name[1:]]}" if name[1:] in paper.units else "%"
    if name in paper.words or name in paper.regimes:
        return paper.words.get(name, name.replace("_", " "))
    models = (paper.model(regime, reading) for regime in paper.regimes)
    meanings = (model.label(name).meaning for model in models if name in model.compiled.scope.roles)
    return next(filter(None, meanings), name)
