"""The four problem sets: the tests that their notebooks run, and the builder of a course.

The solutions and the hidden tests are in the checkout's notebooks/assignments/, not here.

- `model`, `matching`, `incentives` (with `pairs`) and `limits` (with `reduction`) have each set's
  given markets and its checks. They rest on `given`, `checking` and `guard`, and need no nbgrader.
- `course` and `grades` are for the instructor.
"""

from .course import build_course

__all__ = ["build_course"]
