"""Long and wide tables, both turned into one list of measurements."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from dosinglab.fitting.reading import cells, headings
from dosinglab.fitting.reading.cells import Quantity
from dosinglab.fitting.reading.choices import Choices, listed, quoted
from dosinglab.fitting.reading.table import Column, Table

# The answer to "which column holds the dose" for a wide table, and to "the count" for replicates.
IN_HEADINGS, EVERY_REPLICATE = "(in the headings)", "(each replicate)"
_SHAPES = "A table needs columns for time, dose and count, or for time and then one for each dose"


@dataclass
class Entries:
    """One item for each cell that should hold a count."""

    layout: str
    time_heading: str
    dose_heading: str
    count_heading: str
    lines: list[int] = field(default_factory=list)
    times: list[Quantity | None] = field(default_factory=list)
    doses: list[Quantity | None] = field(default_factory=list)
    counts: list[str] = field(default_factory=list)
    wells: list[str] = field(default_factory=list)
    # Columns that may set cultures apart, such as a cell line: by name, the heading and the values.
    groups: dict[str, tuple[str, list[str]]] = field(default_factory=dict)
    unused: list[str] = field(default_factory=list)


def entries_of(table: Table, choices: Choices) -> Entries:
    columns = [column for column in table.columns if not column.is_index or not table.has_heading]
    dosed = {c.name: found for c in columns if (found := headings.dose_heading(c.heading))}
    timed = {c.name: moment for c in columns if (moment := cells.as_time(c.heading))}
    has_time = any(headings.time_score(c.heading) and c.mostly(cells.as_time) for c in columns)
    has_dose = any(headings.dose_score(c.heading) and c.mostly(cells.as_dose) for c in columns)
    # Time may run across and dose down.
    across = has_dose and not has_time and len(timed) >= 3 and "time" not in choices.answers
    wide = not has_dose and len(dosed) >= 2 and choices.answers.get("dose") in (None, IN_HEADINGS)
    time = dose = None
    if not across:
        rest = [c for c in columns if not wide or c.name not in dosed]
        time = _pick("time", rest or columns, cells.as_time, headings.time_score, choices, wide)
    if not wide:
        rest = [c for c in columns if c is not time]
        dose = _pick("dose", rest, cells.as_dose, headings.dose_score, choices)
    rest = [c for c in columns if c is not time and c is not dose]
    if wide or across:
        counted = [c for c in rest if c.name in (dosed if wide else timed)]
        _check_copies(counted)
    else:
        counted = _count_columns(rest, choices)
    rest = [c for c in rest if not any(c is each for each in counted)]

    around = " ".join([*table.titles, (time or dose or counted[0]).heading])
    entries = Entries(
        "wide" if wide or across else "long",
        time.heading if time else around,
        dose.heading if dose else around,
        f"{counted[0].heading} {around if wide or across else ''}".strip(),
    )
    times = _read(time, rest, cells.as_time, cells.time_unit, choices) if time else []
    doses = _read(dose, rest, cells.as_dose, cells.dose_unit, choices) if dose else []
    replicates = [c for c in rest if headings.words(c.heading) & {*headings.REPLICATE, "plate"}]
    rows = len(table.lines)
    wells = [" ".join(c.cells[i] for c in replicates).casefold() for i in range(rows)]
    labels: list[str] = []
    for column in counted:
        entries.lines += table.lines
        entries.times += times or [timed[column.name]] * rows
        entries.doses += doses or [dosed[column.name][0]] * rows
        entries.counts += column.cells
        entries.wells += [f"{'' if across else column.name} {well}" for well in wells]
        labels += [dosed[column.name][1] if wide else ""] * rows
    for column in rest:
        entries.groups[column.name] = (column.heading, _filled_down(column, None) * len(counted))
    if dose:
        labels = [_label(cell) for cell in _filled_down(dose, None)] * len(counted)
    entries.groups["label"] = ("group", labels)
    entries.unused = [
        c.name for c in rest if c not in replicates and not headings.is_unit(c.heading)
    ]
    if not replicates and (len(counted) == 1 or across):
        entries.wells = []
    return entries


def _label(dose: str) -> str:
    found = None if cells.as_count(dose) else headings.dose_heading(dose)
    return found[1] if found else ""


def _pick(
    role: str,
    columns: Sequence[Column],
    read: Callable[[str], Quantity | None],
    score: Callable[[str], int],
    choices: Choices,
    take_first: bool = False,
) -> Column:
    """Return the column for a role: the one that is named for it, or else the user's choice."""
    fitting = [column for column in columns if column.mostly(read)]

    def merit(column: Column) -> tuple[bool, bool, bool, int]:
        # Elapsed time goes before a date or a time of day.
        plain = column.mostly(lambda cell: None if ":" in cell or cell.count("-") > 1 else 1)
        named = score(column.heading)
        return named > 0, len(set(column.cells)) > 1, plain, named

    named = [column for column in columns if score(column.heading) > 1]
    if (
        not any(score(column.heading) for column in fitting)
        and named
        and role not in choices.answers
    ):
        sample = next((cell for cell in named[0].cells if cell and not read(cell)), "")
        raise ValueError(
            f"column {quoted(named[0].name)} holds {quoted(sample)}, which is not a {role}"
        )
    if not fitting:
        raise ValueError(f"no column holds a {role}. {_SHAPES}")
    best = [column for column in fitting if merit(column) == max(map(merit, fitting))]
    if not score(best[0].heading):
        best = [c for c in fitting if not headings.words(c.heading) & headings.ASIDE]
        if not best and role not in choices.answers:
            raise ValueError(f"no column holds a {role}. {_SHAPES}")
        sure = (take_first or role == "count") and len(best) == 1
        problem = f"no heading says which column holds the {role}"
    else:
        sure = len(best) == 1 or (role != "count" and _proportional(best, read))
        problem = f"{listed([column.name for column in best])} could each be the {role}"
    names = [column.name for column in fitting]
    name = choices.choose(
        role, f"Column of the {role}", names, best[0].name if sure else None, problem
    )
    column = fitting[names.index(name)]
    if headings.is_logarithm(column.heading):
        raise ValueError(f"column {quoted(name)} holds logarithms: give the {role} itself")
    return column


