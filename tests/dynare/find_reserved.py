"""Find the names that Dynare refuses or misreads, and add them to dsgelib/dynare/reserved.py.

    python tests/dynare/find_reserved.py PREPROCESSOR...

Each PREPROCESSOR is the `dynare-preprocessor` program of one version. A launcher script is followed
by "=" and the program that it starts, since the candidates are the words inside the programs (a
parser holds the names of its tokens), with every name of up to three letters. Each candidate is
tried in every place where an exported file can put a name.
"""

import itertools
import json
import re
import string
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

from dsgelib.dynare import reserved

BATCH = 128
WORD = re.compile(r"[A-Za-z]\w*", re.ASCII)
FRAME = """var zq_x $x$ {variables}; varexo zq_e $x$ {shocks}; parameters zq_p $x$ {parameters};
zq_p = 0.5;
{values}
model; {locals} zq_x = zq_p*zq_x(-1) + zq_e {terms}; {equations} end;
initval; zq_x = 0; {guesses} end;
steady_state_model; {steady} zq_x = 0; end;
shocks; var zq_e; stderr 1; {sizes} end;
estimated_params; zq_p, normal_pdf, 0, 1; {priors} end;
varobs zq_x {observed};
{policy}
steady; check; stoch_simul(order=1, irf=40, loglinear);
"""
ROLES = {
    "variable": {
        "variables": "@ $x$",
        "equations": "@ = @(-1) + @(+1) + steady_state(@);",
        "guesses": "@ = 1;",
        "steady": "@ = 1; zq_h = @;",
        "sizes": "var @; stderr 1;",
        "observed": "@",
        "policy": "planner_objective @^2; ramsey_model(instruments=(@));",
    },
    "parameter": {
        "parameters": "@ $x$",
        "values": "@ = 1;\nzq_p = @;\n",
        "terms": "+ @",
        "guesses": "zq_x = @;",
        "priors": "@, normal_pdf, 0, 1;",
        "policy": "planner_objective @*zq_x^2; ramsey_model(planner_discount=@);",
    },
    "shock": {
        "shocks": "@ $x$",
        "terms": "+ @ + @(-1)",
        "sizes": "var @; stderr 1; corr @, zq_e = 0.1;",
        "priors": "stderr @, normal_pdf, 0, 1;",
    },
    "local": {"locals": "# @ = zq_p;", "terms": "+ @"},
    "helper": {"steady": "@ = 1; zq_h = @;"},
}
PLACES = re.findall(r"\{(\w+)\}", FRAME)


def trial(role, names):
    parts = {place: ROLES[role].get(place, "") for place in PLACES}
    filled = {place: " ".join(p.replace("@", x) for x in names) for place, p in parts.items()}
    if parts["policy"]:  # a file has only one planner
        instruments = role == "variable"
        option = f"instruments=({','.join(names)})" if instruments else "planner_discount="
        option += "" if instruments else "+".join(names)
        filled["policy"] = f"planner_objective {'+'.join(names)}; ramsey_model({option});"
    return FRAME.format(**filled)


def run(program, text, folder, *options):
    (folder / "trial.mod").write_text(text)
    done = subprocess.run([program, "trial.mod", *options], cwd=folder, capture_output=True)
    return None if done.returncode else done.stdout.decode(errors="replace")


