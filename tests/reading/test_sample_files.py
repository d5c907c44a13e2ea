"""One saved file for each kind of trouble, and the data sets of the book."""

import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pcbook
from pcbook import datasets


@pytest.mark.parametrize(
    "name",
    [
        "matrix.csv",
        "matrix_excel_fr.csv",
        "matrix_unicode_minus.txt",
        "matrix_columns_reordered.csv",
        "long.csv",
    ],
)
def test_the_tasting_reads_alike_however_it_was_saved(files, name):
    a = pcbook.analyze(pcbook.read(files / name))
    assert a.labels == ("Tea", "Café", "Cocoa", "Juice")
    assert_allclose(a.u, [0.595, 0.2475, -0.27375, -0.56875])
    assert a.law.probability(a.ranking) == pytest.approx(0.996734, abs=1e-6)
    assert any("positive favours the" in note for note in a.notes)
    assert not a.warnings


def test_ratios(files):
    a = pcbook.analyze(pcbook.read(files / "ratios.csv"))
    assert_allclose(a.u, [1.101605, 0.374467, -0.374467, -1.101605], atol=1e-6)
    assert "read as ratios" in " ".join(a.notes)
    assert "weight" in a.table().columns


def test_one_triangle_of_ratios(files):
    a = pcbook.analyze(pcbook.read(files / "ratios_upper_only.csv"))
    assert_allclose(a.u, [1.163490, 0.245207, -0.300993, -1.107704], atol=1e-6)
    assert a.s is None
    assert "one direction" in " ".join(a.notes)
    assert not a.warnings


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("bad_ratio_turned_into_date.csv", "C4 .'Comfort' against 'Range'.*fraction.*into a date"),
        ("bad_ratio_zero.csv", "B5 .'Looks' against 'Cost'.*ratio must be positive"),
        ("bad_label_mismatch.csv", "Cacao.*Cocoa"),
        ("bad_two_islands.csv", "A.*B.*C.*D.*E"),
    ],
)
def test_refusals(files, name, message):
    with pytest.raises(pcbook.InputError, match=message):
        pcbook.analyze(pcbook.read(files / name))


@pytest.mark.parametrize("name", ["first_names", "premier_league", "austria"])
def test_the_data_sets_need_no_options(name):
    found, expected = pcbook.read(datasets.path(name)), getattr(datasets, name)()
    for side in ("first", "second"):
        names = [np.array(data.labels)[getattr(data, side)].tolist() for data in (found, expected)]
        assert names[0] == names[1]
    assert_allclose(found.value, expected.value)
    assert not found.warnings


def test_analysing_a_text_file_loads_no_heavy_library(files):
    script = (
        "import sys, pcbook.cli; pcbook.cli.main(['analyze', sys.argv[1]]);"
        "assert not {'matplotlib', 'ipywidgets', 'pandas', 'openpyxl', 'jinja2'} & {*sys.modules}"
    )
    done = subprocess.run([sys.executable, "-c", script, files / "long.csv"], capture_output=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    "header", ["winner,loser,winner_score,loser_score", "home,away,home_score,away_score"]
)
def test_the_premier_league_with_each_winner_first(read, header):
    lines = datasets.path("premier_league").read_text(encoding="utf-8").splitlines()[1:]
    games = [line.split(",")[1:] for line in lines]
    rows = [(a, b, x, y) if int(x) >= int(y) else (b, a, y, x) for a, b, x, y in games]
    a = pcbook.analyze(read("\n".join([header, *map(",".join, rows)])))
    assert a.scores == pytest.approx(pcbook.analyze(datasets.premier_league()).scores)
