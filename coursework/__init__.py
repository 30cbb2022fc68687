"""Personal problem sets for a class, graded by nbgrader. Run `python -m coursework --help`."""

from dsgelib.errors import DsgeError


class CourseError(DsgeError):
    """A roster, a course folder or a request that cannot be used as it is."""
