import contextlib
import io
import zipfile
from datetime import datetime, timedelta

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dosinglab.fitting import Ambiguous, read_counts
from tests.fitting.sheets import HEADING, ROWS, across, body, long, text, wide, workbook

FRAME = pd.DataFrame(ROWS, columns=HEADING)
PIVOT = FRAME.pivot_table(index=HEADING[0], columns=HEADING[1:3], values="Count")


def comma(value):
    return str(value).replace(".", ",")


def grouped(count, mark):
    return f"{count:,}".replace(",", mark)


def triples(data):
    return sorted(zip(data.times.tolist(), data.doses.tolist(), data.counts.tolist(), strict=True))


EXPECTED = sorted((time, dose, count) for time, dose, _, count in ROWS)
GERMAN = long(
    ["Zeit [h]", "Konzentration [µM]", "Replikat", "Zellzahl"],
    lambda t, c, w, n: (t, comma(c), w, grouped(n, ".")),
)
SAME = {
    "pandas, with its index": FRAME.to_csv().encode(),
    "pandas, pivoted": PIVOT.to_csv().encode(),
    "R, without a heading over its row names": text(
        [["time_h", "conc_uM", "rep", "count"], *([i, *row] for i, row in enumerate(ROWS, 1))], " "
    ),
    "German Excel": text(GERMAN, ";", "cp1252", "\r\n"),
    "French thousands": text(
        long(row=lambda t, c, w, n: (t, comma(c), w, grouped(n, "\xa0"))), ";", "cp1252"
    ),
    "quoted thousands": text(long(row=lambda t, c, w, n: (t, c, w, grouped(n, ",")))),
    "titles, blanks and a total": text(
        [
            ["Time course, plate 1"],
            ["Start time:", "10:30"],
            [],
            *long()[:9],
            [],
            *long()[9:],
            ["Total", "", "", 99],
        ]
    ),
    "other columns, in capitals": text(
        long(
            ["NOTES", "LIVE CELLS", "DEAD CELLS", "CELL LINE", "CONC_UM", "DAYS", "HOURS"],
            lambda t, c, w, n: ('5" dish' * (t == 24), n, 5 * w, "PC9", c, f"{t / 24} d", t),
        )
    ).replace(b"DAYS", b"PLATE"),
    "units in a row of their own": text(
        [["Time", "Dose", "Well", "Count"], ["h", "uM", "", "cells"], *ROWS]
    ),
    "units in the cells": text(
        long(
            ["t", "Treatment", "rep", "n"],
            lambda t, c, w, n: (f"{t}h", {0: "DMSO", 0.1: "100 nM"}.get(c, f"{c} µM"), w, n),
        )
    ),
    "units in a column": text(
        long(
            [*HEADING, "Dose unit"],
            lambda t, c, w, n: (t, 100 if c == 0.1 else c, w, n, "nM" if c == 0.1 else "uM"),
        )
    ),
    "elapsed clock times": text(long(row=lambda t, c, w, n: (f"{t}:00:00", c, w, n))),
    "a time at the top of its block": text(
        long(row=lambda t, c, w, n: (t if (c, w) == (0, 1) else "", c, w, n))
    ),
    "replicates in columns": text(
        [
            [*HEADING[:2], "Rep 1", "Rep 2"],
            *([*a[:2], a[3], b[3]] for a, b in zip(ROWS[::2], ROWS[1::2], strict=True)),
        ]
    ),
    "wide": text(wide(lambda c, w: f"{c} µM")),
    "wide, bare doses": text(wide(lambda c, w: c, "Time (h) \\ Dose (µM)")),
    "wide, decimal commas": text(wide(lambda c, w: f"{comma(c)} µM rep {w}"), ";"),
    "wide, file names": text(wide(lambda c, w: f"PC9_{str(c).replace('.', 'p')}uM_r{w}")),
    "wide, named control": text(wide(lambda c, w: f"Erlotinib {c} µM ({w})" if c else "0.1% DMSO")),
    "wide, a drug with pos in its name": text(
        wide(lambda c, w: f"Etoposide {f'{c} µM' if c else 'DMSO'}")
    ),
    "wide, as Prism": text(wide(lambda c, w: f"{c} µM" * (w == 1)), "\t"),
    "wide, doses over wells": text(
        [["", *across(lambda c, w: f"{c} µM")], ["Time (h)", *(f"C{i}" for i in range(8))], *body()]
    ),
    "wide, doses under a title": text(
        [["Time (h)", "Cisplatin (µM)"], ["", *across(lambda c, w: c)], *body()]
    ),
    "wide, with errors and a positive control": text(
        [
            [*row, *more]
            for row, more in zip(
                wide(lambda c, w: f"{c} µM"),
                [("10 µM SD", "Positive control"), *[(5, 6)] * 4],
                strict=True,
            )
        ]
    ),
    "time across": text(
        list(
            zip(
                ["Dose (µM)", *across(lambda c, w: c)],
                *([f"{row[0]} h", *row[1:]] for row in body()),
                strict=True,
            )
        )
    ),
    "xlsx, with a sheet of notes": workbook(
        Notes=[["Seeded on Monday"]], Data=[[], *([None, *row] for row in long())]
    ),
    "xlsx, with merged times": workbook(["A2:A9", "A10:A17"], Data=long()),
    "xlsx, with durations": workbook(
        Data=long(row=lambda t, c, w, n: (timedelta(hours=t), c, w, n))
    ),
}


