"""The paper's parameter sets (its Section 4.8, and Section S1.7 for WiDr cells)."""

from dataclasses import replace

from dosinglab.core.model import Model
from dosinglab.core.responses import Exponential, Hill, Linear, Response, Uniform

_BASELINE = Model(lambda0=0.04, lambda1=0.001, mu0=0.0004, nu0=0.004, c_max=10, kill=Hill(0.08))


def _cases(form: str, induction: Response, inhibition: Response) -> dict[str, Model]:
    return {
        f"{form}-I": replace(_BASELINE, induction=induction),
        f"{form}-II": replace(_BASELINE, inhibition=inhibition),
        f"{form}-III": replace(_BASELINE, induction=induction, inhibition=inhibition),
    }


PRESETS = {
    **_cases("linear", Linear(0.0004), Linear(0.0004)),
    **_cases("uniform", Uniform(0.004), Uniform(0.003)),
    "widr": Model(
        lambda0=0.048,
        lambda1=0,
        mu0=0.001,
        nu0=0.073,
        c_max=10,
        kill=Exponential(1.095),
        induction=Linear(0.03256),
        time_unit="day",
    ),
}


def preset(name: str) -> Model:
    """Return one of the paper's models.

    The six baseline models share, per hour and for doses c from 0 to 10::

        lambda0(c) = 0.04 - 0.08 c / (c + 1),  lambda1 = 0.001,  mu0 = 0.0004,  nu0 = 0.004

    The drug raises mu (Case I), lowers nu (II) or does both (III). The linear ones do so by 0.0004 c.
    The uniform ones raise mu by 0.004, and lower nu by 0.003.

    Parameters
    ----------
    name : str
        "linear-I", "linear-II", "linear-III", "uniform-I", "uniform-II", "uniform-III" (rates
        per hour) or "widr" (per day), in any letter case.

    Returns
    -------
    Model

    References
    ----------
    The paper, Section 4.8, and Section S1.7 for WiDr cells.

    Examples
    --------
    >>> import dosinglab as dl
    >>> dl.preset("uniform-II").inhibition
    Uniform(effect=0.003)
    """
    for known, model in PRESETS.items():
        if isinstance(name, str) and name.strip().lower() == known.lower():
            return model
    raise ValueError(f"name must be one of {', '.join(PRESETS)}, not {name!r}")
