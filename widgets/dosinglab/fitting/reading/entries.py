"""A table of any layout as one list of measurements."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from dosinglab.fitting.reading import cells, headings
from dosinglab.fitting.reading.cells import Numbers, Reader, Unit
from dosinglab.fitting.reading.choices import Choices, quoted
from dosinglab.fitting.reading.headings import words
from dosinglab.fitting.reading.layout import Layout
from dosinglab.fitting.reading.table import TABLE, Column, Table

# The name of the words that stand beside a dose, as "A549" does in "A549 10 nM".
LABEL = "label"


@dataclass(frozen=True)
class Entries:
    """One item in each list for each cell that should hold a count."""

    lines: list[int]
    times: Numbers
    doses: Numbers
    counts: list[str]
    written_doses: list[str]
    wells: list[str] | None
    # Columns that may set cultures apart, such as a cell line: by name, the heading and the values.
    groups: dict[str, tuple[str, list[str]]]
    # The names of the columns that went into all but the groups.
    used: set[str]


def entries_of(table: Table, layout: Layout, choices: Choices) -> Entries:
    time, dose, counted, others = layout.time, layout.dose, layout.counted, layout.others
    rows, copies = len(table.lines), len(counted)
    lines = list(table.lines) * copies
    heads = [column.heading for column in counted for _ in range(rows)]
    # Beside columns of doses, a column of ever new numbers holds counts, and no labels.
    replicates = [c for c in others if words(c.heading) & {*headings.REPLICATE, "plate"}]
    replicates = [c for c in replicates if dose or c.variety <= 0.5 or not c.mostly(cells.as_count)]
    used = {column.name for column in (time, dose, *counted, *replicates) if column}

    def read(column: Column, as_number: Reader, as_unit: Callable[[str], Unit | None]) -> Numbers:
        """Read a column, with its units from a column of their own if there is one."""
        numbers = [as_number(cell) for cell in _filled_down(column, choices)]
        for other in others:
            if headings.is_unit(other.heading) and other.mostly(lambda c: as_unit(c.lower())):
                used.add(other.name)
                pairs = zip(numbers, _filled_down(other), strict=True)
                return [n and n._replace(unit=n.unit or as_unit(u.lower())) for n, u in pairs]
        return numbers

    if time:
        times = read(_dated(time, others, used), cells.as_time, cells.time_unit) * copies
    else:
        times = [cells.as_time(heading) for heading in heads]
    if dose:
        doses = _with_controls(read(dose, headings.labelled_dose, cells.dose_unit), others) * copies
    else:
        doses = [found and found[0] for found in map(headings.dose_heading, heads)]
    written = _filled_down(dose) * copies if dose else heads
    wells = [" ".join(column.cells[i] for column in replicates).upper() for i in range(rows)]
    # Where time runs down, each column of counts is a well of its own.
    wells = [f"{c.name if time and copies > 1 else ''} {well}" for c in counted for well in wells]
    groups = {c.name: (c.heading, _group_values(c, dose, choices) * copies) for c in others}
    groups[LABEL] = "group", [_label(t) if d else "" for t, d in zip(written, doses, strict=True)]
    counts = [cell for column in counted for cell in column.cells]
    known_wells = wells if replicates or (time and copies > 1) else None
    return Entries(lines, times, doses, counts, written, known_wells, groups, used)


def _with_controls(doses: Numbers, others: Sequence[Column]) -> Numbers:
    """Give dose 0 to a row that has none, and a word such as DMSO in the drug's column."""
    for column in others:
        if words(column.heading) & headings.GROUP:
            named = (cells.CONTROL.fullmatch(cell) and cells.as_dose(cell) for cell in column.cells)
            doses = [given or control for given, control in zip(doses, named, strict=True)]
    return doses


def _group_values(column: Column, dose: Column | None, choices: Choices) -> list[str]:
    """Return a column's values without their doses: A549 for "A549_10nM_r1", and Foo for "Foo_15"."""
    values = _filled_down(column)
    if column.name != TABLE and column.mostly(lambda cell: _label(cell) or None):
        return [_label(cell) for cell in values]
    pairs = set(zip(values, dose.cells, strict=True)) if dose else set()
    ends = [(m, d) for v, d in pairs if (m := headings.NUMBERED.fullmatch(v))]
    names = {m[0]: m[1] for m, d in ends if not m[3] and _figures(m[2]) == _figures(d)}
    echoes_dose = all(value in names for value, d in pairs if _figures(d))
    if echoes_dose and not choices.wants(column.name, list(names)):
        return [names.get(value, value) for value in values]
    return values


def _figures(number: str) -> str:
    """Return 15 for each of 15, 15.0 and 15,00."""
    return re.sub("[.,]", "", number).strip("0")


def _label(dose: str) -> str:
    found = None if cells.as_count(dose) else headings.dose_heading(dose)
    return found[1] if found else ""


def _dated(time: Column, others: Sequence[Column], used: set[str]) -> Column:
    """Join times of day to a column of dates, if there is one."""
    days = [c for c in others if c.mostly(re.compile(r"\d+[-./]\d+[-./]\d+(T00:00:00)?").fullmatch)]
    clocks = [re.fullmatch(r"([01]?\d|2[0-3])(:\d\d(?::\d\d)?)", cell) for cell in time.cells]
    if not days or not all(clock for clock, cell in zip(clocks, time.cells, strict=True) if cell):
        return time
    pairs = zip(_filled_down(days[0]), clocks, strict=True)
    joined = [f"{day[:10]} {clock[1]:0>2}{clock[2]}" if clock else "" for day, clock in pairs]
    if not Column("", "", joined).mostly(cells.as_time):
        raise ValueError(f"the date {quoted(days[0].cells[0])} is ambiguous: give elapsed times")
    used.add(days[0].name)
    return replace(time, cells=joined)


def _filled_down(column: Column, choices: Choices | None = None) -> list[str]:
    """Return the cells. If a value stands only at the top of its block, repeat it."""
    values = list(column.cells)
    if values[0] and values.count("") >= 0.45 * len(values):
        for index in range(1, len(values)):
            values[index] = values[index] or values[index - 1]
        if choices:
            choices.notes.append(f"Empty cells of {quoted(column.name)} take the value above them.")
    return values
