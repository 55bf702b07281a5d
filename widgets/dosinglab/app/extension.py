"""The course's handlers inside a Jupyter server, as on Binder and JupyterHub; see settings.py."""

import os
from typing import Any

from jupyter_server.serverapp import ServerApp
from jupyter_server.utils import url_path_join
from traitlets.config.loader import LazyConfigValue
from voila.configuration import VoilaConfiguration
from voila.paths import collect_template_paths

from dosinglab.app.lessons import ASSETS, Assets, LessonHandler, start_packing_runtime
from dosinglab.app.pictures import Pictures


def _jupyter_server_extension_points() -> list[dict[str, Any]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: ServerApp) -> None:
    _settle_additions(server)
    start_packing_runtime()
    voila = VoilaConfiguration(parent=server)
    files = {
        "allowlist": voila.file_allowlist,
        "denylist": voila.file_denylist,
        "path": os.path.expanduser(server.root_dir),
    }
    lessons = {
        "config": server.config,
        "template_paths": collect_template_paths(["voila", "nbconvert"], voila.template),
        "voila_configuration": voila,
    }
    routes = [
        ("voila/files/", Pictures, files),
        ("voila/render/", LessonHandler, lessons),
        (ASSETS, Assets, {}),
    ]
    # Extensions load in alphabetical order, and the first route for an address wins.
    handlers = [(url_path_join(server.base_url, path, "(.*)"), *rest) for path, *rest in routes]
    server.web_app.add_handlers(".*$", handlers)


def _settle_additions(server: ServerApp) -> None:
    """Replace each setting such as ``c.ServerApp.extra_template_paths.append(…)`` by its result.

    jupyter_lsp adds traits to the server, which then reads its section of the settings twice. So
    traitlets doubles what is to be appended at every kernel's start, until the memory is gone.
    """
    for section in filter(server.config.has_key, server.section_names()):
        for name, value in list(server.config[section].items()):
            if isinstance(value, LazyConfigValue) and server.has_trait(name):
                server.config[section][name] = getattr(server, name)
