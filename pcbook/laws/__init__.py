"""Probability laws on rankings: Gaussian (Definition 4.2) and Student (Definition 8.3).

From either come the shrunk law (Definition 16.1, Propositions 16.3 and 16.4) and the rank bounds
(Definition 16.2, Proposition 16.5).
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Floats, as_df, as_floats, as_labels, as_vector, frozen
from ..errors import InputError, NoLawError
from ._base import Estimate, RankingLaw, common_factor
from ._bounds import rank_bounds as rank_bounds
from ._exact import ExactLaw, PointLaw
from ._sampled import SampledLaw
from ._shrunk import shrink as shrink

__all__ = ["Estimate", "RankingLaw", "ranking_law"]


def ranking_law(
    u: ArrayLike,
    c: float | None = None,
    df: float | None = None,
    labels: Iterable[object] | None = None,
    *,
    covariance: ArrayLike | None = None,
) -> RankingLaw:
    """Make the law of the ranking of scores that are centred at ``u``.

    It is the Gaussian law of Definition 4.2 or, with ``df``, the Student law of Definition 8.3.

    Parameters
    ----------
    u
        The centre of the scores.
    c
        The covariance is ``c * (I - J/n)``, and probabilities are exact. With ``c = 0`` the law
        is a point mass, shared equally among the orders of any tied items.
    df
        The degrees of freedom of a Student law, or ``None`` for a Gaussian one.
    labels
        The names of the items, "1" to "n" by default.
    covariance
        A general covariance (or scale) matrix, in place of ``c``. Unless it has the form above,
        probabilities come from 100,000 seeded draws and carry standard errors.

    Examples
    --------
    >>> law = ranking_law([1, 0, -1], c=0.25, labels="ABC")
    >>> round(law.probability(["A", "B", "C"]), 4)
    0.843
    >>> law.top_k(1).round(3).tolist()
    [0.92, 0.078, 0.001]
    """
    center = frozen(as_vector(u, "u", batch=False))
    n = len(center)
    names, df = as_labels(labels, n), as_df(df)
    if (c is None) == (covariance is None):
        raise InputError("Give either c or covariance.")
    if covariance is not None:
        V = _as_covariance(covariance, n)
        if (c := common_factor(V)) is None:
            return SampledLaw(names, center, df, frozen(V))
    factor = as_floats(c, "c")
    if factor.ndim or not np.isfinite(factor):
        raise InputError(f"c must be one finite number, not {c!r}.")
    if factor < 0:
        raise NoLawError(
            f"There is no ranking law: the variance c = {factor:.3g} is negative, which the "
            "paper's formulas give when the estimate of rho exceeds 1. "
            'Use method="unbiased", whose variance is never negative.'
        )
    return (ExactLaw if factor > 0 else PointLaw)(names, center, df, float(factor))


def _as_covariance(covariance: ArrayLike, n: int) -> Floats:
    V = as_floats(covariance, "covariance")
    if V.shape != (n, n) or not np.isfinite(V).all():
        raise InputError(f"covariance must be a finite {n} × {n} matrix.")
    slack = 1e-9 * np.abs(V).max()
    if np.abs(V - V.T).max() > slack or np.linalg.eigvalsh(V)[0] < -slack:
        raise InputError("covariance must be symmetric, with no negative eigenvalue.")
    return V
