"""Which column holds what: the long form, and the two wide ones."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from dosinglab.fitting.reading import cells, headings
from dosinglab.fitting.reading.cells import Quantity
from dosinglab.fitting.reading.choices import Choices, listed, quoted
from dosinglab.fitting.reading.table import Column, Table

# The answer to "which column holds the count" when each replicate has its own.
EVERY_REPLICATE = "(each replicate)"
_SHAPES = "A table needs columns for time, dose and count, or for time and then one for each dose"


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
    columns = list(table.columns)
    context = " ".join([*table.titles, columns[0].heading])
    # A corner such as "dose / time" names the rows, and then the columns.
    down, *along = re.split(r" ?\\ ?| / ", columns[0].heading)
    if along and headings.dose_score(down) and headings.time_score(along[0]):
        columns[0] = replace(columns[0], heading=down)
    timed = [c for c in columns if headings.time_score(c.heading)]
    dosed = [c for c in columns if headings.dose_score(c.heading) and c not in timed]
    has_time = any(column.mostly(cells.as_time) for column in timed)
    has_dose = any(column.mostly(cells.as_dose) for column in dosed)
    if has_time or has_dose:
        columns = [column for column in columns if not column.is_index]

    def without(*taken: Column) -> list[Column]:
        names = {column.name for column in taken}
        return [column for column in columns if column.name not in names]

    by_dose = [column for column in columns if headings.dose_heading(column.heading)]
    by_time = [column for column in columns if cells.as_time(column.heading)]
    if not has_dose and len(by_dose) >= 2 and "dose" not in choices.answers:
        time = _pick("time", without(*by_dose) or columns, choices, take_only=True)
        _check_copies(
            [c.heading for c in columns if c in by_dose or re.fullmatch(r"[\d.]+", c.heading)]
        )
        by_dose = [column for column in by_dose if column is not time]
        # A mean beside its replicates would count them twice.
        counted = [c for c in by_dose if not headings.is_mean(c.heading)] or by_dose
        return Layout(time, None, counted, without(time, *counted), f"{context} {time.heading}")
    if has_dose and not has_time and len(by_time) >= 3 and "time" not in choices.answers:
        dose = _pick("dose", without(*by_time), choices)
        return Layout(None, dose, by_time, without(dose, *by_time), context)
    time = _pick("time", columns, choices)
    dose = _pick("dose", without(time), choices)
    counted = _count_columns(without(time, dose), choices)
    return Layout(time, dose, counted, without(time, dose, *counted), context)


_ROLES: dict[str, tuple[Callable[[str], Quantity | None], Callable[[str], int]]] = {
    "time": (cells.as_time, headings.time_score),
    "dose": (cells.as_dose, headings.dose_score),
    "count": (cells.as_count, headings.count_score),
}


def _pick(
    role: str, columns: Sequence[Column], choices: Choices, take_only: bool = False
) -> Column:
    """Return the column for a role: the one that is named for it, or else the user's choice.

    With `take_only`, the only column that could serve needs no name.
    """
    read, score = _ROLES[role]
    taken = {text.casefold() for name, text in choices.answers.items() if name != role}
    fitting = [c for c in columns if c.mostly(read) and c.name.casefold() not in taken]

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
        fault = f"holds {quoted(sample)}, which is not a {role}" if sample else "is empty"
        raise ValueError(f"column {quoted(named[0].name)} {fault}")
    if not fitting:
        raise ValueError(f"no column holds a {role}. {_SHAPES}")
    highest = max(map(merit, fitting))
    best = [column for column in fitting if merit(column) == highest]
    if not score(best[0].heading):
        best = [c for c in fitting if not headings.words(c.heading) & headings.ASIDE]
        if not best and role not in choices.answers:
            raise ValueError(f"no column holds a {role}. {_SHAPES}")
        sure = take_only and len(best) == 1
        problem = f"no heading says which column holds the {role}"
    else:
        sure = len(best) == 1 or (role != "count" and _proportional(best, read))
        diluted = any(
            "dilution" in headings.words(c.heading) and len(set(c.cells)) > 1 for c in columns
        )
        problem = f"{listed([column.name for column in best])} could each be the {role}"
        if diluted and role == "count":
            sure, problem = False, "the dilution varies, and the count must already allow for it"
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
        is_rep = stem in ("", "r", "y") or headings.words(stem) & headings.REPLICATE
        if headings.count_score(stem) or (is_rep and stem != column.heading.casefold()):
            stems.setdefault(stem, []).append(column)
    families = [family for family in stems.values() if len(family) > 1]
    if len(families) == 1:
        names = [EVERY_REPLICATE, *(column.name for column in numeric)]
        name = choices.choose("count", "Column of the count", names, EVERY_REPLICATE, "")
        return families[0] if name == EVERY_REPLICATE else [numeric[names.index(name) - 1]]
    return [_pick("count", columns, choices, take_only=True)]


def _check_copies(names: Sequence[str]) -> None:
    """Refuse the headings 0, 0.1, 1, 1.1, which is how pandas writes 0, 0, 1, 1."""
    firsts = [name for name in names if name[-1].isdigit() and f"{name}.1" in names]
    copies = [name for name in names if name.rpartition(".")[0] in firsts]
    if _mixes_underscores(names):
        raise ValueError(f"in {listed(names, 6)}, _ could be a decimal mark: write 0.5 for 0_5")
    if any(re.fullmatch(r"\d+\.\d+\.\d+", name) for name in names) or (
        len(firsts) >= 2 and len({*firsts, *copies}) == len(names)
    ):
        raise ValueError(
            f"the headings {listed(names, 6)} look like numbered copies of doses. Give each "
            'replicate its plain dose, or a heading such as "1 µM rep 2"'
        )


def _mixes_underscores(names: Sequence[str]) -> bool:
    """Tell dose_0, dose_0_5, dose_2_5 from the replicates dose_0_1, dose_0_2, dose_5_1."""
    ends = [match[1] for name in names if (match := re.search(r"\d_(\d+)$", name))]
    return bool(ends) and (
        len(ends) < len(names) or ends[0] not in ("0", "1") or len(set(ends)) > len(ends) / 2
    )
