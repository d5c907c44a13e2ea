"""Ranking laws against closed forms, SciPy's integrators and simulation."""

import math
import pickle
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import integrate, special, stats

import pcbook
from benchmarks.references import ranks_by_convolution, region_by_ode
from pcbook import ranking_law

scores = st.lists(st.floats(-6, 6), min_size=3, max_size=6)
degrees = st.sampled_from([None, 1, 3, 10, 171])


@pytest.mark.parametrize("n", [2, 3, 4, 8, 12, 40])
@pytest.mark.parametrize("spacing", [0.0, 0.3, 1.0, 3.0, 9.0])
def test_gaussian_region_and_rank_table(n, spacing, rng):
    z = pcbook.spaced_scores(n, spacing) + rng.normal(0, 0.3, n)
    law = ranking_law(z, 1)
    assert law.probability(law.labels) == pytest.approx(region_by_ode(z), abs=1e-9)
    assert_allclose(law.rank_probabilities(), ranks_by_convolution(z), atol=1e-9)


@pytest.mark.parametrize("df", [1, 3, 10, 55, 5000])
@pytest.mark.parametrize(("n", "spacing"), [(3, 1.0), (12, 3.0), (5, 300.0), (20, 0.5)])
def test_student_law_against_adaptive_mixing(n, spacing, df):
    z = pcbook.spaced_scores(n, spacing)
    scale = stats.chi(df, scale=df**-0.5)

    def integrand(log_w):
        w = np.exp(log_w)
        law = ranking_law(w * z, 1)
        return np.r_[law.probability(law.labels), law.rank_probabilities()[1]] * scale.pdf(w) * w

    limits = np.log(scale.ppf([1e-11, 1 - 1e-11]))
    expected = integrate.quad_vec(integrand, *limits, epsabs=1e-9)[0]
    law = ranking_law(z, 1, df)
    found = np.r_[law.probability(law.labels), law.rank_probabilities()[1]]
    assert_allclose(found, expected, atol=1e-8, rtol=0)


def test_region_against_scipys_multivariate_normal():
    u, c = np.array([0.5, 0.1, 0.2, -0.8]), 0.2
    D = np.diff(np.eye(4), axis=0)
    expected = stats.multivariate_normal.cdf(np.zeros(3), D @ u, c * D @ D.T, rng=0)
    assert pcbook.region_probability(u, c) == pytest.approx(expected, abs=5e-5)


@given(scores, degrees)
def test_all_answers_of_one_law_agree(z, df):
    law, n = ranking_law(z, 1, df), len(z)
    orders = np.array(list(permutations(range(n))))
    p = pcbook.region_probability(np.array(z)[orders], 1, df)
    ranks = np.argsort(orders)
    assert p.sum() == pytest.approx(1, abs=1e-8)
    table = np.tensordot(p, ranks[:, :, None] == np.arange(n), 1)
    assert_allclose(law.rank_probabilities(), table, atol=1e-8)
    assert_allclose(law.top_k(2), p @ (ranks < 2), atol=1e-8)
    above = np.tensordot(p, ranks[:, :, None] < ranks[:, None, :], 1)
    assert_allclose(law.precedence(), above, atol=1e-8)
    assert law.entropy() == pytest.approx(special.entr(p).sum(), abs=1e-6)
    best = law.most_probable(5)
    assert_allclose([q for _, q in best], np.sort(p)[::-1][:5], atol=1e-8)
    assert_allclose([law.probability(r) for r, _ in best], [q for _, q in best], atol=1e-8)
    held = [q for _, q in law.credible_set(0.9)]
    assert sum(held) >= 0.9 - 1e-8 and sum(held[:-1]) < 0.9


@pytest.mark.parametrize("df", [None, 4])
def test_the_search_beyond_eight_items_finds_the_best(df, rng):
    z = rng.normal(0, 3, 6)
    small = ranking_law(z, 1, df).most_probable(30)
    large = ranking_law(np.r_[z, -1e6, -2e6, -3e6], 1, df).most_probable(30)
    assert [r[:6] for r, _ in large] == [r for r, _ in small]
    assert_allclose([p for _, p in large], [p for _, p in small], atol=1e-8)


def test_estimates_beyond_eight_items_state_their_error():
    z = pcbook.spaced_scores(6, 1)
    small = [ranking_law(z, c) for c in (1, 2)]
    large = [ranking_law(np.r_[z, -100, -200, -300], c) for c in (1, 2)]
    for exact, estimate in [
        (small[0].entropy(), large[0].entropy()),
        (small[0].entropy(), small[0].monte_carlo().entropy()),
        (small[0].total_variation(small[1]), large[0].total_variation(large[1])),
        (small[0].total_variation(small[1]), small[0].total_variation(small[1].monte_carlo())),
    ]:
        assert exact.standard_error == 0 < estimate.standard_error < 0.03
        assert abs(estimate - exact) < 4 * estimate.standard_error


