"""The sandbox: two panels, and the links and files that carry their state."""

import os
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from dosinglab import Model
from dosinglab.kit import Panel, snapshot
from dosinglab.kit.frontend import Toolbar
from dosinglab.panels.sandbox import formats
from dosinglab.panels.sandbox.compare import Compare, courses
from dosinglab.panels.sandbox.scenario import Scenario, checked, scaled_to
from dosinglab.panels.sandbox.winner_map import WinnerMap


class Sandbox(widgets.Box):
    """Any model, several schedules, and a map of which one wins.

    Parameters
    ----------
    model : Model, optional
        By default, linear Case III.
    **start
        Other fields of the scenario. A served page's link overrides both.
    """

    def __init__(self, model: Model | None = None, **start: Any) -> None:
        super().__init__(_dom_classes=["dl-stack"])
        self._panels: list[Panel] = []
        self._toolbar = Toolbar(most_bytes=formats.MOST_BYTES)
        self._toolbar.on_request(self._on_message)
        scenario = checked({**(scaled_to(model) if model is not None else {}), **start})
        try:
            # Voilà passes the query this way. Its own helper for it takes seconds to import.
            scenario = formats.from_query(os.environ.get("QUERY_STRING", "")) or scenario
        except ValueError as error:
            self._toolbar.problem = (
                f"This link could not be used: {error}. The usual scenario is shown."
            )
        self._open(scenario)

    def __repr__(self) -> str:
        return "<Panel: Sandbox>"

    def _ipython_display_(self) -> None:
        snapshot.show(self, self._toolbar.token, self._snapshot)

    def _snapshot(self) -> dict[str, str]:
        images = [snapshot.of_svg(panel.to_svg(), panel.title) for panel in self._panels]
        return {"text/html": "".join(images), "text/plain": self._compare.scene.sentence}

    @property
    def scenario(self) -> dict[str, Any]:
        """Every field's value."""
        return {
            **self._compare.scenario,
            **{n: getattr(self._map.settings, n) for n in ("map_x", "map_y")},
        }

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the scenario to a JSON file."""
        Path(path).write_text(formats.to_file(self.scenario), encoding="utf-8")

    def load(self, path: str | os.PathLike[str]) -> None:
        """Open a saved scenario. A bad file raises ValueError, and changes nothing."""
        with Path(path).open("rb") as file:
            self._open(formats.from_file(file.read(formats.MOST_BYTES + 1)))

    def _open(self, scenario: Scenario) -> None:
        """Make the panels anew, since a scenario sets the ranges of their controls."""
        old = self._panels
        self._compare, self._map = Compare(scenario), WinnerMap(scenario)
        self._compare.on_settled(lambda: self._map.follow(self._compare.scenario))
        self._map.on_settled(self._share)
        self._share()
        self._panels = [self._compare, self._map]
        self.children = [self._toolbar, *self._panels]
        for panel in old:
            panel.close()

    def _share(self) -> None:
        self._toolbar.query = formats.to_query(self.scenario)

    def _curves(self) -> str:
        scenario, curves = self.scenario, []
        for slot, (schedule, path) in courses(self._compare.model, scenario).items():
            columns = {
                "time": path.times,
                "dose": schedule.dose_at(path.times),
                "f0": path.f0,
                "log_size": path.log_size,
            }
            curves.append(
                (scenario[f"{slot}_name"], {name: each.tolist() for name, each in columns.items()})
            )
        return formats.to_csv(curves)

    def _on_message(self, toolbar: Toolbar, message: dict[str, str], buffers: list[bytes]) -> None:
        if message.get("download") == "scenario":
            toolbar.send(
                {"name": "dosinglab-scenario.json", "text": formats.to_file(self.scenario)}
            )
        elif message.get("download") == "curves":
            toolbar.send({"name": "dosinglab-curves.csv", "text": self._curves()})
        else:
            try:
                if message.get("large"):
                    raise ValueError(formats.TOO_LARGE)
                self._open(formats.from_file(bytes(buffers[0]) if buffers else b""))
            except ValueError as error:
                toolbar.status = ""
                toolbar.problem = (
                    f"{message['load']} could not be loaded: {error}. Nothing has changed."
                )
            else:
                toolbar.status, toolbar.problem = f"Loaded {message['load']}.", ""
