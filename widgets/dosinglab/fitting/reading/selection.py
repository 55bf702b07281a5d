"""Keeping to one cell line, or one drug, in a file that holds several."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import product

import numpy as np

from dosinglab.core.checks import Array
from dosinglab.fitting.counts import Mask
from dosinglab.fitting.reading import cells, headings
from dosinglab.fitting.reading.choices import ONLY, POOLED, Choices, listed, quoted
from dosinglab.fitting.reading.entries import LABEL, Entries

_MOST_GROUPS = 200
_BLANK = "(blank)"


def select(entries: Entries, times: Array, doses: Array, choices: Choices) -> Mask:
    """Return which entries belong to the cultures that the user chose."""
    kept, usable = np.ones(doses.size, bool), np.isfinite(times + doses)
    # What the user chose goes first, since that may settle other columns.
    groups = entries.groups
    names = sorted(groups, key=lambda name: not choices.wants(name, list({*groups[name][1]})))
    # Columns that need a choice go first, so that a value which two columns have goes to those.
    for needed, name in product((True, False), names):
        if not needed and not choices.unused():
            break
        heading, values = groups[name]
        members = _members(values, doses, kept & usable, name == LABEL)
        if needed and not (len(members) > 1 and _mixes(heading, members, times, doses)):
            continue
        if not needed and not choices.wants(name, list(members)):
            continue
        prompt, problem = f"Fit which {quoted(name)}", f"it mixes {listed(list(members), 4)}"
        answer = choices.choose(ONLY + name, prompt, [*members, POOLED], None, problem)
        if answer != POOLED:
            others = kept & usable & ~members[answer]
            kept &= ~others
            left_out = f"which leaves out {others.sum():,} counts"
            choices.notes.append(f"Only {quoted(answer)} is fitted, {left_out}.")
    if unused := choices.unused():
        raise ValueError(f"no column has the value {quoted(unused[0])}")
    return kept


def check_constant(wells: Sequence[str], times: Array, doses: Array, choices: Choices) -> None:
    """Refuse wells whose dose is changed on the way. The model has each at one dose throughout."""
    courses = defaultdict[str, list[tuple[float, float]]](list)
    for well, time, dose in zip(wells, times.tolist(), doses.tolist(), strict=True):
        courses[well.strip()].append((time, dose))
    # A label that has a time twice, as "replicate 1" does, stands for several wells.
    single = {well: sorted(each) for well, each in courses.items() if len(dict(each)) == len(each)}
    changes = {well: np.diff([dose for _, dose in each]) != 0 for well, each in single.items()}
    if changing := [well for well in changes if changes[well].any()]:
        problem = f"the dose changes within {listed(changing)}"
        if np.concatenate([changes[well] for well in changing]).mean() <= 0.5:
            raise ValueError(f"{problem}. A fit needs each well at one dose: remove those wells")
        choices.notes.append(f"Since {problem} at most times, each count is taken as another well.")


def _members(values: list[str], doses: Array, among: Mask, are_labels: bool) -> dict[str, Mask]:
    """Return the entries of each value. Untreated wells are often filed apart, and serve for several."""
    spellings = {value.casefold(): value for value in reversed(values)}
    if len(spellings) > _MOST_GROUPS:
        return {}
    codes = {key: code for code, key in enumerate(sorted(spellings))}
    coded = np.array([codes[value.casefold()] for value in values])
    masks = {key: mask for key, code in codes.items() if (mask := among & (coded == code)).any()}
    treated = [key for key in masks if (doses[masks[key]] > 0).any()]
    for key in [key for key in masks if key not in treated]:
        general = key in cells.MISSING or cells.CONTROL.fullmatch(key)
        # "A549 DMSO" serves for "A549 Foo".
        named = [k for k in treated if are_labels and set(key.split()) <= set(k.split())]
        served = treated if general else named
        for other in served:
            masks[other] = masks[other] | masks[key]
        if served:
            del masks[key]
    return {spellings[key] or _BLANK: mask for key, mask in masks.items()}


def _mixes(heading: str, members: dict[str, Mask], times: Array, doses: Array) -> bool:
    """Tell whether a column's values look like separate experiments, and not like replicates."""
    found, names = headings.words(heading), list(members)
    if found & (headings.REPLICATE | headings.REMARKS) or headings.is_unit(heading):
        return False
    if headings.measure(heading) and all(map(cells.as_count, names)):
        return False
    lettering = {re.sub(r"[\W\d_]", "", name).casefold() for name in names}
    numbered = sorted(names) == sorted(str(number) for number in range(1, len(names) + 1))
    if numbered and not found & headings.LINE:
        return False
    if len(lettering) == 1 and headings.words(names[0]) & headings.ASIDE:
        return False
    designs = [set(zip(times[mask], doses[mask], strict=True)) for mask in members.values()]
    whole = [min(len(set(each)) for each in zip(*design, strict=True)) > 1 for design in designs]
    if found & headings.GROUP:
        return any(whole)
    are_codes = (len(lettering) == 1 or max(map(len, lettering)) < 2) and max(map(len, names)) < 4
    if _BLANK in names or (found & headings.ASIDE and are_codes):
        return False
    # Under any other heading, it takes experiments that each cover much the same doses and times.
    return all(whole) and all(2 * len(each & designs[0]) > len(each) for each in designs[1:])
