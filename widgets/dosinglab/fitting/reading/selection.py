"""Keeping to one cell line, or one drug, in a file that holds several."""

import numpy as np
from numpy.typing import NDArray

from dosinglab.core.checks import Array
from dosinglab.fitting.reading import cells, headings
from dosinglab.fitting.reading.choices import ONLY, POOLED, Choices, listed, quoted
from dosinglab.fitting.reading.layouts import Entries

_MOST_GROUPS = 200


def select(entries: Entries, times: Array, doses: Array, choices: Choices) -> NDArray[np.bool_]:
    """Return which entries belong to the cultures that the user chose."""
    kept, usable = np.ones(doses.size, bool), np.isfinite(times + doses)
    for name, (heading, values) in entries.groups.items():
        spellings = {value.casefold(): value for value in reversed(values)}
        if len(spellings) > _MOST_GROUPS:
            continue
        codes = {key: code for code, key in enumerate(spellings)}
        coded = np.array([codes[value.casefold()] for value in values])
        # Untreated wells are often filed under no drug at all, and serve for every drug.
        shared = [
            code
            for key, code in codes.items()
            if (key in cells.MISSING or cells.CONTROL.fullmatch(key))
            and not (doses[coded == code] > 0).any()
        ]
        members = {
            spellings[key]: mask
            for key, code in sorted(codes.items())
            if key and code not in shared and (mask := kept & usable & (coded == code)).any()
        }
        mixed = _mixes(heading, members, times, doses, kept & usable)
        if not mixed and not (members and choices.wants(name, list(members))):
            continue
        answer = choices.choose(
            ONLY + name,
            f"Fit which {quoted(name)}",
            [*members, POOLED],
            None,
            f"it mixes {listed(list(members), 4)}",
        )
        entries.unused = [other for other in entries.unused if other != name]
        if answer != POOLED:
            before, kept = kept, kept & (members[answer] | np.isin(coded, shared) | ~usable)
            choices.notes.append(
                f"Only {quoted(answer)} is fitted, which leaves out {(before & ~kept).sum():,} "
                "counts."
            )
    if unused := choices.unused():
        raise ValueError(f"no column has the value {quoted(unused[0])}")
    return kept


def _mixes(
    heading: str,
    members: dict[str, NDArray[np.bool_]],
    times: Array,
    doses: Array,
    among: NDArray[np.bool_],
) -> bool:
    """Tell whether a column's values look like separate experiments."""
    found = headings.words(heading)
    if len(members) < 2 or headings.is_unit(heading):
        return False
    whole = [
        np.unique(doses[mask]).size > 1 and np.unique(times[mask]).size > 1
        for mask in members.values()
    ]
    if found & headings.GROUP and not found & headings.REPLICATE:
        return any(whole)
    if found & headings.ASIDE or any(map(cells.as_count, members)):
        return False
    return all(whole) and bool(sum(mask.sum() for mask in members.values()) == among.sum())
