"""Real counts of AU565 breast cancer cells. examples/au565 has their source and licence."""

from functools import cache
from importlib.resources import files

from dosinglab.core.model import Model
from dosinglab.core.responses import Hill, Linear
from dosinglab.fitting.counts import Counts
from dosinglab.fitting.reading import read_counts

DRUGS = ("paclitaxel", "doxorubicin")
# A made-up cell line, in days and nM. Its growth and kill are near those of AU565 under paclitaxel.
# Its tolerant cells are our invention, and too few to show in four days.
AU565_LIKE = Model(
    0.32, 0.01, 0.001, 0.08, 15, Hill(0.85, 3.6, 3), Linear(0.001), Linear(0.004), "day"
)


@cache
def au565_counts(drug: str = "paclitaxel") -> Counts:
    """Return real counts of AU565 cells over four days, at eight doses, relative to hour 0.

    Parameters
    ----------
    drug : {"paclitaxel", "doxorubicin"}

    Returns
    -------
    Counts
        In hours and nM.

    References
    ----------
    Gross et al., Nature Communications 14, 3450 (2023), doi:10.1038/s41467-023-39122-z.
    """
    if drug not in DRUGS:
        raise ValueError(f"drug must be {' or '.join(map(repr, DRUGS))}, not {drug!r}")
    file = files("dosinglab.fitting") / "examples" / "au565" / f"{drug}.csv"
    return read_counts(file.read_bytes()).data
