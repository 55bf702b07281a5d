"""Learners hold copies of the lessons, so the code of released ones must go on running.

The sample has each lesson's code cells, then its solution, and its check once more.
"""

import inspect
import json
from dataclasses import replace
from pathlib import Path
from pkgutil import resolve_name

import pytest

from dosinglab import fitting
from dosinglab.panels.own_data.own_data import EXAMPLE
from tests.course import run_cell

SAMPLE = Path(__file__).parent / "samples" / "first-release.json"
CELLS = json.loads(SAMPLE.read_text(encoding="utf-8"))
# Each supported name, with its arguments in each release. "*" marks a keyword, and "=" a default.
NAMES = json.loads(SAMPLE.with_name("released-names.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", CELLS)
def test_a_released_lesson_runs_and_accepts_its_solution(name):
    names = {}
    last = [run_cell(source, names) for source in CELLS[name]][-1]
    assert last.passed if name[0].isdigit() else last.children


def test_every_released_name_takes_the_arguments_that_it_took():
    for name, forms in NAMES.items():
        found = resolve_name(f"dosinglab.{name}")
        for form in filter(None, forms):
            parameters = inspect.signature(found).parameters.values()
            signature = inspect.Signature([each for each in parameters if each.name != "self"])
            arguments = form.split()
            needed = [each for each in arguments if not each.endswith("=")]
            for given in (arguments, needed):
                signature.bind(**{each.strip("*="): None for each in given})
            in_order = [each.strip("=") for each in arguments if not each.startswith("*")]
            # Analysis takes either of its two first arguments in first place.
            if name != "fitting.Analysis":
                assert list(signature.parameters)[: len(in_order)] == in_order, name


def test_an_analysis_is_made_from_its_fits_or_from_its_contest():
    whole = fitting.analyse(fitting.read_counts(str(EXAMPLE)).data, resamples=50)
    for made in (
        fitting.Analysis(whole.fits, whole.bootstrap),
        fitting.Analysis(fits=whole.fits, bootstrap=whole.bootstrap),
        fitting.Analysis(whole.contest, whole.bootstrap),
        fitting.Analysis(contest=whole.contest, bootstrap=whole.bootstrap),
        replace(whole, bootstrap=whole.bootstrap),
        replace(whole, fits=whole.fits),
    ):
        assert (made.fits, made.dose, made.verdict) == (whole.fits, whole.dose, whole.verdict)
    assert whole.dose
