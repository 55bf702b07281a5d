"""The problem sheets as files: copies for an nbgrader course, and for someone who studies alone."""

import re
import secrets
from pathlib import Path
from typing import Any

import nbformat

from dosinglab.app.course import bundled_lessons

_SEED = re.compile(r'^SEED = "(.*)"$', re.MULTILINE)
_SOLUTION = re.compile(
    r"^( *)### BEGIN SOLUTION\n(.*?)\n *### END SOLUTION", re.DOTALL | re.MULTILINE
)
_PROMPT = re.compile(r"\A# .*\n")
_HIDDEN = re.compile(r"^### (BEGIN|END) HIDDEN TESTS\n?", re.MULTILINE)
_SCHEME = re.compile(r"\n*=== BEGIN MARK SCHEME ===(.*)=== END MARK SCHEME ===", re.DOTALL)
# Without a course's id, every nbgrader command opens with a warning.
_CONFIG = 'c = get_config()\nc.CourseDirectory.course_id = "dosinglab"\n'
_FAIR_MARKING = "from dosinglab.app.autograde import configure\nconfigure(c)\n"


def originals() -> list[Path]:
    return sorted((bundled_lessons() / "sheets").glob("*.ipynb"))


def copy_to_course(course: Path, seed: str | None) -> None:
    """Put each sheet that an nbgrader course lacks into its source folder, and say so."""
    targets = {each: course / "source" / each.stem / each.name for each in originals()}
    seed = _seed_for(seed, [each for each in targets.values() if each.is_file()])
    for original, target in targets.items():
        sheet = nbformat.read(original, 4)
        for cell in sheet.cells:
            cell.source = _SEED.sub(f'SEED = "{seed}"', cell.source)
        _write_new(sheet, target)
    _configure(course / "nbgrader_config.py")
    print(f"The seed is {seed}. Next, in {course}: nbgrader generate_assignment sheet-1")


def _configure(path: Path) -> None:
    """Write nbgrader's settings. A file that the instructor has edited is theirs to add to."""
    present = path.read_text("utf-8", "replace") if path.exists() else _CONFIG
    if present == _CONFIG:
        path.write_text(_CONFIG + _FAIR_MARKING, encoding="utf-8")
        print(f"Wrote {path}")
    elif "dosinglab.app.autograde" not in present:
        print(
            f"Add these two lines to {path}. Without them, a copied or deleted cell can stop "
            f"the marking or cost marks.\n\n{_FAIR_MARKING}"
        )


def copy_for_practice(folder: Path) -> None:
    """Write the sheets that `folder` lacks, with their solutions folded, and say so."""
    for original in originals():
        _write_new(for_practice(nbformat.read(original, 4)), folder / original.name)


def for_practice(sheet: Any) -> Any:
    """Return a sheet whose checks all run, and whose solutions follow them in folds."""
    cells: list[Any] = []
    folds: list[Any] = []
    for cell in sheet.cells:
        role = cell.metadata.pop("nbgrader", {})
        if role.get("grade_id") == "hand-in-text":
            continue
        if cell.cell_type == "markdown" and role:
            # A new question begins, so the last one's solution comes now.
            cells, folds = cells + folds, []
        if found := _SOLUTION.search(cell.source):
            if role["grade_id"] != "id-answer":
                solution = _PROMPT.sub("", cell.source.replace(found[0], found[2]))
                folds.append(_fold("A solution", f"```python\n{solution}\n```"))
            cell.source = cell.source.replace(found[0], f"{found[1]}raise NotImplementedError()")
        elif _HIDDEN.search(cell.source):
            cell.source = f"# Check {role['grade_id']}\n{_HIDDEN.sub('', cell.source).strip()}"
            cell.metadata["jupyter"] = {"source_hidden": True}
        elif found := _SCHEME.search(cell.source):
            folds.append(_fold("The marking scheme, with a proof", found[1].strip()))
            cell.source = cell.source.replace(found[0], "")
        cells.append(cell)
    sheet.cells = cells + folds
    return sheet


def _fold(title: str, text: str) -> Any:
    html = f"<details>\n<summary>{title}</summary>\n\n{text}\n\n</details>"
    return nbformat.v4.new_markdown_cell(html)


def _seed_for(asked: str | None, present: list[Path]) -> str:
    """Return the seed of the sheets that are there already, so that a student keeps one tumor."""
    if asked is not None:
        asked = asked.strip()
        if not re.fullmatch(r"[\w .-]{1,40}", asked):
            raise ValueError(
                "--seed must be 1 to 40 letters, digits, spaces, points or hyphens, such as spring-27"
            )
    for path in present:
        if found := re.search(r'SEED = \\"([\w .-]+)\\"', path.read_text("utf-8", "replace")):
            if asked not in (None, found[1]):
                raise ValueError(
                    f"{path} has the seed {found[1]}. For a new seed, use a new course folder"
                )
            return found[1]
    return asked or secrets.token_hex(4)


def _write_new(sheet: Any, target: Path) -> None:
    if target.exists() or target.is_symlink():
        print(f"Left {target} as it is")
    else:
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(nbformat.writes(sheet) + "\n", encoding="utf-8")
        print(f"Wrote {target}")