class Parser:
    def __init__(self, program, folder):
        self.program, self.folder, self.plain = program, folder, {}

    def parsed(self, role, names):
        options = "json=parse", "onlyjson", "jsonstdout"
        said = run(self.program, trial(role, names), self.folder, *options)
        return said and WORD.findall(said[said.index("{") : said.rindex("}")])

    def accepts(self, role, names):
        """True if the parser makes of these names just what it makes of harmless ones."""
        harmless = [f"zq_{n}" for n in range(len(names))]
        if (key := (role, len(names))) not in self.plain:
            self.plain[key] = self.parsed(role, harmless)
            assert self.plain[key], f"{self.program} refuses the trial of a {role} itself"
        swap = dict(zip(harmless, names, strict=True))
        expected = sorted(swap.get(word, word) for word in self.plain[key])
        return sorted(self.parsed(role, names) or []) == expected

    def refused(self, role, names):
        if not names or self.accepts(role, names):
            return set()
        if len(names) == 1:
            return set(names)
        half = len(names) // 2
        return self.refused(role, names[:half]) | self.refused(role, names[half:])

    def written_names(self):
        """Names in the MATLAB code beside which a parameter or a helper becomes a variable."""
        found = set()
        model = trial("helper", ["zq_0"])
        planner = "planner_objective zq_x^2; {}(instruments=(zq_y));"
        for command in ("", planner.format("ramsey_model"), planner.format("discretionary_policy")):
            text = model.replace("varobs zq_x ;", f"varobs zq_x; {command}")
            if command:
                text = text.replace("var zq_x $x$", "var zq_x zq_y").replace(", loglinear", "")
                text = text.replace("model;  zq_x = zq_p", "model(linear); zq_x = zq_y + zq_p")
            assert run(self.program, text, self.folder) is not None, text
            for name in ("driver.m", "steadystate.m"):
                code = (self.folder / "+trial" / name).read_text()
                code = re.sub(r"(?<![\w)\]}])'[^'\n]*'|%.*|\.\w+|\b\d\w*", " ", code)
                found |= set(WORD.findall(code))
        return {name for name in found if not name.startswith("zq_") and name != "trial"}


def candidates(programs):
    found = set(reserved.IN_DYNARE)
    for program in programs:
        strings = re.findall(rb"(?<=\0)[ -~]{2,}(?=\0)", Path(program).read_bytes())
        for word in WORD.findall(b" ".join(s for s in strings if b"_Z" not in s[:3]).decode()):
            parts = word.lower().split("_")
            # A token's name may have more parts than its word, and a linker shares endings.
            spans = itertools.combinations(range(len(parts) + 1), 2) if len(word) < 70 else ()
            found |= {"_".join(parts[start:end]) for start, end in spans}
    for length in (1, 2, 3):
        found |= set(map("".join, itertools.product(string.ascii_lowercase, repeat=length)))
    return {word for word in found if WORD.fullmatch(word)}


def store(name, found):
    path = Path(reserved.__file__)
    lines = textwrap.fill(" ".join(sorted(found)), 96).replace("\n", "\n    ")
    block = f'{name} = words(\n    """\n    {lines}\n    """\n)'
    path.write_text(re.sub(rf"(?ms)^{name} = words\(.*?^\)", block, path.read_text()))


def main(given):
    waiting = candidates(argument.rpartition("=")[2] for argument in given)
    refused, written = set(), set()
    print(f"{len(waiting)} candidates")
    for argument in given:
        with tempfile.TemporaryDirectory() as folder:
            parser, counts = Parser(argument.partition("=")[0], Path(folder)), {}
            written |= parser.written_names()
            for role in ROLES:
                # Likely names go one at a time, which is quicker than halving.
                names, new = sorted(waiting - refused - reserved.IN_DYNARE), set()
                batches = [names[at : at + BATCH] for at in range(0, len(names), BATCH)]
                for batch in batches + [[name] for name in reserved.IN_DYNARE - refused]:
                    new |= parser.refused(role, batch)
                refused, counts[role] = refused | new, len(new)
            print(parser.program, "adds", json.dumps(counts), flush=True)
    print("new:", *sorted((refused - reserved.IN_DYNARE) | (written - reserved.IN_MATLAB)))
    print("listed, but accepted by all:", *sorted(reserved.IN_DYNARE - refused))
    store("IN_DYNARE", refused | reserved.IN_DYNARE)
    store("IN_MATLAB", written | reserved.IN_MATLAB)


if __name__ == "__main__":
    main(sys.argv[1:] or sys.exit(__doc__))
