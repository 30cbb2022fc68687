"""MATLAB's writes to `options_`, as the options of commands that they stand for."""

from __future__ import annotations

import re
from typing import NamedTuple

from dsgelib.dynare.options import HONOURED, NO_EFFECT, OPTIONS
from dsgelib.dynare.source import Span
from dsgelib.dynare.words import COMPUTING, words
from dsgelib.dynare.workspace import Value

FIELD = re.compile(r"\boptions_\.([\w.]*)")
# A number in one of these fields is the same as that option of a command.
_READ = words(
    """irf ar drop periods hp_filter one_sided_hp_filter qz_criterium relative_irf pruning
    nomoments nocorr nodecomposition nofunctions conditional_variance_decomposition nobs first_obs
    filtered_theoretical_moments_grid presample prefilter logdata lik_init kalman_algo mh_replic
    mh_nblck mh_drop mh_conf_sig mode_compute cova_compute prior_trunc sub_draws load_mh_file
    posterior_max_subsample_draws bayesian_irf moments_varendo smoother forecast no_homotopy
    forecasts.conf_sig simul.endval_steady shock_decomp.init_state order"""
)
# The fields that are not named after their option.
_OPTION_OF = {
    "mh_nblck": "mh_nblocks",
    "bandpass": "bandpass_filter",
    "irf_opt": "irf_shocks",
    "dataset": "datafile",
    "Harvey_scale_factor": "lik_init",
    "SpectralDensity": "spectral_density",
    "hp_ngrid": "filtered_theoretical_moments_grid",
}
_GROUPS = words("simul forecasts shock_decomp")
_FATES = {
    (name, fate)
    for command in COMPUTING & OPTIONS.keys()
    for name, fate in OPTIONS[command].items()
}
_MATTERS = {name for name, fate in _FATES if fate != NO_EFFECT}
UNSUPPORTED = _MATTERS - {name for name, fate in _FATES if fate == HONOURED}
ANY = ""  # the option of `options_.(name)`


class Write(NamedTuple):
    """`value` is the option's text in a command, or None if the line cannot be read as that."""

    field: str
    option: str
    line: Span
    value: Span | None = None


def write_of(field: str, line: Span) -> Write | None:
    """None for a field that changes no result here, such as `nograph`."""
    first, _, rest = field.partition(".")
    option = rest if first in _GROUPS else _OPTION_OF.get(first, first)
    return Write(field, option, line) if option in _MATTERS or not field else None


def with_value(write: Write, value: Value, right: Span) -> Write:
    if right.text == "[]":
        return write._replace(value=right) if write.field == write.option else write
    if value.doubt or not (write.field in _READ or write.option in UNSUPPORTED):
        return write
    text = " ".join(repr(float(x)).removesuffix(".0") for x in value.vector or (value.number,))
    text = f"[{text}]" if value.vector else text
    return write._replace(value=Span(text, right.start, right.source))
