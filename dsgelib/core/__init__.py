"""`Model` and `Solution`, which users hold, and the calls that take them."""
