"""Plots draw the numbers they are given, on the axes they are given."""

import io

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import pcbook
from pcbook import plots

LABELS = [r"$\nonsense$", "<b>", "=A1"]
RESULT = pcbook.analyze(pcbook.simulate([0, 0.2, -0.2]), labels=LABELS)


@pytest.fixture
def ax():
    return Figure().subplots()


@pytest.mark.parametrize(
    "name", ["scores", "rank_probabilities", "precedence", "residuals", "most_probable", "wedges"]
)
def test_labels_stay_text(name, ax):
    assert getattr(plots, name)(RESULT, ax=ax) is ax
    ax.figure.savefig(io.BytesIO())
    assert any(LABELS[0] in text.get_text() for text in [*ax.texts, *ax.get_yticklabels()])


def test_heatmaps_are_sorted_best_first(ax):
    order = np.argsort(-RESULT.u)
    plots.rank_probabilities(RESULT, ax=ax)
    assert_allclose(ax.images[0].get_array(), RESULT.law.rank_probabilities()[order])
    assert tuple(text.get_text() for text in ax.get_yticklabels()) == RESULT.ranking


def test_each_wedge_is_labelled_with_the_order_of_its_points(ax):
    plots.wedges(pcbook.ranking_law([0, 1, -1], 0.01, labels="ABC"), ax=ax)
    center = ax.lines[-1].get_xydata()[0]
    inside = [
        text.get_text()
        for wedge, text in zip(ax.patches, ax.texts, strict=True)
        if wedge.get_path().contains_point(center)
    ]
    assert inside == ["B>A>C\n1.000"]


def test_the_graph_has_an_arrow_for_each_positive_entry(ax):
    K = pcbook.brutal_projection(pcbook.datasets.paper_example())
    plots.preference_graph(K, ax=ax, cycle=pcbook.find_cycle(K))
    widths = [t.arrow_patch.get_linewidth() for t in ax.texts if hasattr(t, "arrow_patch")]
    assert (len(widths), widths.count(max(widths))) == (6, 3)


def test_scores_draw_without_a_law(ax):
    a = pcbook.analyze(1 - np.eye(4), "structured")
    assert plots.scores(a, ax=ax).get_xlabel() == "Score"


@pytest.mark.parametrize(
    "name", ["scores", "rank_probabilities", "precedence", "most_probable", "wedges"]
)
def test_a_huber_fit_is_drawn_as_its_law(name):
    fit = pcbook.robust.huber(RESULT.matrix, LABELS)
    pictures = io.BytesIO(), io.BytesIO()
    for result, picture in zip((fit, fit.law), pictures, strict=True):
        ax = getattr(plots, name)(result, ax=Figure().subplots())
        ax.figure.savefig(picture, format="raw", dpi=20)
    assert pictures[0].getvalue() == pictures[1].getvalue()


@pytest.mark.parametrize("name", ["scores", "rank_probabilities", "precedence", "residuals"])
def test_wins_and_losses_are_drawn(name, ax):
    a = pcbook.analyze(pcbook.datasets.first_names_answers(), deformation=False)
    getattr(plots, name)(a, ax=ax)
    assert tuple(text.get_text() for text in ax.get_yticklabels()) == a.ranking


@pytest.mark.parametrize(
    "pattern",
    [
        "{} of a family of large models",
        "a family of large models, number {}",
        "茶" * 20 + "{}" + "茶" * 20,
    ],
)
def test_long_labels_stay_short_and_distinct(pattern, ax):
    plots.matrix(RESULT.matrix, [pattern.format(k) for k in "xyz"], ax=ax)
    shown = {text.get_text() for text in ax.get_yticklabels()}
    assert len(shown) == 3 and max(map(len, shown)) <= 28


def test_only_what_covers_is_called_a_95_percent_interval(ax):
    assert plots.scores(RESULT, ax=ax).get_xlabel() == "Score, with 95% interval"
    paper = pcbook.analyze(pcbook.datasets.paper_example(), "structured")
    assert plots.scores(paper, ax=ax).get_xlabel() == "Score, with nominal 95% interval"


@pytest.mark.parametrize("n", [4, 12, 20])
@pytest.mark.parametrize("name", ["rank_probabilities", "precedence", "residuals"])
def test_a_map_fits_its_figure(name, n):
    labels = [f"Item {k}" for k in range(n)]
    a = pcbook.analyze(pcbook.simulate(pcbook.spaced_scores(n)), labels=labels)
    figure = getattr(plots, name)(a).figure
    plt.close(figure)
    figure.draw_without_rendering()
    drawn = figure.get_tightbbox()
    assert (drawn.min >= 0).all() and (drawn.max <= figure.get_size_inches()).all()
