"""A learner's own file: what was read, the fits, the dose, and the way on to the sandbox."""

import gc
import os
from dataclasses import asdict
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np

from dosinglab import Model
from dosinglab.fitting import Ambiguous, Analysis, Counts, Reading, analyse, read_counts, report
from dosinglab.fitting.apart import try_reading
from dosinglab.fitting.reading import TOO_LARGE
from dosinglab.fitting.reading.choices import ONLY
from dosinglab.fitting.reading.grid import MOST_BYTES
from dosinglab.kit import script, words
from dosinglab.kit.drawing import snapshot
from dosinglab.kit.host import Loader, Stack
from dosinglab.panels.own_data._fitted import Fitted
from dosinglab.panels.own_data.dose_interval import DoseInterval
from dosinglab.panels.own_data.three_forms import ThreeForms
from dosinglab.panels.sandbox import formats
from dosinglab.panels.sandbox.from_fit import scenario_of

EXAMPLE = files("dosinglab.fitting") / "examples" / "synthetic.csv"
_EXAMPLE_NAME = "the synthetic example"
_EMPTY = {
    "status": "No file yet. The example is synthetic.",
    "problem": "",
    "verdict": "",
    "notes": [],
    "tables": [],
    "questions": [],
    "query": "",
}


class OwnData(Stack):
    """Takes a file of counts, fits it, and shows `ThreeForms`; also `DoseInterval`, if it has tolerance.

    Attributes
    ----------
    analysis : Analysis or None
        The last good fit.
    """

    def __init__(self) -> None:
        super().__init__()
        self.analysis: Analysis | None = None
        self._loader = Loader(most_bytes=MOST_BYTES, view=_EMPTY, progress=1)
        self._loader.on_request(self._on_message)
        self.children = [self._loader]
        # The file that the questions on show belong to, and the answers so far.
        self._file: tuple[str, bytes] = ("", b"")
        self._answers: dict[str, str] = {}
        self._questions_fit_the_plots = False

    def __repr__(self) -> str:
        return "<Panel: Your own data>"

    def _snapshot(self) -> dict[str, str]:
        return snapshot.of_text(["Run this cell to choose a file of counts, and fit it."])

    @property
    def model(self) -> Model | None:
        """The fitted model, in the file's units."""
        return self.analysis.model if self.analysis else None

    def load(self, path: str | os.PathLike[str], **choices: Any) -> None:
        """Fit a file, with the `choices` of `read_counts`. A bad one raises ValueError, and changes nothing."""
        self._fit(Path(path).name, read_counts(path, **choices), _code_for(str(path), choices))
        self._update(questions=[])

    def to_python(self) -> str:
        """Return a script that reads and fits the file on show, and binds `panel` to its plots."""
        if not self.analysis:
            return "from dosinglab import panels\n\npanel = panels.OwnData()\npanel\n"
        return str(self.children[1].to_python())

    def _update(self, **changes: Any) -> None:
        # The count makes every update a change, so that the browser always gets its answer.
        view = self._loader.view
        self._loader.view = {**view, **changes, "turn": view.get("turn", 0) + 1}

    def _on_message(self, loader: Loader, message: dict[str, Any], buffers: list[bytes]) -> None:
        if message.get("download") == "example":
            text = "\ufeff" + EXAMPLE.read_text(encoding="utf-8")
            loader.send({"name": "synthetic-counts.csv", "text": text})
        elif message.get("download") == "scenario" and self.analysis:
            text = formats.to_file(scenario_of(self.analysis))
            loader.send({"name": "dosinglab-scenario.json", "text": text})
        elif "question" in message:
            # Later questions may not arise again once an earlier one has a new answer.
            names = [question["name"] for question in loader.view["questions"]]
            answered = message["question"]
            later = names[names.index(answered) :] if answered in names else []
            kept = {name: text for name, text in self._answers.items() if name not in later}
            self._read(*self._file, kept | {answered: message["answer"]})
        elif message.get("large"):
            self._refuse(message["load"], TOO_LARGE)
        elif "load" in message:
            self._read(message["load"], bytes(buffers[0]) if buffers else b"", {})
        else:
            self._read(_EXAMPLE_NAME, EXAMPLE.read_bytes(), {})

    def _read(self, name: str, content: bytes, answers: dict[str, str]) -> None:
        outcome, asked = try_reading(content, answers)
        try:
            if isinstance(outcome, ValueError):
                raise outcome
            self._fit(name, outcome, _code_for(name, _as_arguments(answers)))
        except Ambiguous as error:
            self._refuse(name, f"{error.problem}. Choose below", "needs a choice")
        except ValueError as error:
            self._refuse(name, str(error))
            if not answers and all(len(each.options) < 2 for each in asked):
                if not self._questions_fit_the_plots:
                    self._update(questions=[])
                return
        self._file, self._answers = (name, content), answers
        self._questions_fit_the_plots = isinstance(outcome, Reading)
        self._update(questions=[asdict(each) for each in asked])

    def _refuse(self, name: str, why: str, what: str = "cannot be used") -> None:
        kept = " The last good fit stays on show." if self.analysis else ""
        status = self._loader.view["status"] if self.analysis else ""
        self._update(problem=f"{name} {what}: {why}.{kept}", status=status)

    def _fit(self, name: str, reading: Reading, code: list[str]) -> None:
        loader, data = self._loader, reading.data
        loader.progress = 0
        try:
            analysis = analyse(data, progress=lambda share: setattr(loader, "progress", share))
            # A fit that shows no tolerance has no best dose to draw, and no model to hand on.
            believed = analysis.shows_tolerance
            shown: list[Fitted] = [ThreeForms(analysis=analysis)]
            shown += [DoseInterval(analysis=analysis)] if believed else []
            query = formats.to_query(scenario_of(analysis)) if believed else ""
        finally:
            loader.progress = 1
        for panel in shown:
            panel.analysis_code = code
        self._replace_panels(shown)
        self.analysis = analysis
        # Closed panels hold the last file's counts, in cycles that Python seldom looks for.
        gc.collect()
        parameters = (report.parameters_heading(analysis), report.parameters(analysis))
        self._update(
            status=f"Read {name}: {reading.summary}",
            problem="",
            verdict=analysis.verdict,
            notes=list(reading.notes),
            tables=[("What was read, dose by dose", _by_dose(data)), parameters],
            query=query,
        )

    def _replace_panels(self, panels: list[Fitted]) -> None:
        old, self.children = self.children[1:], [self._loader, *panels]
        for panel in old:
            panel.close()


