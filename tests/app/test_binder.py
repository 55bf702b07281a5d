import re
import shlex
import tomllib
from pathlib import Path
from urllib.parse import unquote

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from dosinglab.app.cli import main
from dosinglab.app.links import binder_links

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_the_pins_agree_with_pyproject():
    pins = dict(
        line.split("==") for line in (ROOT / "binder" / "requirements.txt").read_text().split()
    )
    for wanted in map(
        Requirement, PROJECT["dependencies"] + PROJECT["optional-dependencies"]["binder"]
    ):
        assert pins[canonicalize_name(wanted.name)] in wanted.specifier
    assert {"pandas", "tornado", "bqscales"} <= pins.keys()
    python = (ROOT / "binder" / "runtime.txt").read_text().strip().removeprefix("python-")
    assert python in Requirement(f"python{PROJECT['requires-python']}").specifier


def test_the_publishing_workflow_uploads_what_its_command_builds(monkeypatch):
    workflow = (ROOT / ".github" / "workflows" / "pages.yml").read_text()
    (command,) = re.findall(r"run: dosinglab (.*)", workflow)
    (uploaded,) = re.findall(r"path: (\w+)", workflow)
    calls = []
    monkeypatch.chdir(ROOT)
    monkeypatch.setattr("dosinglab.app.pages.site.build", lambda *given: calls.append(given))
    assert main(shlex.split(command.replace("$LIVE_URL", ""))) == 0
    assert calls == [(Path("lessons"), Path(uploaded), "")]


def test_no_openpyxl_that_misreads_durations_is_allowed():
    (wanted,) = (Requirement(each) for each in PROJECT["dependencies"] if "openpyxl" in each)
    assert list(wanted.specifier.filter(["3.1.0", "3.1.2", "3.1.3"])) == ["3.1.3"]


@pytest.mark.parametrize(
    ("address", "spec"),
    [
        ("https://github.com/OWNER/NAME", "gh/OWNER/NAME/HEAD"),
        (" www.github.com/OWNER/NAME.git/ ", "gh/OWNER/NAME/HEAD"),
        ("git@github.com:OWNER/NAME.git", "gh/OWNER/NAME/HEAD"),
        ("https://github.com/OWNER/NAME/tree/main", "gh/OWNER/NAME/main"),
        ("https://gitlab.com/GROUP/PART/NAME/-/tree/v1", "gl/GROUP%2FPART%2FNAME/v1"),
        ("https://me:secret@git.example/NAME.git", "git/https%3A%2F%2Fgit.example%2FNAME.git/HEAD"),
    ],
)
def test_links(address, spec):
    link = binder_links(address)["Course"]
    assert link == f"https://mybinder.org/v2/{spec}?urlpath=voila%2Frender%2Flessons%2Findex.ipynb"


def test_a_scenario_travels_without_the_token():
    link = binder_links(
        "git.example/NAME", scenario="http://127.0.0.1/x?token=abc&a_name=%26&version=1"
    )
    assert unquote(link["Scenario"]).endswith("sandbox.ipynb?a_name=%26&version=1")


def test_the_command(capsys):
    assert main(["links", "git.example/NAME", "--ref", "v1"]) == 0
    assert capsys.readouterr().out.count("badge_logo.svg") == 2
    assert main(["links", "/a/folder"]) == 1
    assert "not a public repository" in capsys.readouterr().err


def test_anywidget_is_held_below_its_next_minor_release():
    (wanted,) = (Requirement(each) for each in PROJECT["dependencies"] if "anywidget" in each)
    assert list(wanted.specifier.filter(["0.11.0", "0.12.0"])) == ["0.11.0"]


def test_the_workflow_uses_no_action_that_runs_on_node_20():
    first_on_node_24 = {
        "checkout": 5,
        "setup-python": 6,
        "upload-pages-artifact": 5,
        "deploy-pages": 5,
    }
    workflow = (ROOT / ".github" / "workflows" / "pages.yml").read_text()
    used = dict(re.findall(r"uses: actions/(.*)@v(\d+)", workflow))
    assert all(int(used[name]) >= least for name, least in first_on_node_24.items())