@pytest.mark.parametrize("name", SAME)
def test_the_same_numbers_however_they_are_saved(name):
    data = read_counts(SAME[name]).data
    assert triples(data) == EXPECTED
    assert (data.time_unit, data.dose_unit) == ("hour", "µM")


@given(
    st.sampled_from(
        ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"]
    ),
    st.sampled_from(",;\t|"),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from([str, comma]),
    st.permutations(range(4)),
    st.booleans(),
)
def test_any_encoding_separator_and_order(encoding, separator, end, number, order, titled):
    rows = [[number(row[index]) for index in order] for row in long()]
    data = read_counts(text([["Growth, day 1"]] * titled + rows, separator, encoding, end)).data
    assert (triples(data), data.dose_unit) == (EXPECTED, "µM")


def test_molar_doses_and_dates():
    powers = {0: "Control", 0.1: "10^-9 M", 2.5: "2.5 x 10^-8 M", 10: "1e-7 M"}
    assert read_counts(text(wide(lambda c, w: powers[c]))).data.groups.doses.tolist() == [
        0,
        1e-9,
        2.5e-8,
        1e-7,
    ]
    start = datetime(2024, 2, 27, 9, 15)
    dated = long(
        ["Date", "Time", "Dose", "Count"],
        lambda t, c, w, n: (*str(start + timedelta(hours=t)).split(), c, n),
    )
    assert set(read_counts(text(dated)).data.times) == {0, 1, 2, 3}


def test_every_dropped_count_is_reported_with_its_row():
    rows = long()
    rows[3][3], rows[4][3], rows[5][3], rows[6][3], rows[7][0], rows[8][1] = (
        0,
        -5,
        "",
        "#DIV/0!",
        "soon",
        -1,
    )
    reading = read_counts(text([*rows, [24, 0, 1, 1, 234]]))
    assert len(reading.data) == len(ROWS) - 6
    for note in (
        "2 counts in rows 4, 5: zero or negative",
        "row 6: the cell has no value",
        'row 7: not a number, such as "#DIV/0!"',
        "row 8: the time is missing",
        "row 9: the dose is negative",
        "row 34: more cells than the heading",
    ):
        assert note in " ".join(reading.notes)


def test_confluence_is_named():
    reading = read_counts(
        text(
            long([*HEADING[:3], "Confluence (%)"], lambda t, c, w, n: (t, c, w, f"{n / 420:.1f}%"))
        )
    )
    assert reading.data.measure == "confluence"


def doubled(row):
    return [*row[:-1], 2 * row[-1]]


