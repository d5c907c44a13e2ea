"""Docstrings cite statements that exist, and the site links the two both ways."""

import re
from pathlib import Path

import pytest
from bs4 import BeautifulSoup

import pcbook
from bookkit import conventions, notebooks, project
from bookkit.site import code

SOURCES = sorted(Path(pcbook.__file__).parent.rglob("*.py"))


@pytest.fixture(scope="module")
def statements():
    cells = (cell for path in project.chapters() for cell in notebooks.read(path).cells)
    blocks = filter(None, map(conventions.block, cells))
    return {conventions.label(block.kind, block.number) for block in blocks if block.number}


def test_every_number_cited_in_the_package_is_in_the_book(statements):
    texts = [(path, path.read_text(encoding="utf-8")) for path in SOURCES]
    cited = [(path.name, label) for path, text in texts for label in code.cited(text)]
    assert len(cited) > 40
    assert [pair for pair in cited if pair[1] not in statements] == []
    chapters = {int(n) for _, text in texts for n in re.findall(r"Chapter\s+(\d+)", text)}
    assert chapters <= set(project.chapter_numbers().values())


@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("definition-1-4", "pcbook.is_admissible"),
        ("proposition-2-3", "pcbook.decompose"),
        ("proposition-3-2", "pcbook.ic2"),
        ("definition-8-3", "pcbook.calibrate"),
        ("definition-9-2", "pcbook.robust.huber"),
        ("proposition-12-3", "pcbook.ahp.aggregate"),
    ],
)
def test_a_statement_leads_to_its_function(label, name):
    assert name in code.citations()[label]


def test_every_chapter_has_a_module():
    modules = {chapter: code.modules_of(chapter) for chapter in project.chapter_numbers()}
    assert all(modules.values())
    for chapter in "consistency", "decomposition", "calibration":
        assert modules[chapter][0] == chapter


def test_the_site_links_both_ways(site):
    def page(name):
        return BeautifulSoup((site / "book" / f"{name}.html").read_text("utf-8"), "html.parser")

    chapter = page("decomposition")
    assert chapter.select("#proposition-2-3 .pc-code a[href='api.html#pcbook.decompose']")
    assert chapter.select(".pc-code a[href='api.html#module-pcbook.decomposition']")
    entry = page("api").find(id="pcbook.decompose").parent
    assert entry.select("a[href='decomposition.html#proposition-2-3']")
