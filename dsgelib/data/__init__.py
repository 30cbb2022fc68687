"""Data files as people save them, and the transformations that turn levels into observables."""

from dsgelib.data.read import read_data
from dsgelib.data.transform import deflate, detrend, seasonally_adjust

__all__ = ["deflate", "detrend", "read_data", "seasonally_adjust"]
