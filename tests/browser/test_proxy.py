"""The course behind nginx, with the settings that docs/deployment.md gives."""

import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.reader import drawing, type_value
from tests.driver import free_port, running, tool, wait_until

SHIPPED = Path(__file__).parents[2] / "deploy" / "nginx.conf"
# Chromium takes any name under .localhost for this machine, and the server does not.
NAME = "course.localhost"


@contextmanager
def nginx(folder, site):
    certificate = ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", f"/CN={NAME}"]
    certificate += ["-keyout", "course.key", "-out", "course.crt"]
    subprocess.run([tool("openssl"), *certificate], cwd=folder, check=True, capture_output=True)
    scratch = "".join(
        f"{kind}_temp_path {folder};"
        for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    settings = folder / "nginx.conf"
    settings.write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}}\n"
        f"http {{ access_log off; {scratch}\n{site.replace('/etc/ssl', str(folder))} }}"
    )
    with subprocess.Popen([tool("nginx"), "-e", "stderr", "-c", settings]) as process:
        try:
            wait_until((folder / "pid").exists, "nginx to listen", 20)
            yield
        finally:
            process.terminate()


@pytest.mark.parametrize(("path", "host"), [("/", "$http_host"), ("/dosing/", "$proxy_host")])
def test_behind_an_https_proxy(path, host, tmp_path, visit):
    outer, inner = free_port(), free_port()
    public, site = f"https://{NAME}:{outer}{path}", SHIPPED.read_text()
    for shipped, ours in (
        ("listen 443", f"listen 127.0.0.1:{outer}"),
        (":8866", f":{inner}"),
        ("location /", f"location {path}"),
        ("$http_host", host),
    ):
        assert shipped in site
        site = site.replace(shipped, ours)
    with running("serve", "--public-url", public, port=inner) as server, nginx(tmp_path, site):
        link = server.log().split("Hand out this link:")[1].split()[0]
        assert link.startswith(f"{public}?token=")
        reader = visit(public, ignore_https_errors=True)
        expect(reader.page.get_by_role("heading")).to_have_text("This class needs its link")
        reader.problems.clear()  # The browser logs that refusal.

        reader.open(link)
        (panel,) = reader.panels
        before = drawing(panel)
        type_value(panel, "dose", "5")
        assert drawing(panel) != before
        reader.page.get_by_role("main").get_by_role("link", name="1. The model").last.click()
        reader.page.wait_for_url(f"{public}voila/render/01-model.ipynb")
        reader.wait_for_lesson()
        type_value(reader.panels[0], "dose", "5")
        cookies = reader.page.context.cookies()
        assert [each["secure"] for each in cookies if each["name"] != "_xsrf"] == [True]
        reader.leave()
        wait_until(lambda: not server.kernels(), "the kernels to end", 20)
