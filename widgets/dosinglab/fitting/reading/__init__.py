"""Reading counts from a file as a lab saves it. docs/fitting.md lists what is understood."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from dosinglab.fitting.counts import Counts
from dosinglab.fitting.reading import cells, headings
from dosinglab.fitting.reading.choices import Ambiguous, Choices, Question, listed, quoted
from dosinglab.fitting.reading.grid import MOST_BYTES, Grid, from_text
from dosinglab.fitting.reading.layouts import Entries, entries_of
from dosinglab.fitting.reading.selection import select
from dosinglab.fitting.reading.table import find_table
from dosinglab.fitting.reading.values import evaluated, in_one_unit
from dosinglab.fitting.reading.workbook import from_workbook
from dosinglab.text import words

TOO_LARGE = f"it is larger than {MOST_BYTES // 10**6} MB"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True, eq=False)
class Reading:
    """The `data` in a file, what was read in words, and the `notes` on all that was left out."""

    data: Counts
    summary: str
    notes: tuple[str, ...]
    questions: tuple[Question, ...]


def read_counts(
    file: str | os.PathLike[str] | bytes,
    *,
    time: str | None = None,
    dose: str | None = None,
    count: str | None = None,
    sheet: str | None = None,
    only: str | Sequence[str] = (),
    decimal: str | None = None,
    encoding: str | None = None,
) -> Reading:
    """Read a CSV, TSV or xlsx file of counts, in long or wide form.

    Parameters
    ----------
    file : path or bytes
        At most 5 MB and 100,000 rows.
    time, dose, count : str, optional
        The headings of these columns, where the file leaves doubt.
    sheet : str, optional
    only : str or sequence of str
        The cell line or drug to fit, as "VALUE" or "COLUMN=VALUE". The value "all" pools them.
    decimal : {"point", "comma"}, optional
    encoding : str, optional

    Returns
    -------
    Reading
        With the `data`, a `summary` of what was read, and `notes` on what was left out.

    Raises
    ------
    ValueError
        If the file cannot be used. It is an `Ambiguous` if one of the arguments would help.
    """
    if not isinstance(file, bytes):
        with Path(file).expanduser().open("rb") as opened:
            file = opened.read(MOST_BYTES + 1)
    given = {"time": time, "dose": dose, "count": count, "sheet": sheet, "decimal": decimal}
    answers = {name: text for name, text in (given | {"encoding": encoding}).items() if text}
    return read_content(file, Choices(answers, [only] if isinstance(only, str) else only))


def read_content(content: bytes, choices: Choices) -> Reading:
    """Read a file's bytes, and record in `choices` what they left open, even if that fails."""
    if len(content) > MOST_BYTES:
        raise ValueError(TOO_LARGE)
    if content.startswith(_OLD_EXCEL):
        raise ValueError("it is an old .xls workbook, or has a password: save it as xlsx or CSV")
    is_zip = content.startswith(b"PK\x03\x04")
    return _read_grid(_sheet(content, choices) if is_zip else from_text(content, choices), choices)


def _sheet(content: bytes, choices: Choices) -> Grid:
    grids = from_workbook(content)
    if not grids:
        raise ValueError("it is empty")
    if len(grids) == 1 and "sheet" not in choices.answers:
        return next(iter(grids.values()))

    def holds_counts(grid: Grid) -> bool:
        try:
            entries_of(find_table(grid), Choices({}))
        except ValueError as error:
            return isinstance(error, Ambiguous) and "could each be" in error.problem
        return True

    likely = [name for name in grids if holds_counts(grids[name])]
    problem = f"{'several' if likely else 'none'} of its sheets look like counts"
    default = likely[0] if len(likely) == 1 else None
    return grids[choices.choose("sheet", "Sheet", list(grids), default, problem)]


