"""What a page must know about the Jupyter server that hosts it, on Binder or on JupyterHub."""

import os
from typing import Any
from urllib.parse import quote

from jupyter_server.base.handlers import JupyterHandler


def describe_host(handler: JupyterHandler, lesson: str) -> dict[str, Any]:
    """Return the addresses of a lesson in the running JupyterLab, and in a new Binder session."""
    launcher, request = (os.environ.get(f"BINDER_{name}") for name in ("LAUNCH_HOST", "REQUEST"))
    # A BinderHub with logins is a hub to us: its users keep their names, and their answers apart.
    has_logins = hasattr(handler.identity_provider, "hub_auth")
    is_binder = bool(launcher or os.environ.get("BINDER_REPO_URL")) and not has_logins
    host = {"lab": f"{handler.base_url}lab/tree/{quote(lesson)}", "isBinder": is_binder}
    if is_binder and launcher and request:
        page = quote(f"voila/render/{lesson}", safe="")
        host["relaunch"] = f"{launcher.rstrip('/')}/{request}?urlpath={page}"
    return host
