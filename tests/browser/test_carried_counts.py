"""A built page holds the AU565 counts only if the cache had them, and its Python shows the same."""

import shutil
from ast import literal_eval

from playwright.sync_api import expect

from dosinglab.app.runtime import download
from run import TEST_CACHE
from tests import stand_in
from tests.browser.reader import type_value
from tests.driver import hosted, write_notebook

CELLS = ["from dosinglab import panels", "panels.RealCounts()", "panels.Futures()"]
SENTENCE = (
    "from dosinglab import panels; print(ascii(panels.RealCounts.state_at(delay=9).scene.sentence))"
)


def test_a_site_before_and_after_the_counts_are_fetched(visit, tmp_path):
    download.fetch()
    shutil.copytree(TEST_CACHE, tmp_path / "cache")
    (lessons := tmp_path / "lessons").mkdir()
    write_notebook(lessons / "counts.ipynb", CELLS)
    write_notebook(lessons / "other.ipynb", [CELLS[0], "panels.BestDose()"])
    digests = stand_in.write_source(tmp_path / "source")
    a_row = (tmp_path / "source" / stand_in.COUNTS / "Paclitaxel1_pop.csv").read_text().split()[2]

    def python(*arguments):
        return stand_in.python(*arguments, env=env, cwd=tmp_path)

    def built_page(caption):
        """Build the site, and hold the sentences of its Python to those of its opening pictures."""
        assert "cannot run" not in python("-m", "dosinglab", "build", lessons, "--out", "site")
        address = (tmp_path / "site" / "counts.html").as_uri()
        opening = visit(address, python=False).page.locator(".dl-sentence").all_inner_texts()
        assert len(opening) == 2 and all(caption in each for each in opening)
        reader = visit(address)
        panel, sentences = reader.panels[0], reader.page.locator(".dl-sentence")
        expect(sentences).to_have_text(opening)
        type_value(panel, "delay", "9")
        expect(sentences.first).to_have_text(literal_eval(python("-c", SENTENCE)).replace("**", ""))
        return reader.page

    def pages_with_the_counts():
        pages = (tmp_path / "site").glob("*.html")
        return [path.name for path in pages if a_row in path.read_text(encoding="utf-8")]

    with hosted(tmp_path / "source") as address:
        env = stand_in.package_pinned_to(address, digests, tmp_path / "package")
        # A relative path, which the lesson's own process must not take from its own folder.
        env["DOSINGLAB_CACHE"] = "cache"
        expect(built_page("These counts are synthetic").locator("#au565-licence")).to_have_count(0)
        assert not pages_with_the_counts() and not (tmp_path / "cache" / "au565").exists()
        python("-m", "dosinglab", "au565")

    licence = built_page("by Gross et al.").locator("#au565-licence")
    expect(licence).to_contain_text("Gross, Mohammadi")
    expect(licence).to_contain_text("Permission is granted to <everyone>.")
    assert pages_with_the_counts() == ["counts.html"]
