"""From a model's statement to its steady state and its matrices."""
