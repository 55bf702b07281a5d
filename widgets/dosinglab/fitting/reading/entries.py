"""A table of any layout as one list of measurements."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from dosinglab.fitting.reading import cells, headings
from dosinglab.fitting.reading.cells import Quantity
from dosinglab.fitting.reading.choices import Choices, quoted
from dosinglab.fitting.reading.layout import Layout
from dosinglab.fitting.reading.table import TABLE, Column, Table

# The name of the words that stand beside a dose, as "A549" does in "A549 10 nM".
LABEL = "label"


@dataclass(frozen=True)
class Entries:
    """One item in each list for each cell that should hold a count."""

    lines: list[int]
    times: list[Quantity | None]
    doses: list[Quantity | None]
    counts: list[str]
    wells: list[str] | None
    # Columns that may set cultures apart, such as a cell line: by name, the heading and the values.
    groups: dict[str, tuple[str, list[str]]]


def entries_of(table: Table, layout: Layout, choices: Choices) -> Entries:
    time, dose, counted, others = layout.time, layout.dose, layout.counted, layout.others
    rows, copies = len(table.lines), len(counted)
    heads = [column.heading for column in counted for _ in range(rows)]
    if time:
        times = (
            _read(_dated(time, others), others, cells.as_time, cells.time_unit, choices) * copies
        )
    else:
        times = [cells.as_time(heading) for heading in heads]
    if dose:
        doses = (
            _with_controls(_read(dose, others, cells.as_dose, cells.dose_unit, choices), others)
            * copies
        )
        labels = [_label(cell) for cell in _filled_down(dose, None)] * copies
    else:
        doses = [found and found[0] for found in map(headings.dose_heading, heads)]
        labels = [_label(heading) for heading in heads]
    replicates = [column for column in others if is_replicate(column)]
    wells = [" ".join(column.cells[i] for column in replicates).casefold() for i in range(rows)]
    # Where time runs down, each column of counts is a well of its own.
    wells = [f"{column.name if time else ''} {well}" for column in counted for well in wells]
    groups = {column.name: (column.heading, _group_values(column) * copies) for column in others}
    return Entries(
        list(table.lines) * copies,
        times,
        doses,
        [cell for column in counted for cell in column.cells],
        wells if replicates or (time and copies > 1) else None,
        groups | {LABEL: ("group", labels)},
    )


def is_replicate(column: Column) -> bool:
    return bool(headings.words(column.heading) & {*headings.REPLICATE, "plate"})


def _with_controls(doses: list[Quantity | None], others: Sequence[Column]) -> list[Quantity | None]:
    """Give dose 0 to a row that has none, and a word such as DMSO in the drug's column."""
    for column in others:
        if headings.words(column.heading) & headings.GROUP:
            named = (cells.CONTROL.fullmatch(cell) and cells.as_dose(cell) for cell in column.cells)
            doses = [given or control for given, control in zip(doses, named, strict=True)]
    return doses


def _group_values(column: Column) -> list[str]:
    """Return a column's values, and of names such as "A549_10nM_r1" only the cell line."""
    values = _filled_down(column, None)
    if column.name != TABLE and column.mostly(lambda cell: _label(cell) or None):
        return [_label(cell) for cell in values]
    return values


def _label(dose: str) -> str:
    found = None if cells.as_count(dose) else headings.dose_heading(dose)
    return found[1] if found else ""


def _dated(time: Column, others: Sequence[Column]) -> Column:
    """Join times of day to a column of dates, if there is one."""
    days = [
        c
        for c in others
        if c.mostly(lambda cell: re.fullmatch(r"\d+[-./]\d+[-./]\d+(T00:00:00)?", cell))
    ]
    clocks = [re.fullmatch(r"([01]?\d|2[0-3])(:\d\d(?::\d\d)?)", cell) for cell in time.cells]
    if not days or not all(clock for clock, cell in zip(clocks, time.cells, strict=True) if cell):
        return time
    joined = [
        f"{day.removesuffix('T00:00:00')} {clock[1]:0>2}{clock[2]}" if clock else ""
        for day, clock in zip(_filled_down(days[0], None), clocks, strict=True)
    ]
    if not Column("", "", joined).mostly(cells.as_time):
        raise ValueError(
            f"the date {quoted(days[0].cells[0])} could be read in two ways: give elapsed times"
        )
    return replace(time, cells=joined)


def _filled_down(column: Column, choices: Choices | None) -> list[str]:
    """Return the cells. If a value stands only at the top of its block, repeat it."""
    values = list(column.cells)
    if values[0] and values.count("") >= 0.45 * len(values):
        for index in range(1, len(values)):
            values[index] = values[index] or values[index - 1]
        if choices:
            choices.notes.append(f"Empty cells of {quoted(column.name)} take the value above them.")
    return values


def _read(
    column: Column,
    others: Sequence[Column],
    read: Callable[[str], Quantity | None],
    unit_of: Callable[[str], cells.Unit | None],
    choices: Choices,
) -> list[Quantity | None]:
    """Read a column, with its units from a column of their own if there is one."""
    numbers = [read(cell) for cell in _filled_down(column, choices)]

    def unit(cell: str) -> cells.Unit | None:
        return unit_of(cell.lower())

    for other in others:
        if headings.is_unit(other.heading) and other.mostly(unit):
            return [
                number and number._replace(unit=number.unit or unit(cell))
                for number, cell in zip(numbers, _filled_down(other, None), strict=True)
            ]
    return numbers
