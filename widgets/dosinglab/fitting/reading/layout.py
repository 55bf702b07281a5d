"""Which column holds what: the long form, and the two wide ones."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from dosinglab.fitting.reading import cells, headings
from dosinglab.fitting.reading.cells import Reader
from dosinglab.fitting.reading.choices import Choices, listed, quoted, wrong_layout
from dosinglab.fitting.reading.headings import Hint, words
from dosinglab.fitting.reading.table import Column, Table

# The answer to "which column holds the count" when each replicate has its own.
EVERY_REPLICATE = "(each replicate)"
_ROLES: dict[str, tuple[Reader, Callable[[str], Hint]]] = {
    "time": (cells.as_time, headings.says_time),
    "dose": (cells.as_dose, headings.says_dose),
    "count": (cells.as_count, headings.says_count),
}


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
    context = "\n".join([*table.titles, columns[0].heading])
    # A corner such as "dose / time" names the rows, and then the columns.
    down, *along = re.split(r" ?\\ ?| / ", columns[0].heading)
    if along and headings.says_dose(down) and headings.says_time(along[0]):
        columns[0] = replace(columns[0], heading=down)
    timed = [c for c in columns if headings.says_time(c.heading)]
    dosed = [c for c in columns if headings.says_dose(c.heading) and c not in timed]
    has_time = any(column.mostly(cells.as_time) for column in timed)
    has_dose = any(column.mostly(cells.as_dose) for column in dosed)
    if has_time or has_dose:
        columns = [column for column in columns if not column.is_index]

    def without(*taken: Column) -> list[Column]:
        names = {column.name for column in taken}
        return [column for column in columns if column.name not in names]

    by_dose = [c for c in columns if headings.dose_heading(c.heading)] or _drug_and_number(columns)
    by_time = [column for column in columns if cells.as_time(column.heading)]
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
            counted += _unnamed_controls(counted, without(time, *by_dose), choices)
            others = without(time, *counted)
            return Layout(time, None, counted, others, f"{context}\n{time.heading}")
        if not any(_may_be("dose", column) for column in without(*timed)):
            raise wrong_layout(_why_no_dose(columns, dosed))
    if has_dose and not has_time and len(by_time) >= 3 and "time" not in choices.answers:
        dose = _pick("dose", without(*by_time), choices)
        return Layout(None, dose, by_time, without(dose, *by_time), context)
    time = _pick("time", columns, choices)
    dose = _pick("dose", without(time), choices)
    counted = _count_columns(without(time, dose), choices)
    return Layout(time, dose, counted, without(time, dose, *counted), context)


def _drug_and_number(columns: Sequence[Column]) -> list[Column]:
    """Read headings such as Foo-0 and Foo-7.5 as doses, if they have a 0 and do not just count up."""
    found = [(c, m) for c in columns if (m := re.fullmatch(r"(.+)[-_ ]([\d.,]+)", c.heading))]
    numbers = {match[2] for _, match in found}
    if "0" not in numbers or numbers == set(map(str, range(len(numbers)))):
        return []
    return [replace(column, heading=f"{match[1]} dose={match[2]}") for column, match in found]


def _unnamed_controls(dosed: list[Column], rest: list[Column], choices: Choices) -> list[Column]:
    """Ask about columns that are headed like the treated ones, less the dose, if there is no 0."""
    known = frozenset[str]().union(*(words(column.heading) for column in dosed))
    alike = [c for c in rest if set() < {w for w in words(c.heading) if len(w) > 1} <= known]
    alike = [column for column in alike if column.mostly(cells.as_count)]
    doses = [found[0] for column in dosed if (found := headings.dose_heading(column.heading))]
    if not alike or any(dose.value(".") == 0 for dose in doses):
        return []
    problem = f"no dose is given for {listed([column.name for column in alike], 4)}"
    answer = choices.choose("undosed", "Wells with no dose", ["controls", "unused"], None, problem)
    return [replace(c, heading=f"{c.heading} control") for c in alike if answer == "controls"]


def _why_no_dose(columns: Sequence[Column], dosed: Sequence[Column]) -> str:
    if wells := [c.name for c in columns if re.fullmatch(r"[A-P]\d{1,2}", c.heading)]:
        return f"the headings {listed(wells, 3)} are wells: add each one's dose, as in “B2 15 nM”"
    if dosed:
        return _not_a("dose", dosed[0])
    unheaded = "" if any(column.heading for column in columns) else "it has no headings, and "
    return f"{unheaded}no column holds a dose"


def _not_a(role: str, column: Column) -> str:
    sample = next((cell for cell in column.cells if cell and not _ROLES[role][0](cell)), "")
    fault = f"holds {quoted(sample)}, which is not a {role}" if sample else "is empty"
    return f"column {quoted(column.name)} {fault}"


def _may_be(role: str, column: Column) -> bool:
    """Tell whether a column is worth offering. A dose is held for a while, so that it repeats."""
    read, says = _ROLES[role]
    repeats = role != "dose" or column.variety <= 0.5
    # The cell line H23 is no 23 hours.
    plausible = repeats and not words(column.heading) & (headings.ASIDE | headings.LINE)
    return column.mostly(read) and bool(says(column.heading) or plausible)


def _pick(role: str, columns: list[Column], choices: Choices, take_only: bool = False) -> Column:
    """Return the column for a role: the one that is named for it, or else the user's choice.

    With `take_only`, the only column that could serve needs no name.
    """
    read, says = _ROLES[role]
    taken = {text.casefold() for name, text in choices.answers.items() if name != role}
    fitting = [c for c in columns if c.mostly(read) and c.name.casefold() not in taken]
    named = [column for column in fitting if says(column.heading)]
    likely = named or [column for column in fitting if _may_be(role, column)]
    promised = [column for column in columns if says(column.heading) >= Hint.CLEAR]
    if promised and not named and role not in choices.answers:
        raise wrong_layout(_not_a(role, promised[0]))
    if not (fitting if role in choices.answers else likely):
        raise wrong_layout(f"no column holds a {role}")

    def merit(column: Column) -> tuple[bool, bool, Hint]:
        # A column that varies goes first, and elapsed time before a date or a time of day.
        elapsed = column.mostly(lambda cell: None if ":" in cell or cell.count("-") > 1 else 1)
        return len(set(column.cells)) > 1, elapsed, says(column.heading)

    if named:
        highest = max(map(merit, named))
        likely = [column for column in named if merit(column) == highest]
        sure = len(likely) == 1 or (role != "count" and _proportional(likely, read))
        problem = f"{listed([column.name for column in likely])} could each be the {role}"
        dilutions = [set(c.cells) for c in columns if "dilution" in words(c.heading)]
        if role == "count" and any(len(each) > 1 for each in dilutions):
            sure, problem = False, "the dilution varies, and the count must already allow for it"
    else:
        sure = take_only and len(likely) == 1
        problem = f"no heading says which column holds the {role}"
    names, default = [column.name for column in fitting], likely[0].name if sure else None
    name = choices.choose(role, f"Column of the {role}", names, default, problem)
    column = fitting[names.index(name)]
    if words(column.heading) & headings.LOGARITHM:
        raise ValueError(f"column {quoted(name)} holds logarithms: give the {role} itself")
    return column


def _proportional(columns: Sequence[Column], read: Reader) -> bool:
    """Tell whether columns say the same in different units, as days and hours do."""
    ratios: dict[int, float] = {}
    for row in zip(*(column.cells[:2000] for column in columns), strict=True):
        first, *others = (number.value(".") if (number := read(cell)) else 0 for cell in row)
        for index, other in enumerate(others):
            ratio = ratios.setdefault(index, other / first) if first else 0
            if not abs(other - ratio * first) <= 0.02 * abs(other):
                return False
    return True


def _count_columns(columns: list[Column], choices: Choices) -> list[Column]:
    """Return the column of counts, or the columns of a count's replicates."""
    numeric = [column for column in columns if column.mostly(cells.as_count)]
    stems: dict[str, list[Column]] = {}
    for column in numeric:
        stem = headings.replicate_stem(column.heading)
        stem = column.heading.casefold() if stem is None else stem
        is_rep = stem in ("", "r", "y") or words(stem) & headings.REPLICATE
        if headings.says_count(stem) or (is_rep and stem != column.heading.casefold()):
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
    """Refuse the headings 0, 0.1, 1, 1.1, which is how pandas writes 0, 0, 1, 1."""
    firsts = [name for name in names if name[-1].isdigit() and f"{name}.1" in names]
    copies = [name for name in names if name.rpartition(".")[0] in firsts]
    if _mixes_underscores(names):
        raise ValueError(f"in {listed(names, 6)}, _ could be a decimal mark: write 0.5 for 0_5")
    all_copied = len(firsts) >= 2 and len({*firsts, *copies}) == len(names)
    if all_copied or any(re.fullmatch(r"\d+\.\d+\.\d+", name) for name in names):
        raise ValueError(
            f"the headings {listed(names, 6)} look like numbered copies of doses. Give each "
            'replicate its plain dose, or a heading such as "1 µM rep 2"'
        )


def _mixes_underscores(names: Sequence[str]) -> bool:
    """Tell dose_0, dose_0_5, dose_2_5 from the replicates dose_0_1, dose_0_2, dose_5_1."""
    ends = [match[1] for name in names if (match := re.search(r"\d_(\d+)$", name))]
    count_up = len(ends) == len(names) >= 2 * len(set(ends)) > 0 and ends[0] in ("0", "1")
    return bool(ends) and not count_up
