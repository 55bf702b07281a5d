import json
import shutil
import subprocess
from pathlib import Path

from tests.driver import tool


def test_the_front_page_by_wheel_and_keys_in_firefox(server, node_modules):
    firefox = shutil.which("firefox") or tool("firefox-esr")
    script = Path(__file__).with_name("firefox.mjs")
    run = subprocess.run(
        [tool("node"), script, firefox, server.url], capture_output=True, text=True, timeout=240
    )
    assert run.returncode == 0, run.stderr
    seen = json.loads(run.stdout)
    assert "at dose 10 " in seen.pop("sentence")
    assert seen == {
        "errors": [],
        "wheelReachesFoot": True,
        "keysReachTop": True,
        "wheelScrollsOverASlider": True,
        "plotMoved": True,
    }
