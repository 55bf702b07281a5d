"""The lessons as files: finding, listing and copying them."""

import json
import shutil
from pathlib import Path

LAB_ONLY = "lab-only"
OWN_FOLDER = "dosinglab-lessons"


def bundled_lessons() -> Path:
    """Return the folder of lessons: inside an installed package, or beside a checkout's source."""
    package = Path(__file__).resolve().parents[1]
    return package / "lessons" if (package / "lessons").is_dir() else package.parents[1] / "lessons"


def contents(folder: Path) -> list[dict[str, str]]:
    """Return the file name and title of each notebook in `folder`, the index first."""
    notebooks = [path for path in folder.glob("*.ipynb") if not path.name.startswith(".")]
    notebooks.sort(key=lambda path: (path.stem != "index", path.name))
    return [{"file": path.name, "title": _title(path)} for path in notebooks]


def _title(notebook: Path) -> str:
    """Return the first heading. A broken notebook must not take the contents down with it."""
    try:
        for cell in json.loads(notebook.read_bytes())["cells"]:
            if cell["cell_type"] == "markdown":
                for line in "".join(cell["source"]).splitlines():
                    if line.startswith("# "):
                        return line[2:].strip()
    except (OSError, ValueError, LookupError, TypeError):
        pass
    return notebook.stem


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
