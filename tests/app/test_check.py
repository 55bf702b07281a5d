import json
from dataclasses import replace

from dosinglab import proofs
from dosinglab.app.cli import main


def test_the_table(capsys):
    assert main(["check", "--trials", "3"]) == 0
    printed = capsys.readouterr()
    rows = {line.split()[0]: line for line in printed.out.splitlines()[1:15]}
    assert list(rows) == list(proofs.STATEMENTS)
    assert rows["theorem-1"].endswith("holds")
    assert rows["lemma-3-closing-printed"].endswith("fails, as known")
    assert "[14/14]" in printed.err
    assert printed.out.isascii()


def test_the_seed_decides_and_a_failure_can_be_replayed(capsys, monkeypatch):
    doomed = replace(proofs.STATEMENTS["lemma-3-closing-printed"], should_hold=True)
    monkeypatch.setitem(proofs.STATEMENTS, doomed.id, doomed)
    runs = []
    for seed in ("1", "1", "2"):
        assert main(["check", "--json", "--trials", "2", "--seed", seed]) == 1
        runs.append(json.loads(capsys.readouterr().out))
    assert runs[0] == runs[1] != runs[2]
    (failure,) = (each for each in runs[0] if not each["holds"])
    assert failure["trials"] == 2
    assert proofs.replay(failure["id"], failure["instance"]) == failure["worst_margin"] < 0
