"""What the guide to the paper says of the variance factor and of the Monte Carlo table."""

import re
from itertools import combinations, permutations

import numpy as np
import pytest
from scipy import stats

import pcbook
from bookkit.project import BOOK

U = np.array([0.15, 0.05, 0.0, -0.20])
SIGMAS = [0.05, 0.10, 0.15, 0.20]


def quoted(pattern):
    page = " ".join((BOOK / "paper.md").read_text(encoding="utf-8").split())
    return [float(number) for number in re.search(pattern, page).groups()]


def z_scores(printed, exact):
    exact = np.array(exact)
    return (printed - exact) / np.sqrt(exact * (1 - exact) / 100_000)


def mean_structured_factor(n):
    """Sum a quadratic form over the unit matrices, which gives its mean under unit noise."""
    units = np.eye(n * n).reshape(-1, n, n)[~np.eye(n, dtype=bool).ravel()]
    return pcbook.calibrate(units, "structured").c.sum()


def test_the_structured_factor_is_nearly_unbiased_from_four_items():
    ratios = [mean_structured_factor(n) * 2 * n for n in range(4, 21)]
    bounds = quoted(r"is between (1) and (1\.\d+)\.")
    assert [min(ratios), max(ratios)] == pytest.approx(bounds, abs=0.005)


def test_the_printed_rates_of_a_wrong_ranking_are_within_a_standard_error():
    exact = [1 - pcbook.region_probability(U, sigma**2 / 8) for sigma in SIGMAS]
    assert np.abs(z_scores([0.02286, 0.18163, 0.34452, 0.47416], exact)).max() < 1


def test_the_printed_rates_of_a_cycle_are_as_high_as_the_guide_says():
    exact = []
    for sigma in SIGMAS[1:]:
        beats = stats.norm.cdf(U[:, None] - U, scale=sigma / np.sqrt(2))
        orders = permutations(range(4))
        exact.append(1 - sum(np.prod([beats[p] for p in combinations(r, 2)]) for r in orders))
    found = z_scores([0.03245, 0.11135, 0.19690], exact)
    assert quoted(r"high by (\S+), (\S+) and (\S+) standard") == pytest.approx(found, abs=0.05)