TWICE = [[row[0], *(2 * count for count in row[1:])] for row in body()]
LINES = [[f"{line} {dose}" for dose in across(lambda c, w: f"{c} µM")] for line in ("H23", "H69")]
AMBIGUOUS = {
    "cell lines": (
        text(
            [
                ["Cell line", *HEADING],
                *(["A", *r] for r in ROWS),
                *(["B", *doubled(r)] for r in ROWS),
            ]
        ),
        {"only": "a"},
    ),
    "drugs with one control": (
        text(
            [
                ["Drug", *HEADING],
                *(["A" if r[1] else "DMSO", *r] for r in ROWS),
                *(["B", *doubled(r)] for r in ROWS if r[1]),
            ]
        ),
        {"only": "drug=A"},
    ),
    "a second drug": (
        text(
            [["MEKi (nM)", *HEADING], *([0, *r] for r in ROWS), *([50, *doubled(r)] for r in ROWS)]
        ),
        {"only": "0", "dose": "dose"},
    ),
    "cell lines in the headings": (
        text(
            [
                ["Time (h)", *LINES[0], *LINES[1]],
                *([*a, *b[1:]] for a, b in zip(body(), TWICE, strict=True)),
            ]
        ),
        {"only": "H23"},
    ),
    "cell lines over the headings": (
        text(
            [
                ["", "A549", *[""] * 7, "HeLa"],
                *(
                    [*a, *b[1:]]
                    for a, b in zip(
                        wide(lambda c, w: f"{c} µM"),
                        [wide(lambda c, w: f"{c} µM")[0], *TWICE],
                        strict=True,
                    )
                ),
            ]
        ),
        {"only": "A549"},
    ),
    "sections": (text([HEADING, ["A549"], *ROWS, ["HeLa"], *map(doubled, ROWS)]), {"only": "A549"}),
    "tables side by side": (
        text(
            [
                ["A549", "", "", "", "", "HeLa"],
                [*HEADING, "", *HEADING],
                *([*r, "", *doubled(r)] for r in ROWS),
            ]
        ),
        {"only": "A549"},
    ),
    "two measures": (
        text(long([*HEADING, "Luminescence"], lambda *r: (*r, 7 * r[3]))),
        {"count": "count"},
    ),
    "no heading": (text(ROWS), {"time": "column 1", "dose": "column 2", "count": "column 4"}),
    "two sheets": (workbook(One=long(), Two=[HEADING, *map(doubled, ROWS)]), {"sheet": "One"}),
}


@pytest.mark.parametrize("name", AMBIGUOUS)
def test_it_asks_and_does_not_guess(name):
    content, answers = AMBIGUOUS[name]
    with pytest.raises(Ambiguous):
        read_counts(content)
    assert triples(read_counts(content, **answers).data) == EXPECTED


def test_a_doubtful_decimal_mark_is_asked_for():
    content = text(long(row=lambda t, c, w, n: (t, {0.1: 1, 2.5: "2.500"}.get(c, c), w, n)), ";")
    with pytest.raises(Ambiguous, match=r"could be 2\.5 or 2500"):
        read_counts(content)
    assert [read_counts(content, decimal=m).data.top_dose for m in ("point", "comma")] == [10, 2500]


def packed(name, content):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return file.getvalue()


REFUSED = {
    "larger than 5 MB": lambda: b"1" * 5_000_001,
    "more than 100,000 rows": lambda: text([HEADING]) + b"\n1,2,3,4" * 100_001,
    "100,000 rows": lambda: packed(
        "xl/worksheets/sheet1.xml", b"<row><c><v>1</v></c></row>" * 101_000
    ),
    "not an xlsx workbook": lambda: packed("content.xml", b""),
    "cannot be read as an xlsx": lambda: workbook(Data=long())[:-30],
    "never calculated": lambda: workbook(Data=long(row=lambda t, c, w, n: (t, c, w, f"={n}*1"))),
    "old .xls": lambda: b"\xd0\xcf\x11\xe0" + bytes(100),
    "holds logarithms": lambda: text(long([*HEADING[:3], "log10 count"])),
    "do not convert": lambda: text(wide(lambda c, w: f"{c} {'µM' if c < 5 else 'ng/ml'}")),
    "could be a decimal mark": lambda: text(
        [row[::2] for row in wide(lambda c, w: f"dose_{str(c).replace('.', '_')}")]
    ),
    "numbered copies": lambda: text(wide(lambda c, w: f"{c}{'.1' * (w == 2)}")),
    "starts a table with other columns": lambda: text(
        [*long(), HEADING[::-1], *(r[::-1] for r in ROWS)]
    ),
    "there are 4. Dropped 28 counts": lambda: text(
        long(row=lambda t, c, w, n: (t, c, w, n * ((c, w) == (0, 1))))
    ),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(cause):
    with pytest.raises(ValueError, match=cause):
        read_counts(REFUSED[cause]())


def test_a_value_that_no_column_has():
    with pytest.raises(ValueError, match='no column has the value "HeLa"'):
        read_counts(text(long()), only="HeLa")


@settings(max_examples=400)
@given(st.sampled_from([content for content in SAME.values() if content[:2] != b"PK"]), st.data())
def test_a_damaged_file_is_read_or_refused_with_a_message(content, data):
    for _ in range(data.draw(st.integers(1, 4))):
        start = data.draw(st.integers(0, min(len(content), 200)))
        junk = data.draw(
            st.sampled_from(
                [b"", b",", b";", b"\n", b'"', b"-", b"1e999", b"\xff", b"Time", b",,,"]
            )
        )
        content = (
            content[:start]
            + junk
            + content[start + data.draw(st.sampled_from([0, 1, 5, 60, 9999])) :]
        )
    with contextlib.suppress(ValueError):
        assert len(read_counts(content).data) >= 12
