"""Lands each student on the course. Add your own authenticator and spawner; see docs/deployment.md."""

c = get_config()  # noqa: F821

c.Spawner.cmd = ["dosinglab-singleuser"]
c.Spawner.default_url = "/voila/render/dosinglab-lessons/index.ipynb"
