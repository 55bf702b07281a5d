"""The top of a table: which rows are titles, which the heading, and where the data begin."""

from itertools import compress, pairwise
from typing import NamedTuple

from dosinglab.fitting.reading import cells, headings
from dosinglab.fitting.reading.choices import wrong_layout
from dosinglab.fitting.reading.grid import HEAD_ROWS

Row = list[str]
_ROLES = (headings.says_time, headings.says_dose, headings.says_count)


class Top(NamedTuple):
    """The `heading` takes the rows from `first` up to `start`. Without one, the two are equal."""

    first: int
    start: int
    heading: Row
    # The row that names the time, as it was written.
    anchor: Row


def find_top(rows: list[Row]) -> Top:
    at = _anchor(rows)
    if at is None:
        start = next((index for index, row in enumerate(rows) if is_data(row)), None)
        if start is None:
            raise wrong_layout("no row of numbers was found")
        return Top(start, start, [""] * len(rows[0]), [])
    first, start = at, at + 1
    while start < min(at + 3, len(rows) - 1) and _continues(rows[at], rows[start]):
        start += 1
    while first > max(at - 2, 0) and _spans(rows[first - 1], rows[at]):
        first -= 1
    filled = [any(column) for column in zip(*rows[start:], strict=True)]
    heading = _joined(rows[first:start], filled) if start - first > 1 else _spread(rows[at], filled)
    return Top(first, start, heading, rows[at])


def roles_named(row: Row) -> int:
    """Count how many of time, dose and count a row names."""
    names = [cell for cell in row if cell.lower() not in cells.MISSING and not cells.as_time(cell)]
    return sum(any(map(says, names)) for says in _ROLES)


def is_data(row: Row) -> bool:
    numbers = [cell for cell in row if cell and (cells.as_count(cell) or cells.as_time(cell))]
    return len(numbers) >= 2 or (len(numbers) == 1 and any(map(cells.dose_in, row)))


def _doses(row: Row) -> int:
    """Count the different doses that a row could head."""
    return len({found[0] for cell in row if cell and (found := headings.dose_heading(cell))})


class _Signs(NamedTuple):
    """What makes a row look like the heading, the weightiest first."""

    time_under_doses: bool = False
    roles: int = 0  # how many of time, dose and count it names
    filled: float = 0  # the share of its cells that hold anything


def _anchor(rows: list[Row]) -> int | None:
    """Return the row that looks most like the heading. Below the first data, it must name two roles."""
    data = next((i for i in range(len(rows)) if all(map(is_data, rows[i : i + 8]))), len(rows))
    signs = [_signs(rows, index) for index in range(min(len(rows), HEAD_ROWS, data + 8))]
    at = signs.index(max(signs))
    return at if any(signs[at]) and (at <= data or signs[at] >= _Signs(roles=2)) else None


def _signs(rows: list[Row], index: int) -> _Signs:
    row, below = rows[index], rows[index + 1 : index + 6]
    if 2 * sum(map(is_data, below)) < max(len(below), 1):
        return _Signs()
    # Under a row of doses, the time's row holds only numbers of replicates, or nothing.
    short = len(row[0].split()) <= 3 and headings.says_time(row[0]) and cells.as_count(below[0][0])
    under_doses = any(_doses(each[1:]) >= 2 for each in rows[max(index - 3, 0) : index])
    if short and under_doses and all(cell.isdecimal() for cell in row[1:] if cell):
        return _Signs(time_under_doses=True)
    if not any(row[1:]):
        return _Signs()
    # A word in a row of data, such as "day" in a column of units, is repeated under it.
    named = [cell for i, cell in enumerate(row) if all(cell != other[i] for other in below[:2])]
    named = [cell for cell in named if cell and not cells.as_time(cell)]
    roles, after_data = roles_named(named), index > 0 and is_data(rows[index - 1])
    if is_data(row) and (not roles or after_data):
        # Numbers head a wide table, but only beside a word or a blank, and before any data.
        if any(map(headings.says_time, named)) and (row[0] or not after_data):
            return _Signs(roles=2)
        has_corner = row[0] in named or (not row[0] and bool(below[0][0]))
        return _Signs(filled=index == 0 and has_corner)
    # Doses as headings name both the dose and the count.
    return _Signs(False, roles + 2 * (_doses(row) >= 2), sum(map(bool, row)) / len(row))