def test_total_variation_matches_items_by_label():
    p, q = ranking_law([1, 0, -2], 1, labels="abc"), ranking_law([0, 2, 1], 2, 3, labels="cab")
    literal = sum(abs(p.probability(r) - q.probability(r)) for r in permutations("abc")) / 2
    assert p.total_variation(q) == pytest.approx(literal, abs=1e-8)
    z, labels = pcbook.spaced_scores(9, 2), list("abcdefghi")
    turned = ranking_law(np.roll(z, 2), 1, labels=np.roll(labels, 2))
    assert ranking_law(z, 1, labels=labels).total_variation(turned) < 1e-8


@pytest.mark.parametrize("df", [None, 3])
def test_monte_carlo_agrees_within_its_standard_error(df):
    exact = ranking_law([0.3, 0.1, 0.0, -0.4], 0.05, df)
    sampled = exact.monte_carlo(50_000, rng=1)
    p, table = sampled.probability(exact.ranking), sampled.rank_probabilities()
    assert p.standard_error == pytest.approx(np.sqrt(p * (1 - p) / 50_000))
    assert abs(p - exact.probability(exact.ranking)) < 4 * p.standard_error
    assert (np.abs(table - exact.rank_probabilities()) < 4 * sampled.standard_error(table)).all()
    assert sampled.most_probable(1) == [(exact.ranking, p)]
    assert pickle.loads(pickle.dumps(p)).standard_error == p.standard_error


def test_a_general_covariance_is_sampled(rng):
    root = rng.normal(size=(3, 3))
    law = ranking_law([1, 0, -1], covariance=root @ root.T)
    D = np.diff(np.eye(3), axis=0)
    expected = stats.multivariate_normal.cdf([0, 0], D @ law.center, D @ root @ root.T @ D.T)
    p = law.probability("123")
    assert abs(p - expected) < 4 * p.standard_error
    assert_allclose(np.cov(law.sample(200_000).T), root @ root.T, atol=0.04)


def test_intervals_hold_their_share_of_the_draws():
    law = ranking_law([0.5, 0.3, 0.0, -0.8], 0.02, df=6)
    draws = law.sample(100_000)
    low, high = law.score_intervals(0.9).T
    assert_allclose(((low < draws) & (draws < high)).mean(axis=0), 0.9, atol=0.005)
    lead = draws[:, 0] - draws[:, 2]
    assert_allclose(law.difference_interval(1, 3), np.quantile(lead, [0.025, 0.975]), atol=0.01)
    ranks = 1 + np.argsort(np.argsort(-draws))
    assert_allclose(law.rank_intervals(), np.quantile(ranks, [0.025, 0.975], axis=0).T)
    assert_allclose(draws.sum(axis=1), 0, atol=1e-10)


@pytest.mark.parametrize(("p", "expected"), [(0.02, [1, 1]), (0.03, [1, 2]), (0.045, [1, 2])])
def test_a_rank_interval_cuts_half_of_the_risk_from_each_end(p, expected):
    law = ranking_law([-np.sqrt(2) * special.ndtri(p), 0], 1)  # the order is wrong with chance p
    assert law.rank_intervals(0.95).tolist() == [expected, [3 - k for k in expected[::-1]]]


def test_a_point_mass_shares_ties_equally():
    law = ranking_law([1, 1, -2], 0)
    assert law.most_probable(6) == [(("1", "2", "3"), 0.5), (("2", "1", "3"), 0.5)]
    assert law.rank_probabilities().tolist() == [[0.5, 0.5, 0], [0.5, 0.5, 0], [0, 0, 1]]
    assert law.precedence().tolist() == [[0, 0.5, 1], [0.5, 0, 1], [0, 0, 0]]
    assert law.entropy() == pytest.approx(math.log(2))
    assert law.monte_carlo(4000).top_k(1)[0] == pytest.approx(0.5, abs=0.03)
    sure = ranking_law(np.arange(12), 0)
    assert sure.credible_set() == sure.most_probable(3) == [(sure.ranking, 1.0)]


def test_two_hundred_items():
    law = ranking_law(pcbook.spaced_scores(200, 0.05), 1)
    table = law.rank_probabilities()
    assert_allclose([table.sum(axis=0), table.sum(axis=1)], 1, atol=1e-9)
    assert_allclose(table @ np.arange(200), law.precedence().sum(axis=0), atol=1e-7)
    with pytest.raises(pcbook.IntractableError, match="too many rankings"):
        law.credible_set()
    with pytest.raises(pcbook.IntractableError, match="too many rankings"):
        law.monte_carlo(1000).entropy()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda law: law.probability("12"), "'3' appears 0 times"),
        (lambda law: law.probability("12x"), "'x' is not an item"),
        (lambda law: law.top_k(4), "from 1 to 3"),
        (lambda law: law.most_probable(0), "m must be"),
        (lambda law: law.score_intervals(95), "between 0 and 1"),
        (lambda law: law.total_variation(ranking_law([1, 2], 1)), "same labels"),
        (lambda law: ranking_law([1, 2], covariance=[[1, 2], [2, 1]]), "negative eigenvalue"),
        (lambda law: ranking_law([1, 2], 1, df=0), "df must be"),
    ],
)
def test_bad_arguments_are_named(call, words):
    with pytest.raises(pcbook.InputError, match=words):
        call(ranking_law([1, 0, -1], 1))
