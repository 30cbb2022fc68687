"""A model, its steady state and its compiled derivatives."""
