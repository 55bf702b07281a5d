"""From the bytes of an xlsx workbook to rows of cells."""

import io
import re
import warnings
import zipfile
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
            if not (refusal := _refusal(archive)):
                reader = ExcelReader(io.BytesIO(content), read_only=True, data_only=True)
                reader.read()
                parts = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
                visible = [each for each in reader.wb.worksheets if each.sheet_state == "visible"]
                grids = {s.title: _grid(s, archive.read(parts[s.title])) for s in visible}
                return {name: grid for name, grid in grids.items() if grid.rows}
    except Exception as error:  # A damaged workbook can fail in any of openpyxl's parsers.
        refusal = f"it cannot be read as an xlsx workbook ({error})"
    raise ValueError(refusal)


def _refusal(archive: zipfile.ZipFile) -> str:
    """Find a reason to refuse in the raw XML, in a fraction of the time that parsing would take."""
    if not any(name.startswith("xl/") and name.endswith(".xml") for name in archive.namelist()):
        return "it is an archive, but not an xlsx workbook: save it as xlsx or CSV"
    if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED:
        return f"it unpacks to more than {MOST_UNPACKED // 10**6} MB"
    filled = 0
    for name in (name for name in archive.namelist() if name.startswith("xl/worksheets/")):
        rows = _ROW_END.split(archive.read(name))
        if sum(1 for row in rows if _UNCALCULATED.search(row)) > len(rows) / 2:
            return "its formulas were never calculated: open it and save it again"
        filled += sum(1 for row in rows if _VALUE.search(row))
    return TOO_LONG if filled > MOST_LINES else ""


def _grid(sheet: Any, xml: bytes) -> Grid:
    from openpyxl.utils import range_boundaries

    # Some programs state a wrong size.
    sheet.reset_dimensions()
    numbered = enumerate(islice(sheet.iter_rows(values_only=True), _LAST_ROW), 1)
    rows = {n: list(map(_text, row)) for n, row in numbered if row.count(None) < len(row)}
    # A cell merged downward stands for each of its rows. openpyxl's quick mode does not report it.
    for column, first, _, last in (range_boundaries(m.decode()) for m in _MERGED.findall(xml)):
        value = next(iter(rows.get(first, [])[column - 1 :]), "")
        for number in rows.keys() & range(first + 1, min(last, first + MOST_ROWS) + 1):
            rows[number].extend([""] * (column - len(rows[number])))
            rows[number][column - 1] = value
    return Grid.of(rows.items(), "", f"an xlsx workbook, sheet {sheet.title!r}")


def _text(value: object) -> str:
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, date | time):
        return value.isoformat().partition(".")[0].removesuffix("T00:00:00")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Exact(f"{value:.15g}")
    return "" if value is None else tidy(str(value))
