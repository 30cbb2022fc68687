"""The self-check answers of the chapters that are not about one paper."""
