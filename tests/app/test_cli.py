import os
import re
import socket
import subprocess
import sys
import time
import zipfile
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import psutil
import pytest

from dosinglab.app.cli import main
from dosinglab.app.course import contents, copy_lessons
from tests import course
from tests.driver import running, wait_until
from tests.wire import Learner, run

fetch = build_opener(ProxyHandler({})).open


def test_copying_never_overwrites_and_restores_what_is_missing(tmp_path):
    folder = tmp_path / "my lessons" / "é"
    copied, kept = copy_lessons(folder)
    assert (len(copied), kept) == (len(course.NAMES), [])
    (folder / "01-model.ipynb").write_text("my work")
    (folder / "index.ipynb").unlink()
    assert copy_lessons(folder)[0] == ["index.ipynb"]
    assert (folder / "01-model.ipynb").read_text() == "my work"
    assert [lesson["title"] for lesson in contents(folder)][1:3] == [
        "01-model",
        "2. A constant dose",
    ]


def test_refusals_name_the_cause(tmp_path, capsys):
    (tmp_path / "file").touch()
    for arguments, cause in (
        (["serve", tmp_path / "absent"], "is not a folder"),
        (["serve", tmp_path], "holds no notebook"),
        (["lab", tmp_path / "file"], "cannot copy"),
    ):
        assert main(list(map(str, arguments))) == 1
        assert cause in capsys.readouterr().err
    with pytest.raises(SystemExit):
        main(["--port", "70000"])
    assert "from 1 to 65535" in capsys.readouterr().err


def test_serves_on_loopback_and_steps_past_a_taken_port():
    with (
        socket.create_server(("127.0.0.1", 0)) as taken,
        running(port=taken.getsockname()[1]) as server,
    ):
        assert "is taken" in server.log()
        listening = [
            c.laddr.ip for c in server.process.net_connections() if c.status == psutil.CONN_LISTEN
        ]
        assert listening == ["127.0.0.1"]
        front = fetch(server.url)
        assert (front.url, front.read().split()[-1]) == (server.lesson("index"), b"</html>")
        for request, status in (
            (server.lesson("absent"), 404),
            (server.lesson("sheets/sheet-1"), 404),
            (f"{server.url}voila/api/contents/01-model.ipynb", 404),
            (Request(server.url, headers={"Host": "other.example"}), 403),
        ):
            with pytest.raises(HTTPError) as refusal:
                fetch(request)
            assert refusal.value.code == status
            page = refusal.value.read()
            assert b"https://" not in page
            assert (b"--public-url" in page) == (status == 403)
        assert run(Learner(server.url).open("index"))
        kernels = server.kernels()
    assert kernels
    assert not psutil.wait_procs(kernels, timeout=10)[1]


def test_opens_the_browser(tmp_path):
    script, opened = tmp_path / "browser.py", tmp_path / "opened"
    script.write_text(f"import sys, pathlib; pathlib.Path({str(opened)!r}).write_text(sys.argv[1])")
    with running(browser=True, env={"BROWSER": f'"{sys.executable}" "{script}" %s'}) as server:
        assert (
            wait_until(lambda: opened.exists() and opened.read_text(), "the browser") == server.url
        )


def test_scripts_are_served_as_scripts_whatever_the_registry_says():
    registry = "import mimetypes\nfor end in '.js', '.css': mimetypes.add_type('text/plain', end)"
    with running(before=registry) as server:
        page = fetch(server.url).read().decode()
        paths = re.findall(r'(?:src|href)="/([^"?]+\.(?:js|css))', page)
        kinds = {fetch(server.url + path).headers.get_content_type() for path in paths}
    assert kinds == {"text/javascript", "text/css"}


def test_a_folders_name_need_not_fit_the_pipes_code_page(tmp_path):
    with running("lab", tmp_path / "Łódź", env={"PYTHONIOENCODING": "cp1252"}) as server:
        assert f"Łódź: {len(course.NAMES)} copied" in server.log()
        assert "λ" in (tmp_path / "Łódź/01-model.ipynb").read_text("utf-8")


def test_ctrl_c_stops_a_server_that_it_does_not_wake():
    # As on Windows: the signal is noted, and the wait for the network goes on.
    later = """import _thread, os, threading, time
def press():
    while not os.path.exists("pressed"): time.sleep(0.05)
    _thread.interrupt_main()
threading.Thread(target=press, daemon=True).start()"""
    with running(before=later) as server:
        time.sleep(0.5)
        (Path(server.process.cwd()) / "pressed").touch()
        wait_until(lambda: server.process.status() == psutil.STATUS_ZOMBIE, "it to stop", 15)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("https://course.example", "https://course.example/"),
        (" Course.Example/dosing ", "https://course.example/dosing/"),
        ("HTTPS://course.example:443/a/b/", "https://course.example/a/b/"),
        ("http://course.example:8080", "http://course.example:8080/"),
        ("https://łódź.example", "https://xn--d-uga0v4h.example/"),
    ],
)
def test_a_public_url_as_people_type_it(typed, meant, monkeypatch):
    served = []
    monkeypatch.setattr("dosinglab.app.server.serve", served.append)
    assert main(["serve", "--public-url", typed]) == 0
    assert served[0].public_url == meant


@pytest.mark.parametrize(
    "typed",
    [
        "",
        "ftp://a.example",
        "https://a.example:x",
        "a.example/?token=1",
        "a.example/(",
        "me@a.example",
    ],
)
def test_a_bad_public_url_is_refused(typed, capsys):
    with pytest.raises(SystemExit):
        main(["serve", "--public-url", typed])
    assert "must be an address such as" in capsys.readouterr().err


@pytest.mark.slow
def test_a_wheel_built_from_the_sdist_serves_the_course_from_any_folder(tmp_path):
    root, site = Path(__file__).parents[2], tmp_path / "site"
    subprocess.run(
        [sys.executable, "-m", "build", "--no-isolation", "-o", tmp_path, root],
        check=True,
        capture_output=True,
    )
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site)
    # Only a page served from the wheel's own copy of the lessons has this title.
    index = site / "dosinglab" / "lessons" / "index.ipynb"
    index.write_bytes(index.read_bytes().replace(b"When less drug", b"From the wheel"))
    with running(env={"PYTHONPATH": os.fspath(site)}) as server:
        page = fetch(server.url).read().decode()
    assert "From the wheel" in page
    assert len(list(index.parent.glob("sheets/*.ipynb"))) == 3
    assert "output panel" in page
    assert "dl-area" in page
