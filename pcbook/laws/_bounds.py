"""Bounds on ranks that hold for all items at once, whatever the true scores are."""

from functools import lru_cache

import numpy as np

from .. import quadrature
from .._checks import ROUNDING, Integers, as_level
from ..errors import InputError
from ..small_samples import critical_value
from ._base import RankingLaw, common_factor
from ._shrunk import ShrunkLaw


def rank_bounds(law: RankingLaw, level: float = 0.95) -> Integers:
    """Return each item's best and worst rank, counted from 1, as an n × 2 array.

    The best rank is 1 plus the number of items significantly above, and the worst is n minus the
    number significantly below (Definition 16.2). With probability ``level`` or more, all n bounds
    hold together, however true ties are broken (Proposition 16.5).

    Where every difference has the same variance, the threshold is Tukey's. Otherwise it is
    Bonferroni's, which is a little wider and asks only that each pair's own t interval be right.
    It therefore holds for a covariance estimated from a few clusters, where a threshold simulated
    from that covariance would not.

    Examples
    --------
    >>> from pcbook import ranking_law
    >>> rank_bounds(ranking_law([3, 2, -5], c=1)).tolist()
    [[1, 2], [1, 2], [3, 3]]
    """
    if isinstance(law, ShrunkLaw):
        raise InputError("Rank bounds come from the plain law, not from the shrunk one.")
    n, level = len(law.labels), as_level(level)
    threshold = _bonferroni if common_factor(law.covariance) is None else _tukey
    reach = threshold(level, n, law.df) * law._difference_scales()
    above = law.center[:, None] - law.center > np.maximum(reach, ROUNDING * abs(law.center).max())
    return np.column_stack([1 + above.sum(axis=0), n - above.sum(axis=1)])


def _bonferroni(level: float, n: int, df: float | None) -> float:
    """Return the |t| that shares the risk 1 − level equally among all pairs."""
    return critical_value(1 - (1 - level) / (n * (n - 1) / 2), df)


@lru_cache(maxsize=64)
def _tukey(level: float, n: int, df: float | None) -> float:
    """Return the quantile of the largest |t| over all pairs: the studentized range over √2."""
    mixture = quadrature.student_mixture(df, n)

    def within(log_t: float) -> float:
        return quadrature.range_probability(np.sqrt(2) * np.exp(log_t), n, mixture)

    low, high = np.log([critical_value(level, df), _bonferroni(level, n, df)])
    return float(np.exp(quadrature.invert(within, level, low, high)))
