"""Settings for a Jupyter server that shows the course through Voilà, as on Binder and JupyterHub."""

from dosinglab.app.settings import configure

configure(get_config())  # type: ignore[name-defined]  # noqa: F821
