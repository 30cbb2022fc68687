"""Measurements of speed and memory. They are not tests: nothing here fails for being slow."""
