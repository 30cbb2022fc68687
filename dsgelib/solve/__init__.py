"""The first-order solution, its diagnosis and moments, and optimal policy."""
