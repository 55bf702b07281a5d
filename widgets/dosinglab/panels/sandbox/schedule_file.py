"""A schedule from a table of times and doses. The reader of counts does the decoding."""

import re
from typing import NamedTuple

import numpy as np

from dosinglab.core.checks import MAX_TIME, Array
from dosinglab.fitting.reading import cells, headings, values
from dosinglab.fitting.reading.choices import Ambiguous, Choices, listed, quoted
from dosinglab.fitting.reading.grid import HEAD_ROWS, Grid, from_text
from dosinglab.fitting.reading.workbook import from_workbook
from dosinglab.panels.sandbox.scenario import MOST_STEPS, Scenario

MOST_BYTES, MOST_LINES = 1_000_000, 20_000
TOO_LARGE = f"it is larger than {MOST_BYTES // 10**6} MB"
_LAYOUT = 'Write the heading "time, dose" over rows such as "0, 10" and "24, 2.5"'
# A spreadsheet's errors, such as #N/A and #DIV/0!, are not remarks.
_REMARK = re.compile(r"#(?![A-Z¡¿][A-Z/0]*[!?]?$)")
# Rows of cells, by their number in the file.
Rows = dict[int, list[str]]


class Steps(NamedTuple):
    """Each dose starts at its time. The `notes` say what was assumed, or left out."""

    times: tuple[float, ...]
    doses: tuple[float, ...]
    notes: list[str]


def read_steps(content: bytes, scenario: Scenario, wanted: str) -> Steps:
    """Return a file's steps in the scenario's unit. Of exported curves, take those `wanted`."""
    if len(content) > MOST_BYTES:
        raise ValueError(TOO_LARGE)
    choices = Choices({})
    grid = _grid(content, choices)
    heading, rows = _split(grid, choices.notes)
    time, dose = _columns(heading)
    rows = _one_schedule(heading, rows, wanted, choices.notes)
    written_times = [cells.as_time(row[time]) for row in rows.values()]
    written_doses = [cells.as_dose(row[dose]) for row in rows.values()]
    try:
        times, doses, _ = values.evaluated(
            written_times, written_doses, [], grid.separator, choices
        )
    except Ambiguous as doubt:
        advice = "leave out a mark of thousands, or add a 0 to the decimals"
        raise ValueError(f"{doubt.problem}: {advice}") from None

    stated = headings.time_unit(heading[time])
    times, unit = values.in_one_unit("time", times, written_times, stated, choices)
    ours = cells.time_unit(scenario["time_unit"])
    if unit and ours and unit != ours:
        times = values.converted(times * unit.size / ours.size, [None] * len(times))
        choices.notes.append(f"Its {unit.name}s are converted to {ours.name}s.")
    elif not (unit and ours):
        choices.notes.append(f"Its times are taken as {scenario['time_unit']}s.")
    stated = headings.dose_unit(heading[dose])
    doses, unit = values.in_one_unit("dose", doses, written_doses, stated, choices)
    if unit:
        choices.notes.append(f"One {unit.name} is taken as one dose unit.")

    top = scenario["c_max"]
    _refuse(rows, time, ~((times >= 0) & (times <= MAX_TIME)), f"a time from 0 to {MAX_TIME:g}")
    _refuse(rows, dose, ~(doses >= 0), "a dose of 0 or more")
    _refuse(rows, dose, doses > top, f"at most the top dose, {top:g}")
    _refuse(rows, time, np.diff(times, prepend=0) < 0, "as late as the time above it")
    return Steps(*_changes(times, doses), choices.notes)


def _grid(content: bytes, choices: Choices) -> Grid:
    if not content.startswith(b"PK\x03\x04"):
        if max(content.count(b"\n"), content.count(b"\r")) > MOST_LINES:
            raise ValueError(f"it has more than {MOST_LINES:,} lines")
        return from_text(content, choices)
    for name, grid in from_workbook(content).items():
        choices.notes.append(f"It is the sheet {quoted(name)}.")
        return grid
    raise ValueError("it is empty")


