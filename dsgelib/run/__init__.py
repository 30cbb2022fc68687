"""Running a .mod file's commands. `runner.py` has the table from each command to its module."""
