"""A model and its solution as HTML and TeX. Nothing here draws a figure."""
