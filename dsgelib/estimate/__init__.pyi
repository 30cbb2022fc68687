from .data import (
    deflate as deflate,
    detrend as detrend,
    read_data as read_data,
    seasonally_adjust as seasonally_adjust,
)
from .draws import Draws as Draws
from .posterior import Posterior as Posterior
