"""Layouts that labs use, and that a reader could get wrong without a word."""

import io
import re
import zipfile
from datetime import date, timedelta
from itertools import product

import pytest

from dosinglab.app.cli import main
from dosinglab.fitting import Ambiguous, read_counts
from tests.fitting.sheets import DOSES, HEADING, ROWS, TIMES, body, long, text, wide, workbook
from tests.fitting.test_reading import EXPECTED, SAME, triples


def options(content, **choices):
    with pytest.raises(Ambiguous) as caught:
        read_counts(content, **choices)
    return caught.value.questions[-1].options


def incucyte(line="HT29"):
    def name(dose, well):
        drug = f" Quxinib {dose} µM" if dose else ""
        return f"{line} (1) 5K cells / well{drug} ({'DE'[well - 1]}{DOSES.index(dose) + 2})"

    return wide(name, "Elapsed (h)")


def test_wells_that_name_no_dose_are_asked_about(tmp_path, capsys):
    content = text(incucyte())
    assert options(content) == ("controls", "unused")
    assert triples(read_counts(content, undosed="controls").data) == EXPECTED
    without = read_counts(content, undosed="unused")
    assert without.data.groups.doses.tolist() == [0.1, 2.5, 10]
    assert re.search(r"Not used: .*\(D2\).*\(E2\)", " ".join(without.notes))

    (tmp_path / "plate.csv").write_bytes(content)
    assert main(["fit", str(tmp_path / "plate.csv")]) == 1
    assert "--undosed" in capsys.readouterr().err
    assert main(["fit", str(tmp_path / "plate.csv"), "--undosed", "controls"]) == 0


def test_a_wells_position_does_not_hide_a_second_cell_line():
    content = text([[*a, *b[1:]] for a, b in zip(incucyte(), incucyte("RKO"), strict=True)])
    first, second, _ = options(content, undosed="controls")
    assert "HT29" in first and "RKO" in second
    assert triples(read_counts(content, undosed="controls", only=first).data) == EXPECTED


def test_every_column_is_used_or_listed():
    extra = [f"probe {number}" for number in range(14)] + ["Count unit", "Operator"]
    rows = [["", *HEADING, *extra]]
    rows += [[i, *row, *[i + 0.5] * 14, "cells", "AB"] for i, row in enumerate(ROWS)]
    (note,) = read_counts(text(rows)).notes
    assert re.findall('"(.*?)"', note) == ["column 1", *extra]
    assert read_counts(SAME["units in a column"]).notes == (
        "Doses are converted to one unit, the µM.",
    )


@pytest.mark.parametrize(
    ("title", "unit"),
    [
        ("Scanned at 4:10:22 PM", ""),
        ("Saturday PM", ""),
        ("35 mm dishes", ""),
        ("All wells had 10 nM EGF", ""),
        ("Plate 2, doses in nM", "nM"),
        ("Quxinib (uM) 72h", "µM"),
    ],
)
def test_a_title_gives_a_unit_only_if_it_speaks_of_the_doses(title, unit):
    data = read_counts(text([[title], *wide(lambda c, w: c)])).data
    assert (triples(data), data.dose_unit) == (EXPECTED, unit)


def test_a_starting_count_is_no_replicate():
    start = {(c, w): n for t, c, w, n in ROWS if t == 0}
    content = text(
        long([*HEADING[:3], "cells_0", "cells"], lambda *r: (*r[:3], start[r[1:3]], r[3]))
    )
    assert "cells" in options(content)
    reading = read_counts(content, count="cells")
    assert (triples(reading.data), reading.notes) == (EXPECTED, ('Not used: "cells_0".',))


def plate(dose_of):
    rows = [(t, dose_of(t, c), f"{'CD'[w - 1]}{DOSES.index(c)}", n) for t, c, w, n in ROWS]
    return text([["Time (h)", "Dose (µM)", "Well", "Count"], *rows])


