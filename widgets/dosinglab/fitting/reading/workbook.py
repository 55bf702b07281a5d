"""From the bytes of an xlsx workbook to rows of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, time, timedelta
from itertools import islice
from typing import Any

from dosinglab.fitting.reading.grid import MOST_LINES, MOST_ROWS, TOO_LONG, Exact, Grid, tidy

MOST_UNPACKED = 80_000_000
_LAST_ROW = 1_048_576
# Some programs write every tag with a prefix, as in <x:row>.
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s[^>]*?ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_ROW_END, _VALUE = re.compile(rb"</(?:\w+:)?row>"), re.compile(rb"</(?:\w+:)?(?:v|is)>")
_UNCALCULATED = re.compile(rb"f><(?:\w+:)?v(?: ?/>|></)")


def from_workbook(content: bytes) -> dict[str, Grid]:
    """Return the visible sheets that hold anything, by name."""
    # Imported late: most files are text, and a lesson should start quickly.
    from openpyxl.reader.excel import ExcelReader

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            # openpyxl warns about styles and extensions that do not bear on the values.
            warnings.simplefilter("ignore")
            _check_size(archive)
            reader = ExcelReader(io.BytesIO(content), read_only=True, data_only=True)
            reader.read()
            parts = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
            grids = {}
            for sheet in (each for each in reader.wb.worksheets if each.sheet_state == "visible"):
                rows = _rows(sheet, archive.read(parts[sheet.title]))
                grids[sheet.title] = Grid.of(rows, "", f"an xlsx workbook, sheet {sheet.title!r}")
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
        rows = _ROW_END.split(archive.read(name))
        if sum(1 for row in rows if _UNCALCULATED.search(row)) > len(rows) / 2:
            raise _Refusal("its formulas were never calculated: open it and save it again")
        filled += sum(1 for row in rows if _VALUE.search(row))
    if filled > MOST_LINES:
        raise _Refusal(TOO_LONG)


def _rows(sheet: Any, xml: bytes) -> Iterator[tuple[int, list[str]]]:
    from openpyxl.utils import range_boundaries

    # Some programs state a wrong size.
    sheet.reset_dimensions()
    rows = {}
    for number, values in enumerate(islice(sheet.iter_rows(values_only=True), _LAST_ROW), 1):
        if values.count(None) < len(values):
            rows[number] = [_text(value) for value in values]
    # A cell merged downward stands for each of its rows. openpyxl's quick mode does not report it.
    for column, first, _, last in (range_boundaries(m.decode()) for m in _MERGED.findall(xml)):
        value = next(iter(rows.get(first, [])[column - 1 :]), "")
        for number in rows.keys() & range(first + 1, min(last, first + MOST_ROWS) + 1):
            rows[number].extend([""] * (column - len(rows[number])))
            rows[number][column - 1] = value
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
