"""The course inside a Jupyter server, as on Binder and JupyterHub; and pages that lose their kernel."""

import json
import os
import shutil
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect

from dosinglab.app.course import copy_lessons
from dosinglab.app.settings import JUPYTER_DATA
from tests.browser.reader import drawing, type_value
from tests.browser.test_every_lesson import check_page
from tests.driver import free_port, launched, running, wait_until


def follow(reader, link, name):
    reader.page.get_by_role("main").get_by_role("link", name=link).last.click()
    reader.page.wait_for_url(f"**/{name}.ipynb")
    reader.wait_for_lesson()
    check_page(reader, name)


@contextmanager
def like_binder(folder, **culling):
    """Run the course as postBuild leaves it, under a host's own settings. Yield its address too."""
    copy_lessons(folder / "lessons")
    shutil.copy(JUPYTER_DATA / "jupyter_server_config.py", folder)
    (folder / "jupyter_config.json").write_text(json.dumps({"MappingKernelManager": culling}))
    port = free_port()
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", f"--port={port}"]
    command += ["--ip=127.0.0.1", "--ServerApp.base_url=/user/x/", "--IdentityProvider.token=abc"]
    with launched(command, folder, {}) as server:
        yield server, f"http://127.0.0.1:{port}/user/x/voila/render/lessons"


def check_that_pictures_are_private(reader, folder, lessons):
    (folder / "figure.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" width="7"/>')
    picture = f"{lessons}/figure.svg"
    load = "async src => { const i = new Image(); i.src = src; await i.decode(); return i.width }"
    assert reader.page.evaluate(load, picture) == 7
    with reader.page.context.browser.new_context() as stranger:
        assert 'width="7"' not in stranger.request.get(picture.replace("render", "files")).text()


def test_a_hosts_culling_stands_and_reading_counts_as_use(tmp_path, visit):
    culling = {"cull_idle_timeout": 15, "cull_interval": 1, "cull_connected": True}
    with like_binder(tmp_path, **culling) as (server, lessons):
        reader = visit(f"{lessons}/index.ipynb?token=abc")
        for _ in range(20):
            reader.page.mouse.wheel(0, 40)
            reader.page.wait_for_timeout(1000)
        assert server.kernels()
        assert reader.problems == []
        expect(reader.page.locator("#gone")).to_contain_text("long pause", timeout=40_000)
        assert not server.kernels()
        reader.leave()
        reader.problems.clear()  # The browser logs the lost connection.


def test_as_a_server_extension_under_a_prefix(tmp_path, visit):
    with like_binder(tmp_path) as (server, lessons):
        reader = visit(f"{lessons}/index.ipynb?token=abc")
        check_that_pictures_are_private(reader, tmp_path / "lessons", lessons)
        follow(reader, "1. The model", "01-model")
        reader.open(f"{lessons}/sandbox.ipynb?a_name=Shared&version=1")
        expect(reader.panels[0].locator("table")).to_contain_text("Shared")
        wait_until(lambda: len(server.kernels()) == 1, "the earlier kernels to end", 20)
        reader.page.goto("about:blank")
        wait_until(lambda: not server.kernels(), "the last kernel to end", 20)


HUB = """
load_subconfig({shipped!r})
c.JupyterHub.bind_url = "http://127.0.0.1:{ports[0]}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{ports[1]}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{ports[2]}"
c.JupyterHub.authenticator_class = "dummy"
c.Authenticator.allow_all = True
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {homes!r} + "/{{username}}"
c.Spawner.args = ["--allow-root"]
c.Spawner.http_timeout = 120
"""


def test_jupyterhub_lands_two_students_on_their_own_course(tmp_path, visit, node_modules):
    ports, shipped = (
        [free_port() for _ in range(3)],
        Path(__file__).parents[2] / "deploy" / "jupyterhub_config.py",
    )
    (tmp_path / "jupyterhub_config.py").write_text(
        HUB.format(shipped=str(shipped), ports=ports, homes=str(tmp_path))
    )
    path = os.pathsep.join(
        [str(Path(sys.executable).parent), str(node_modules / ".bin"), os.environ["PATH"]]
    )
    with launched([sys.executable, "-m", "jupyterhub"], tmp_path, {"PATH": path}) as hub:
        wait_until(lambda: "JupyterHub is now running" in hub.log(), "the hub")
        readers = []
        site = tmp_path / "first" / ".jupyter" / "jupyter_server_config.py"
        site.parent.mkdir(parents=True)
        site.write_text("c.ServerApp.tornado_settings = {'headers': {'X-Site': 'kept'}}")
        for student in ("first", "second"):
            readers.append(reader := visit(f"http://127.0.0.1:{ports[0]}/"))
            reader.page.get_by_label("Username").fill(student)
            reader.page.get_by_label("Password").press("Enter")
            reader.page.wait_for_url(
                f"**/user/{student}/voila/render/dosinglab-lessons/index.ipynb*", timeout=120_000
            )
            reader.problems.clear()  # The hub's own pages are not ours to judge.
            reader.wait_for_lesson()
            assert (tmp_path / student / "dosinglab-lessons" / "sandbox.ipynb").exists()
        lessons = readers[0].page.url.rpartition("/")[0]
        check_that_pictures_are_private(
            readers[0], tmp_path / "first" / "dosinglab-lessons", lessons
        )
        reply = readers[0].page.request.get(f"http://127.0.0.1:{ports[0]}/user/first/api")
        assert reply.headers.get("x-site") == "kept"
        first, second = (reader.panels[0] for reader in readers)
        type_value(first, "dose", "5")
        assert drawing(first) != drawing(second)
        expect(second.locator(".dl-sentence")).to_contain_text("at dose 8 ")
        follow(readers[0], "1. The model", "01-model")
        for reader in readers:
            reader.page.goto("about:blank")
        wait_until(lambda: not hub.kernels(), "the kernels to end", 20)


@pytest.mark.parametrize("end", ["idle", "crash"])
def test_a_page_that_loses_its_kernel_says_so_and_reloads(end, visit):
    with running("serve", "--idle-minutes", 0.2 if end == "idle" else 60) as server:
        reader = visit(server.url)
        notice = reader.page.locator("#gone")
        expect(notice).to_be_hidden()
        assert reader.problems == []
        if end == "crash":
            server.kernels()[0].kill()
        expect(notice).to_be_visible(timeout=40_000)
        with reader.page.expect_navigation():
            notice.get_by_role("button", name="Reload").click()
        reader.wait_for_lesson()
        type_value(reader.panels[0], "dose", "5")
        expect(notice).to_be_hidden()
        reader.page.goto("about:blank")
        reader.problems.clear()  # The browser logs the lost connection.
