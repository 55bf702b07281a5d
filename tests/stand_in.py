"""A synthetic source of the AU565 files, for the tests of fetching and carrying them."""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np

import dosinglab
from dosinglab.fitting.measured import AU565
from tests import cultures

COUNTS = "data/AU565_round1"
LICENCE = "A synthetic licence\n\nPermission is granted to <everyone>.\n"
# Like the real source, it has a count every half hour, but for a gap.
HOURS = np.setdiff1d(np.arange(0, 96, 0.5), 48)


def write_source(root):
    """Write files in the layout of the source's repository, and return their SHA-256 by path."""
    cultures.write(root / COUNTS, HOURS, digits=10)
    (root / "LICENSE").write_bytes(LICENCE.encode())
    return {
        path: hashlib.sha256((root / path).read_bytes()).hexdigest() for path in AU565["sha256"]
    }


def package_pinned_to(address, digests, folder):
    """Copy the package with another source and its hashes. Return the environment that runs it."""
    copy = shutil.copytree(Path(dosinglab.__file__).parent, folder / "dosinglab")
    pins = copy / "fitting" / "au565.toml"
    text = pins.read_text(encoding="utf-8").replace(AU565["source"], address)
    for path, digest in digests.items():
        text = text.replace(AU565["sha256"][path], digest)
    assert "https://" not in text
    pins.write_text(text, encoding="utf-8")
    paths = filter(None, [str(folder), os.environ.get("PYTHONPATH")])
    env = {"PYTHONPATH": os.pathsep.join(paths), "DOSINGLAB_AU565": "", "no_proxy": "127.0.0.1"}
    # This environment may download, so make sure that it runs the copy.
    code = "from dosinglab.fitting.measured import AU565; print(AU565['source'])"
    assert python("-c", code, env=env, cwd=folder.parent).strip() == address
    return env


def python(*arguments, env, cwd):
    """Run Python, and return what it printed."""
    command = [sys.executable, *map(str, arguments)]
    return subprocess.check_output(command, env=os.environ | env, cwd=cwd, encoding="utf-8")
