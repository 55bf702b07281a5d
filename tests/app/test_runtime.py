"""Getting Python for the reader's browser, and building a site without it or without Node."""

import hashlib
import shutil

import pytest

from dosinglab.app.cli import main
from dosinglab.app.pages import cache
from dosinglab.app.runtime import download
from dosinglab.app.runtime.download import Pinned, Unavailable
from tests.driver import free_port, hosted, running, write_notebook
from tests.wire import Learner, run

CONTENT = b"synthetic interpreter"
PINNED = Pinned("tool@1.0", "part/tool.wasm", len(CONTENT), hashlib.sha256(CONTENT).hexdigest())
LESSON = ["from dosinglab import panels", "panels.Surprise()"]


@pytest.fixture
def machine_without_node(tmp_path, monkeypatch):
    """An empty cache, no npm, and a second source at which nothing answers."""
    (folder := tmp_path / "cache").mkdir()
    for module in (cache, download):
        monkeypatch.setattr(module, "folder", lambda: folder)
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("DOSINGLAB_NPM_MIRROR", f"http://127.0.0.1:{free_port()}")
    monkeypatch.setattr(download, "ALL", (PINNED,))


@pytest.fixture
def mirrored(machine_without_node, tmp_path, monkeypatch):
    """Yield the file that a second source on loopback serves."""
    path = tmp_path / "mirror" / PINNED.package / PINNED.name
    path.parent.mkdir(parents=True)
    path.write_bytes(CONTENT)
    with hosted(tmp_path / "mirror") as address:
        monkeypatch.setenv("DOSINGLAB_NPM_MIRROR", f"{address}/")
        yield path


def test_without_npm_the_second_source_gives_the_files_once(mirrored, capsys):
    assert not download.is_complete()
    download.fetch()
    assert PINNED.path.read_bytes() == CONTENT and "100%" in capsys.readouterr().out
    mirrored.unlink()
    download.fetch()
    assert download.is_complete() and capsys.readouterr().out == ""


def test_a_damaged_file_in_the_cache_is_fetched_again(mirrored):
    download.fetch()
    PINNED.path.write_bytes(CONTENT[:-1])
    download.fetch()
    assert PINNED.path.read_bytes() == CONTENT


@pytest.mark.parametrize("served", [CONTENT.upper(), CONTENT + b"!", b""])
def test_a_file_with_another_hash_is_refused_and_not_kept(served, mirrored):
    mirrored.write_bytes(served)
    with pytest.raises(Unavailable, match=r"tool\.wasm .*not installed.*another SHA-256"):
        download.fetch()
    assert not PINNED.path.exists()


@pytest.mark.slow
def test_offline_a_build_is_readable_and_says_what_it_lacks(machine_without_node, tmp_path, capsys):
    write_notebook(tmp_path / "index.ipynb", LESSON)
    assert main(["build", str(tmp_path), "--out", str(tmp_path / "out")]) == 0
    said = capsys.readouterr().out
    assert "tool.wasm could not be fetched" in said and "figures cannot move" in said
    page = (tmp_path / "out" / "index.html").read_text(encoding="utf-8")
    assert "dl-marks" in page and "import panels" not in page
    assert not (tmp_path / "out" / "assets" / "python").exists()


@pytest.mark.slow
def test_a_server_fetches_nothing_and_gives_kernels_without_the_runtime(tmp_path):
    (course := tmp_path / "course").mkdir()
    write_notebook(course / "index.ipynb", LESSON)

    async def visit(server):
        learner = Learner(server.url)
        assert b'"python": null' in (await learner.read("index")).body
        assert await learner.turn_live()

    with running("serve", course, env={"DOSINGLAB_CACHE": str(tmp_path / "empty")}) as server:
        run(visit(server))
    assert not (tmp_path / "empty" / "runtime").exists()


@pytest.mark.slow
def test_a_site_holds_neither_a_lessons_data_nor_its_marking_solutions(tmp_path, capsys):
    (tmp_path / "dose.txt").write_text("3.1415")
    reads_a_file = "panels.BestDose(dose=round(float(open('dose.txt').read())))"
    write_notebook(tmp_path / "data.ipynb", [*LESSON, reads_a_file])
    write_notebook(tmp_path / "sheet.ipynb", ["### BEGIN SOLUTION\nsecret = 1", *LESSON])
    assert main(["build", str(tmp_path), "--out", str(tmp_path / "out")]) == 0
    said = capsys.readouterr().out
    assert "No such file or directory: 'dose.txt'" in said and "solutions for marking" in said
    shutil.rmtree(tmp_path / "out" / "assets")
    for path in (tmp_path / "out").iterdir():
        assert b"secret" not in path.read_bytes() and b"3.1415" not in path.read_bytes()
