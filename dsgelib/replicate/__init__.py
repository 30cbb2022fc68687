"""Papers, their claims, and the one rule that gives each claim a verdict."""
