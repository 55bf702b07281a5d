"""Set dosinglab up in .venv, then run it.

python3 run.py           serve the course and open the browser
python3 run.py test      run the linter, the type checker and the tests
python3 run.py lab       or any other `dosinglab` command, with its flags
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
BROWSERS = ("chromium", "chromium-browser", "google-chrome")


def install(extras: str) -> None:
    """Make the environment, unless it already matches pyproject.toml."""
    wanted = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = ENVIRONMENT / f"installed{extras}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Setting up in .venv. This takes a minute or two, once.", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", str(ENVIRONMENT)]):
        sys.exit("Could not make .venv. On Debian and Ubuntu, install python3-venv first.")
    if python("pip", "install", "--quiet", "--disable-pip-version-check", "-e", f".{extras}"):
        sys.exit("Could not install the dependencies: see pip's message above.")
    stamp.write_text(wanted)


def python(module: str, *arguments: str) -> int:
    return subprocess.call([str(PYTHON), "-m", module, *arguments], cwd=ROOT)


def test(arguments: list[str]) -> int:
    install("[test]")
    if not (os.environ.get("CHROMIUM") or any(map(shutil.which, BROWSERS))):
        # If this fails, the browser tests say that they are skipped, or in CI fail.
        python("playwright", "install", "chromium")
    if npm := shutil.which("npm"):
        # axe-core and JupyterHub's proxy. Without them their tests are skipped, or in CI fail.
        subprocess.call([npm, "install", "--silent", "--no-package-lock"], cwd=ROOT / "tests")
    return (
        python("ruff", "check", ".")
        or python("ruff", "format", "--check", ".")
        or python("mypy")
        or python("pytest", "-n", "2", "--dist", "worksteal", *arguments)
    )


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("dosinglab needs Python 3.11 or later.")
    if arguments[:1] == ["test"]:
        return test(arguments[1:])
    install("")
    with subprocess.Popen([str(PYTHON), "-m", "dosinglab", *arguments]) as process:
        while True:
            try:
                return process.wait()
            except KeyboardInterrupt:
                continue  # The server got Ctrl+C too, and is ending its kernels.


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
