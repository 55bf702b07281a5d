"""Learners hold copies of the lessons, so the code of released ones must go on running.

The sample has each lesson's code cells, then its solution, and its check once more.
"""

import json
from pathlib import Path

import pytest

from tests.course import run_cell

SAMPLE = Path(__file__).parent / "samples" / "first-release.json"
CELLS = json.loads(SAMPLE.read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", CELLS)
def test_a_released_lesson_runs_and_accepts_its_solution(name):
    names = {}
    last = [run_cell(source, names) for source in CELLS[name]][-1]
    assert last.passed if name[0].isdigit() else last.children
