"""The lessons as files: finding, listing and copying them."""

import hashlib
import json
import shutil
from pathlib import Path
from typing import Any

LAB_ONLY = "lab-only"
_EXERCISE = "## Exercise: "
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
    """Return the cells that a page shows. In place of the coding exercise, it says where that is."""
    served = []
    for cell in cells:
        if LAB_ONLY not in cell.metadata.get("tags", ()):
            served.append(cell)
        elif cell.cell_type == "markdown" and cell.source.startswith(_EXERCISE):
            subject = cell.source.splitlines()[0].removeprefix(_EXERCISE)
            cell.source = (
                f"> **A coding exercise** belongs here: {subject}. To do it, open this lesson in "
                f"{TO_LAB}."
            )
            served.append(cell)
    return served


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
