"""From the bytes of an xlsx workbook to rows of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, time, timedelta
from typing import Any

from dosinglab.fitting.reading.grid import MOST_LINES, MOST_ROWS, TOO_LONG, Exact, Grid, tidy

MOST_UNPACKED = 80_000_000
_LAST_ROW = 1_048_576


def from_workbook(content: bytes) -> dict[str, Grid]:
    """Return the visible sheets that hold anything, by name."""
    # Imported late: most files are text, and a lesson should start quickly.
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            # openpyxl warns about styles and extensions that do not bear on the values.
            warnings.simplefilter("ignore")
            _check_size(archive)
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            grids = {
                sheet.title: Grid.of(_rows(sheet), "", f"an xlsx workbook, sheet {sheet.title!r}")
                for sheet in book.worksheets
                if sheet.sheet_state == "visible"
            }
    except _Refusal:
        raise
    except Exception as error:  # A damaged workbook can fail in any of openpyxl's parsers.
        raise ValueError(f"it cannot be read as an xlsx workbook ({error})") from None
    return {name: grid for name, grid in grids.items() if grid.rows}


class _Refusal(ValueError):
    pass


def _check_size(archive: zipfile.ZipFile) -> None:
    """Refuse from the raw XML, in a fraction of the time that parsing it would take."""
    if not any(name.startswith("xl/") and name.endswith(".xml") for name in archive.namelist()):
        raise _Refusal("it is an archive, but not an xlsx workbook: save it as xlsx or CSV")
    if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED:
        raise _Refusal(f"it unpacks to more than {MOST_UNPACKED // 10**6} MB")
    filled = 0
    for name in (name for name in archive.namelist() if name.startswith("xl/worksheets/")):
        rows = archive.read(name).split(b"</row>")
        if (
            sum(b"</f><v />" in row or b"</f><v></v>" in row or b"</f><v/>" in row for row in rows)
            > len(rows) / 2
        ):
            raise _Refusal(
                "its formulas were never calculated: open it in a spreadsheet, and save it"
            )
        filled += sum(b"</v>" in row or b"</is>" in row for row in rows)
    if filled > MOST_LINES:
        raise _Refusal(TOO_LONG)


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    from openpyxl.utils import range_boundaries

    # Some programs state a wrong size. And openpyxl's quick mode does not report merged cells.
    sheet.reset_dimensions()
    with sheet._get_source() as source:
        merged = re.findall(rb'<mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', source.read())
    rows = {}
    for number, values in zip(
        range(1, _LAST_ROW + 1), sheet.iter_rows(values_only=True), strict=False
    ):
        if values.count(None) < len(values):
            rows[number] = [_text(value) for value in values]
    # A cell merged downward stands for each of its rows.
    for column, first, _, last in (range_boundaries(each.decode()) for each in merged):
        value = "".join(rows.get(first, [])[column - 1 : column]) and rows[first][column - 1]
        for row in (
            rows[n] for n in range(first + 1, min(last, first + MOST_ROWS) + 1) if n in rows
        ):
            row.extend([""] * (column - len(row)))
            row[column - 1] = value
    return iter(rows.items())


def _text(value: object) -> str:
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Exact(f"{value:.15g}")
    return "" if value is None else tidy(str(value))
