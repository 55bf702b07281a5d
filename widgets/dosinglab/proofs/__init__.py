"""The paper's statements as numerical checks. A check can refute a statement, and cannot prove it.

>>> STATEMENTS["theorem-1"].check(seed=1, trials=20).holds
True
"""

import json
from typing import Any

from dosinglab.proofs import certificates, lemmas, strategies, theorems
from dosinglab.proofs.estimates import Constants
from dosinglab.proofs.statement import Outcome, Statement, decode

STATEMENTS = {
    each.id: each
    for module in (lemmas, theorems, strategies, certificates)
    for each in module.STATEMENTS
}


def replay(id: str, instance: str | dict[str, Any]) -> float:
    """Return the margin of one instance, as `dosinglab check` printed it.

    Parameters
    ----------
    id : str
        The statement, such as "lemma-3".
    instance : str or dict
        The instance as JSON text, or parsed.
    """
    if id not in STATEMENTS:
        raise ValueError(f"id must be one of {', '.join(STATEMENTS)}, not {id!r}")
    try:
        return float(
            STATEMENTS[id].margin(
                **decode(json.loads(instance) if isinstance(instance, str) else instance)
            )
        )
    except (TypeError, KeyError, json.JSONDecodeError) as error:
        raise ValueError(f"instance is not one of {id}: {error}") from None


__all__ = ["STATEMENTS", "Constants", "Outcome", "Statement", "replay"]
