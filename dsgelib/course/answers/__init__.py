"""The self-check answers of the foundations, a module for each chapter."""
