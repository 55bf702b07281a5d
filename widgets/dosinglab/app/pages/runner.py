"""Runs a lesson without a browser, in a process of its own, and prints its page as JSON.

python -m dosinglab.app.pages.runner < CELLS
"""

import io
import json
import os
import re
import sys
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

import ipywidgets as widgets
from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from dosinglab.app.pages import browser_code, prose
from dosinglab.fitting.measured import cached_files, counts_in
from dosinglab.kit.description import describe
from dosinglab.kit.panel import Panel
from dosinglab.kit.values.links import linked
from dosinglab.kit.values.scene import Role
from dosinglab.kit.widgets.notebook import VIEW

Data = dict[str, Any]
_LINK = re.compile(r"#(\w+)\?([^\s\"')]*)")
_ROLES = [role.name.lower() for role in Role]
# Codes that colour a terminal's text or move its cursor.
_ESCAPE = re.compile(r"\x1b\[[\d;?]*[A-Za-z]")
# What the running cell has shown, each as data by its media type.
_shown: list[Data] = []
# For each Output widget that is capturing, how much had been shown before it began.
_captured_from: list[int] = []


class _Displays(DisplayPublisher):
    def publish(self, data: Data, *rest: Any, **more: Any) -> None:
        _shown.append(data)

    def clear_output(self, wait: bool = False) -> None:
        """IPython's own would print a terminal's codes."""
        del _shown[_captured_from[-1] if _captured_from else 0 :]


def _begin_capture(output: widgets.Output) -> None:
    _captured_from.append(len(_shown))


def _end_capture(output: widgets.Output, *error: Any) -> bool:
    """Drop what an Output widget has captured, as under @interact. It shows on the live page."""
    del _shown[_captured_from.pop() :]
    # Like the widget's own, it keeps an error from ending the cell.
    return True


class _Results(DisplayHook):
    def write_output_prompt(self) -> None:
        pass

    def write_format_data(self, format_dict: Data, md_dict: Any = None) -> None:
        _shown.append(format_dict)


class _Printed(io.TextIOBase):
    def write(self, text: str) -> int:
        if len(_shown) in (0, *_captured_from) or "printed" not in _shown[-1]:
            _shown.append({"printed": ""})
        _shown[-1]["printed"] += text
        return len(text)


class _Shell(InteractiveShell):
    def enable_gui(self, gui: Any = None) -> None:
        """Let `%matplotlib inline` pass."""


