"""Tries a lesson's code as the reader's browser will run it, to find the cells that need more.

    python -m dosinglab.app.pages.trial FOLDER < SOURCES

It can import Python's own modules, numpy, dosinglab and the modules in the lesson's FOLDER. It runs
in an empty folder, since a lesson's data files are not published.
"""

import json
import os
import sys
from importlib.util import decode_source
from pathlib import Path

import numpy  # noqa: F401


def main(folder: Path) -> None:
    report = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # numpy and dosinglab are imported already, so their own modules are still found.
    pythons_own = [
        each
        for each in sys.path
        if each.startswith(sys.base_prefix) and not each.endswith("-packages")
    ]
    sys.path[:] = [*pythons_own, str(folder)]
    from dosinglab.kit.browser.session import Session

    session = Session(post=lambda news: None)
    results = [json.loads(session.run(source)) for source in json.load(sys.stdin)]
    print(
        json.dumps({"results": results, "modules": _modules_from(folder)}), file=report, flush=True
    )


def _modules_from(folder: Path) -> dict[str, str]:
    """Return the source of each module that was imported from the folder, by its path there."""
    found = {}
    for name, module in list(sys.modules.items()):
        stem = name.replace(".", "/")
        for path in (f"{stem}.py", f"{stem}/__init__.py"):
            if getattr(module, "__file__", None) == str(folder / path):
                found[path] = decode_source((folder / path).read_bytes())
    return found


if __name__ == "__main__":
    main(Path(sys.argv[1]))
