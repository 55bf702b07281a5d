"""Finding the table in a grid: its rows of data, and its columns by name."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from dosinglab.fitting.reading import cells, headings
from dosinglab.fitting.reading.choices import quoted, wrong_layout
from dosinglab.fitting.reading.grid import HEAD_ROWS, Grid
from dosinglab.fitting.reading.top import Top, find_top, is_data, roles_named

# The name of a column of our own, which says under which title a row stood.
TABLE = "table"
Lines = list[tuple[int, list[str]]]
_UNNAMED = re.compile(r"(?i)|unnamed: ?\d+|index|x|no\.?|nr\.?|row|id|#|\.+1")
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
    def variety(self) -> float:
        """The share of the filled cells that differ: near 1 for counts, and low for doses."""
        return len(set(self.cells) - {""}) / max(sum(map(bool, self.cells)), 1)

    @property
    def is_index(self) -> bool:
        """Tell whether this only numbers the rows."""
        return bool(_UNNAMED.fullmatch(self.heading)) and _numbers_rows(self.cells)


def _numbers_rows(column: Sequence[str]) -> bool:
    return len({cell for cell in column[:1000] if cell.isdecimal()}) == len(column[:1000])


@dataclass(frozen=True)
class Table:
    """The `columns` under the heading, the `lines` that their cells came from, and what was skipped."""

    columns: Sequence[Column]
    lines: Sequence[int]
    titles: Sequence[str]
    skipped: dict[str, list[int]]


def find_table(grid: Grid) -> Table:
    if not grid.rows:
        raise ValueError("it is empty")
    lines, rows = list(grid.rows), list(grid.rows.values())
    if len(rows[0]) < 2:
        raise wrong_layout(f"it has one column only, which starts with {quoted(rows[0][0])}")
    _check_time_blocks(grid)
    # R writes no heading over its row names, so that the first row is one cell short.
    lengths = [grid.lengths[line] for line in lines[:6]]
    short = grid.separator and set(lengths[1:]) == {lengths[0] + 1} and not rows[0][-1]
    if short and roles_named(rows[0]) and _numbers_rows([row[0] for row in rows[1:]]):
        rows[0] = ["", *rows[0][:-1]]
    top = find_top(rows[: HEAD_ROWS + 8])
    titles = [" ".join(filter(None, row)) for row in rows[: top.first]]
    body = list(zip(lines[top.start :], rows[top.start :], strict=True))
    kept, blocks, skipped = _sorted_out(body, top, "".join(titles[-1:]), grid.separator)
    heading, above = top.heading, rows[top.first - 1] if top.first else []
    starts = [i for i, h in enumerate(heading) if headings.says_time(h) and heading.count(h) > 1]
    if len(starts) > 1 and starts[1] - starts[0] > 1:
        heading, kept, blocks = _stacked(heading, kept, starts, above)
    columns = list(_named(heading, [row for _, row in kept]))
    if len(set(blocks)) > 1:
        columns.append(Column(TABLE, TABLE, blocks))
    return Table(columns, [line for line, _ in kept], titles, skipped)


def _check_time_blocks(grid: Grid) -> None:
    """Refuse a file whose only times are titles, such as "Time (h): 24", over blocks of rows."""
    titles, after_data = dict[str, str](), False
    for line, padded in grid.rows.items():
        row = list(filter(None, padded))
        # The row H and the well D3 are no times.
        texts = (cell for cell in row if not re.fullmatch(r"[A-P]\d{0,2}", cell))
        if not any(headings.says_time(text) or headings.time_unit(text) for text in texts):
            after_data = after_data or is_data(row)
        elif len(row) > 3 or len(row) == len(padded) > 2 or roles_named(row) > 1:
            return
        elif after_data and re.search(r"\d", title := " ".join(row)):
            titles.setdefault(title, f"such as {quoted(title)} in row {line}")
    if len(titles) > 1:
        names = {cell for row in grid.rows.values() for cell in row if len(cell) > 1}
        has_dose = any(headings.says_dose(name) or cells.dose_in(name) for name in names)
        cause = f"its times are titles over blocks of rows, {next(iter(titles.values()))}"
        raise wrong_layout(cause if has_dose else f"{cause}, and no heading names a dose")


def _sorted_out(
    body: Lines, top: Top, title: str, separator: str
) -> tuple[Lines, list[str], dict[str, list[int]]]:
    """Return the rows of data, the title that each stands under, and the other rows by reason."""
    kept, blocks, skipped = [], [], dict[str, list[int]]()
    named = max((i for i, cell in enumerate(top.heading) if cell), default=len(top.heading)) + 1
    # In a long table split by commas, an unquoted "1,5" pushes the cells after it to the right.
    overflows = separator == "," and roles_named(top.heading) == 3
    anchor = [cell.casefold() for cell in top.anchor]
    lead = [(i, cell) for i, cell in enumerate(top.anchor) if headings.says_time(cell)][:1]
    for line, row in body:
        is_words = sum(map(bool, row)) > 2 and not any(map(cells.as_count, row))
        if [cell.casefold() for cell in row] == anchor:
            reason = "a repeat of the heading"
        elif any(row[i] == cell for i, cell in lead) or (is_words and roles_named(row) == 3):
            raise ValueError(f"row {line} starts a table with other columns: give it its own file")
        elif row[0].startswith("#") or not any(c.isdigit() for c in "".join(row[1:])):
            reason = "no count" if cells.as_time(row[0]) else "text in place of data"
            if reason != "no count" and not row[0].startswith("#"):
                title = " ".join(filter(None, row))
        elif any(cell.casefold().rstrip(":") in _SUMMARIES for cell in row):
            reason = "a total or a mean of other rows"
        elif overflows and any(cell[:1].isdigit() for cell in row[named:]):
            reason = "more cells than the heading, as from a comma inside a number"
        else:
            kept.append((line, row))
            blocks.append(title or "untitled")
            continue
        skipped.setdefault(reason, []).append(line)
    if not kept:
        why = "".join(f"; row {lines[0]} has {reason}" for reason, lines in skipped.items())
        raise wrong_layout(f"it has no rows of data under its heading{why}")
    return kept, blocks, skipped


def _stacked(
    heading: list[str], rows: Lines, starts: list[int], above: list[str]
) -> tuple[list[str], Lines, list[str]]:
    """Put tables that stand side by side under each other, each with its title."""
    width, offset = starts[1] - starts[0], starts[0]
    parts = [slice(start - offset, start - offset + width) for start in starts]
    # The last table may lack the blank columns that part the others.
    heading = heading + [""] * width
    if any(heading[part] != heading[parts[0]] for part in parts):
        raise ValueError("it has different tables side by side: give each its own file or sheet")
    kept, blocks = [], []
    for number, part in enumerate(parts, 1):
        filled = [(line, (row + [""] * width)[part]) for line, row in rows if any(row[part])]
        kept += filled
        blocks += [" ".join(filter(None, above[part])) or f"side {number}"] * len(filled)
    return heading[parts[0]], kept, blocks


def _named(heading: list[str], rows: list[list[str]]) -> Iterator[Column]:
    for index, (text, column) in enumerate(zip(heading, zip(*rows, strict=True), strict=True), 1):
        name = text if heading.count(text) == 1 else f"{text} (column {index})"
        if text or any(column):
            yield Column(text, name if text else f"column {index}", column)
