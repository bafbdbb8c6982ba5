"""The instructor's round, on an ordinary nbgrader course folder."""

from dsplab.course._grading._course import Course, create, release
from dsplab.course._grading._grade import grade
from dsplab.course._grading._report import report

__all__ = ["Course", "create", "grade", "release", "report"]
