"""One small synthetic experiment, and the ways in which labs write it down."""

import io
from itertools import product

import openpyxl

from dosinglab.fitting.experiment import TRUTHS, virtual_counts

TIMES, DOSES, WELLS = (0, 24, 48, 72), (0, 0.1, 2.5, 10), (1, 2)
ROWS = [
    (time, dose, well, round(9000 * (1 + time / 20) / (1 + dose * time / 20)) + 37 * well)
    for time, dose, well in product(TIMES, DOSES, WELLS)
]
HEADING = ["Time (h)", "Dose (µM)", "Replicate", "Count"]


def long(heading=HEADING, row=lambda *cells: cells):
    return [list(heading), *(list(row(*cells)) for cells in ROWS)]


def body():
    """Return the rows of the wide form: the time, and then each dose's wells."""
    return [[time, *(count for t, _, _, count in ROWS if t == time)] for time in TIMES]


def across(name):
    return [name(dose, well) for dose, well in product(DOSES, WELLS)]


def wide(name, corner="Time (h)"):
    return [[corner, *across(name)], *body()]


def text(rows, separator=",", encoding="utf-8", end="\n"):
    def cell(value):
        written = "" if value is None else str(value)
        return f'"{written}"' if separator in written else written

    return end.join(separator.join(map(cell, row)) for row in rows).encode(encoding)


def workbook(merged=(), **sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(file)
    return file.getvalue()


def long_rows():
    """Return a heading and 99,000 rows of synthetic counts, nearly all different."""
    data = virtual_counts(TRUTHS["linear"], [0, 0.1, 0.3, 1, 3, 10], range(10), replicates=30)
    rows = list(
        zip(
            *(each.tolist() for each in (data.times, data.doses, data.wells, data.counts)),
            strict=True,
        )
    )
    copies = [[t, c, well, round(n + copy, 2)] for copy in range(55) for t, c, well, n in rows]
    return [["time (days)", "dose (uM)", "replicate", "count"], *copies]
