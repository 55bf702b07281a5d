"""The lessons as files: finding, listing and copying them."""

import hashlib
import json
import re
import shutil
from pathlib import Path
from typing import Any

LAB_ONLY = "lab-only"
# nbgrader's marks for what a class must not see.
SECRETS = ("BEGIN SOLUTION", "BEGIN HIDDEN TESTS")
OWN_FOLDER = "dosinglab-lessons"
KERNEL = {"name": "dosinglab", "display_name": "Python 3 (dosinglab)", "language": "python"}
# How prose sends a reader to JupyterLab. On a host that runs one, page.py makes this a link.
TO_LAB = "JupyterLab with the command `dosinglab lab`"


def bundled_lessons() -> Path:
    """Return the folder of lessons: inside an installed package, or beside a checkout's source."""
    package = Path(__file__).resolve().parents[1]
    return package / "lessons" if (package / "lessons").is_dir() else package.parents[1] / "lessons"


def contents(folder: Path) -> list[dict[str, str]]:
    """Return the file name and title of each notebook in `folder`, the index first."""
    notebooks = [path for path in folder.glob("*.ipynb") if not path.name.startswith(".")]
    notebooks.sort(key=lambda path: (path.stem != "index", path.name))
    return [{"file": path.name, "title": _title(path)} for path in notebooks]


def prose_lines(notebook: Path) -> list[str]:
    """Return the lines of a notebook's Markdown. A broken one must not take other pages down."""
    try:
        cells = json.loads(notebook.read_bytes())["cells"]
        texts = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown"]
    except (OSError, ValueError, LookupError, TypeError):
        return []
    return "\n".join(texts).splitlines()


def _title(notebook: Path) -> str:
    headings = [line[2:].strip() for line in prose_lines(notebook) if line.startswith("# ")]
    return headings[0] if headings else notebook.stem


def served_cells(cells: list[Any]) -> list[Any]:
    """Return the cells that a page shows. An exercise's cells become one raw cell, so no kernel runs them."""
    # Imported late, since every command loads this module, and nbformat is slow to import.
    import nbformat

    served, at = [], 0
    while at < len(cells):
        if exercise := _exercise_at(cells, at):
            served.append(nbformat.v4.new_raw_cell(metadata={"exercise": exercise}))
            at += 3 if exercise["solution"] else 2
            continue
        # Released lessons tag their exercise's heading as lab-only.
        is_heading = cells[at].source.startswith("## Exercise") and _exercise_at(cells, at + 1)
        if is_heading or LAB_ONLY not in cells[at].metadata.get("tags", ()):
            served.append(cells[at])
        at += 1
    return served


def _exercise_at(cells: list[Any], at: int) -> dict[str, str] | None:
    """Return the exercise whose cells begin at this index, if there is one that may be published."""

    def source(index: int, kind: str, tag: str) -> str:
        cell = cells[index] if index < len(cells) else None
        fits = cell and cell.cell_type == kind and tag in cell.metadata.get("tags", ())
        return cells[index].source if fits else ""

    start, check = source(at, "code", "exercise"), source(at + 1, "code", "check")
    if not (start and check) or any(secret in start + check for secret in SECRETS):
        return None
    # The function's name outlasts a rewording, so the learner's code is remembered under it.
    function = re.search(r"^def (\w+)", start, re.MULTILINE)
    name, solution = function[1] if function else "exercise", source(at + 2, "markdown", "solution")
    return {"id": name, "start": start, "check": check, "solution": solution}


def edition(cells: list[Any]) -> str:
    """Return a name for a lesson's code, by which a page knows that its kernel runs the same."""
    code = [cell["source"] if cell["cell_type"] == "code" else None for cell in cells]
    return hashlib.sha256(json.dumps(code).encode()).hexdigest()[:12]


def copy_lessons(folder: Path) -> tuple[list[str], list[str]]:
    """Copy the lessons that `folder` lacks. Return the names copied, and those left alone."""
    folder.mkdir(parents=True, exist_ok=True)
    copied, kept = [], []
    for source in sorted(bundled_lessons().glob("*.ipynb")):
        target = folder / source.name
        if target.exists() or target.is_symlink():
            kept.append(source.name)
        else:
            # Not the permissions: an installed original may be read-only.
            shutil.copyfile(source, target)
            copied.append(source.name)
    return copied, kept
