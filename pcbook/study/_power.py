"""The exact power of the tests of s = 0 and μ = 0."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .._checks import Floats, as_count, as_floats, as_vector, optional
from ..errors import InputError
from ..small_samples import degrees_of_freedom
from ._arguments import as_noise, between

_CERTAIN = 1e-12  # a chance of missing the effect that counts as none


def deformation_power(
    s: ArrayLike, sigma: float = 0.1, rho: float = 0.0, *, alpha: float = 0.05
) -> Any:
    """Return the probability that ``deformation_test`` gives a p-value below ``alpha``.

    The statistic of Proposition 8.4 has a noncentral F law with noncentrality
    2(n − 2)‖s‖² / ((1 + ρ)σ²).

    Parameters
    ----------
    s
        The true deformations of four or more items, or a stack of them. They are centred first,
        since their mean is an order effect.
    sigma, rho
        The size and the correlation of the noise.
    alpha
        The level of the test.

    Examples
    --------
    >>> deformation_power([[0, 0, 0, 0, 0], [0.2, 0.1, 0, -0.1, -0.2]]).round(3).tolist()
    [0.05, 0.978]
    """
    s = as_vector(s, "s")
    n = as_count(s.shape[-1], "The number of items", 4)
    return _power((n - 2) * n * s.var(axis=-1), n - 1, n, sigma, rho, alpha)


def order_effect_power(
    n: int, mu: ArrayLike, sigma: float = 0.1, rho: float = 0.0, *, alpha: float = 0.05
) -> Any:
    """Return the probability that ``order_effect_test`` gives a p-value below ``alpha``.

    The statistic of Proposition 8.4 has a noncentral t law with noncentrality
    μ √(n(n − 1) / (1 + ρ)) / σ. Its square has a noncentral F law, which gives both tails at once.

    Parameters
    ----------
    n
        The number of items, at least four.
    mu
        The true order effect, or an array of them.
    sigma, rho
        The size and the correlation of the noise.
    alpha
        The level of the test.

    Examples
    --------
    >>> round(order_effect_power(20, mu=0.3, sigma=1.5), 3)
    0.972
    """
    n, mu = as_count(n, "n", 4), as_floats(mu, "mu")
    if not np.isfinite(mu).all():
        raise InputError("mu must be finite.")
    return _power(n * (n - 1) / 2 * mu**2, 1, n, sigma, rho, alpha)


def _power(squares: Floats, df: int, n: int, sigma: float, rho: float, alpha: float) -> Any:
    """Give the power against an effect with this sum of squares over the pairs of H."""
    (sigma, rho), d_H = as_noise(sigma, rho), degrees_of_freedom(n)[1]
    critical = special.fdtri(df, d_H, 1 - between(alpha, "alpha", 0, 1))
    # SciPy returns NaN far out in the tail, so stop at a noncentrality that is already certain.
    enough = 1.0
    while special.ncfdtr(df, d_H, enough, critical) > _CERTAIN:
        enough *= 1.5
    noncentrality = np.minimum(2 * (np.sqrt(squares) / sigma) ** 2 / (1 + rho), enough)
    return optional(1 - special.ncfdtr(df, d_H, noncentrality, critical))