def _as_arguments(answers: dict[str, str]) -> dict[str, Any]:
    """Return the answers to a file's questions as the arguments of `read_counts`."""
    filters = [name for name in answers if name.startswith(ONLY)]
    only = [f"{name.removeprefix(ONLY)}={answers[name]}" for name in filters]
    others = {name: text for name, text in answers.items() if name not in filters}
    return others | ({"only": only} if only else {})


def _code_for(file: str, choices: dict[str, Any]) -> list[str]:
    """Return the lines of a script that read a file and fit it."""
    lines, source = ["from dosinglab import fitting"], repr(file)
    if file == _EXAMPLE_NAME:
        lines.append("from dosinglab.panels.own_data.own_data import EXAMPLE")
        source = "EXAMPLE.read_bytes()"
    reading = script.call("reading = fitting.read_counts", [source, *script.keywords(**choices)])
    return [*lines, "", reading, "analysis = fitting.analyse(reading.data)"]


def _by_dose(data: Counts) -> report.Rows:
    dose_heading, time_heading = f"Dose {data.dose_unit}", f"Times ({data.time_unit}s)"
    rows: report.Rows = [(dose_heading, "Values", time_heading, "First mean", "Last mean")]
    for dose in data.groups.doses.tolist():
        times, counts = data.times[data.doses == dose], data.counts[data.doses == dose]
        means = [float(np.mean(counts[times == time])) for time in times[[0, -1]]]
        first, last = (words.number(mean, 4) for mean in means)
        span = f"{words.number(times[0], 5)} to {words.number(times[-1], 5)}"
        rows.append((words.number(dose, 6), str(times.size), span, first, last))
    return rows
