"""Rank bounds against SciPy's studentized range, and their coverage by simulation."""

import numpy as np
import pytest
from scipy import stats

import pcbook
from pcbook import ranking_law
from pcbook.laws import rank_bounds, shrink

PATTERNS = {
    "all tied": np.zeros,
    "two tied groups": lambda n: 3.0 * (np.arange(n) % 2),
    "spaced": lambda n: 0.3 * np.arange(n),
}


def hold(bounds, u):
    """Say whether every bound holds, however the true ties are broken."""
    best, worst = 1 + (u > u[:, None]).sum(axis=1), (u >= u[:, None]).sum(axis=1)
    return (bounds[:, 0] <= best).all() and (worst <= bounds[:, 1]).all()


def test_the_first_names():
    law = pcbook.analyze(pcbook.datasets.first_names()).law
    assert dict(zip(law.labels, rank_bounds(law).tolist(), strict=True)) == {
        "Lucas": [1, 2],
        "Tim": [1, 2],
        "Michael": [3, 4],
        "Julius": [3, 5],
        "Robin": [4, 5],
        "Benedikt": [6, 6],
    }


@pytest.mark.parametrize("level", [0.8, 0.95])
@pytest.mark.parametrize(("n", "df"), [(2, 1), (3, 1), (6, 10), (20, None), (500, 3)])
def test_the_threshold_is_tukeys(n, df, level):
    gap = 2 * stats.studentized_range.ppf(level, n, df or np.inf)
    short, long = (ranking_law(k * gap * np.eye(n)[0], 4, df) for k in (0.9999, 1.0001))
    assert rank_bounds(short, level).tolist() == [[1, n]] * n
    assert rank_bounds(long, level).tolist() == [[1, 1]] + [[2, n]] * (n - 1)
    assert (rank_bounds(long.monte_carlo(), level) == rank_bounds(long, level)).all()


def test_a_general_covariance_gives_each_pair_its_own_error():
    gap = stats.t.isf(0.05 / 6, 7) * np.sqrt(1 + 2)
    for k, expected in (0.9999, [[1, 3]] * 3), (1.0001, [[1, 2], [2, 3], [1, 3]]):
        law = ranking_law([k * gap, 0, -1], df=7, covariance=np.diag([1, 2, 50]))
        assert rank_bounds(law).tolist() == expected


def test_without_noise_only_ties_leave_room():
    assert rank_bounds(ranking_law([0.3, 0.1 + 0.2, -1], 0)).tolist() == [[1, 2], [1, 2], [3, 3]]


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("n", [3, 8, 20])
def test_bounds_hold_together_in_a_complete_matrix(n, pattern):
    u = PATTERNS[pattern](n)
    fit = pcbook.decompose(pcbook.simulate(u, sigma=2, rho=0.3, size=2500, rng=n))
    noise = pcbook.calibrate(fit, "unbiased")
    laws = (ranking_law(*pair, noise.df) for pair in zip(fit.u, noise.c, strict=True))
    share = np.mean([hold(rank_bounds(law), u) for law in laws])
    assert 0.94 <= share <= (0.96 if pattern == "all tied" else 1)


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize(("n", "judges"), [(4, 2), (4, 30), (12, 5)])
def test_bounds_hold_together_with_a_covariance_from_judges(n, judges, pattern, rng):
    u, held = PATTERNS[pattern](n), []
    for scores in u + rng.standard_normal((1500, judges, n)) @ rng.standard_normal((n, n)):
        law = ranking_law(scores.mean(axis=0), df=judges - 1, covariance=np.cov(scores.T) / judges)
        held.append(hold(rank_bounds(law), u))
    assert np.mean(held) >= 0.94


def test_bad_arguments_are_named():
    law = ranking_law([1, 0, -1], 1)
    with pytest.raises(pcbook.InputError, match="between 0 and 1"):
        rank_bounds(law, 95)
    with pytest.raises(pcbook.InputError, match="plain law"):
        rank_bounds(shrink(law))
