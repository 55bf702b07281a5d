"""Lessons that have been run, kept on disk under a name that any edit changes."""

import atexit
import hashlib
import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import Future
from contextlib import suppress
from functools import cache
from pathlib import Path
from threading import Thread, Timer
from typing import Any

import nbformat
import platformdirs

from dosinglab.app.course import bundled_lessons, served_cells
from dosinglab.app.pages.digests import of_files, of_package

Data = dict[str, Any]
LONGEST_RUN_SECONDS = 900
MOST_BYTES = 300e6
_OURS = re.compile(r"[0-9a-f]{32}\.(json|js)(\.\d+)?")
_ENVIRONMENT = {
    # As on a served page, where widgets show without their snapshots.
    "SERVER_SOFTWARE": "voila",
    "QUERY_STRING": "",
    "OPENBLAS_NUM_THREADS": "1",
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
}


@cache
def folder() -> Path:
    """Return the cache's folder, or a temporary one if that cannot be written."""
    path = Path(os.environ.get("DOSINGLAB_CACHE") or platformdirs.user_cache_dir("dosinglab"))
    try:
        path.expanduser().mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=path.expanduser()).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="dosinglab-"))
    return path.expanduser().absolute()


def drop_unused() -> None:
    """Keep the cache within its size, at the cost of the files that were used longest ago."""
    with suppress(OSError):
        ours = [path for path in folder().iterdir() if _OURS.fullmatch(path.name)]
        size = 0
        for path in sorted(ours, key=lambda each: each.stat().st_mtime, reverse=True):
            size += path.stat().st_size
            if size > MOST_BYTES:
                path.unlink()


class Entry:
    """A notebook, read from `path`, and its two files in the cache: its page and its scenes."""

    def __init__(self, path: Path, notebook: Any) -> None:
        self.path = path
        self.cells = _page_cells(notebook)
        self.language = notebook.metadata.get("kernelspec", {}).get("language", "python")
        identity = [self.cells, self.language, of_package()]
        if self.cells != _original_cells(path.name):
            # A lesson of one's own may import the modules beside it, and read its folder's files.
            identity += [str(path.parent.resolve()), of_files(sorted(path.parent.glob("*.py")))]
        name = hashlib.sha256(json.dumps(identity).encode()).hexdigest()[:32]
        self.page_file, self.scenes_file = folder() / f"{name}.json", folder() / f"{name}.js"

    def page(self) -> Future[Data]:
        """Return the page that runner.py writes, and run the lesson first if need be."""
        try:
            page = json.loads(self.page_file.read_bytes())
        except (OSError, ValueError):
            return self._run().page
        with suppress(OSError):
            os.utime(self.page_file)
            os.utime(self.scenes_file)
        return _settled(page)

    def error(self) -> Future[str]:
        """Return nothing once both files are there, or else what went wrong."""
        if self.page_file.is_file() and self.scenes_file.is_file():
            return _settled("")
        return self._run().error

    def _run(self) -> "_Run":
        run = _runs.get(self.page_file)
        if run is None or run.error.done():
            run = _runs[self.page_file] = _Run(self)
        return run


def _page_cells(notebook: Any) -> list[Data]:
    parts = ("cell_type", "source", "attachments")
    return [
        {part: cell[part] for part in parts if part in cell}
        for cell in served_cells(notebook.cells)
    ]


def _original_cells(name: str) -> list[Data] | None:
    """Return the cells of the course's own lesson. A copy that has only been run shares its entry."""
    original = bundled_lessons() / name
    if not original.is_file():
        return None
    return _page_cells(nbformat.v4.reads(original.read_text(encoding="utf-8")))


class _Run:
    """A runner at work. All who ask for its lesson meanwhile share it."""

    def __init__(self, entry: Entry) -> None:
        self.page: Future[Data] = Future()
        self.error: Future[str] = Future()
        Thread(target=self._watch, args=[entry], daemon=True).start()

    def _watch(self, entry: Entry) -> None:
        try:
            error = self._follow(entry)
        except (OSError, ValueError) as failure:
            error = str(failure)
        if not self.page.done():
            self.page.set_result({"blocks": None, "warnings": [], "error": error})
        self.error.set_result(error)

    def _follow(self, entry: Entry) -> str:
        # With -P, a random.py beside the lesson does not take the place of Python's own.
        command = [sys.executable, "-P", "-m", "dosinglab.app.pages.runner"]
        job = {"cells": entry.cells, "is_python": entry.language == "python"}
        with tempfile.TemporaryFile() as cells, tempfile.TemporaryFile() as log:
            cells.write(json.dumps(job).encode())
            cells.seek(0)
            with subprocess.Popen(
                [*command, entry.page_file, entry.scenes_file],
                cwd=entry.path.parent,
                env=os.environ | _ENVIRONMENT,
                stdin=cells,
                stdout=subprocess.PIPE,
                stderr=log,
            ) as process:
                atexit.register(process.kill)
                limit = Timer(LONGEST_RUN_SECONDS, process.kill)
                limit.daemon = True
                limit.start()
                assert process.stdout
                if line := process.stdout.readline():
                    self.page.set_result(json.loads(line))
            timed_out = limit.finished.is_set()
            limit.cancel()
            atexit.unregister(process.kill)
            log.seek(0)
            last_words = log.read().decode(errors="replace").strip().rpartition("\n")[2]
        if timed_out:
            return f"it ran for more than {LONGEST_RUN_SECONDS // 60} minutes"
        if process.returncode or not line:
            return last_words or "Python stopped"
        return self.page.result()["error"]


_runs: dict[Path, _Run] = {}


def _settled(value: Any) -> Future[Any]:
    future: Future[Any] = Future()
    future.set_result(value)
    return future
