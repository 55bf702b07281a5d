"""The real nbgrader, on the commands that docs/instructors.md gives."""

import csv
import os
import re
import subprocess
import sys
import sysconfig
from copy import deepcopy
from importlib.util import find_spec
from uuid import uuid4

import nbformat
import pytest

from dosinglab import sheets
from dosinglab.app.cli import main
from tests.sheets.running import SHEETS, grade_id, read, run_model_answers

if not os.environ.get("CI"):
    pytest.importorskip("nbgrader")

# Each is a plausible slip in a model answer, and the checks that it must fail.
SLIPS = {
    "sheet-1": [
        ("np.sqrt(worth / cost) - 1", "np.sqrt(worth / cost)", "1d"),
        (
            "(sensitive - tolerant) / (f0 * sensitive + (1 - f0) * tolerant)",
            "sensitive - tolerant",
            "2c",
        ),
        ("edges = [0, 60, 160, 1130, 1200]", "edges = [0, 60, 160, 400, 1200]", "3c"),
    ],
    "sheet-2": [
        (
            "0.75 * np.array(tumor.rates(4)) + 0.25 * np.array(tumor.rates(0))",
            "tumor.rates(3)",
            "1c",
        ),
        ("np.sign(best.f0 - f0) * ", "-", "2a"),
    ],
    "sheet-3": [
        ("+ spent + 0.5", "- spent + 0.5", "1d"),
        ("priced - proof.growth_rate", "priced", "2b"),
    ],
}


def nbgrader(course, *words):
    # As in an activated environment: nbgrader runs alembic by its name.
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    command = [sys.executable, "-m", "nbgrader", *words]
    done = subprocess.run(
        command, cwd=course, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stderr


def hand_in(course, name, student, answers, mishap=lambda cells: None):
    """Fill the released sheet's answer cells in, as a student would."""
    sheet = nbformat.read(course / "release" / name / f"{name}.ipynb", 4)
    for cell in sheet.cells:
        cell.source = answers.get(grade_id(cell), cell.source)
    mishap(sheet.cells)
    (folder := course / "submitted" / student / name).mkdir(parents=True)
    nbformat.write(sheet, folder / f"{name}.ipynb")


def model_answers(name):
    return {grade_id(c): c.source for c in read(name).cells if grade_id(c).endswith("-answer")}


def assert_holds_no_solution(course, name):
    released = nbformat.read(course / "release" / name / f"{name}.ipynb", 4)
    public = "\n".join(cell.source for cell in released.cells)
    whole = "\n".join(cell.source for cell in read(name).cells)
    secrets = re.findall(r"BEGIN [A-Z ]+=*\n(.*?)\n[ #=]*END ", whole, re.DOTALL)
    lines = [line.strip() for each in secrets for line in each.splitlines() if len(line) > 25]
    assert len(secrets) == 17
    assert [line for line in lines if line in public] == []
    assert 'SEED = "spring"' in public


def exported(course):
    nbgrader(course, "export")
    with (course / "grades.csv").open() as file:
        return {(r["assignment"], r["student_id"]): float(r["score"]) for r in csv.DictReader(file)}


@pytest.mark.slow
def test_a_term(tmp_path):
    from nbgrader.api import Gradebook

    assert main(["sheets", str(tmp_path), "--seed", "spring"]) == 0
    nbgrader(tmp_path, "generate_assignment", "sheet-*")
    for name in SHEETS:
        assert_holds_no_solution(tmp_path, name)
        answers = model_answers(name)
        hand_in(tmp_path, name, "model", answers | {"id-answer": 'STUDENT_ID = " Model"'})
        # With an id, so that the checks are reached and must fail by themselves.
        hand_in(tmp_path, name, "empty", {"id-answer": 'STUDENT_ID = "empty"'})
        for right, wrong, check in SLIPS[name]:
            (key,) = (each for each in answers if check.startswith(each.removesuffix("-answer")))
            assert right in answers[key]
            answers[key] = answers[key].replace(right, wrong)
        hand_in(tmp_path, name, "slips", answers | {"id-answer": 'STUDENT_ID = "slips"'})
    # A friend's id and numbers, which are right for that friend.
    with pytest.MonkeyPatch.context() as patch:
        friend = sheets.own_tumor("model", "spring")
        patch.setattr(sheets, "own_tumor", lambda *_: friend)
        numbers = run_model_answers("sheet-1", parts="1")
    names = {"1a": "stalling_dose", "1b": "sigma", "1c": "settled_f0", "1d": "best_now"}
    copied = {f"{part}-answer": f"{each} = {numbers[each]:.4g}" for part, each in names.items()}
    hand_in(tmp_path, "sheet-1", "copier", copied | {"id-answer": 'STUDENT_ID = "model"'})

    log = nbgrader(tmp_path, "autograde", "sheet-*")
    assert re.findall("dosinglab: (.*)", log) == [
        "copier, sheet-1: This sheet gives the id model, but copier handed it in."
    ]
    scores = exported(tmp_path)
    with Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}") as book:
        for name in SHEETS:
            assert (scores[name, "model"], scores[name, "empty"]) == (22, 0)
            grades = book.find_submission_notebook(name, name, "slips").grades
            lost = {each.name for each in grades if each.score < each.max_score}
            assert lost == {"4", *(check for _, _, check in SLIPS[name])}
    assert scores["sheet-1", "copier"] == 0
    marked = (tmp_path / "autograded/copier/sheet-1/sheet-1.ipynb").read_text("utf-8")
    assert "gives the id model, but copier handed it in" in marked
    assert "Perron-Frobenius" in marked, "the marker must see the scheme"


