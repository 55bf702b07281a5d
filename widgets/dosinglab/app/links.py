"""Links to a live course: Binder's links and badges, and a lesson's address for a static site."""

import re
from urllib.parse import parse_qsl, quote, urlsplit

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
        query = urlsplit(scenario.strip()).query
        fields = [each for each in query.split("&") if not each.startswith("token=")]
        if not any(each.startswith("version=") for each in fields):
            raise ValueError(
                "the scenario must be a whole link from the sandbox's Copy link button"
            )
        paths["Scenario"] = f"voila/render/lessons/sandbox.ipynb?{'&'.join(fields)}"
    return {name: base + quote(path, safe="") for name, path in paths.items()}


def live_address(url: str, lesson: str) -> dict[str, str | bool]:
    """Return a lesson's `address` on a live course, and whether what follows it is to be `encoded`.

    `url` is the course's address, a lesson's, or a Binder link to one.
    """
    parts = urlsplit(url.strip() if "://" in url else f"https://{url.strip()}")
    if parts.scheme not in ("http", "https") or not parts.hostname or " " in parts.netloc:
        raise ValueError(f"--live must be an address such as https://course.example/, not {url!r}")
    query = dict(parse_qsl(parts.query))
    if "token" in query or parts.password:
        raise ValueError("--live must hold no token or password, which the site would publish")
    site, file = f"{parts.scheme}://{parts.netloc}", f"{quote(lesson)}.ipynb"
    if "urlpath" in query or parts.path.startswith("/v2/"):
        linked_page = query.get("urlpath", "voila/render/lessons/index.ipynb").split("?")[0]
        folder = linked_page.rpartition("/")[0]
        page = quote(f"{folder}/{file}", safe="")
        return {"address": f"{site}{parts.path}?urlpath={page}", "encoded": True}
    folder = re.sub(r"/[^/]*\.ipynb$", "", parts.path).rstrip("/")
    if "/voila/render" not in folder:
        folder += "/voila/render"
    return {"address": f"{site}{folder}/{file}", "encoded": False}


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
