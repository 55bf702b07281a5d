"""Binder links and badges, from a repository's address."""

import re
from urllib.parse import quote, urlsplit

BINDER = "https://mybinder.org"


def binder_links(
    address: str, ref: str | None = None, scenario: str | None = None
) -> dict[str, str]:
    """Return links by name. `scenario` is a link copied from the sandbox, on any server."""
    base = f"{BINDER}/v2/{_spec(address, ref)}?urlpath="
    paths = {
        "Course": "voila/render/lessons/index.ipynb",
        "JupyterLab": "lab/tree/lessons/index.ipynb",
    }
    if scenario is not None:
        # A class's token must not travel on to a public link.
        fields = [
            each
            for each in urlsplit(scenario.strip()).query.split("&")
            if not each.startswith("token=")
        ]
        if not any(each.startswith("version=") for each in fields):
            raise ValueError(
                "the scenario must be a whole link from the sandbox's Copy link button"
            )
        paths["Scenario"] = f"voila/render/lessons/sandbox.ipynb?{'&'.join(fields)}"
    return {name: base + quote(path, safe="") for name, path in paths.items()}


def badge(name: str, link: str) -> str:
    return f"[![{name} on Binder]({BINDER}/badge_logo.svg)]({link})"


def _spec(address: str, ref: str | None) -> str:
    text = re.sub(r"^(?:ssh://)?git@([^:/]+)[:/]", r"https://\1/", address.strip())
    parts = urlsplit(text if "://" in text else f"https://{text}")
    host, path = (parts.hostname or "").removeprefix("www."), parts.path.strip("/")
    # An address copied from the browser may name a branch.
    path, *branch = re.split(r"(?:/-)?/tree/", path, maxsplit=1)
    name, ref = path.removesuffix(".git"), quote(ref or "".join(branch) or "HEAD", safe="")
    shape = r"[\w.-]+/[\w.-]+" if host == "github.com" else r"[\w.~/-]+"
    if parts.scheme not in ("http", "https") or "." not in host or not re.fullmatch(shape, name):
        raise ValueError(
            f"{address!r} is not a public repository's address, such as https://HOST/OWNER/NAME"
        )
    if host == "github.com":
        return f"gh/{name}/{ref}"
    if host == "gitlab.com":
        return f"gl/{quote(name, safe='')}/{ref}"
    # Leave out any password in the address.
    public = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}/{path}"
    return f"git/{quote(public, safe='')}/{ref}"