def _proportional(columns: Sequence[Column], read: Callable[[str], Quantity | None]) -> bool:
    """Tell whether columns say the same in different units, as days and hours do."""
    ratios: dict[int, float] = {}
    for row in zip(*(column.cells[:2000] for column in columns), strict=True):
        first, *others = (number.value(".") if (number := read(cell)) else 0 for cell in row)
        for index, other in enumerate(others):
            ratio = ratios.setdefault(index, other / first) if first else 0
            if not abs(other - ratio * first) <= 0.02 * abs(other):
                return False
    return True


def _count_columns(columns: Sequence[Column], choices: Choices) -> list[Column]:
    """Return the column of counts, or the columns of a count's replicates."""
    numeric = [column for column in columns if column.mostly(cells.as_count)]
    stems: dict[str, list[Column]] = {}
    for column in numeric:
        stem = headings.replicate_stem(column.heading)
        stem = column.heading.casefold() if stem is None else stem
        is_rep = stem in ("r", "y") or headings.words(stem) & headings.REPLICATE
        if headings.count_score(stem) or (is_rep and stem != column.heading.casefold()):
            stems.setdefault(stem, []).append(column)
    families = [family for family in stems.values() if len(family) > 1]
    if len(families) == 1:
        names = [EVERY_REPLICATE, *(column.name for column in numeric)]
        name = choices.choose("count", "Column of the count", names, EVERY_REPLICATE, "")
        return families[0] if name == EVERY_REPLICATE else [numeric[names.index(name) - 1]]
    return [_pick("count", columns, cells.as_count, headings.count_score, choices)]


def _check_copies(columns: Sequence[Column]) -> None:
    """Refuse the headings 0, 0.1, 1, 1.1, which is how pandas writes 0, 0, 1, 1."""
    names = [column.heading for column in columns]
    firsts = [name for name in names if f"{name}.1" in names]
    copies = [name for name in names if name.rpartition(".")[0] in firsts]
    if len(firsts) >= 2 and len({*firsts, *copies}) == len(names):
        raise ValueError(
            f"the headings {listed(names, 6)} look like numbered copies of doses. Give each "
            'replicate its plain dose, or a heading such as "1 µM rep 2"'
        )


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
