"""The calls of `dsgelib.data`, under the names that the chapters use."""

from dsgelib.data import deflate, detrend, read_data, seasonally_adjust

__all__ = ["deflate", "detrend", "read_data", "seasonally_adjust"]
