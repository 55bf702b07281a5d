"""Finding the table in a grid: its heading among title rows, and its columns by name."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice

from dosinglab.fitting.reading import cells, headings
from dosinglab.fitting.reading.choices import quoted
from dosinglab.fitting.reading.grid import HEAD_ROWS, MOST_ROWS, TOO_LONG, Grid

_SUMMARIES = {"total", "sum", "mean", "average", "avg", "sd", "sem", "stdev", "summe", "mittelwert"}


@dataclass(frozen=True)
class Column:
    """A column's `heading` as written, a `name` that no other has, and its cells."""

    heading: str
    name: str
    cells: Sequence[str]

    def mostly(self, read: Callable[[str], object]) -> bool:
        """Tell whether `read` understands most of the cells that are filled."""
        filled = [cell for cell in self.cells if cell.lower() not in cells.MISSING]
        sample = filled[:: len(filled) // 200 + 1]
        return sum(read(cell) is not None for cell in sample) > len(sample) / 2

    @property
    def is_index(self) -> bool:
        """Tell whether this only numbers the rows."""
        unnamed = not headings.words(self.heading) - {"unnamed", "index", "x", "no", "row", "id"}
        numbers = [int(cell) for cell in self.cells[:1000] if cell.isdecimal() and len(cell) < 9]
        distinct = len(set(numbers)) == len(numbers) > 0.9 * len(self.cells[:1000])
        return unnamed and distinct and not self.heading[:1].isdigit()


@dataclass(frozen=True)
class Table:
    """The `columns` under the heading, the `lines` that their cells came from, and what was skipped."""

    columns: Sequence[Column]
    lines: Sequence[int]
    titles: Sequence[str]
    skipped: dict[str, list[int]]
    has_heading: bool


def find_table(grid: Grid) -> Table:
    if not grid.rows:
        raise ValueError("it is empty")
    top = list(islice(grid.rows.items(), HEAD_ROWS + 5))
    rows = [row for _, row in top]
    if len(rows[0]) < 2:
        raise ValueError(f"it has one column only, which starts with {quoted(rows[0][0])}")
    at = _heading_row(rows)
    if at is None:
        first = next((i for i, row in enumerate(rows) if _is_data(row)), None)
        if first is None:
            raise ValueError(
                "no row of numbers was found, under a heading such as time, dose, count"
            )
        at, heading, start = first, [""] * len(rows[0]), first
    else:
        heading, start = _whole_heading(rows, at)
    titles = [" ".join(filter(None, row)) for row in rows[:at]]
    body = list(islice(grid.rows.items(), start, None))
    if len(body) > MOST_ROWS:
        raise ValueError(TOO_LONG)
    own = rows[at] if start > at else []
    kept, blocks, skipped = _sorted_out(body, own, titles[-1] if titles else "", grid.separator)
    columns = _named(heading, [row for _, row in kept])
    if len(set(blocks)) > 1:
        columns.append(Column("table (group)", "table", blocks))
    return Table(columns, [line for line, _ in kept], titles, skipped, start > at)


def _is_data(row: list[str]) -> bool:
    numbers = [cell for cell in row if cell and (cells.as_count(cell) or cells.as_time(cell))]
    return len(numbers) >= 2 or (len(numbers) == 1 and any(map(cells.dose_in, row)))


def _heading_row(rows: list[list[str]]) -> int | None:
    """Return the row that names most of time, dose and count, and has numbers under it."""

    def score(index: int) -> float:
        row, below = rows[index], rows[index + 1 : index + 6]
        if sum(map(bool, row)) < 2 or 2 * sum(map(_is_data, below)) < max(len(below), 1):
            return 0
        # A word in a row of data, such as "day" in a column of units, is repeated under it.
        named = [
            cell
            for i, cell in enumerate(row)
            if cell and not cells.as_time(cell) and all(cell != other[i] for other in below[:2])
        ]
        roles = (headings.time_score, headings.dose_score, headings.count_score)
        found = sum(any(role(cell) for cell in named) for role in roles)
        if _is_data(row) and (not found or any(map(_is_data, rows[max(index - 2, 0) : index]))):
            # Numbers head a wide table, but only beside a word and before any data.
            opens = index == 0 or not _is_data(rows[index - 1]) or bool(row[0] and found)
            timed = any(map(headings.time_score, named))
            return 2 * timed * opens or 0.5 * (
                index == 0 and not cells.as_time(row[0]) and row[0] in named
            )
        return found + 2 * (_dose_count(row) >= 2) + 0.5 * sum(map(bool, row)) / len(row)

    scores = [score(index) for index in range(min(len(rows), HEAD_ROWS))]
    first_data = next(
        (i for i in range(len(rows)) if all(map(_is_data, rows[i : i + 8]))), len(rows)
    )
    scores = scores[: first_data + 8]
    best = max(range(len(scores)), key=scores.__getitem__)
    return best if scores[best] and (best <= first_data or scores[best] >= 2) else None


def _dose_count(row: list[str]) -> int:
    return sum(bool(headings.dose_heading(cell)) for cell in row if cell)


def _whole_heading(rows: list[list[str]], at: int) -> tuple[list[str], int]:
    """Return the heading and the first row under it. A heading of two rows is joined."""
    above, heading, below = rows[at - 1] if at else [], rows[at], rows[at + 1]
    wide = _dose_count(heading) >= 2
    repeats = len(set(heading[1:]) - {""}) < sum(map(bool, heading[1:]))
    doses_above = _dose_count(above) >= 2 and not any(map(headings.dose_score, heading))
    units_below = not any(map(cells.as_count, below)) and any(map(_is_subheading, below))
    replicates_below = wide and not below[0] and len(set(below)) < len(below) / 2 + 1
    if doses_above and (repeats or not wide):
        upper, lower, start = _spread(above), heading, at + 1
    elif units_below or replicates_below:
        upper, lower, start = _spread(heading) if wide else heading, below, at + 2
    else:
        return _spread(heading) if wide else heading, at + 1
    lower = [f"rep {cell}" if cell.isdecimal() else cell for cell in lower]
    return [a if a == b else f"{a} {b}".strip() for a, b in zip(upper, lower, strict=True)], start


def _is_subheading(cell: str) -> bool:
    known = headings.time_score(cell) or headings.dose_unit(cell) or headings.is_spread(cell)
    return bool(known or headings.words(cell) & headings.REPLICATE) and not cells.dose_in(cell)


def _spread(heading: list[str]) -> list[str]:
    """Let a dose head the unnamed columns after it too, which hold its replicates."""
    spread = [*heading]
    for index in range(1, len(spread)):
        if not spread[index] and spread[index - 1] and headings.dose_heading(spread[index - 1]):
            spread[index] = spread[index - 1]
    return spread


def _sorted_out(
    body: list[tuple[int, list[str]]], heading: list[str], title: str, separator: str
) -> tuple[list[tuple[int, list[str]]], list[str], dict[str, list[int]]]:
    """Return the rows of data, the title that each stands under, and the other rows by reason."""
    kept, blocks, skipped = [], [], dict[str, list[int]]()
    named = max((i for i, cell in enumerate(heading) if cell), default=len(heading)) + 1
    # In a long table split by commas, an unquoted "1,5" pushes the cells after it to the right.
    overflows = separator == "," and any(map(headings.dose_score, heading))
    lead = next(((i, cell) for i, cell in enumerate(heading) if headings.time_score(cell)), None)
    pending = ""
    for line, row in body:
        if heading and [cell.casefold() for cell in row] == [cell.casefold() for cell in heading]:
            reason, title = "a repeat of the heading", pending or title
        elif lead and row[lead[0]] == lead[1] and lead[1].lower() not in cells.TIME_UNITS:
            raise ValueError(f"row {line} starts a table with other columns: give it its own file")
        elif row[0].startswith("#") or not any(c.isdigit() for c in "".join(row[1:])):
            if cells.as_time(row[0]) and not row[0].startswith("#"):
                reason = "no count"
            else:
                reason, pending = "text in place of data", " ".join(filter(None, row))
        elif any(cell.casefold().rstrip(":") in _SUMMARIES for cell in row):
            reason = "a total or a mean of other rows"
        elif overflows and any(cell[:1].isdigit() for cell in row[named:]):
            reason = "more cells than the heading, as from a comma inside a number"
        else:
            kept.append((line, row))
            blocks.append(title or "untitled")
            pending = ""
            continue
        skipped.setdefault(reason, []).append(line)
    if not kept:
        why = "".join(f"; row {lines[0]} has {reason}" for reason, lines in skipped.items())
        raise ValueError(f"it has no rows of data under its heading{why}")
    return kept, blocks, skipped


def _named(heading: list[str], rows: list[list[str]]) -> list[Column]:
    columns = []
    for index, (text, column) in enumerate(zip(heading, zip(*rows, strict=True), strict=True), 1):
        name = text if heading.count(text) == 1 else f"{text} (column {index})"
        if any(column):
            columns.append(Column(text, name if text else f"column {index}", column))
    return columns
