"""The real nbgrader, on the commands that docs/instructors.md gives."""

import csv
import os
import re
import subprocess
import sys
import sysconfig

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


def hand_in(course, name, student, answers):
    """Fill the released sheet's answer cells in, as a student would."""
    sheet = nbformat.read(course / "release" / name / f"{name}.ipynb", 4)
    for cell in sheet.cells:
        cell.source = answers.get(grade_id(cell), cell.source)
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

    nbgrader(tmp_path, "autograde", "sheet-*")
    nbgrader(tmp_path, "export")
    with (tmp_path / "grades.csv").open() as file:
        scores = {
            (r["assignment"], r["student_id"]): float(r["score"]) for r in csv.DictReader(file)
        }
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
