"""What the summary says, and in what order."""

import numpy as np
import pytest

import pcbook
from pcbook import Comparisons, analyze, datasets


def said(a, question):
    return " ".join(a.summary().sections[question])


def test_warnings_come_first_and_the_papers_questions_last():
    data = Comparisons(
        tuple("ABC"), [0, 1, 0, 0], [1, 2, 2, 1], [1.1, 0.7, 2.4, 0.6], warnings=("Look.",)
    )
    summary = analyze(data).summary()
    marks = [
        "Look.",
        "A against B is 1.1, which favours A",
        "differ at all",
        "Who leads?",
        "W–D–L",
        "How noisy",
    ]
    places = [" ".join(summary.split()).index(mark) for mark in marks]
    assert places == sorted(places) and summary.startswith("Warnings\n- Look.")
    assert summary._repr_html_().startswith('<div class="pcbook-summary"><p><strong>Warning.')


@pytest.mark.parametrize(("mu", "side"), [(0.3, "first"), (-0.3, "second")])
@pytest.mark.parametrize("method", ["unbiased", "pooled", "logistic"])
def test_the_order_effect_favours_the_right_side(mu, side, method):
    a = analyze(pcbook.simulate(pcbook.spaced_scores(12, 0.1), sigma=0.3, mu=mu), method)
    assert f"favours the {side} item" in said(a, "Does the order of presentation matter?")


def test_whether_the_items_differ():
    question = "Do the items differ at all?"
    assert said(analyze(datasets.paper_example()), question).startswith("These data do not show")
    assert said(analyze(datasets.first_names()), question).startswith("Yes.")


def test_the_shrunk_probability_stands_beside_the_plain_one_where_they_differ():
    a = analyze(datasets.first_names())
    assert "probability 0.898 (0.876 shrunk)" in said(a, "How sure is the ranking?")
    assert "Lucas is first with probability 0.995." in said(a, "Who leads?")


def test_the_table_has_joint_rank_bounds_and_records():
    table = analyze(datasets.first_names()).table()
    assert table["ranks"] == ("1–2", "1–2", "3–4", "3–5", "4–5", "6")
    league = analyze(datasets.premier_league()).table()
    row = league["item"].index("Leicester City")
    assert (league["W–D–L"][row], league["total"][row]) == ("23–12–3", 38)


def test_only_what_covers_is_called_95_percent():
    X = datasets.paper_example()
    assert "95% confidence" in said(analyze(X), "Who leads?")
    assert "95% confidence" not in said(analyze(X, "structured"), "Who leads?")
    assert "cover less than 95%" in said(analyze(X, "structured"), "How sure is the ranking?")


def test_scores_are_listed_best_first():
    a = analyze(datasets.paper_example(), labels="abcd")
    assert list(a.scores) == ["c", "b", "a", "d"]
    assert list(a.scores.values()) == pytest.approx([0.02, 0.0175, 0.005, -0.0425])


def test_a_long_table_is_cut_short():
    a = analyze(pcbook.simulate(pcbook.spaced_scores(45, 1)), labels=[f"<{k}>" for k in range(45)])
    for text in (a.summary(), repr(a)):
        assert "first 25 of 45 items" in text and "<24>" in text and "  <25>  " not in text
    assert len(a.summary().table["item"]) == 45


def test_many_islands_make_a_short_message():
    first = np.arange(0, 400, 2)
    with pytest.raises(pcbook.DisconnectedError, match="200 groups.*--largest-group") as caught:
        analyze(Comparisons(tuple(map(str, range(400))), first, first + 1, np.ones(200)))
    assert len(str(caught.value)) < 400 and len(caught.value.groups) == 200


def test_an_exact_fit_draws_a_warning():
    for method in pcbook.METHODS:
        (warning,) = analyze(pcbook.score_matrix([0.31, 0.2, -0.13]), method).warnings
        assert "no width" in warning


def test_the_closest_call_and_the_example_name_the_right_items():
    a = analyze(datasets.first_names())
    assert "closest call is Julius above Robin" in said(a, "How sure is the ranking?")
    data = Comparisons.from_rows([("A", "B", -1.5), ("B", "C", 0.7), ("A", "C", 0.2)])
    assert "is -1.5, which favours B" in said(analyze(data), "What was analysed?")
