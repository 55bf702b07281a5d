"""Running a sheet's cells in this process."""

import nbformat

from dosinglab.app.sheets import originals
from tests.course import run_cell

SHEETS = {path.stem: path for path in originals()}


def read(name):
    return nbformat.read(SHEETS[name], 4)


def grade_id(cell):
    return cell.metadata.get("nbgrader", {}).get("grade_id", "")


def run_model_answers(name, parts="123"):
    """Run these parts of a sheet, with their checks. A failed check raises."""
    names = {}
    for cell in read(name).cells:
        part = grade_id(cell)[:1]
        if cell.cell_type == "code" and (part in parts or not part.isdigit()):
            assert run_cell(cell.source, names) is None
    return names
