"""Gets the files of others that Python in the browser consists of, once, into the user's cache.

    python -m dosinglab.app.runtime.download

pinned.toml has each one's version and SHA-256, so it does not matter which source it came from.
"""

import hashlib
import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import tomllib
from collections.abc import Callable
from functools import cache
from http.client import HTTPException
from pathlib import Path
from typing import NamedTuple
from urllib.request import urlopen

from dosinglab.app.pages.cache import folder, write_whole

# For a machine without npm. It serves the files of npm's packages, as PACKAGE@VERSION/PATH.
MIRROR = "https://cdn.jsdelivr.net/npm/"
_LONGEST_WAIT_SECONDS = 600


class Pinned(NamedTuple):
    """A wheel, or a file in one of npm's packages, with its size in bytes."""

    package: str
    name: str
    size: int
    sha256: str

    @property
    def path(self) -> Path:
        return folder() / "runtime" / self.sha256[:16] / Path(self.name).name

    def is_there(self) -> bool:
        return self.path.is_file() and _digest(self.path.read_bytes()) == self.sha256


PINS = Path(__file__).with_name("pinned.toml")
PINNED = {
    pack: [Pinned(**each) for each in files]
    for pack, files in tomllib.loads(PINS.read_text(encoding="utf-8")).items()
}
ALL = [each for files in PINNED.values() for each in files]


class Unavailable(Exception):
    """A file could not be had, for the reason given."""


def is_complete() -> bool:
    return all(each.is_there() for each in ALL)


def fetch() -> None:
    """Get the files that the cache lacks, with a progress bar. Raise Unavailable if one cannot be had."""
    missing = [each for each in ALL if not each.is_there()]
    if not missing:
        return
    total, done = sum(each.size for each in missing), 0
    print(f"Fetching Python for the reader's browser, once: {total / 1e6:.0f} MB.", flush=True)
    try:
        for pinned in missing:
            _show_progress(done / total)
            _fetch_one(pinned)
            done += pinned.size
        _show_progress(1)
    finally:
        print(flush=True)
        _npm_package.cache_clear()


def _show_progress(share: float) -> None:
    print(f"\r[{'#' * round(30 * share):<30}] {share:4.0%}", end="", flush=True)


def _fetch_one(pinned: Pinned) -> None:
    sources: dict[str, Callable[[Pinned], bytes]] = {"npm": _from_npm, _mirror(): _from_mirror}
    if pinned.name.endswith(".whl"):
        sources = {"pip": _from_pip}
    faults = []
    for name, source in sources.items():
        try:
            content = source(pinned)
        except (OSError, ValueError, HTTPException, subprocess.TimeoutExpired) as error:
            faults.append(f"{name}: {error}")
            continue
        if _digest(content) == pinned.sha256:
            pinned.path.parent.mkdir(parents=True, exist_ok=True)
            write_whole(pinned.path, content)
            return
        faults.append(f"{name}: it gave a file with another SHA-256")
    raise Unavailable(f"{pinned.path.name} could not be fetched ({'; '.join(faults)})")


def _from_pip(pinned: Pinned) -> bytes:
    # A wheel's name ends in its platform.
    platform = pinned.name.removesuffix(".whl").rpartition("-")[2]
    target = (f"--platform={platform}", "--python-version=3.14", "--only-binary=:all:")
    options = ("--no-deps", "--retries=1", "--disable-pip-version-check")
    return _saved_by(sys.executable, "-m", "pip", "download", *target, *options, pinned.package)


def _from_npm(pinned: Pinned) -> bytes:
    archive = _npm_package(pinned.package)
    if isinstance(archive, Exception):
        raise archive
    return archive.get(f"package/{pinned.name}", b"")


@cache
def _npm_package(package: str) -> dict[str, bytes] | Exception:
    """Return a package's files, or why npm gave none. Either way, it is asked only once."""
    if not (npm := shutil.which("npm")):
        return OSError("it is not installed")
    try:
        packed = _saved_by(npm, "pack", "--ignore-scripts", "--fetch-retries=0", package)
        with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
            return {
                each.name: file.read() for each in archive if (file := archive.extractfile(each))
            }
    except (OSError, tarfile.TarError, subprocess.TimeoutExpired) as error:
        return OSError(str(error))


def _saved_by(*command: str) -> bytes:
    """Run a command in an empty folder, and return the one file that it saves there."""
    with tempfile.TemporaryDirectory() as scratch:
        done = subprocess.run(
            command, cwd=scratch, capture_output=True, timeout=_LONGEST_WAIT_SECONDS
        )
        saved = list(Path(scratch).iterdir())
        if done.returncode or len(saved) != 1:
            lines = done.stderr.decode(errors="replace").strip().splitlines() or ["it failed"]
            raise OSError(next((line for line in lines if "err" in line.lower()), lines[-1])[:200])
        return saved[0].read_bytes()


def _mirror() -> str:
    return (os.environ.get("DOSINGLAB_NPM_MIRROR") or MIRROR).rstrip("/")


def _from_mirror(pinned: Pinned) -> bytes:
    with urlopen(f"{_mirror()}/{pinned.package}/{pinned.name}", timeout=30) as reply:
        return reply.read(pinned.size + 1)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


if __name__ == "__main__":
    try:
        fetch()
    except Unavailable as error:
        print(f"{error}. The course runs without it; `dosinglab cache` tries again.")
