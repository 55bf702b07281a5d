"""What the problem sheets need: each student's tumor, and the checks that award marks.

A check prints a line if it is passed, and raises AssertionError if not, as nbgrader expects.
"""

from dosinglab.core.model import uniform_twin
from dosinglab.sheets.marking import check_function, check_number, check_score
from dosinglab.sheets.scores import price_score, schedule_score
from dosinglab.sheets.tumors import own_tumor

__all__ = [
    "check_function",
    "check_number",
    "check_score",
    "own_tumor",
    "price_score",
    "schedule_score",
    "uniform_twin",
]
