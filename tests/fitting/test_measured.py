"""Fetching the AU565 counts, with synthetic files on loopback."""

import functools
import os
import shutil
import sys
from types import SimpleNamespace

import numpy as np
import pytest

from dosinglab import panels
from dosinglab.app.cli import main
from dosinglab.app.pages import site
from dosinglab.fitting import au565_counts, measured
from tests import cultures, stand_in
from tests.driver import QuietFiles, answering, free_port, write_notebook


@pytest.fixture
def source(tmp_path, monkeypatch):
    """Pin the package to a synthetic source on loopback, and give it an empty cache."""
    root, requests = tmp_path / "source", []

    class Files(QuietFiles):
        def do_GET(self):
            requests.append(self.path)
            super().do_GET()

    monkeypatch.setitem(measured.AU565, "sha256", stand_in.write_source(root))
    monkeypatch.setenv("DOSINGLAB_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with answering(functools.partial(Files, directory=root)) as address:
        monkeypatch.setitem(measured.AU565, "source", address)
        monkeypatch.delenv("DOSINGLAB_AU565")
        yield SimpleNamespace(
            root=root,
            counts=root / stand_in.COUNTS,
            cache=tmp_path / "cache" / "au565",
            requests=requests,
        )


@pytest.fixture
def offline(source, monkeypatch):
    monkeypatch.setitem(measured.AU565, "source", f"http://127.0.0.1:{free_port()}")


def sentences():
    states = [panels.RealCounts.state_at(drug=drug) for drug in measured.DRUGS]
    return [state.scene.sentence for state in (*states, panels.Futures.state_at())]


def test_other_tests_have_a_stand_in_folder_and_so_download_nothing():
    assert os.environ["DOSINGLAB_AU565"]


def test_the_first_call_downloads_and_later_ones_do_not(source, monkeypatch):
    au565_counts()
    assert source.requests == [f"/{path}" for path in measured.AU565["sha256"]]
    # As in the browser.
    monkeypatch.setitem(sys.modules, "pooch", None)
    monkeypatch.setitem(sys.modules, "platformdirs", None)
    au565_counts("doxorubicin")
    assert len(source.requests) == 7


@pytest.mark.parametrize(("drug", "top_dose"), [("paclitaxel", 15), ("doxorubicin", 500)])
def test_the_counts_are_the_even_hours_to_four_places(source, drug, top_dose):
    data, sizes = au565_counts(drug), cultures.sizes(drug, stand_in.HOURS)
    assert (len(data), data.top_dose, data.time_unit, data.dose_unit) == (
        1128,
        top_dose,
        "hour",
        "nM",
    )
    assert set(data.times) == set(range(0, 96, 2)) - {48}
    wells = {tuple(data.counts[data.wells == well]) for well in range(24)}
    even = sizes[:, stand_in.HOURS % 2 == 0].round(4)
    assert wells == {tuple(column) for table in even for column in table.T}
    assert set(data.counts[(data.times == 94) & (data.doses == top_dose)]) == set(even[:, -1, -1])


def test_an_unknown_drug_downloads_nothing(source):
    with pytest.raises(ValueError, match="drug must be"):
        au565_counts("aspirin")
    assert not source.requests


@pytest.mark.parametrize("is_stand_in", [False, True])
def test_a_changed_file_is_refused_and_not_kept(source, monkeypatch, is_stand_in):
    (source.counts / "Doxorubicin2_pop.csv").write_text("time\n")
    if is_stand_in:
        monkeypatch.setenv("DOSINGLAB_AU565", str(source.counts))
    with pytest.raises(OSError, match=r"SHA256 hash.*Doxorubicin2_pop.csv"):
        au565_counts()
    assert not (source.cache / "Doxorubicin2_pop.csv").exists()
    assert not measured.cached_files()


def test_a_damaged_cache_is_not_shown_and_is_mended_when_asked(source):
    au565_counts()
    (source.cache / "Paclitaxel1_pop.csv").write_text("time\n")
    assert "synthetic" in panels.Futures.state_at().scene.sentence
    assert len(source.requests) == 7
    au565_counts()
    assert measured.cached_files() and len(source.requests) == 8


def test_offline_it_says_what_it_needs(offline):
    with pytest.raises(OSError, match="could not be fetched") as caught:
        au565_counts()
    needs = (
        measured.AU565["source"],
        "Paclitaxel1_pop.csv",
        "LICENSE",
        "DOSINGLAB_AU565",
        "--from",
    )
    assert all(each in str(caught.value) for each in needs)


@pytest.mark.parametrize("licence_is_beside", [False, True])
def test_a_stand_in_folder_fills_the_cache(source, offline, monkeypatch, licence_is_beside):
    if licence_is_beside:
        shutil.move(source.root / "LICENSE", source.counts)
    monkeypatch.setenv("DOSINGLAB_AU565", str(source.counts))
    au565_counts()
    shutil.rmtree(source.root)
    assert len(au565_counts("doxorubicin")) == 1128


def test_the_command_downloads(source, capsys):
    assert main(["au565"]) == 0
    assert str(source.cache) in capsys.readouterr().out and measured.cached_files()


def test_the_commands_folder_comes_before_the_variable(source, monkeypatch):
    monkeypatch.setenv("DOSINGLAB_AU565", str(source.root / "nowhere"))
    assert main(["au565", "--from", str(source.counts)]) == 0
    assert measured.cached_files() and not source.requests


def test_the_command_names_each_failure(source, capsys, monkeypatch):
    def refusal(*options):
        assert main(["au565", *map(str, options)]) == 1
        return capsys.readouterr().err.partition("could not be fetched: ")[2].splitlines()[0]

    assert "Paclitaxel1_pop.csv" in refusal("--from", source.root / "nowhere")
    assert not source.requests
    (source.root / "LICENSE").unlink()
    assert "LICENSE" in refusal("--from", source.counts)
    assert "404" in refusal()
    (source.root / "a file").touch()
    monkeypatch.setenv("DOSINGLAB_CACHE", str(source.root / "a file"))
    assert "a file" in refusal()


def test_the_panels_download_nothing_and_show_the_counts_once_they_are_there(source, monkeypatch):
    before = sentences()
    monkeypatch.setenv("DOSINGLAB_AU565", str(source.counts))
    assert sentences() == before
    assert all("are synthetic" in each and "dosinglab au565" in each for each in before)
    assert not source.requests and not source.cache.exists()
    au565_counts()
    for old, new in zip(before, sentences(), strict=True):
        assert "Gross et al." in new and "MIT licence" in new and "synthetic" not in new
        assert old.split("**")[1::2] != new.split("**")[1::2]


def test_a_pages_entry_is_renewed_when_the_counts_arrive(source, tmp_path, monkeypatch):
    # The pages' folder is remembered for the whole process, and must not become this test's.
    monkeypatch.setattr(site.cache, "folder", lambda: tmp_path)
    write_notebook(lesson := tmp_path / "mine.ipynb", ["1"])
    before = site.entry_of(lesson).page_file
    au565_counts()
    assert site.entry_of(lesson).page_file != before


def test_the_synthetic_files_are_those_of_their_recipe():
    for drug in measured.DRUGS:
        for well, sizes in enumerate(cultures.sizes(drug), 1):
            path = cultures.FOLDER / f"{drug.title()}{well}_pop.csv"
            assert np.loadtxt(path, delimiter=",", skiprows=1)[:, 1:] == pytest.approx(
                sizes, abs=1e-4
            )


@pytest.mark.parametrize("drug", measured.DRUGS)
def test_the_last_bits_of_the_counts_change_no_sentence(drug, monkeypatch):
    data, seen = measured.counts_in(drug, cultures.FOLDER), set()
    for seed in range(4):
        nudges = 1 + np.random.default_rng(seed).normal(0, 1e-14, len(data))
        nudged = measured.Counts(data.times, data.doses, data.counts * nudges, data.wells)
        monkeypatch.setattr(measured, "counts_in", lambda *_, nudged=nudged: nudged)
        seen.add(panels.RealCounts.state_at(drug=drug).scene.sentence)
    assert len(seen) == 1
