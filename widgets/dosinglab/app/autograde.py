"""Two steps that `nbgrader autograde` gains, so that a slip with the notebook costs no marks.

A course's nbgrader_config.py calls `configure`, which therefore keeps its name and its place.
"""

import re
from copy import deepcopy
from pathlib import Path
from typing import Any
from uuid import uuid4

import nbformat
from nbgrader.converters import Autograde
from nbgrader.coursedir import CourseDirectory
from nbgrader.preprocessors import NbGraderPreprocessor
from traitlets.config import Config

from dosinglab.sheets.tumors import ID_NOTICE

Cell = Any
Resources = dict[str, Any]
_DEFAULT_ID = "# Added for marking, in case the sheet gives no id.\nSTUDENT_ID = None"


def configure(config: Config) -> None:
    """Repair each sheet before anything else is done to it, and review it once it has run."""
    # Whole lists: nbgrader reads its settings twice, and would make an insertion twice.
    sanitize = Autograde.sanitize_preprocessors.default()
    execute, *mark = Autograde.autograde_preprocessors.default()
    config.Autograde.sanitize_preprocessors = [RepairSheet, *sanitize]
    config.Autograde.autograde_preprocessors = [execute, ReviewOutputs, *mark]


class _Step(NbGraderPreprocessor):
    def tell(self, resources: Resources, news: str) -> None:
        names = resources["nbgrader"]
        self.log.warning("dosinglab: %s, %s: %s", names["student"], names["notebook"], news)


class RepairSheet(_Step):
    """Gives a sheet each of the master copy's checks exactly once. The student's code all stays."""

    def preprocess(self, nb: Any, resources: Resources) -> tuple[Any, Resources]:
        names = resources["nbgrader"]
        course = CourseDirectory(parent=self)
        folder = Path(course.format_path(course.source_directory, ".", names["assignment"]))
        master = nbformat.read(folder / f"{names['notebook']}.ipynb", 4)
        originals = {_grade_id(cell): cell for cell in master.cells if _grade_id(cell)}

        # In the newest format, which the cells that are added here have.
        nb = nbformat.v4.upgrade(nb)
        chosen = self._one_of_each(nb.cells, list(originals), resources)
        for cell in nb.cells:
            cell.metadata.pop("nbgrader", None)
        for name, cell in chosen.items():
            cell.metadata.nbgrader = deepcopy(originals[name].metadata.nbgrader)
        for name, original in originals.items():
            if name not in chosen and _is_needed(original):
                self.tell(resources, f"The cell {name} was missing, and is put back.")
                nb.cells.insert(_place_for(name, list(originals), nb.cells), _copy(original))
        if "id-answer" in originals:
            nb.cells.insert(0, nbformat.v4.new_code_cell(_DEFAULT_ID))
        return nb, resources

    def _one_of_each(
        self, cells: list[Cell], order: list[str], resources: Resources
    ) -> dict[str, Cell]:
        """Return the cell that stands for each name: its first copy after the cell before it."""
        chosen, previous = {}, -1
        for name in order:
            places = [place for place, cell in enumerate(cells) if _grade_id(cell) == name]
            if len(places) > 1:
                self.tell(resources, f"The cell {name} is there {len(places)} times. All are run.")
            if places:
                previous = next((place for place in places if place > previous), places[-1])
                chosen[name] = cells[previous]
        return chosen


class ReviewOutputs(_Step):
    """Keeps a warning from costing marks, and logs what the instructor should look at."""

    def preprocess_cell(self, cell: Cell, resources: Resources, index: int) -> tuple[Cell, Any]:
        where = f"cell {_grade_id(cell) or index}"
        for output in cell.get("outputs", []):
            if output.output_type == "stream":
                # nbgrader gives no marks to a cell that has written to standard error.
                output.name = "stdout"
                for notice in re.findall(f"^{ID_NOTICE}.*", output.text, re.MULTILINE):
                    self.tell(resources, notice)
            elif output.get("ename") == "CellTimeoutError":
                self.tell(resources, f"The time limit stopped {where}.")
            elif output.get("ename") == "ModuleNotFoundError":
                self.tell(resources, f"A package is missing for {where}: {output.evalue!r}.")
        return cell, resources


def _grade_id(cell: Cell) -> str:
    return cell.metadata.get("nbgrader", {}).get("grade_id", "")


def _is_needed(original: Cell) -> bool:
    """Tell whether marking needs a cell. An empty answer would overwrite one that is given elsewhere."""
    role = original.metadata.nbgrader
    return bool(role.get("task") or (original.cell_type == "code" and not role["solution"]))


def _place_for(name: str, order: list[str], cells: list[Cell]) -> int:
    """Return where a missing cell goes: as late as it can, so after any cells of the student's own."""
    earlier = order[: order.index(name)]
    names = [_grade_id(cell) for cell in cells]
    start = max((place + 1 for place, each in enumerate(names) if each in earlier), default=0)
    return next((place for place in range(start, len(cells)) if names[place]), len(cells))


def _copy(original: Cell) -> Cell:
    """Return a cell with a new id, since a student's cell may still have the original's."""
    cell = deepcopy(original)
    cell.id = uuid4().hex
    return cell
