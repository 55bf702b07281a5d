"""Fingerprints of files, by their content: dates change when a package or an image is copied."""

import hashlib
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.metadata import version
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[2]
_LIBRARIES = ("numpy", "scipy", "nbconvert", "mistune", "latex2mathml")


def of_files(paths: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for path in filter(Path.is_file, paths):
        status = path.stat()
        digest.update(_of_file(path, status.st_mtime_ns, status.st_size))
    return digest.hexdigest()


def of_package() -> str:
    """Return what changes with the package's code and data, and with the libraries that shape a page."""
    paths = [
        path
        for path in sorted(PACKAGE.rglob("*.*"))
        if path.suffix in (".py", ".pyi", ".js", ".css", ".html", ".json", ".csv")
    ]
    return hashlib.sha256(f"{of_files(paths)} {_versions()}".encode()).hexdigest()


@lru_cache(maxsize=2000)
def _of_file(path: Path, modified: int, size: int) -> bytes:
    """The date and the size only tell when to read the file again."""
    return hashlib.sha256(path.read_bytes()).digest()


@cache
def _versions() -> list[str]:
    return [version(name) for name in _LIBRARIES]