def _continues(heading: Row, row: Row) -> bool:
    """Tell whether a row under the heading belongs to it, with units, doses or replicates."""
    if not any(map(cells.as_count, row)):
        under_time = compress(row, map(headings.says_time, heading))
        return sum(map(bool, row)) > 1 and not any(map(cells.as_time, under_time))
    lacks_time = not cells.as_time(row[0]) and not cells.as_dose(row[0]) and bool(heading[0])
    leaves_unnamed = len(set(heading[1:]) - {""}) < len(heading) - 1
    return lacks_time and leaves_unnamed and row[0] in ("", heading[0]) and _is_label_row(row)


def _is_label_row(row: Row) -> bool:
    """Tell numbers that label columns, which rise or repeat, from counts."""
    values = [number.value(".") for cell in row if (number := cells.as_count(cell))]
    return values in (sorted(values), sorted(values)[::-1]) or len(set(values)) <= len(values) / 2


def _spans(row: Row, heading: Row) -> bool:
    """Tell whether a row over the heading belongs to it, with doses or cell lines over columns."""
    over = [cell for cell in row[1:] if cell]
    if sum(map(bool, map(headings.says_time, heading))) > 1 and not _doses(row[1:]):
        return False
    if any(map(headings.says_dose, heading[1:])):
        return len(over) == 1 and not row[0] and bool(headings.says_count(over[0]))
    is_setting = row[0].endswith(":") or (len(over) == 1 and bool(row[0]))
    heads_columns = not row[0] or _doses(over) >= 2 or len(set(over)) < len(over)
    return bool(over) and heads_columns and not is_setting


def _joined(layers: list[Row], filled: list[bool]) -> Row:
    """Join the rows of a heading. A bare number in them is a dose, or else numbers a replicate."""
    long = any(_names_one_dose_column(layer) for layer in layers)
    dosed = None if long else max(layers, key=_likeness_to_doses)
    named = [cell for layer in layers for cell in layer if headings.says_dose(cell)]
    unit = next((unit.name for cell in named if (unit := headings.dose_unit(cell))), "")
    parts = [list(layer) for layer in layers]
    for layer, part in zip(layers, parts, strict=True):
        for index in range(2, len(layer)) if layer is not layers[-1] else ():
            part[index] = part[index] or part[index - 1] * filled[index]
        for index, cell in enumerate(part):
            says_replicate = not index and headings.words(cell) & headings.REPLICATE
            names_its_row = headings.says_dose(cell) or says_replicate
            if index and cells.as_count(cell):
                part[index] = f"dose={cell} {unit}".strip() if layer is dosed else f"rep {cell}"
            elif names_its_row and not long and not headings.says_time(cell):
                part[index] = ""
    return [" ".join(dict.fromkeys(filter(None, column))) for column in zip(*parts, strict=True)]


def _names_one_dose_column(layer: Row) -> bool:
    """Tell a dose column's heading from a word such as "dose" that stands over many."""
    after_dose = [b for a, b in pairwise(layer) if headings.says_dose(a) and b != a]
    return any(cell and not _doses([cell]) for cell in after_dose)


def _likeness_to_doses(layer: Row) -> tuple[bool, bool, int]:
    worded = sum(bool(cell and cells.dose_in(cell)) for cell in layer) >= 2
    count = _doses(layer[1:])
    return worded or bool(count and headings.says_dose(layer[0])), "0" in layer[1:], count


def _spread(heading: Row, filled: list[bool]) -> Row:
    """Let each dose head the unnamed columns beside it too, if those follow most of the doses."""
    used = [index for index in range(len(heading)) if filled[index] or heading[index]]
    names = [heading[index] for index in used]
    starts = [i for i, name in enumerate(names) if name and headings.dose_heading(name)]
    ends = [*(i for i, name in enumerate(names) if name), len(names)]
    after = [end - start - 1 for start, end in pairwise(ends) if start in starts]
    if len(starts) < 2 or 2 * sum(map(bool, after)) <= len(starts):
        return heading
    # A dose may stand over the middle of its replicates.
    before = min((starts[0] - end - 1 for end in [0, *ends] if end < starts[0]), default=0)
    regular = len({b - a for a, b in pairwise(starts)}) == 1 and before + after[-1] == after[0]
    shift, spread = before * regular, list(heading)
    for start, count in zip(starts, [*after[:-1], after[-1] + shift], strict=True):
        for index in used[start - shift : start - shift + count + 1]:
            spread[index] = names[start]
    return spread
