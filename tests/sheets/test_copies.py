"""`dosinglab sheets`, and a sheet done without nbgrader."""

import re

import nbformat
import pytest

from dosinglab import sheets
from dosinglab.app.cli import main
from tests.course import run_cell
from tests.sheets.running import SHEETS, grade_id, read


def seeds(course):
    texts = [path.read_text("utf-8") for path in sorted(course.glob("source/*/*.ipynb"))]
    return [re.search(r'SEED = \\"(.*?)\\"', text)[1] for text in texts]


def test_a_course_keeps_one_seed_and_its_edits(tmp_path, capsys):
    course, other = tmp_path / "Łódź 27", tmp_path / "other"
    assert main(["sheets", str(course)]) == main(["sheets", str(other)]) == 0
    before = seeds(course)
    assert before == [before[0]] * 3 != seeds(other)
    first, second, _ = sorted(course.glob("source/*/*.ipynb"))
    first.write_bytes(edited := first.read_bytes().replace(b"Sheet 1", b"Mine"))
    second.unlink()
    assert main(["sheets", str(course), "--seed", "new"]) == 1
    assert f"has the seed {before[0]}" in capsys.readouterr().err
    assert main(["sheets", str(course)]) == 0
    assert (seeds(course), first.read_bytes()) == (before, edited)


@pytest.mark.parametrize("seed", ["", 'a"; b', "a\\1", "x" * 41])
def test_a_seed_that_is_no_plain_word_is_refused(seed, tmp_path, capsys):
    assert main(["sheets", str(tmp_path), "--seed", seed]) == 1
    assert "--seed must be" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", SHEETS)
def test_a_sheet_is_a_clean_notebook_whose_marks_are_those_it_states(name):
    sheet = read(name)
    nbformat.validate(sheet)
    assert not any(cell.get("outputs") for cell in sheet.cells)
    points = [cell.metadata.get("nbgrader", {}).get("points", 0) for cell in sheet.cells]
    text = "\n".join(cell.source for cell in sheet.cells)
    assert sum(points) == sum(map(int, re.findall(r"\((\d+) marks\)", text))) == 32
    assert sum(map(int, re.findall(r"^\| (\d) \|", text, re.MULTILINE))) == max(points)


@pytest.mark.parametrize("name", SHEETS)
def test_a_practice_sheet_checks_nothing_as_right_until_its_folded_solutions_are_used(
    name, tmp_path
):
    assert main(["sheets", str(tmp_path), "--practice"]) == 0
    sheet = nbformat.read(tmp_path / f"{name}.ipynb", 4)
    nbformat.validate(sheet)
    assert not any("BEGIN" in cell.source for cell in sheet.cells)
    assert sheet.cells[-1].source.startswith("<details>\n<summary>The marking scheme")
    names, waiting, passed = {"STUDENT_ID": "alone"}, [], 0
    for cell in sheet.cells:
        if "A solution" in cell.source:
            run_cell(cell.source.split("```python\n")[1].split("```")[0], names)
            while waiting:
                passed += run_cell(waiting.pop(), names) is None
        elif cell.cell_type == "code" and "sheets.check" in cell.source:
            with pytest.raises(NameError):
                run_cell(cell.source, names)
            waiting.append(cell.source)
        elif cell.cell_type == "code" and "raise NotImplementedError" not in cell.source:
            run_cell(cell.source, names)
    assert (passed, waiting) == (10, [])


def test_an_earlier_courses_settings_gain_fair_marking_and_edited_ones_are_left(tmp_path, capsys):
    config = tmp_path / "nbgrader_config.py"
    released = 'c = get_config()\nc.CourseDirectory.course_id = "dosinglab"\n'
    config.write_text(released)
    assert main(["sheets", str(tmp_path)]) == 0
    added = config.read_text().removeprefix(released)
    assert "configure(c)" in added
    config.write_text(edited := released.replace("dosinglab", "mine"))
    capsys.readouterr()
    assert main(["sheets", str(tmp_path)]) == 0
    assert config.read_text() == edited
    assert added in capsys.readouterr().out


def test_lab_gives_out_no_solved_sheet(tmp_path, monkeypatch):
    monkeypatch.setattr("dosinglab.app.lab.open_lab", lambda *_: None)
    assert main(["lab", str(tmp_path)]) == 0
    assert (tmp_path / "index.ipynb").exists()
    assert not list(tmp_path.rglob("sheet*"))


@pytest.mark.parametrize(
    ("name", "part", "answer"), [("sheet-1", "1c", "settled_f0"), ("sheet-2", "1d", "exposure")]
)
def test_a_percentage_for_a_fraction_gets_a_hint_from_the_visible_check(name, part, answer):
    (check,) = (cell.source for cell in read(name).cells if grade_id(cell) == part)
    visible = check.partition("### BEGIN HIDDEN")[0]
    with pytest.raises(AssertionError, match=r"If you mean 25%, write 0\.25"):
        run_cell(visible, {"sheets": sheets, answer: 25})
    for good in (0.25, "25%"):
        run_cell(visible, {"sheets": sheets, answer: good})
