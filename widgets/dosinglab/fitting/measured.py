"""Counts of AU565 breast cancer cells: the real ones from the user's cache, and synthetic ones."""

import os
import tomllib
from functools import cache
from hashlib import sha256
from pathlib import Path

import numpy as np

from dosinglab.core.model import Model
from dosinglab.core.responses import Hill, Linear
from dosinglab.fitting.counts import Counts

AU565 = tomllib.loads(Path(__file__).with_name("au565.toml").read_text(encoding="utf-8"))
DRUGS = tuple(AU565["doses"])
_HOURS = np.setdiff1d(np.arange(0, 96, 2), 48)  # The source has no hour 48.
_SYNTHETIC = Path(__file__).parent / "examples" / "synthetic_cultures"
# A synthetic cell line, in days and nM. Its growth and kill are near those of AU565 under paclitaxel.
# Its tolerant cells are our invention, and too few to show in four days.
AU565_LIKE = Model(
    0.32, 0.01, 0.001, 0.08, 15, Hill(0.85, 3.6, 3), Linear(0.001), Linear(0.004), "day"
)


def au565_counts(drug: str = "paclitaxel") -> Counts:
    """Return real counts of AU565 cells over four days, at eight doses, relative to hour 0.

    The first call downloads them to the user's cache, or copies them from the folder that the
    environment variable DOSINGLAB_AU565 names. If that fails, it raises OSError.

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
    if not cached_files():
        fetch()
    return counts_in(drug, cache_folder() / "au565")


def lesson_counts(drug: str) -> tuple[Counts, str]:
    """Return the real counts if the cache has them, or else synthetic ones, and their caption."""
    if cached_files():
        return counts_in(drug, cache_folder() / "au565"), AU565["captions"]["real"]
    return counts_in(drug, _SYNTHETIC), AU565["captions"]["synthetic"]


def cache_folder() -> Path:
    """Return the course's cache. A browser has no platformdirs, so there the variable is set."""
    if named := os.environ.get("DOSINGLAB_CACHE"):
        return Path(named).expanduser().absolute()
    import platformdirs

    return platformdirs.user_cache_path("dosinglab")


def cached_files() -> dict[str, str]:
    """Return the text of each file by its path in the cache, or nothing unless all are intact."""
    texts = {}
    for name, digest in AU565["sha256"].items():
        path = cache_folder() / "au565" / Path(name).name
        if not os.access(path, os.R_OK) or sha256(path.read_bytes()).hexdigest() != digest:
            return {}
        texts[f"au565/{path.name}"] = path.read_bytes().decode()
    return texts


def fetch(folder: str | None = None) -> None:
    """Put the files that the cache lacks into it, from a stand-in folder or else from the source."""
    folder = folder or os.environ.get("DOSINGLAB_AU565")
    try:
        import pooch

        for path, digest in AU565["sha256"].items():
            name, copy = Path(path).name, _copy if folder else None
            address = os.path.join(folder, name) if folder else f"{AU565['source']}/{path}"
            pooch.retrieve(address, digest, name, cache_folder() / "au565", downloader=copy)
    except (ImportError, OSError, ValueError) as error:
        raise OSError(AU565["unavailable"].format(error=error, **AU565)) from None


def _copy(address: str, target: str, _: object) -> None:
    """Copy a file for pooch. A clone of the source has its LICENSE in a folder above the counts."""
    path = Path(address).expanduser().resolve()
    above = [parent / path.name for parent in path.parents if path.name == "LICENSE"]
    Path(target).write_bytes(next(filter(Path.is_file, above), path).read_bytes())


@cache
def counts_in(drug: str, folder: Path) -> Counts:
    paths = [folder / f"{drug.title()}{well}_pop.csv" for well in (1, 2, 3)]
    tables = np.array([np.loadtxt(path, delimiter=",", skiprows=1) for path in paths])
    sizes = tables[:, np.isin(tables[0, :, 0], _HOURS), 1:].round(4)
    wells, times, doses = np.meshgrid([1, 2, 3], _HOURS, AU565["doses"][drug], indexing="ij")
    return Counts(times.ravel(), doses.ravel(), sizes.ravel(), wells.ravel(), "hour", "nM")
