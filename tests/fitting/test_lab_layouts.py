"""Layouts that labs use, and that a reader could get wrong without a word."""

import io
import re
import zipfile

import pytest

from dosinglab.app.cli import main
from dosinglab.fitting import Ambiguous, read_counts
from tests.fitting.sheets import DOSES, HEADING, ROWS, body, long, text, wide, workbook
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
    assert "each count is taken as another well" in " ".join(shuffled.notes)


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
