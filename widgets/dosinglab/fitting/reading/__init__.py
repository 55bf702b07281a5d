"""Reading counts from a file as a lab saves it. docs/data-files.md lists what is understood."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from pathlib import Path

import numpy as np

from dosinglab.fitting.counts import Counts
from dosinglab.fitting.reading import account, cells, headings
from dosinglab.fitting.reading.cells import Unit
from dosinglab.fitting.reading.choices import ONLY, Ambiguous, Choices, Question, quoted
from dosinglab.fitting.reading.entries import entries_of
from dosinglab.fitting.reading.grid import MOST_BYTES, Grid, from_text
from dosinglab.fitting.reading.layout import Layout, find_layout
from dosinglab.fitting.reading.selection import check_constant, select, starting
from dosinglab.fitting.reading.table import find_table
from dosinglab.fitting.reading.values import converted, evaluated, in_one_unit
from dosinglab.fitting.reading.workbook import from_workbook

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
    undosed: str | None = None,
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
    undosed : {"controls", "unused"}, optional
        What to make of the wells in a wide table whose headings give no dose.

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
    given |= {"encoding": encoding, "undosed": undosed}
    answers = {name: text for name, text in given.items() if text}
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
            find_layout(find_table(grid), Choices({}))
        except ValueError as error:
            return isinstance(error, Ambiguous) and "could each be" in error.problem
        return True

    likely = [name for name in grids if holds_counts(grids[name])]
    problem = f"{'several' if likely else 'none'} of its sheets look like counts"
    default = likely[0] if len(likely) == 1 else None
    return grids[choices.choose("sheet", "Sheet", list(grids), default, problem)]


def _read_grid(grid: Grid, choices: Choices) -> Reading:
    table = find_table(grid)
    layout = find_layout(table, choices)
    entries = entries_of(table, layout, choices)
    written = [cells.as_count(cell) for cell in entries.counts]
    times, doses, counts = evaluated(entries.times, entries.doses, written, grid.separator, choices)
    stated = _stated_units(layout)
    times, time_unit = in_one_unit("time", times, entries.times, stated[0], choices)
    starts = starting(entries, times, counts)
    doses[starts] = 0
    kept = select(entries, times, converted(doses, entries.doses), counts, choices)
    # Only now, so that the doses of a drug that is left out have no say in the unit.
    doses = np.where(kept & np.isfinite(times), doses, np.nan)
    doses, dose_unit = in_one_unit("dose", doses, entries.doses, stated[1], choices)
    if rows := list(compress(entries.lines, kept & starts)):
        # The fit has one start for all doses. At the lowest dose, these counts add no new dose.
        doses[starts] = min(doses[~starts & (doses >= 0)], default=0)
        choices.notes.append(f"Time 0 in {account.rows(rows)} serves as the start of every dose.")

    notes = [f"Skipped {account.rows(rows)}: {reason}." for reason, rows in table.skipped.items()]
    zeros = np.column_stack([times, doses])[kept & (counts <= 0) & (times >= 0) & (doses >= 0)]
    faults = {
        "the time is missing or unreadable": ~np.isfinite(times),
        "the dose is missing or unreadable": ~np.isfinite(doses),
        "the cell has no value": np.array([c.lower() in cells.MISSING for c in entries.counts]),
        "not a number": ~np.isfinite(counts),
        "zero or negative, which has no logarithm": counts <= 0,
        "the time is before the start at 0": times < 0,
        "the dose is negative": doses < 0,
    }
    for reason, faulty in faults.items():
        if rows := list(compress(entries.lines, kept & faulty)):
            if reason == "not a number":
                reason += f", such as {quoted(entries.counts[np.argmax(kept & faulty)])}"
            many = "1 count" if len(rows) == 1 else f"{len(rows):,} counts"
            notes.append(f"Dropped {many} in {account.rows(rows)}: {reason}.")
        kept &= ~faulty
    if entries.wells and layout.dose:
        # A count at time 0 is often filed under no dose, since the drug has not yet been added.
        later = kept & (times > 0)
        check_constant(list(compress(entries.wells, later)), times[later], doses[later], choices)
    usual = "volume" if "volume" in headings.words(layout.counted[0].heading) else "count"
    measure = headings.measure(layout.counted[0].heading, layout.context) or usual
    wells = np.array(entries.wells)[kept] if entries.wells else None
    units = time_unit.name if time_unit else "time unit", dose_unit.name if dose_unit else ""
    try:
        data = Counts(times[kept], doses[kept], counts[kept], wells, *units, measure, zeros)
    except ValueError as error:
        raise ValueError(" ".join([f"{error}.", *notes, *choices.notes]).rstrip(".")) from None
    used = entries.used | {q.name[len(ONLY) :] for q in choices.asked if q.name.startswith(ONLY)}
    unused = [column.name for column in table.columns if column.name not in used]
    notes += [*choices.notes, *account.cautions(data, layout, unused)]
    return Reading(data, account.summary(data, layout, grid), tuple(notes), tuple(choices.asked))


def _stated_units(layout: Layout) -> tuple[Unit | None, Unit | None]:
    """Return the units of time and dose that the headings, or a wide table's titles, give."""
    time = layout.time.heading if layout.time else headings.about_units(layout.context, "time")
    dose = layout.dose.name if layout.dose else headings.about_units(layout.context, "dose")
    if time == "Elapsed" and "Vessel Name" in layout.context:
        time = "hours"  # Incucyte's exports do not say so.
    return headings.time_unit(time), headings.dose_unit(dose)
