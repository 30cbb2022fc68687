"""The self-check answers of the chapters that follow the five papers."""
