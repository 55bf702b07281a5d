"""Python for a page, as scripts: the only kind of file that a page may load from a disk too.

A *pack* is a gzipped set of files: a line of JSON with their names and sizes, and then their bytes.
Its base64 is cut into pieces, so that a page can show its progress. static/worker.js unpacks it.
"""

import base64
import gzip
import hashlib
import io
import json
import os
import re
import shutil
import subprocess
import tempfile
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from dosinglab.app.pages import cache
from dosinglab.app.pages.digests import PACKAGE, of_files
from dosinglab.app.runtime.download import PINNED, PINS, Pinned

Files = dict[str, bytes]
_PIECE_LETTERS = 700_000
_COMPILER = Path(__file__).with_name("compile.mjs")
# What only serves to build, test or debug a program.
_NOT_NEEDED = re.compile(
    r"/(tests|f2py|include|_examples|_pyinstaller|bin)/|\.dist-info/|^numpy/.*\.(pyi|pxd|a|pc|typed)$"
    r"|/(_simd|\w+_tests|lapack_lite)\.cpython|^(xmlrpc|wsgiref)/|^(pdb|doctest|pickletools)\.py"
    # help() needs this package's pager.
    r"|^_pyrepl/(?!pager|__init__)"
)


class Runtime(NamedTuple):
    """The `scripts` by file name, the names of each pack's, and whether they hold bytecode."""

    scripts: Files
    packs: dict[str, list[str]]
    is_compiled: bool


def runtime() -> Runtime:
    """Return the runtime, from files that `download.fetch` has got. The first call takes a minute."""
    try:
        return _runtime(is_compiled=True)
    except (OSError, subprocess.SubprocessError):
        # Node is missing, or too old for Pyodide.
        return _runtime(is_compiled=False)


def _runtime(is_compiled: bool) -> Runtime:
    def prepared(files: Files, keep_docstrings: bool = False) -> Files:
        files = {name: content for name, content in files.items() if not _NOT_NEEDED.search(name)}
        return _compiled(files, keep_docstrings) if is_compiled else files

    def library() -> Files:
        (pinned,) = PINNED["library"]
        return {pinned.name: _zipped(prepared(_unzipped(pinned)))}

    def course() -> Files:
        files = {path.relative_to(PACKAGE.parent).as_posix(): path.read_bytes() for path in ours}
        return prepared(files, keep_docstrings=True)

    ours = _our_files()
    method = f"{is_compiled} {of_files([Path(__file__), _COMPILER, PINS])}"
    # Each of Pyodide's parts can be set up while the next is still loading.
    packs = {
        "loader": _pack(f"loader {method}", lambda: _read(PINNED["loader"])),
        "python": _pack(f"python {method}", lambda: _read(PINNED["python"])),
        "library": _pack(f"library {method}", library),
        "numpy": _pack(f"numpy {method}", lambda: prepared(_unzipped(*PINNED["numpy"]))),
        "dosinglab": _pack(f"{of_files(ours)} {method}", course),
        "readers": _pack(f"readers {method}", lambda: prepared(_unzipped(*PINNED["readers"]))),
    }
    pieces = {name: _pieces(name, content) for name, content in packs.items()}
    scripts = {name: script for each in pieces.values() for name, script in each.items()}
    return Runtime(scripts, {name: list(each) for name, each in pieces.items()}, is_compiled)


def _our_files() -> list[Path]:
    """Return the package without what needs a server or a kernel."""
    left_out = (PACKAGE / "app", PACKAGE / "lessons", PACKAGE / "kit" / "widgets")
    return [
        path
        for path in sorted(PACKAGE.rglob("*"))
        if (path.suffix in (".py", ".pyi", ".csv") or path.name in ("kit.css", "au565.toml"))
        and not any(map(path.is_relative_to, left_out))
    ]


def _pack(identity: str, make: Callable[[], Files]) -> bytes:
    """Return a pack from the cache, and `make` its files first if it is missing or damaged."""
    path = cache.folder() / f"{hashlib.sha256(identity.encode()).hexdigest()[:32]}.gz"
    with suppress(OSError, EOFError, zlib.error):
        gzip.decompress(packed := path.read_bytes())
        if packed:
            with suppress(OSError):
                os.utime(path)
            return packed
    files = dict(sorted(make().items()))
    index = json.dumps({name: len(content) for name, content in files.items()})
    packed = gzip.compress(b"".join([index.encode(), b"\n", *files.values()]), mtime=0)
    cache.write_whole(path, packed)
    return packed


def _pieces(name: str, packed: bytes) -> Files:
    # A browser may keep these for ever, since other content has other names.
    stem, text = f"{name}-{hashlib.sha256(packed).hexdigest()[:10]}", base64.b64encode(packed)
    starts = range(0, len(text), _PIECE_LETTERS)
    return {
        f"{stem}-{number}.js": b'document.currentScript.piece = "%s";\n'
        % text[start : start + _PIECE_LETTERS]
        for number, start in enumerate(starts, 1)
    }


def _compiled(files: Files, keep_docstrings: bool) -> Files:
    """Return the files with bytecode in place of source, which halves the time to start."""
    with tempfile.TemporaryDirectory() as scratch:
        tools, source = Path(scratch), Path(scratch) / "source"
        pyodide = PINNED["loader"] + PINNED["python"] + PINNED["library"]
        for path in [_COMPILER, *(each.path for each in pyodide)]:
            shutil.copy(path, tools)
        modules = [name for name in files if name.endswith(".py")]
        for name in modules:
            (source / name).parent.mkdir(parents=True, exist_ok=True)
            (source / name).write_bytes(files[name])
        command = ["node", tools / _COMPILER.name, source, "0" if keep_docstrings else "2"]
        subprocess.run(list(map(str, command)), check=True, capture_output=True, timeout=900)
        others = {name: content for name, content in files.items() if name not in modules}
        return others | {f"{name}c": (source / f"{name}c").read_bytes() for name in modules}


def _read(files: list[Pinned]) -> Files:
    return {each.name: each.path.read_bytes() for each in files}


def _unzipped(*archives: Pinned) -> Files:
    files: Files = {}
    for pinned in archives:
        with zipfile.ZipFile(pinned.path) as archive:
            files |= {name: archive.read(name) for name in archive.namelist() if name[-1] != "/"}
    return files


def _zipped(files: Files) -> bytes:
    """Return an archive without compression or dates. The pack compresses better as a whole."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name in sorted(files):
            archive.writestr(zipfile.ZipInfo(name), files[name])
    return content.getvalue()


def licences() -> str:
    """Return the licences of all that the packs hold of others."""
    version = PINNED["python"][0].package.removeprefix("pyodide@")
    mozilla, python = (
        json.loads(each.path.read_bytes())["licenseText"] for each in PINNED["licences"]
    )
    texts = {
        f"Pyodide {version}. Its source, and the notices of the libraries that it is built with, "
        f"are at https://github.com/pyodide/pyodide/tree/{version}": mozilla,
        "Python 3.14, copyright (c) 2001 Python Software Foundation. Some of its tools are left "
        "out here, and its modules may be compiled": python,
    }
    for wheel in PINNED["numpy"] + PINNED["readers"]:
        for name, content in _unzipped(wheel).items():
            if re.search(r"\.dist-info/.*(LICEN[CS]E|COPYING)", name):
                texts[name.replace(".dist-info/", ": ")] = content.decode()
    return "\n\n".join(f"{'=' * 80}\n{title}\n\n{text}" for title, text in texts.items())
