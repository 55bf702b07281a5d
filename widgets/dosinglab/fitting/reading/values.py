"""From written numbers to values: one decimal mark, and one unit for each quantity."""

from collections import Counter

import numpy as np

from dosinglab.core.checks import Array
from dosinglab.fitting.reading import cells
from dosinglab.fitting.reading.cells import Numbers, Quantity, Unit
from dosinglab.fitting.reading.choices import Choices, quoted

MARKS = {"point": ".", "comma": ","}


def evaluated(
    times: Numbers, doses: Numbers, counts: Numbers, separator: str, choices: Choices
) -> list[Array]:
    """Return each column's values, with NaN for what is not a number.

    Whether 1,200 is about one or about a thousand is settled by the other numbers of its column,
    then by those of the file, and then by the user.
    """
    columns = (times, doses, counts)
    proofs = [{number.mark for number in set(column) if number} - {""} for column in columns]
    everywhere, values = set[str]().union(*proofs), []
    for column, proof in zip(columns, proofs, strict=True):
        mark = min(proof) if len(proof) == 1 else "."
        doubts = [number for number in column if number and number.doubtful]
        if doubts and (len(proof) != 1 or "decimal" in choices.answers):
            doubt, likely = doubts[0], _likely_mark(doubts[0], proof or everywhere, separator)
            if column is counts and not proof and len(doubts) >= 10:
                # Counts such as 985 and 1.204 together have thousands. If all look like 1.204,
                # the mark only scales them, which changes no rate.
                whole = any(each.value(".") for each in column if each and not each.doubtful)
                if whole or not likely:
                    likely = cells.OTHER_MARK[doubt.digits[-4]]
            name = next((name for name in MARKS if MARKS[name] == likely), None)
            either = " or ".join(f"{doubt.value(each):g}" for each in MARKS.values())
            problem = f"{quoted(doubt.digits)} could be {either}"
            mark = MARKS[choices.choose("decimal", "Decimal mark", list(MARKS), name, problem)]
        values.append(np.array([number.value(mark) if number else np.nan for number in column]))
    return values


def _likely_mark(doubt: Quantity, proved: set[str], separator: str) -> str | None:
    if len(proved) == 1:
        return min(proved)
    # A file that is split by commas, or has points and no semicolons, is in the English style.
    return "." if separator == "," or ("." in doubt.digits and separator != ";") else None


def in_one_unit(
    role: str, values: Array, numbers: Numbers, stated: Unit | None, choices: Choices
) -> tuple[Array, Unit | None]:
    """Convert to the unit `stated` in the heading, or else to the one that most values have."""
    units = [number.unit if number else None for number in numbers]
    # Zero is zero in any unit.
    distinct = set(zip(units, values.tolist(), strict=True))
    tally = Counter(unit for unit, value in distinct if abs(value) > 0)
    written = sorted((unit for unit in tally if unit), key=lambda unit: (tally[unit], unit.size))
    if not written:
        return values, stated
    if cells.DATE in written:
        dated = np.array([unit == cells.DATE for unit in units])
        choices.notes.append("Times are days since the first date, taken as the start of the drug.")
        days = (values - values[dated].min()) / 86400
        return np.where(dated, days, np.nan), cells.time_unit("day")
    target = stated or written[-1]
    if other := next((unit for unit in written if unit.family != target.family), None):
        raise ValueError(f"its {role}s in {target.name} and {other.name} do not convert")
    if None in tally and not stated and len(written) > 1:
        raise ValueError(f"some {role}s have no unit, and the others have several")
    if written != [target]:
        choices.notes.append(f"{role.capitalize()}s are converted to one unit, the {target.name}.")
    return converted(values, numbers, target.size), target


def converted(values: Array, numbers: Numbers, size: float = 1) -> Array:
    """Return the values in a unit of this size, rounded so that 1000 nM and 1 µM are the same."""
    scaled = values * [each.unit.size / size if each and each.unit else 1 for each in numbers]
    distinct, index = np.unique(scaled, return_inverse=True)
    return np.array([float(f"{value:.12g}") for value in distinct])[index]
