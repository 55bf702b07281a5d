"""`dosinglab check`: running the statements, and printing what was found."""

import json
import sys

from dosinglab import proofs


def run_checks(seed: int, trials: int, as_json: bool) -> int:
    """Print the outcome of every statement. Return 1 if one that should hold fails, else 0."""
    outcomes = []
    for number, statement in enumerate(proofs.STATEMENTS.values(), 1):
        progress = f"[{number}/{len(proofs.STATEMENTS)}] {statement.id}"
        line_end = "\r" if sys.stderr.isatty() else "\n"
        print(progress.ljust(40), end=line_end, file=sys.stderr, flush=True)
        outcomes.append(statement.check(seed, trials))
    if as_json:
        print(json.dumps([outcome.as_json() for outcome in outcomes], indent=2))
    else:
        _print_table(outcomes)
    return int(any(each.statement.should_hold and not each.holds for each in outcomes))


def _print_table(outcomes: list[proofs.Outcome]) -> None:
    # ASCII only, so that any terminal or redirection takes it.
    print(f"{'statement':<26}{'trials':>7}{'worst margin':>14}  verdict")
    for each in outcomes:
        verdict = "holds" if each.holds else "FAILS"
        if not each.statement.should_hold:
            verdict = "not refuted by these trials" if each.holds else "fails, as known"
        print(f"{each.statement.id:<26}{each.trials:>7}{each.worst_margin:>14.2e}  {verdict}")
    print("\nA negative margin is a counterexample. A check can refute; it cannot prove.")
    for each in (each for each in outcomes if not each.holds):
        instance = json.dumps(each.as_json()["instance"])
        print(f"\nTo replay {each.statement.id}:")
        print(f"  dosinglab.proofs.replay({each.statement.id!r}, {instance!r})")
