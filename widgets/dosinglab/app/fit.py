"""`dosinglab fit`: reading a file of counts, and printing what the lesson would show."""

import argparse
import sys
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from dosinglab.fitting import Ambiguous, Analysis, analyse, read_counts, report
from dosinglab.fitting.reading.choices import ONLY, listed, quoted

_OPTIONS = ("time", "dose", "count", "sheet", "only", "decimal", "encoding", "undosed")
_PLOT_TITLE = "A fit by dosinglab"


def run_fit(arguments: argparse.Namespace) -> None:
    """Print the fit. A file that cannot be used raises a ValueError, worded for the user."""
    if arguments.plot:
        _check_plot_file(arguments.plot)
    try:
        reading = read_counts(arguments.file, **{n: getattr(arguments, n) for n in _OPTIONS})
    except OSError as error:
        raise ValueError(f"cannot read {arguments.file}: {error.strerror}.") from None
    except Ambiguous as error:
        question = error.questions[-1]
        flag, options = f"--{question.name}", question.options
        if question.name.startswith(ONLY):
            column = quoted(question.name.removeprefix(ONLY))
            flag, options = f"--only the value of {column} to fit", (*options[:-1], "all")
        raise ValueError(
            f"cannot use {arguments.file} yet: {error.problem}. Choose with {flag}: "
            f"{listed(options)}."
        ) from None
    except ValueError as error:
        raise ValueError(f"cannot use {arguments.file}: {error}.") from None
    _paragraph(f"Read {reading.summary}")
    chosen = (
        f"{question.prompt}: {quoted(question.answer or '')}." for question in reading.questions
    )
    _paragraph(" ".join(chosen), "  ")
    for note in reading.notes:
        _paragraph(note, "  ")
    analysis = analyse(reading.data, arguments.resamples, arguments.seed, _progress)
    _table(report.comparison_heading(analysis), report.comparison(analysis))
    _table(report.parameters_heading(analysis), report.parameters(analysis))
    print()
    _paragraph(analysis.verdict.replace("**", ""))
    print("This is a teaching model, and no guide to treatment.")
    if arguments.plot:
        _write(arguments.plot, _plot(analysis, arguments.file.name), "w")
        print(f"Saved {arguments.plot}.")
    else:
        print("Look at the fit before you trust it: add --plot FILE.svg.")
    if arguments.sandbox:
        from dosinglab.panels.sandbox import formats, from_fit

        _write(arguments.sandbox, formats.to_file(from_fit.scenario_of(analysis)), "x")
        print(f"Saved {arguments.sandbox}. Open it with the sandbox's Load file button.")
        if not analysis.shows_tolerance:
            print("It holds the best fit with two states, which these counts do not support.")


def _check_plot_file(path: Path) -> None:
    """Refuse early. An earlier plot may be replaced, and no other file."""
    if path.suffix.lower() != ".svg":
        raise ValueError(f"cannot write {path}: the plot's name must end in .svg.")
    try:
        with path.open("rb") as file:
            start = file.read(1000)
    except FileNotFoundError:
        return
    except OSError as error:
        raise ValueError(f"cannot write {path}: {error.strerror}.") from None
    if start and f"<title>{_PLOT_TITLE}".encode() not in start:
        raise ValueError(f"cannot write {path}: it exists, and is no plot of a fit.")


def _plot(analysis: Analysis, name: str) -> str:
    from dosinglab.kit.drawing.poster import poster
    from dosinglab.panels import ThreeForms

    scene = ThreeForms.state_at(analysis=analysis).scene
    scene = replace(scene, sentence=f"{analysis.verdict} {scene.sentence}")
    return poster(f"{_PLOT_TITLE} to {quoted(name)}", scene)


def _write(path: Path, text: str, mode: str) -> None:
    try:
        with path.open(mode, encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        raise ValueError(f"cannot write {path}: {error.strerror}.") from None


def _progress(share: float) -> None:
    if sys.stderr.isatty():
        bar = f"Resampling [{'#' * round(30 * share):<30}]" if share < 1 else ""
        print(bar.ljust(44), end="\r", file=sys.stderr, flush=True)


def _paragraph(text: str, indent: str = "") -> None:
    print(textwrap.fill(text, 100, initial_indent=indent, subsequent_indent=2 * indent), flush=True)


def _table(heading: str, rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    print(f"\n{heading}:")
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
