"""The sandbox: two panels, and the links and files that carry their state."""

import os
from pathlib import Path
from typing import Any

from dosinglab import Model
from dosinglab.kit import Panel, Text, words
from dosinglab.kit.drawing import snapshot
from dosinglab.kit.host import Stack, Toolbar
from dosinglab.kit.values.parameters import dose_unit
from dosinglab.panels.sandbox import formats, schedule_file
from dosinglab.panels.sandbox.compare import Compare
from dosinglab.panels.sandbox.outcomes import outcomes_of
from dosinglab.panels.sandbox.scenario import SLOTS, Scenario, checked, scaled_to
from dosinglab.panels.sandbox.winner_map import WinnerMap


class Sandbox(Stack):
    """Any model, several schedules, and a map of which one wins.

    Parameters
    ----------
    model : Model, optional
        By default, linear Case III.
    **start
        Other fields of the scenario. A page's link overrides both.
    """

    def __init__(self, model: Model | None = None, **start: Any) -> None:
        super().__init__()
        self._panels: list[Panel] = []
        self._toolbar = Toolbar(
            most_bytes=schedule_file.MOST_BYTES, query="", left_out="", status="", problem=""
        )
        self._toolbar.on_request(self._on_message)
        scenario = checked({**(scaled_to(model) if model is not None else {}), **start})
        try:
            # Voilà and a page's worker pass the query this way. Voilà's helper takes seconds to import.
            scenario = formats.from_query(os.environ.get("QUERY_STRING", "")) or scenario
        except ValueError as error:
            self._toolbar.problem = (
                f"This link could not be used: {error}. The usual scenario is shown."
            )
        self._open(scenario)

    def __repr__(self) -> str:
        return "<Panel: Sandbox>"

    def _snapshot(self) -> dict[str, str]:
        images = [snapshot.of_svg(panel.to_svg(), panel.title) for panel in self._panels]
        return {"text/html": "".join(images), "text/plain": self._compare.scene.sentence}

    @property
    def scenario(self) -> dict[str, Any]:
        """Every field's value."""
        axes = {name: getattr(self._map.settings, name) for name in ("map_x", "map_y")}
        return {**self._compare.scenario, **axes}

    def to_python(self) -> str:
        """Return a script that builds the model and the schedules, and simulates them."""
        return self._compare.to_python()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the scenario to a JSON file."""
        Path(path).write_text(formats.to_file(self.scenario), encoding="utf-8")

    def load(self, path: str | os.PathLike[str]) -> None:
        """Open a saved scenario. A bad file raises ValueError, and changes nothing."""
        with Path(path).open("rb") as file:
            self._open(formats.from_file(file.read(formats.MOST_BYTES + 1)))

    def load_schedule(self, path: str | os.PathLike[str], slot: str = "A") -> None:
        """Make a table of times and doses schedule "A", "B" or "C".

        A bad file raises ValueError, and changes nothing.
        """
        if str(slot).lower() not in SLOTS:
            raise ValueError(f"slot must be one of A, B, C, not {slot!r}")
        with Path(path).open("rb") as file:
            content = file.read(schedule_file.MOST_BYTES + 1)
        self._take_schedule(Path(path).name, content, slot.lower())

    def _take_schedule(self, file_name: str, content: bytes, slot: str) -> None:
        scenario, name = self.scenario, f"{slot}_name"
        times, doses, notes = schedule_file.read_steps(content, scenario, scenario[name])
        stem = Text(name, "", "").nearest(Path(file_name).stem).strip()
        fields = {"kind": "file", "name": stem or "File", "times": times, "doses": doses}
        self._compare.set(edit=slot.upper(), **{f"{slot}_{k}": v for k, v in fields.items()})
        last = words.duration(times[-1], scenario["time_unit"])
        if times[-1] > scenario["horizon"]:
            notes.append(f"It runs past the horizon, to {last}.")
        elif times[-1] < scenario["horizon"]:
            notes.append(f"The dose is {words.number(doses[-1])} from {last} to the horizon.")
        self._toolbar.status = " ".join([f"Loaded {file_name} as schedule {slot.upper()}.", *notes])

    def _free_slot(self) -> str:
        """Return the slot that is being edited, or else one that is off, or else the last."""
        scenario = self.scenario
        off = [slot for slot in SLOTS if scenario[f"{slot}_kind"] == "off"]
        return next(each for each in (scenario["edit"].lower(), *off, "c") if each in SLOTS)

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
        self._toolbar.query, slots = formats.short_query(self.scenario)
        self._toolbar.left_out = " ".join(
            f"The file of schedule {slot.upper()} is too long for a link, which leaves it out. "
            "Save file keeps it."
            for slot in slots
        )

    def _curves(self) -> str:
        curves, model = [], self._compare.model
        for name, schedule, path, waste, _ in outcomes_of(model, self.scenario).values():
            columns = {
                f"time ({model.time_unit}s)": path.times,
                f"dose ({dose_unit(model)})": schedule.dose_at(path.times),
                "f0 (share of cells)": path.f0,
                "log_size (ln of relative size)": path.log_size,
            }
            if waste is not None:
                columns["waste (ln of relative size)"] = waste
            curves.append((name, {heading: each.tolist() for heading, each in columns.items()}))
        return formats.to_csv(curves)

    def _on_message(self, toolbar: Toolbar, message: dict[str, str], buffers: list[bytes]) -> None:
        if message.get("download") == "scenario":
            text = formats.to_file(self.scenario)
            toolbar.send({"name": "dosinglab-scenario.json", "text": text})
        elif message.get("download") == "curves":
            toolbar.send({"name": "dosinglab-curves.csv", "text": self._curves()})
        else:
            name, content = message["load"], bytes(buffers[0]) if buffers else b""
            is_scenario = formats.is_scenario(name, content)
            try:
                if message.get("large"):
                    raise ValueError(formats.TOO_LARGE if is_scenario else schedule_file.TOO_LARGE)
                if is_scenario:
                    self._open(formats.from_file(content))
                    toolbar.status = f"Loaded {name}."
                else:
                    self._take_schedule(name, content, self._free_slot())
            except ValueError as error:
                toolbar.status = ""
                toolbar.problem = f"{name} could not be loaded: {error}. Nothing has changed."
            else:
                toolbar.problem = ""