class Run:
    """A lesson that has run: its `blocks`, what went wrong, and its panels."""

    def __init__(self, cells: list[Data], is_python: bool) -> None:
        config = Config({"HistoryManager": {"enabled": False}})
        self._shell = _Shell.instance(
            config=config, display_pub_class=_Displays, displayhook_class=_Results
        )
        # An Output widget can capture nothing without a kernel.
        widgets.Output.__enter__, widgets.Output.__exit__ = _begin_capture, _end_capture
        # A cell may change the working folder.
        folder = Path.cwd()
        self.blocks: list[Data] = []
        self.panels: list[Panel] = []
        self.warnings: list[str] = []
        self.error = "" if is_python else "its kernel is not Python"
        for index, cell in enumerate(cells):
            if cell["cell_type"] == "markdown":
                self.blocks.append({"kind": "prose", "html": self._html(cell["source"], cell)})
            elif exercise := cell.get("exercise"):
                html = self._html(exercise["solution"], cell)
                self.blocks.append({"kind": "exercise", "cell": index, **exercise, "html": html})
            elif cell["cell_type"] == "code":
                # A cell that shows nothing here still needs a place: with a kernel it may.
                outputs = self._outputs(cell["source"]) or [{"kind": "nothing"}]
                self.blocks += [{"cell": index, **each} for each in outputs]
        self.code: Data | None = None
        if not self.error:
            self._try_links()
            self._find_browser_code(cells, folder)

    def _html(self, source: str, cell: Data) -> str:
        html, unset = prose.to_html(source, cell.get("attachments", {}))
        self.warnings += [f"Left as TeX: {each}" for each in unset]
        for role in re.findall(r'data-role="([^"]*)"', html):
            if role not in _ROLES:
                self.warnings.append(f"The link #:{role} names no colour: {', '.join(_ROLES)}.")
        return html

    def _outputs(self, source: str) -> list[Data]:
        if self.error:
            return []
        _shown.clear()
        with redirect_stdout(_Printed()), redirect_stderr(io.StringIO()):
            result = self._shell.run_cell(source)  # type: ignore[no-untyped-call]
        if not result.success:
            error = result.error_before_exec or result.error_in_exec
            first_line = source.strip().splitlines()[0]
            self.error = f"the cell `{first_line}` raised {type(error).__name__}: {error}"
            return []
        return [self._block(data) for data in _shown if data.get("printed") != ""]

    def _block(self, data: Data) -> Data:
        if VIEW in data:
            reference = f"IPY_MODEL_{data[VIEW]['model_id']}"
            widget = widgets.widget_serialization["from_json"](reference, None)
            if description := describe(widget):
                self.panels += _panels_in(widget)
            return {"kind": "widget", "description": description}
        if "text/html" in data or "image/svg+xml" in data:
            return {"kind": "html", "html": data.get("text/html") or data["image/svg+xml"]}
        if "text/markdown" in data or "text/latex" in data:
            markdown = data.get("text/markdown") or data["text/latex"]
            return {"kind": "html", "html": self._html(markdown, {})}
        for kind in ("image/png", "image/jpeg"):
            if kind in data:
                picture = f'<img src="data:{kind};base64,{data[kind]}" alt="">'
                return {"kind": "html", "html": picture}
        text = _ESCAPE.sub("", data.get("printed") or data.get("text/plain", ""))
        # A progress bar writes over its own line.
        return {"kind": "text", "text": re.sub(r"[^\n]*\r(?=[^\n])", "", text)}

    def page(self) -> str:
        page = {"blocks": self.blocks, "warnings": self.warnings, "error": self.error}
        # A page carries the AU565 files only if its lesson has read counts from them.
        au565 = cached_files() if counts_in.cache_info().currsize else {}
        return json.dumps({**page, "code": self.code, "au565": au565})

    def _links(self) -> Iterator[tuple[str, str]]:
        """Yield the panel and the query of each link, in the order in which a reader meets them."""
        for block in self.blocks:
            spec = (block.get("description") or {}).get("spec", {})
            for name, query in _LINK.findall(spec.get("task", "")):
                yield name, f"keep&{query}"
            others = json.dumps(spec | {"task": ""}, ensure_ascii=False)
            yield from _LINK.findall(others + block.get("html", "").replace("&amp;", "&"))

    def _try_links(self) -> None:
        """Warn of each link that its panel refuses. A link sets the first panel of its name."""
        starts = {type(panel).__name__: panel._start for panel in reversed(self.panels)}
        states = dict(starts)
        for name, query in self._links():
            if name not in starts:
                continue
            try:
                states[name] = linked(starts[name], states[name], query)
            except ValueError as error:
                link = f"#{name}?{query.removeprefix('keep&')}"
                self.warnings.append(f"The link {link} cannot be used: {error}")

    def _find_browser_code(self, cells: list[Data], folder: Path) -> None:
        # As plain Python, in which a line such as `%matplotlib inline` fails alone.
        sources = {
            index: self._shell.transform_cell(cell["source"])  # type: ignore[no-untyped-call]
            for index, cell in enumerate(cells)
            if cell["cell_type"] == "code"
        }
        self.code, warnings = browser_code.code_for(self.blocks, sources, folder)
        self.warnings += warnings


def _panels_in(widget: object) -> Iterator[Panel]:
    if isinstance(widget, Panel):
        yield widget
    else:
        for child in getattr(widget, "children", ()):
            yield from _panels_in(child)


def main() -> None:
    # The lesson's own writes to standard output must not pass for the page.
    report = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # As in a kernel, the lesson's own modules come after Python's and before installed ones.
    installed = (i for i, each in enumerate(sys.path) if each.endswith("-packages"))
    sys.path.insert(next(installed, len(sys.path)), "")
    print(Run(**json.load(sys.stdin)).page(), file=report, flush=True)


if __name__ == "__main__":
    main()
