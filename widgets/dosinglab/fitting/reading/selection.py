"""Keeping to one cell line, or one drug, in a file that holds several."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import product

import numpy as np

from dosinglab.core.checks import Array
from dosinglab.fitting.counts import FEWEST_ROWS, Mask
from dosinglab.fitting.reading import cells, headings
from dosinglab.fitting.reading.choices import ONLY, POOLED, Choices, listed, quoted
from dosinglab.fitting.reading.entries import LABEL, Entries

_MOST_GROUPS = 200
_BLANK = "(blank)"
Members = dict[str, Mask]


def starting(entries: Entries, times: Array, counts: Array) -> Mask:
    """Return the counts at time 0 that have no dose, since the drug was not yet added.

    Blanks have no dose either, but are named so or are measured at the later times too.
    """
    written = np.array(entries.written_doses, object)
    undosed = np.array([dose is None for dose in entries.doses]) & np.isfinite(counts)
    mostly_at_0 = Counter(written[undosed & (times == 0)]) - Counter(written[undosed & (times > 0)])
    labels = [text for text in mostly_at_0 if not cells.OTHER_CONTROL.search(text.lower())]
    return undosed & (times == 0) & np.isin(written, labels)


def select(entries: Entries, times: Array, doses: Array, counts: Array, choices: Choices) -> Mask:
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
        mixes = len(members) > 1 and _mixes(heading, members, times, doses)
        apart = "" if mixes else _start_apart(heading, members, times, doses, counts)
        if not (mixes or apart if needed else choices.wants(name, list(members))):
            continue
        prompt, problem = f"Fit which {quoted(name)}", f"it mixes {listed(list(members), 4)}{apart}"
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
            raise ValueError(f"{problem}. A fit needs each replicate at one dose: remove these")
        choices.notes.append(f"Since {problem} at most times, each count is its own replicate.")


def _members(values: list[str], doses: Array, among: Mask, are_labels: bool) -> Members:
    """Return the entries of each value. Untreated wells are often filed apart, and serve for several."""
    spellings = {value.casefold(): value for value in reversed(values)}
    if len(spellings) > _MOST_GROUPS:
        return {}
    codes = {key: code for code, key in enumerate(sorted(spellings))}
    coded = np.array([codes[value.casefold()] for value in values])
    masks = {key: mask for key, code in codes.items() if (mask := among & (coded == code)).any()}
    treated = [key for key in masks if (doses[masks[key]] > 0).any()]
    for key in [key for key in masks if key not in treated]:
        general = key in cells.MISSING or cells.CONTROL.fullmatch(key) or cells.START.fullmatch(key)
        # "A549 DMSO" serves for "A549 Foo".
        named = [k for k in treated if are_labels and set(key.split()) <= set(k.split())]
        if served := treated if general else named:
            shared = masks.pop(key)
            masks |= {other: masks[other] | shared for other in served}
    return {spellings[key] or _BLANK: mask for key, mask in masks.items()}


def _start_apart(heading: str, members: Members, times: Array, doses: Array, counts: Array) -> str:
    """Say how far apart experiments start, such as those of two dates. Return "" if they are alike.

    An experiment can be fitted alone and runs from the start, unlike the counts of a calendar day.
    """
    starts, first = [], min((times[mask].min() for mask in members.values()), default=0)
    for mask in (each & (counts > 0) for each in members.values()):
        course = np.sort(times[mask]) - first
        if course.size >= FEWEST_ROWS and np.ptp(doses[mask]) and course[0] <= course[-1] / 10:
            starts.append(np.median(counts[mask & (times == times[mask].min())]))
    ratio = max(starts, default=1) / min(starts, default=1)
    is_replicate = headings.words(heading) & headings.REPLICATE
    return f", whose first counts differ {ratio:.1f}-fold" if ratio > 2 and not is_replicate else ""


def _mixes(heading: str, members: Members, times: Array, doses: Array) -> bool:
    """Tell whether a column's values look like separate experiments, and not like replicates."""
    found, names = headings.words(heading), list(members)
    lettering = {re.sub(r"[\W\d_]", "", name).casefold() for name in names}
    is_aside = found & (headings.REPLICATE | headings.REMARKS) or headings.is_unit(heading)
    is_measured = headings.measure(heading) and all(map(cells.as_count, names))
    is_numbered = {*names} == {str(i + 1) for i in range(len(names))} and not found & headings.LINE
    is_filed = len(lettering) == 1 and headings.words(names[0]) & headings.ASIDE
    if is_aside or is_measured or is_numbered or is_filed:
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
