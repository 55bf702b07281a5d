"""Which column holds what: the long form, and the two wide ones."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from dosinglab.fitting.reading import headings
from dosinglab.fitting.reading.cells import START, Reader, as_count, as_dose, as_time
from dosinglab.fitting.reading.choices import Choices, listed, quoted, wrong_layout
from dosinglab.fitting.reading.headings import Hint, says_count, says_dose, says_time, words
from dosinglab.fitting.reading.table import Column, Table

# The answer to "which column holds the count" when each replicate has its own.
EVERY_REPLICATE = "(each replicate)"
_READ: dict[str, Reader] = {"time": as_time, "dose": headings.labelled_dose, "count": as_count}
_SAYS = {"time": says_time, "dose": says_dose, "count": says_count}


@dataclass(frozen=True)
class Layout:
    """The columns by role. In a wide table the `time` or the `dose` is None: it heads the `counted`."""

    time: Column | None
    dose: Column | None
    counted: list[Column]
    others: list[Column]
    # The text around the table, where a wide one may give its units.
    context: str


def find_layout(table: Table, choices: Choices) -> Layout:
    context = "\n".join([*table.titles, table.columns[0].heading])
    # A column that loses its heading is taken as the dose only if the user chooses it.
    columns = [replace(c, heading="") if _seems_a_length(c) else c for c in table.columns]
    # A corner such as "dose / time" names the rows, and then the columns.
    down, *along = re.split(r" ?\\ ?| / ", columns[0].heading)
    if along and says_dose(down) and says_time(along[0]):
        columns[0] = replace(columns[0], heading=down)
    timed = [c for c in columns if says_time(c.heading)]
    has_time = any(column.mostly(as_time) for column in timed)
    has_dose = any(says_dose(c.heading) and c.mostly(as_dose) for c in columns if c not in timed)
    if has_time or has_dose:
        columns = [column for column in columns if not column.is_index]

    def without(*taken: Column) -> list[Column]:
        names = {column.name for column in taken}
        return [column for column in columns if column.name not in names]

    spelled = headings.spelled_doses([column.heading for column in columns])
    respelled = [replace(c, heading=spelled[c.heading]) for c in columns if c.heading in spelled]
    by_dose = [column for column in columns if headings.dose_heading(column.heading)] or respelled
    by_time = [column for column in columns if as_time(column.heading)]
    if not has_dose and not (has_time and len(by_dose) >= 2):
        labelled = [_with_doses(column) for column in columns]
        columns = [new or old for new, old in zip(labelled, columns, strict=True)]
        has_dose = any(labelled)
    if not has_dose and "dose" not in choices.answers:
        if len(by_time) >= 3 and not any(_may_be("time", c) for c in without(*by_time)):
            names = listed([column.name for column in by_time], 3)
            raise wrong_layout(f"{names} seem to be times, and no column holds a dose")
        if len(by_dose) >= 2:
            time = _pick("time", without(*by_dose) or columns, choices, take_only=True)
            numbered = [c for c in columns if c in by_dose or re.fullmatch(r"[\d.]+", c.heading)]
            _check_copies([column.heading for column in numbered])
            by_dose = [column for column in by_dose if column is not time]
            # A mean beside its replicates would count them twice.
            counted = [c for c in by_dose if not words(c.heading) & headings.MEAN] or by_dose
            counted += [c for c in without(time, *by_dose) if START.fullmatch(c.heading)]
            counted += _unnamed_controls(counted, without(time, *by_dose), choices)
            return Layout(time, None, counted, without(time, *counted), f"{context}\n{time.name}")
        if not any(_may_be("dose", column) for column in without(*timed)):
            raise wrong_layout(_why_none("dose", without(*timed)))
    if has_dose and not has_time and len(by_time) >= 3 and "time" not in choices.answers:
        dose = _pick("dose", without(*by_time), choices)
        return Layout(None, dose, by_time, without(dose, *by_time), context)
    time = _pick("time", columns, choices)
    dose = _pick("dose", without(time), choices)
    _check_copies(sorted(c for c in set(dose.cells) if headings.labelled_dose(c) != as_dose(c)))
    counted = _count_columns(without(time, dose), choices)
    return Layout(time, dose, counted, without(time, dose, *counted), context)


def _seems_a_length(column: Column) -> bool:
    """Tell "Axis (um)" from "Gefitinib (um)": doses are few, and have a 0 or a wide range."""
    bare = re.sub(r"(?<![^\W_])([nuμm]?m|UM)(?![^\W_])", "", column.heading)
    if not says_dose(column.heading) or says_dose(bare) or says_time(bare):
        return False
    values = {number.value(".") for cell in column.cells if (number := as_dose(cell))} or {0}
    return max(values) < 3 * min(values) or (column.variety > 0.5 and len(values) > 12)


def _with_doses(column: Column) -> Column | None:
    """Return a column of labels such as dose_2.5 or Foo-7.5, in a form that is read as doses."""
    if words(column.heading) & headings.REPLICATE or any(map(column.mostly, (as_dose, as_time))):
        return None
    is_named = column.mostly(headings.labelled_dose)
    spelled = {} if is_named else headings.spelled_doses(set(column.cells), in_cells=True)
    # The numbers may be names, so a heading such as "Treatment" does not settle it.
    heading = column.heading if says_dose(column.heading) >= Hint.CLEAR else "group"
    column = Column(heading, column.name, [spelled.get(cell, cell) for cell in column.cells])
    return column if column.mostly(headings.labelled_dose) else None


def _unnamed_controls(dosed: list[Column], rest: list[Column], choices: Choices) -> list[Column]:
    """Ask about columns that are headed like the treated ones, less the dose, if there is no 0."""
    known = frozenset[str]().union(*(words(column.heading) for column in dosed))
    alike = [c for c in rest if set() < {w for w in words(c.heading) if len(w) > 1} <= known]
    alike = [column for column in alike if column.mostly(as_count)]
    doses = [found[0] for column in dosed if (found := headings.dose_heading(column.heading))]
    if not alike or any(dose.value(".") == 0 for dose in doses):
        return []
    problem = f"no dose is given for {listed([column.name for column in alike], 4)}"
    answer = choices.choose("undosed", "Counts with no dose", ["controls", "unused"], None, problem)
    return [replace(c, heading=f"{c.heading} control") for c in alike if answer == "controls"]


def _why_none(role: str, columns: Sequence[Column]) -> str:
    """Say why no column can serve for a role."""
    wells = [c.name for c in columns if re.fullmatch(r"[A-P]\d{1,2}", c.heading)]
    if role == "dose" and wells:
        return f"the headings {listed(wells, 3)} are wells: add each one's dose, as in “B2 15 nM”"
    if named := [column for column in columns if _SAYS[role](column.heading)]:
        column = max(named, key=lambda each: _SAYS[role](each.heading))
        sample = next((cell for cell in column.cells if cell and not _READ[role](cell)), "")
        fault = f"holds {quoted(sample)}, which is not a {role}" if sample else "is empty"
        return f"column {quoted(column.name)} {fault}"
    unheaded = "it has no headings, and " if {c.heading for c in columns} == {""} else ""
    return f"{unheaded}no column holds a {role}"


def _may_be(role: str, column: Column) -> bool:
    """Tell whether a column is worth offering. A dose is held for a while, so that it repeats."""
    read, says = _READ[role], _SAYS[role]
    repeats = role != "dose" or column.variety <= 0.5 or not column.mostly(as_count)
    # The cell line H23 is no 23 hours.
    other = headings.ASIDE | headings.LINE | (headings.LENGTH if role == "dose" else set())
    plausible = repeats and not words(column.heading) & other
    return column.mostly(read) and bool(says(column.heading) or plausible)


def _pick(role: str, columns: list[Column], choices: Choices, take_only: bool = False) -> Column:
    """Return the column for a role: the one that is named for it, or else the user's choice.

    With `take_only`, the only column that could serve needs no name.
    """
    read, says = _READ[role], _SAYS[role]
    taken = {text.casefold() for name, text in choices.answers.items() if name != role}
    fitting = [c for c in columns if c.mostly(read) and c.name.casefold() not in taken]
    named = [column for column in fitting if says(column.heading)]
    likely = named or [column for column in fitting if _may_be(role, column)]
    is_misread = not named and any(says(column.heading) >= Hint.CLEAR for column in columns)
    if not fitting or (role not in choices.answers and (is_misread or not likely)):
        raise wrong_layout(_why_none(role, columns))

    def merit(column: Column) -> tuple[bool, bool, Hint]:
        # A column that varies goes first, and elapsed time before a date or a time of day.
        elapsed = column.mostly(lambda cell: None if ":" in cell or cell.count("-") > 1 else 1)
        return len(set(column.cells)) > 1, elapsed, says(column.heading)

    sure, problem = take_only and len(likely) == 1, f"no heading says which column holds the {role}"
    if named:
        highest = max(map(merit, named))
        likely = [column for column in named if merit(column) == highest]
        sure = len(likely) == 1 or (role != "count" and _proportional(likely, read))
        problem = f"{listed([column.name for column in likely])} could each be the {role}"
        dilutions = [set(c.cells) for c in columns if "dilution" in words(c.heading)]
        if role == "count" and any(len(each) > 1 for each in dilutions):
            sure, problem = False, "the dilution varies, and the count must already allow for it"
    names, default = [column.name for column in fitting], likely[0].name if sure else None
    name = choices.choose(role, f"Column of the {role}", names, default, problem)
    column = fitting[names.index(name)]
    if words(column.heading) & headings.LOGARITHM:
        raise ValueError(f"column {quoted(name)} holds logarithms: give the {role} itself")
    return column


def _proportional(columns: Sequence[Column], read: Reader) -> bool:
    """Tell whether columns say the same in different units, as days and hours do."""
    numbers = ([read(cell) for cell in column.cells[:2000]] for column in columns)
    values = np.array([[number.value(".") if number else 0 for number in each] for each in numbers])
    # The first row that is not 0 gives the ratios.
    ratios = values[:, np.argmax(values[0] != 0), None]
    return np.allclose(ratios * values[0], values * ratios[0], rtol=0.02, atol=0)


def _count_columns(columns: list[Column], choices: Choices) -> list[Column]:
    """Return the column of counts, or the columns of a count's replicates."""
    numeric = [column for column in columns if column.mostly(as_count)]
    stems: dict[str, list[Column]] = {}
    for column in numeric:
        stem = headings.replicate_stem(column.heading)
        is_rep = stem in ("", "r", "y") or words(stem) & headings.REPLICATE
        if says_count(stem) or (is_rep and stem != column.heading.casefold()):
            stems.setdefault(stem, []).append(column)
    families = [family for family in stems.values() if len(family) > 1]
    if len(families) == 1:
        names = [EVERY_REPLICATE, *(column.name for column in numeric)]
        # A well's starting count, n_0 beside n, repeats where a replicate would not.
        family, varieties = families[0], [column.variety for column in families[0]]
        default = EVERY_REPLICATE if min(varieties) > max(varieties) / 2 else None
        problem = f"{listed([c.name for c in family])} could each be the count, or be replicates"
        name = choices.choose("count", "Column of the count", names, default, problem)
        return family if name == EVERY_REPLICATE else [numeric[names.index(name) - 1]]
    return [_pick("count", columns, choices, take_only=True)]


def _check_copies(names: Sequence[str]) -> None:
    """Refuse doses in which a replicate's number cannot be told from decimals."""
    # Tell dose_0, dose_0_5, dose_2_5 from the replicates dose_0_1, dose_0_2, dose_5_1.
    ends = [match[1] for name in names if (match := re.search(r"\d_(\d+)$", name))]
    if ends and not (len(ends) == len(names) >= 2 * len(set(ends)) and ends[0] in ("0", "1")):
        raise ValueError(f"in {listed(names, 6)}, _ could be a decimal mark: write 0.5 for 0_5")
    # pandas writes the headings 0, 0, 1, 1 as 0, 0.1, 1, 1.1.
    firsts = [name for name in names if name[-1].isdigit() and f"{name}.1" in names]
    copies = [name for name in names if name.rpartition(".")[0] in firsts]
    all_copied = len(firsts) >= 2 and len({*firsts, *copies}) == len(names)
    if all_copied or any(re.fullmatch(r"\d+\.\d+\.\d+", name) for name in names):
        problem = f"the headings {listed(names, 6)} look like numbered copies of doses"
        advice = 'Give each replicate its plain dose, or a heading such as "1 µM rep 2"'
        raise ValueError(f"{problem}. {advice}")
