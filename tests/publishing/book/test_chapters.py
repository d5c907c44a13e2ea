"""Each stored chapter follows the conventions and gives its stored outputs when run."""

import shutil
import subprocess
import sys

import matplotlib as mpl
import pytest

from bookkit import check, frames, notebooks, project
from bookkit.conventions import explorer_sources
from bookkit.execute import environment
from pcbook.explorers._widget import Live

each_chapter = pytest.mark.parametrize("path", project.chapters(), ids=lambda path: path.stem)


def nbval(path):
    """Run nbval in its strict mode, with nothing sanitized."""
    return subprocess.run(
        [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "-q", path.name],
        cwd=path.parent,
        env=environment() | {"PYTEST_ADDOPTS": ""},
        capture_output=True,
        text=True,
    )


@each_chapter
def test_conventions(path):
    assert check.problems(notebooks.read(path), project.chapter_numbers()[path.stem]) == []
    assert check.folds(notebooks.read_as_stored(path)) == []


@each_chapter
def test_has_figures_exercises_and_an_explorer(path):
    counts = check.counts(notebooks.read(path))
    assert counts["figures"] >= 5 and counts["exercises"] >= 4 and counts["explorers"] >= 1


@each_chapter
def test_says_where_its_ideas_come_from(path):
    assert any(f"## {check.CLOSING[1]}\n" in f"{c.source}\n" for c in notebooks.read(path).cells)


@each_chapter
def test_nbval(path, tmp_path):
    shutil.copy(path, tmp_path)
    result = nbval(tmp_path / path.name)
    assert result.returncode == 0, result.stdout
    code_cells = sum(cell.cell_type == "code" for cell in notebooks.read(path).cells)
    assert f"{code_cells} passed" in result.stdout


def test_nbval_fails_on_a_changed_print_table_or_explorer(sample_path, tmp_path):
    text = sample_path.read_text(encoding="utf-8")
    for old, new in [("0.7602", "0.7603"), (">0.240<", ">0.241<"), ("0.638", "0.639")]:
        assert text.count(old) == 1
        text = text.replace(old, new)
    (tmp_path / "changed.ipynb").write_text(text, encoding="utf-8")
    assert "3 failed, 4 passed" in nbval(tmp_path / "changed.ipynb").stdout


def test_every_page_is_in_the_contents():
    sources = {f"book/{p.stem}" for p in project.BOOK.iterdir() if p.suffix in (".md", ".ipynb")}
    assert sources == set(project.pages())


@each_chapter
def test_each_live_slider_draws_between_its_stops(path):
    for sources in explorer_sources(notebooks.read(path)).values():
        with mpl.rc_context():
            explorer = frames.load(*sources)
            live = Live(explorer, explorer.frame())
            for name, control in live.controls.items():
                between = [t for t in control.options if t not in explorer.sliders[name].texts]
                if between:
                    control.value = between[len(between) // 2]
                    assert "<img" in live.view.value, live.view.value
                    assert control.value in between, f"{name} works only at its listed stops"
