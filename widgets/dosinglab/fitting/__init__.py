"""From counts at constant doses to a fitted model and a dose. This is ours, not the paper's."""

from dosinglab.fitting.analysis import Analysis, analyse
from dosinglab.fitting.counts import Counts
from dosinglab.fitting.experiment import TRUTHS, virtual_counts
from dosinglab.fitting.measured import AU565_LIKE, au565_counts
from dosinglab.fitting.reading import Reading, read_counts
from dosinglab.fitting.reading.choices import Ambiguous

__all__ = [
    "AU565_LIKE",
    "TRUTHS",
    "Ambiguous",
    "Analysis",
    "Counts",
    "Reading",
    "analyse",
    "au565_counts",
    "read_counts",
    "virtual_counts",
]
