"""`smoother2histval`: the smoother's last periods become the start of a forecast or simulation."""

from __future__ import annotations

from dsgelib.dynare.reader import Command
from dsgelib.run.state import State

COMMANDS = ("smoother2histval", "histval_file")


def carried(state: State, command: Command) -> bool:
    """Whether the command was followed. One that was not stops whatever needs its start."""
    session = state.session
    assert session.reached
    options = {key: x.text.strip("'") for key, x in session.reached.rest.options()[0].items()}
    if command.name == "histval_file":
        name = options.get("datafile") or options.get("filename", "")
        history = state.saved_histories.get(name.removesuffix(".mat"))
        if history is None or len(options) > 1:
            return False
    elif (history := state.smoothed_end) is None or options.keys() - {"outfile"}:
        return False
    if "outfile" in options:  # no file is written: only this run's histval_file can read it
        state.saved_histories[options["outfile"].removesuffix(".mat")] = history
    else:
        session.serving.history = history
    session.unread.remove(session.reached)
    return True