def _split(grid: Grid, notes: list[str]) -> tuple[list[str], Rows]:
    """Return the heading, which is blank if there is none, and the rows of data."""
    rows = {line: row for line, row in grid.rows.items() if not _is_remark(row)}
    top = list(rows)[:HEAD_ROWS]
    named = [line for line in top if _names_both(rows[line])]
    # Whatever has a number is data, so that a slip in the first row is refused and not skipped.
    numbered = [line for line in top if any(map(cells.as_time, rows[line]))]
    if not numbered:
        raise ValueError(f"it has no rows of numbers. {_LAYOUT}" if rows else "it is empty")
    above = [line for line in top if line <= named[0]] if named else top[: top.index(numbered[0])]
    heading = rows[above[-1]] if above else [""] * len(rows[top[0]])
    if len(above) > 1:
        notes.append(f"What stands above the heading in row {above[-1]} is skipped.")
    units = next((line for line in top if line not in above), top[0])
    if named and units not in numbered and any(map(headings.time_unit, rows[units])):
        names_and_units = zip(heading, rows[units], strict=True)
        heading = [f"{name} {unit}".strip() for name, unit in names_and_units]
        above.append(units)
    data = {line: row for line, row in rows.items() if line not in above and row != heading}
    if not data:
        raise ValueError(f"it has no rows under its heading. {_LAYOUT}")
    width = max((index + 1 for index, cell in enumerate(heading) if cell), default=len(heading))
    for line, row in data.items():
        if named and any(cell[:1].isdigit() for cell in row[width:]):
            raise ValueError(f"row {line} has more cells than the heading, as from a decimal comma")
    # A table may start in any column of a sheet.
    used = [i for i in range(len(heading)) if any(row[i] for row in data.values()) or heading[i]]
    return [heading[i] for i in used], {line: [row[i] for i in used] for line, row in data.items()}


def _is_remark(row: list[str]) -> bool:
    # numpy puts a # before the heading too.
    return bool(_REMARK.match(row[0])) and not _names_both(row)


def _names_both(row: list[str]) -> bool:
    times, doses = _naming(row)
    return bool(times and doses and times != doses and not any(map(cells.as_count, row)))


def _naming(heading: list[str]) -> tuple[list[int], list[int]]:
    """Return the columns whose headings most plainly say time, and those that say dose."""

    def plainest(hints: list[headings.Hint]) -> list[int]:
        best = max(hints)
        return [index for index, hint in enumerate(hints) if hint and hint == best]

    doses = [headings.says_dose(cell) for cell in heading]
    return plainest([headings.says_time(cell) for cell in heading]), plainest(doses)


def _columns(heading: list[str]) -> tuple[int, int]:
    """Return where the times are, and the doses."""
    times, doses = _naming(heading)
    # "Dose per day" names a time too, and "time of dose" a dose.
    if len(times) == 1:
        doses = [index for index in doses if index not in times]
    elif len(doses) == 1:
        times = [index for index in times if index not in doses]
    if len(times) == len(doses) == 1:
        return times[0], doses[0]
    if len(heading) == 2:
        return (1, 0) if times == [1] or doses == [0] else (0, 1)
    if len(heading) == 1:
        raise ValueError(f"it has one column only. {_LAYOUT}")
    raise ValueError(
        f"it has {len(heading)} columns, and no heading names just one time and one dose. {_LAYOUT}"
    )


def _one_schedule(heading: list[str], rows: Rows, wanted: str, notes: list[str]) -> Rows:
    """Of the sandbox's own curves, keep the schedule of the `wanted` name, or else the first."""
    plain = [cell.casefold() for cell in heading]
    if "schedule" not in plain:
        return rows
    column = plain.index("schedule")
    names = list(dict.fromkeys(row[column] for row in rows.values()))
    name = wanted if wanted in names else names[0]
    if len(names) > 1:
        notes.append(f"Of its schedules {listed(names)}, this is {quoted(name)}.")
    return {line: row for line, row in rows.items() if row[column] == name}


def _refuse(rows: Rows, column: int, faulty: np.ndarray, wanted: str) -> None:
    if faulty.any():
        line = list(rows)[faulty.argmax()]
        raise ValueError(f"in row {line}, {quoted(rows[line][column])} must be {wanted}")


def _changes(times: Array, doses: Array) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Keep the rows that change the dose. The outline of a step has a time twice: the last counts."""
    last = np.diff(times, append=np.inf) > 0
    times, doses = times[last], doses[last]
    changed = np.diff(doses, prepend=-1) != 0
    if changed.sum() > MOST_STEPS:
        raise ValueError(f"it has {changed.sum():,} steps of dose, and the limit is {MOST_STEPS}")
    return tuple(times[changed].tolist()), tuple(doses[changed].tolist())