def test_a_well_whose_dose_changes_is_refused_by_name():
    with pytest.raises(ValueError, match='changes within "C3", "D3"'):
        read_counts(plate(lambda t, c: 0 if c == 10 and t > 48 else c))
    # Before the drug is added, every well is at dose 0.
    assert len(read_counts(plate(lambda t, c: c * (t > 0))).data) == len(ROWS)
    # A new plate for each time, laid out anew.
    shuffled = read_counts(plate(lambda t, c: DOSES[(DOSES.index(c) + t // 24) % 4]))
    assert "each count is its own replicate" in " ".join(shuffled.notes)


def two_drugs(first, second):
    halved = [[count // 2 for count in row[1:]] for row in body()]
    rows = [[*a, *b] for a, b in zip(body(), halved, strict=True)]
    return text([[*wide(first)[0], *wide(second)[0][1:]], *rows])


def test_a_drug_and_its_dose_joined_by_a_hyphen():
    content = two_drugs(lambda c, w: f"Qux-{c}", lambda c, w: f"Zed-{c}")
    assert options(content)[:2] == ("Qux", "Zed")
    assert triples(read_counts(content, only="Qux").data) == EXPECTED
    numbered = text([["Time (h)", *(f"Flask-{i}" for i in range(8))], *body()])
    with pytest.raises(ValueError, match="no column holds a dose"):
        read_counts(numbered)


@pytest.mark.parametrize("other", ["mM", "µg/ml"])
def test_the_unit_is_that_of_the_drug_that_is_fitted(other):
    content = two_drugs(lambda c, w: f"Qux {c} nM", lambda c, w: f"Zed {c * w} {other}")
    data = read_counts(content, only="Qux").data
    assert (triples(data), data.dose_unit) == (EXPECTED, "nM")
    assert read_counts(content.replace(b"\n24,", b"\nn/a,"), only="Qux").data.dose_unit == "nM"


def test_a_label_that_repeats_the_dose_is_chosen_by_its_drug():
    rows = [
        [f"{drug}_{r[1]}" if r[1] else "Untreated", r[0], float(r[1]), r[2], r[3] * factor]
        for drug, factor in (("Qux", 1), ("Zed", 2))
        for r in ROWS
        if r[1] or drug == "Qux"
    ]
    content = text([["Treatment", *HEADING], *rows])
    assert options(content)[:2] == ("Qux", "Zed")
    assert triples(read_counts(content, only="Qux").data) == EXPECTED
    assert read_counts(content, only="Qux_10").data.groups.doses.tolist() == [0, 10]


def test_a_choice_settles_a_column_that_splits_the_rows_alike():
    rows = [[500, "sparse", *r] for r in ROWS] + [[900, "dense", *r[:3], 2 * r[3]] for r in ROWS]
    content = text([["Seeded", "Density", *HEADING], *rows])
    assert triples(read_counts(content, only="sparse").data) == EXPECTED


WITHOUT_DOSES = {
    "are wells: add each one's dose": wide(lambda c, w: f"{'FG'[w - 1]}{DOSES.index(c) + 2}"),
    "it has no headings, and no column holds a dose": body(),
    "seem to be times, and no column holds a dose": [
        ["line", "schedule", 0, 3, 6, 9],
        *(["H1", kind, 800 + i, 700 + i, 600 + i, 500 + i] for i, kind in enumerate("aabb")),
    ],
    'column "Treatment" holds "Qux", which is not a dose': long(
        ["Time (h)", "Treatment", "Well", "Count", "Green cells"],
        lambda t, c, w, n: (t, "Qux" if c else "DMSO", w, n, n // 3),
    ),
}


@pytest.mark.parametrize("cause", WITHOUT_DOSES)
def test_a_file_without_doses_gets_no_menu_but_layouts_that_work(cause):
    with pytest.raises(ValueError, match=cause) as caught:
        read_counts(text(WITHOUT_DOSES[cause]))
    assert not isinstance(caught.value, Ambiguous)
    shown = re.findall(r'"([^"]+)" over rows such as "([^"]+)"', str(caught.value))
    assert len(shown) == 2
    for heading, row in shown:
        rows = [row.replace("24", time) for time in ("0", "24", "48", "72", "96", "120")]
        rows += [each.replace(" 15,", " 0,") for each in rows]
        data = read_counts("\n".join([heading, *rows]).encode()).data
        assert (data.time_unit, data.dose_unit, data.groups.doses[1]) == ("hour", "nM", 15)


def test_wells_are_read_once_their_doses_are_added():
    content = text(wide(lambda c, w: f"{'FG'[w - 1]}{DOSES.index(c) + 2} {c} µM"))
    assert triples(read_counts(content).data) == EXPECTED


def test_merged_cells_in_a_workbook_whose_tags_have_a_prefix():
    # Too few cells are empty for the times to be filled down without the merge.
    plain, file = zipfile.ZipFile(io.BytesIO(workbook(["A2:A9"], Data=long()))), io.BytesIO()
    with zipfile.ZipFile(file, "w") as prefixed:
        for name in plain.namelist():
            xml = plain.read(name)
            if name.startswith("xl/worksheets/"):
                xml = re.sub(rb"<(/?)(\w)", rb"<\1x:\2", xml).replace(b"xmlns=", b"xmlns:x=")
                assert b"<x:mergeCell " in xml
            prefixed.writestr(name, xml)
    assert triples(read_counts(file.getvalue()).data) == EXPECTED


def test_a_table_padded_with_spaces():
    rows = [["hours", "conc_uM", "rep", "count"], *ROWS]
    content = "\n".join("".join(f"{cell:>10}" for cell in row) for row in rows).encode()
    assert triples(read_counts(content).data) == EXPECTED


def test_a_dose_over_the_middle_of_its_replicates():
    heading = ["Time (h)", *(cell for dose in DOSES for cell in ("", f"{dose} µM", ""))]
    rows = [[row[0], *(n for i in range(1, 9, 2) for n in (*row[i : i + 2], ""))] for row in body()]
    rows[0][3::3] = [7] * 4
    assert triples(read_counts(text([heading, *rows])).data) == sorted(
        EXPECTED + [(0, dose, 7) for dose in DOSES]
    )


def experiments(heading, first, second, factor=6):
    """Return two experiments. The second is seeded `factor` times higher, and counted later."""
    later = [[second, t + 3 * bool(t), c, w, round(n * factor)] for t, c, w, n in ROWS]
    return [[heading, *HEADING], *([first, *row] for row in ROWS), *later]


@pytest.mark.parametrize(
    "column",
    [
        ("Date", "2029-06-11", "2029-09-03"),
        ("exp_date", "290611", "290903"),
        ("Datum", "11.06.2029", "03.09.2029"),
        ("Seeded on", "Jun 11", "Sep 3"),
        ("Experiment", "1", "2"),
        ("Operator", "AB", "CD"),
    ],
)
def test_experiments_that_start_apart_are_asked_about(column):
    content = text(experiments(*column))
    with pytest.raises(Ambiguous, match=r"first counts differ 6\.0-fold"):
        read_counts(content)
    assert triples(read_counts(content, only=column[1]).data) == EXPECTED
    assert len(read_counts(content, only="all").data) == 2 * len(ROWS)
    assert len(read_counts(text(experiments(*column, factor=1.2))).data) == 2 * len(ROWS)


def test_experiments_that_no_column_tells_apart_are_noted():
    rows = [row[1:] for row in experiments("Date", "", "")]
    assert "The counts at time 0 differ widely" in read_counts(text(rows)).notes[-1]


def test_a_workbooks_date_is_chosen_without_its_midnight():
    content = workbook(Data=experiments("Date", date(2029, 6, 11), date(2029, 9, 3)))
    assert triples(read_counts(content, only="2029-06-11").data) == EXPECTED


@pytest.mark.parametrize("hours_apart", [2, 24])
@pytest.mark.parametrize("days_late", [0, 2])
def test_the_calendar_date_of_each_count_is_no_experiment(hours_apart, days_late):
    rows = [
        [
            date(2029, 6, 11) + timedelta(days_late * w, hours=t + 9),
            t,
            c,
            w,
            50 * 1.05**t / (1 + c * t),
        ]
        for t, c, w in product(range(0, 145, hours_apart), DOSES, (1, 2))
    ]
    reading = read_counts(text([["Date", *HEADING], *rows]))
    assert (len(reading.data), reading.notes) == (len(rows), ('Not used: "Date".',))


def arms(heading, label):
    rows = [(label(c), 300 + 2 * DOSES.index(c) + w, t, n) for t, c, w, n in ROWS]
    return text([[heading, "Animal", "Hours", "Size"], *rows])


LABELS = {
    "cohort": lambda c: f"dose_{float(c)}",
    "Group": lambda c: f"Dose {c}" if c else "Vehicle",
    "arm": lambda c: f"HT29_conc{str(c).replace('.', 'p')}",
    "Treatment": lambda c: f"Qux-{c}",
    "Drug": lambda c: f"QX-114_{c}" if c else "Vehicle control",
    "Schedule": lambda c: f"Qux_{c}_daily" if c else "PBS",
    "Regimen": lambda c: f"Qux {c} mpk" if c else "vehicle",
}


@pytest.mark.parametrize("heading", LABELS)
def test_labels_that_hold_doses_are_offered(heading):
    content = arms(heading, LABELS[heading])
    assert options(content)[0] == heading
    assert triples(read_counts(content, dose=heading).data) == EXPECTED


def test_labels_that_hold_doses_beside_times_across():
    rows = [[f"dose_{c}", *(n for _, *key, n in ROWS if key == [c, w])] for _, c, w, _ in ROWS[:8]]
    content = text([["Arm", 0, 24, 48, 72], *rows])
    assert triples(read_counts(content, dose="Arm").data) == EXPECTED


def test_labels_of_two_drugs_are_not_pooled():
    rows = [
        [f"{drug}_{c}", t, n * k] for drug, k in (("Qux", 1), ("Zed", 2)) for t, c, _, n in ROWS
    ]
    content = text([["Arm", "Hours", "Count"], *rows])
    assert options(content, dose="Arm")[:2] == ("Qux", "Zed")
    assert triples(read_counts(content, dose="Arm", only="Qux").data) == EXPECTED


def test_a_label_whose_underscore_could_be_a_decimal_mark():
    with pytest.raises(ValueError, match="could be a decimal mark"):
        read_counts(arms("Arm", lambda c: f"dose_{c}".replace(".", "_")), dose="Arm")


@pytest.mark.parametrize(
    "names",
    [
        ("B2", "B3", "B5", "B9"),
        ("mouse_0", "mouse_1", "mouse_2", "mouse_3"),
        ("M-17", "M-40", "M-52", "M-88"),
        ("Control", "M-401", "M-402", "M-405"),
        ("Control", "Group 1", "Group 2", "Group 3"),
        ("Vehicle_11", "Vehicle_12", "Qux_23", "Qux_31"),
        ("DMSO", "QX-114", "ZD-2090", "BB-37"),
    ],
)
def test_numbers_that_are_names_are_no_doses(names):
    rows = long(["Hours", "Sample", "Count"], lambda t, c, w, n: (t, names[DOSES.index(c)], n + w))
    with pytest.raises(ValueError, match="no column holds a dose"):
        read_counts(text(rows))


def test_a_mouse_named_m_is_no_molar_dose():
    rows = long(["Mouse", "Hours", "Size"], lambda t, c, w, n: (f"M-{DOSES.index(c)}{w}", t, n))
    with pytest.raises(ValueError, match="no column holds a dose"):
        read_counts(text(rows))


def test_a_missing_first_count_makes_no_heading():
    content = arms("Arm", LABELS["cohort"]).replace(f",{ROWS[0][3]}\n".encode(), b",n/a\n", 1)
    assert triples(read_counts(content, dose="Arm").data) == EXPECTED[1:]


def with_start(written, rows=ROWS):
    return [[t, c if t else written, w, n] for t, c, w, n in rows if t or not c]


STARTED = [row for row in EXPECTED if row[0] or not row[1]]


@pytest.mark.parametrize("written", ["", "NA", "-", "baseline", "T0", "before drug"])
def test_counts_at_time_0_need_no_dose(written):
    reading = read_counts(text([HEADING, *with_start(written)]))
    assert triples(reading.data) == STARTED
    assert reading.notes == ("Time 0 in rows 2, 3 serves as the start of every dose.",)


def test_a_wide_tables_column_of_starting_counts():
    heading, first, *later = wide(lambda c, w: f"{c} µM")
    rows = [[*heading, "Baseline"], [0, *[""] * 8, first[1]], *later]
    assert triples(read_counts(text(rows)).data) == [EXPECTED[0], *EXPECTED[8:]]


def test_a_start_without_a_dose_is_no_control():
    rows = [row for row in with_start("") if row[1] != 0]
    reading = read_counts(text([HEADING, *rows]))
    assert (reading.data.groups.doses.tolist(), reading.data.times.min()) == ([0.1, 2.5, 10], 0)
    assert "There is no dose 0" in " ".join(reading.notes)


def test_a_start_serves_every_drug_of_its_own_cell_line():
    rows = [
        [line, drug if t else "Day 0", t, c, w, n * k]
        for line, k in (("HT29", 1), ("RKO", 3))
        for drug in ("Qux", "Zed")
        for t, c, w, n in with_start("")
        if t or drug == "Qux"
    ]
    content = text([["Cell line", "Drug", *HEADING], *rows])
    assert triples(read_counts(content, only=["HT29", "Zed"]).data) == STARTED


@pytest.mark.parametrize(("written", "times"), [("blank", [0]), ("", [0, 24, 48, 72])])
def test_blanks_are_no_start(written, times):
    reading = read_counts(text([*long(), *([time, written, 3, 12] for time in times)]))
    assert triples(reading.data) == EXPECTED
    assert "the dose is missing or unreadable" in reading.notes[0]


def blocks(title, heading, row, repeated=False):
    rows = [] if repeated else [heading]
    for time in TIMES:
        rows += [title(time), *[heading] * repeated, *(row(*r[1:]) for r in ROWS if r[0] == time)]
    return rows


def by_position(dose, well, count):
    return "CD"[well - 1], DOSES.index(dose) + 1, 0.81, count


FIELDS = ["Row", "Col", "Field area (mm²)", "Objects"]
TIME_BLOCKS = {
    "a name and a number": (blocks(lambda t: ["Elapsed (h)", t], FIELDS, by_position), False),
    "one cell": (blocks(lambda t: [f"Read at {t} hours"], FIELDS, by_position, True), False),
    "plate maps": (
        blocks(lambda t: [f"t = {t} h"], ["", 1, 2], lambda c, w, n: ("ABDH"[w], n, n + 5), True),
        False,
    ),
    "with a dose column": (blocks(lambda t: [f"Day {t // 24}"], HEADING[1:], lambda *r: r), True),
    "with doses across": (
        blocks(
            lambda t: [f"{t} h"], ["Sample", "DMSO", "4 nM"], lambda c, w, n: (w, n, n - 9), True
        ),
        True,
    ),
}


@pytest.mark.parametrize("name", TIME_BLOCKS)
def test_times_that_head_blocks_are_refused_by_name(name):
    rows, has_dose = TIME_BLOCKS[name]
    with pytest.raises(ValueError, match=r"times are titles over blocks.* in row \d") as caught:
        read_counts(text(rows))
    assert ("no heading names a dose" not in str(caught.value)) == has_dose


def test_titles_that_repeat_the_time_column_do_no_harm():
    rows = [HEADING]
    for time in TIMES:
        rows += [[f"# After {time} hours"], *(row for row in ROWS if row[0] == time)]
    assert triples(read_counts(text(rows)).data) == EXPECTED


def test_a_narrow_wide_table_has_no_titles_of_times():
    rows = [[f"{row[0]} h" if row[0] else 0, row[1], row[3]] for row in body()]
    assert len(read_counts(text([["Time", "0 nM", "7 nM"], *rows] * 3)).data) == 24


def measured(heading, value):
    return text(long(["Time (h)", heading, "Count"], lambda t, c, w, n: (t, value(c, n), n)))


@pytest.mark.parametrize(
    ("heading", "value"),
    [
        ("Mean cell size [µm]", lambda c, n: 11 + n % 3),
        ("WIDTH_UM", lambda c, n: 100 * (1 + n % 5)),
        ("Wavelength (nm)", lambda c, n: 490),
        ("Field (mm^2)", lambda c, n: n / 1000),
        ("Neurite (um)", lambda c, n: n / 100),
    ],
)
def test_a_length_is_no_dose(heading, value):
    with pytest.raises(ValueError, match="no column holds a dose"):
        read_counts(measured(heading, value))
    rows = long([*HEADING, heading], lambda t, c, w, n: (t, c, w, n, value(c, n)))
    assert triples(read_counts(text(rows)).data) == EXPECTED


def test_a_wavelength_heads_no_dose():
    rows = long(["Time (h)", "OD 490 nm", "OD 630 nm"], lambda t, c, w, n: (t, n, n + w))
    with pytest.raises(ValueError, match="no column holds a dose"):
        read_counts(text(rows))


@pytest.mark.parametrize("heading", ["Conc (uM)", "Drug (um)", "Gefitinib (um)", "gefitinib_um"])
def test_a_dose_whose_unit_is_spelled_like_a_length(heading):
    data = read_counts(measured(heading, lambda c, n: c)).data
    assert (triples(data), data.dose_unit) == (EXPECTED, "µM")


def test_a_narrow_range_in_um_is_asked_about():
    content = measured("Quxinib (um)", lambda c, n: 20 + c)
    assert "Quxinib (um)" in options(content)
    assert read_counts(content, dose="Quxinib").data.dose_unit == "µM"
