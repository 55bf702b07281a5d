"""`dosinglab build`, and the cache that it shares with the server."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbconvert import LatexExporter

from dosinglab.app.cli import main
from dosinglab.app.course import bundled_lessons
from dosinglab.app.links import binder_links, live_address
from dosinglab.app.pages import cache, digests, site
from tests.driver import write_notebook

SAMPLE = Path(__file__).parent / "samples" / "site-1.json"


def write_prose(path, text):
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(text)]), path)


def build(folder, *flags):
    return main(["build", str(folder), "--out", str(folder / "out"), *flags])


@pytest.mark.slow
def test_a_build_replaces_and_deletes_only_what_it_wrote(tmp_path, capsys):
    out = tmp_path / "out"
    (tmp_path / "dot.svg").write_text("<svg/>")
    write_prose(tmp_path / "index.ipynb", "# A\n[on](two%20é.ipynb#x) ![](dot.svg) [data](d.csv)")
    write_prose(tmp_path / "two é.ipynb", "# B")
    write_prose(tmp_path / "three.ipynb", "# C")
    out.mkdir()
    (out / "index.html").write_text("mine")
    assert build(tmp_path) == 1
    assert "index.html is in the way" in capsys.readouterr().err
    assert [path.name for path in out.iterdir()] == ["index.html"]

    (out / "index.html").rename(out / "notes.html")
    assert build(tmp_path) == 0
    said = capsys.readouterr().out
    assert "[3/3] two é" in said and said.count("refers to") == 1 and "d.csv" in said
    page = (out / "index.html").read_text(encoding="utf-8")
    assert 'href="two%20%C3%A9.html#x"' in page and 'src="data:image/svg+xml;base64,' in page

    (tmp_path / "two é.ipynb").unlink()
    (tmp_path / "three.ipynb").unlink()
    (out / "three.html").write_text("edited since")
    assert build(tmp_path) == 0
    assert not (out / "two é.html").exists()
    assert (out / "three.html").read_text() == "edited since"
    assert (out / "notes.html").read_text() == "mine"


def test_a_record_of_version_1_is_read_and_reaches_no_further_than_its_folder(tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    shutil.copy(SAMPLE, out / site.RECORD)
    for path in (out / "old.html", tmp_path / "outside.html", out / "unlisted.html"):
        path.write_bytes(b"old")
    site._write({"new.html": b"new"}, out)
    assert sorted(path.name for path in tmp_path.rglob("*.html")) == [
        "new.html",
        "outside.html",
        "unlisted.html",
    ]
    assert (
        json.loads((out / site.RECORD).read_text()).keys() == json.loads(SAMPLE.read_text()).keys()
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cell", "cause"),
    [("1 / 0", "`1 / 0` raised ZeroDivisionError"), ("import os; os._exit(1)", "Python stopped")],
)
def test_a_lesson_that_fails_is_named_and_nothing_is_written(cell, cause, tmp_path, capsys):
    write_notebook(tmp_path / "mine.ipynb", [cell])
    assert build(tmp_path) == 1
    message = capsys.readouterr().err
    assert "mine.ipynb could not be run" in message and cause in message
    assert not (tmp_path / "out").exists()


def test_a_notebook_saved_with_a_byte_order_mark_is_built(tmp_path):
    path = tmp_path / "mine.ipynb"
    write_notebook(path, ["print(6 * 7)"])
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes())
    assert build(tmp_path) == 0
    assert "42" in (tmp_path / "out" / "mine.html").read_text(encoding="utf-8")


def test_refusals_come_before_any_work(tmp_path, capsys):
    (tmp_path / "broken.ipynb").write_text("{")
    for flags, cause in (
        ([], "broken.ipynb is not a readable notebook"),
        (["--live", "ftp://a.example"], "must be an address"),
        (["--live", "https://a.example/?token=abc"], "no token"),
        (["--out", str(tmp_path / "broken.ipynb")], "is a file"),
    ):
        assert build(tmp_path, *flags) == 1
        assert cause in capsys.readouterr().err


@pytest.mark.slow
def test_a_lesson_without_panels_shows_its_outputs_and_holds_no_source(tmp_path):
    cells = [
        "secret = 41; print('<i>', secret + 1)",
        "from IPython.display import Markdown; Markdown('**bold** $x$')",
        "import ipywidgets; ipywidgets.IntSlider()",
    ]
    write_notebook(tmp_path / "index.ipynb", cells)
    assert build(tmp_path) == 0
    page = (tmp_path / "out" / "index.html").read_text(encoding="utf-8")
    assert all(
        part in page
        for part in ("&lt;i&gt; 42", "<strong>bold</strong>", "<mi>x</mi>", "needs the live page")
    )
    assert not any(b"secret" in path.read_bytes() for path in (tmp_path / "out").glob("*.*"))


def test_an_edit_to_the_lesson_its_modules_or_the_package_renews_the_entry(tmp_path, monkeypatch):
    package, lesson = tmp_path / "package", tmp_path / "mine.ipynb"
    package.mkdir()
    monkeypatch.setattr(digests, "PACKAGE", package)
    write_notebook(lesson, ["1"])
    names = [site.entry_of(lesson).page_file]
    for edit in (
        lambda: write_notebook(lesson, ["22"]),
        lambda: (tmp_path / "helper.py").write_text("x = 1"),
        lambda: (package / "core.py").write_text("x = 1"),
        lambda: (package / "core.py").write_text("x = 22"),
    ):
        edit()
        names.append(site.entry_of(lesson).page_file)
    assert len(set(names)) == 5
    # Saving anew gives the cells new ids, which is no edit.
    write_notebook(lesson, ["22"])
    assert site.entry_of(lesson).page_file == names[-1]


@pytest.mark.slow
def test_a_lesson_runs_once_and_again_if_its_entry_is_damaged(tmp_path):
    write_notebook(tmp_path / "mine.ipynb", ["print(open('runs', 'a').write('x'))"])
    entry = site.entry_of(tmp_path / "mine.ipynb")
    pages = [entry.page(), entry.page()]
    assert pages[0].result()["error"] == ""
    assert pages[0].result() == pages[1].result() == entry.page().result()
    assert (tmp_path / "runs").read_text() == "x"
    entry.page_file.write_text("{")
    assert entry.page().result() == pages[0].result()


def test_the_cache_drops_only_its_own_oldest_files(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "folder", lambda: tmp_path)
    monkeypatch.setattr(cache, "MOST_BYTES", 5)
    for age, name in enumerate(["a" * 32 + ".js", "b" * 32 + ".js", "mine.js"]):
        (tmp_path / name).write_text("four")
        os.utime(tmp_path / name, (100 - age, 100 - age))
    cache.drop_unused()
    assert sorted(path.name[:4] for path in tmp_path.iterdir()) == ["aaaa", "mine"]


@pytest.mark.parametrize(
    ("typed", "address"),
    [
        ("course.example", "https://course.example/voila/render/a%20b.ipynb"),
        (" http://a.example:81/dosing/ ", "http://a.example:81/dosing/voila/render/a%20b.ipynb"),
        (
            "https://a.example/voila/render/x/index.ipynb",
            "https://a.example/voila/render/x/a%20b.ipynb",
        ),
        (
            binder_links("github.com/OWNER/NAME")["Course"],
            "https://mybinder.org/v2/gh/OWNER/NAME/HEAD?urlpath=voila%2Frender%2Flessons%2Fa%2520b.ipynb",
        ),
    ],
)
def test_the_live_address_as_people_give_it(typed, address):
    assert live_address(typed, "a b") == {"address": address, "encoded": "urlpath" in address}


@pytest.mark.slow
def test_nbconvert_shows_a_panel_and_a_question_without_widgets(tmp_path):
    question = "Choice('**Which**?', {'this': 'Spoiler.', 'that': 'No.'}, 'this')"
    imports = "from dosinglab import panels\nfrom dosinglab.kit import Choice"
    write_notebook(tmp_path / "mine.ipynb", [imports, "panels.Surprise()", question])
    command = [
        sys.executable,
        "-m",
        "nbconvert",
        "--to",
        "html",
        "--execute",
        "--no-input",
        "--stdout",
    ]
    command += ["--ExecutePreprocessor.store_widget_state=False", tmp_path / "mine.ipynb"]
    html = subprocess.run(command, capture_output=True, check=True).stdout.decode()
    assert 'src="data:image/svg+xml;base64,' in html and "Can you beat the top dose?" in html
    assert "Which?" in html and "○ that" in html and "Spoiler" not in html


@pytest.mark.slow
def test_nbconvert_exports_a_panel_to_latex_without_inkscape(tmp_path):
    write_notebook(tmp_path / "mine.ipynb", ["from dosinglab import panels", "panels.BestDose()"])
    command = [sys.executable, "-m", "nbconvert", "--to", "notebook", "--execute", "--inplace"]
    subprocess.run([*command, tmp_path / "mine.ipynb"], check=True)
    notebook = nbformat.read(tmp_path / "mine.ipynb", 4)
    # The steps of a PDF export that come before pandoc and LaTeX.
    exporter = LatexExporter(config={"SVG2PDFPreprocessor": {"inkscape": "no-such-program"}})
    _, resources = exporter._preprocess(notebook, exporter._init_resources({}))
    (picture,) = resources["outputs"].values()
    assert picture.startswith(b"\x89PNG") and len(picture) > 30_000  # A blank one has a quarter.


@pytest.mark.slow
def test_a_mistyped_link_is_named(tmp_path, capsys):
    good = (
        "[a](#BestDose?dose=3) [b](#BestDose) [c](#Top) [d](#:tolerant) [e](two.ipynb#Other-part)"
    )
    bad = {
        "#BestDos?dose=3": "Did you mean BestDose?",
        "#BestDose?dos=3": "no control is named 'dos'",
        "#BestDose?dose=99": "dose must be",
        "#:tolerent": "names no colour",
        "two.ipynb#Other-prat": "Did you mean Other-part?",
    }
    write_prose(tmp_path / "two.ipynb", "# B\n## Other part\n[f](index.ipynb#BestDose?dos=1)")
    links = " ".join(f"[x]({link})" for link in bad)
    question = "Predict('?', {'a': 'A.', 'b': 'B.'}, 'a', '[t](#Task?a=1)', '#BestDose?case=IV')"
    code = ["from dosinglab import kit, panels", f"kit.{question}", "panels.BestDose()"]
    cells = [nbformat.v4.new_markdown_cell(f"# Top\n{good} {links}")]
    cells += map(nbformat.v4.new_code_cell, code)
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "index.ipynb")
    bad |= {
        "index.ipynb#BestDose?dos=1": "Did you mean dose?",
        "#Task?a=1": "names no panel",
        "#BestDose?case=IV": "must be one of",
    }
    for _ in ("run", "from the cache"):
        assert build(tmp_path) == 0
        said = dict(re.findall(r"The link (\S+) (.*)", capsys.readouterr().out))
        assert said.keys() == bad.keys()
        assert all(bad[link] in said[link] for link in bad), said


@pytest.mark.slow
def test_the_courses_own_links_give_no_warning(capsys):
    site.fill_cache(bundled_lessons())
    assert "The link" not in capsys.readouterr().out


@pytest.mark.slow
def test_a_terminals_codes_stay_off_the_page(tmp_path):
    cells = [
        "from ipywidgets import interact\nfrom IPython.display import clear_output",
        "print('before')\n@interact(x=3)\ndef show(x): print('inside', x)",
        "print('old'); clear_output(); print('\\x1b[31mred\\x1b[0m'); print('1%\\r100%')",
    ]
    write_notebook(tmp_path / "index.ipynb", cells)
    assert build(tmp_path) == 0
    page = (tmp_path / "out" / "index.html").read_bytes().decode()
    assert re.findall("<pre>(.*?)</pre>", page, re.DOTALL) == ["before\n", "red\n100%\n"]
    assert "needs the live page" in page


@pytest.mark.slow
def test_a_lesson_imports_its_own_modules_but_they_replace_none_of_pythons(tmp_path):
    (tmp_path / "random.py").write_text("mine = 1")
    (tmp_path / "helper.py").write_text("answer = 42")
    write_notebook(
        tmp_path / "index.ipynb", ["import helper, random", "helper.answer, random.gauss(7, 0)"]
    )
    page = site.entry_of(tmp_path / "index.ipynb").page().result()
    assert (page["error"], page["blocks"][-1]["text"]) == ("", "(42, 7.0)")