def at(cells, name):
    return next(place for place, cell in enumerate(cells) if grade_id(cell) == name)


def twin(cell):
    """Return what Jupyter makes when a cell is duplicated."""
    return nbformat.from_dict(deepcopy(cell) | {"id": uuid4().hex})


def copy_cells(cells):
    for name in ("intro-text", "tumor", "1a-answer", "2a", "4"):
        cells.insert(at(cells, name), twin(cells[at(cells, name)]))
    # One copy of a check stands above its answer, and one below code that reuses the answer's name.
    check = cells[at(cells, "1b")]
    cells.insert(at(cells, "1-text"), twin(check))
    cells += [nbformat.v4.new_code_cell("sigma = 5"), twin(check)]


def delete_cells(cells):
    # This answer is in a cell of the student's own.
    place = at(cells, "2b-answer")
    cells[place] = nbformat.v4.new_code_cell(cells[place].source)
    for name in ("imports", "tumor", "1a", "2b", "3a", "3c", "4"):
        del cells[at(cells, name)]


def lose_metadata(cells):
    for cell in cells:
        cell.metadata = {}


@pytest.mark.slow
def test_a_slip_with_the_notebook_costs_no_marks_and_is_logged(tmp_path):
    name, answers = "sheet-1", model_answers("sheet-1")
    assert main(["sheets", str(tmp_path), "--seed", "spring"]) == 0
    nbgrader(tmp_path, "generate_assignment", name)

    def student(student_id, mishap=lambda cells: None, **changes):
        own = {"id-answer": f'STUDENT_ID = "{student_id}"'}
        changes = {f"{part[1:]}-answer": source for part, source in changes.items()}
        hand_in(tmp_path, name, student_id, answers | own | changes, mishap)

    student("a-copies", copy_cells)
    student("b-deletes", delete_cells)
    student("c-pastes", lose_metadata)
    noisy = "np.divide(1, 0)\n    print('searching', file=__import__('sys').stderr)\n    doses ="
    student("d-warns", _2a=answers["2a-answer"].replace("doses =", noisy))
    student("e-nameless", _id="raise NotImplementedError()")
    # The same slips earn nothing for a wrong answer.
    student("f-wrong", delete_cells, _1a="stalling_dose = 9", _1b="import no_such_package")

    log = nbgrader(tmp_path, "autograde", name)
    scores = {student_id: score for (_, student_id), score in exported(tmp_path).items()}
    # The answer to 1c builds on that to 1b.
    assert scores.pop("f-wrong") == 22 - 6
    assert list(scores.values()) == [22] * 5
    for line in (
        "a-copies, sheet-1: The cell 1b is there 3 times",
        "b-deletes, sheet-1: The cell 1a was missing",
        "e-nameless, sheet-1: This sheet gives no id",
        "f-wrong, sheet-1: A package is missing for cell 1b-answer",
    ):
        assert line in log
    nbgrader(tmp_path, "generate_feedback", name, "--student", "b-deletes")


@pytest.mark.parametrize("name", SHEETS)
def test_a_sheet_states_the_markers_time_limit_and_packages(name):
    from nbgrader.preprocessors import Execute

    (notice,) = (cell.source for cell in read(name).cells if grade_id(cell) == "hand-in-text")
    assert f"after {Execute().timeout} seconds" in notice
    packages = (
        re.search(r"marks this sheet has (.*?)\*", notice)[1].replace(" and", ",").split(", ")
    )
    assert "scipy" in packages and all(map(find_spec, packages))