def _read_grid(grid: Grid, choices: Choices) -> Reading:
    table = find_table(grid)
    entries = entries_of(table, choices)
    written = [cells.as_count(cell) for cell in entries.counts]
    times, doses, counts = evaluated(entries.times, entries.doses, written, grid.separator, choices)
    stated = headings.time_unit(entries.time_heading), headings.dose_unit(entries.dose_heading)
    times, time_unit = in_one_unit("time", times, entries.times, stated[0], choices)
    doses, dose_unit = in_one_unit("dose", doses, entries.doses, stated[1], choices)
    kept, lines = select(entries, times, doses, choices), np.array(entries.lines)

    notes = [f"Skipped {_rows(rows)}: {reason}." for reason, rows in table.skipped.items()]
    faults = {
        "the time is missing or unreadable": ~np.isfinite(times),
        "the dose is missing or unreadable": ~np.isfinite(doses),
        "the cell is empty": np.array([cell.lower() in cells.MISSING for cell in entries.counts]),
        "not a number": ~np.isfinite(counts),
        "zero or negative, which has no logarithm": counts <= 0,
        "the time is before the start at 0": times < 0,
        "the dose is negative": doses < 0,
    }
    for reason, faulty in faults.items():
        if (dropped := kept & faulty).any():
            sample = f", such as {quoted(entries.counts[dropped.argmax()])}"
            notes.append(
                f"Dropped {_many(dropped.sum(), 'count')} in {_rows(lines[dropped].tolist())}: "
                f"{reason}{sample * (reason == 'not a number')}."
            )
        kept &= ~faulty
    try:
        data = Counts(
            times[kept],
            doses[kept],
            counts[kept],
            np.array(entries.wells)[kept] if entries.wells else None,
            time_unit.name if time_unit else "time unit",
            dose_unit.name if dose_unit else "",
            headings.measure(entries.count_heading) or "count",
        )
    except ValueError as error:
        raise ValueError(" ".join([f"{error}.", *notes, *choices.notes]).rstrip(".")) from None
    notes += [*choices.notes, *_cautions(data, entries, counts <= 0)]
    return Reading(data, _summary(data, entries, grid), tuple(notes), tuple(choices.asked))


def _summary(data: Counts, entries: Entries, grid: Grid) -> str:
    doses = ", ".join(words.number(dose, 6) for dose in data.groups.doses.tolist())
    kind = "counts" if data.measure == "count" else f"values of {data.measure}"
    return (
        f"{len(data):,} {kind} from {words.number(data.counts.min())} to "
        f"{words.number(data.counts.max())}, at {np.unique(data.times).size:,} times from "
        f"{words.number(data.times.min())} to {words.duration(data.duration, data.time_unit)}, "
        f"and at the doses {f'{doses} {data.dose_unit}'.strip()}. The file is {grid.source}, in "
        f"{entries.layout} form."
    )


def _cautions(data: Counts, entries: Entries, zeros: NDArray[np.bool_]) -> list[str]:
    full = int((data.counts > 80).sum()) if data.counts.max() <= 100.5 else 0
    cautions = {
        f"Not used: {listed(entries.unused)}.": entries.unused,
        "Leaving out zeros makes the lowest counts look higher than they were.": zeros.any(),
        f"Confluence is above 80% in {_many(full, 'value')}. The model knows no crowding, so "
        "consider removing them.": full and data.measure == "confluence",
        "Viability is in proportion to the number of cells only if it was not divided by a "
        "control at each time.": data.measure == "viability",
        "There is no dose 0, so growth without the drug is extrapolated.": data.doses[0] > 0,
        "No unit of time was found. A heading such as “time (h)” gives one.": (
            data.time_unit == "time unit"
        ),
    }
    return [caution for caution, applies in cautions.items() if applies]


def _many(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * int(count != 1)}"


def _rows(lines: Sequence[int]) -> str:
    lines = sorted(set(lines))
    more = f" and {len(lines) - 8:,} more" if len(lines) > 8 else ""
    return f"row{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:8]))}{more}"
