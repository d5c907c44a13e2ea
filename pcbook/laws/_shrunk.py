"""The shrunk law, which allows that the gaps between the scores may be mostly noise."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy import linalg

from .. import quadrature
from .._checks import ROUNDING, Floats, Seed, as_count, as_level, as_rng, frozen, merge_ties
from ..errors import InputError
from ..small_samples import critical_value, standard_cdf
from ._base import RankingLaw, common_factor, difference_variances
from ._exact import ExactLaw
from ._posterior import Posterior
from ._sampled import SampledLaw


def shrink(law: RankingLaw) -> RankingLaw:
    """Return the posterior law of the scores, when the data must show how far the items differ.

    This is the shrunk law of Definition 16.1. The true scores scatter around their mean by an
    unknown ω, so the estimates keep only the share B = ω²/(ω² + c) of their gaps
    (Proposition 16.3), and B is averaged over (Proposition 16.4). The result is exact if ``law``
    is. A law with no noise is returned as it is.

    With a general covariance each principal axis has its own B. A poorly measured item therefore
    moves furthest towards the middle, and stays about as uncertain as the items are different.

    The result's ``center`` is the posterior mean. Its ``df`` is that of the Student laws which it
    averages, and ``covariance`` times df/(df − 2) is its covariance, as for any Student law.

    Examples
    --------
    >>> from pcbook import ranking_law
    >>> law = ranking_law([1, 0, -1], c=0.25)
    >>> round(law.probability("123"), 3), round(shrink(law).probability("123"), 3)
    (0.843, 0.68)
    """
    if isinstance(law, ShrunkLaw):
        raise InputError("This law is shrunk already.")
    n, level = len(law.labels), law.center.mean()
    c = difference_variances(law.covariance).sum() / (2 * n * (n - 1))
    if np.sqrt(c) <= ROUNDING * np.ptp(law.center):
        return law
    axes, noise = _principal_axes(law.covariance / c, law.df)
    posterior = Posterior((law.center - level) @ axes / np.sqrt(c), noise, law.df)
    scatter, weights = posterior.grid
    axes *= np.sqrt(c)
    center = level + axes @ (weights @ posterior.given(scatter)[0])
    center = frozen(merge_ties(center, ROUNDING * np.abs(center).max()))
    shared: dict[str, Any] = {"_posterior": posterior, "_axes": axes}
    if isinstance(law, SampledLaw):
        return _ShrunkSampled(
            law.labels, center, posterior.df, law.covariance, law.size, law.seed, **shared
        )
    return _ShrunkExact(law.labels, center, posterior.df, c, **shared)


def _principal_axes(V: Floats, df: float | None) -> tuple[Floats, Floats]:
    """Return n − 1 unit vectors that sum to zero, as columns, and the variance along each.

    The variances of V have mean 1. An estimate from few clusters has some that are near zero by
    chance, and those axes would pass for exactly known. So each is raised to (n − 1)/df at least,
    or to 1 if that is less.
    """
    axes = linalg.helmert(len(V)).T
    if common_factor(V) is not None:
        return axes, np.ones(len(V) - 1)
    noise, turn = np.linalg.eigh(axes.T @ V @ axes)
    floor = 1 if noise[0] < ROUNDING * noise[-1] else min(1, len(noise) / (df or np.inf))
    return axes @ turn, np.maximum(noise, floor)


@dataclass(frozen=True, eq=False, repr=False)
class ShrunkLaw(RankingLaw):
    """An average, over the scatter ω², of Student or Gaussian laws (Proposition 16.4)."""

    _posterior: Posterior = field(kw_only=True)
    _axes: Floats = field(kw_only=True)  # what one unit along each axis adds to each score

    @cached_property
    def covariance(self) -> Floats:
        scatter, weights = self._posterior.grid
        centers, variances = self._posterior.given(scatter)
        moves = (centers - weights @ centers) @ self._axes.T
        within = (self._axes * (weights @ variances)) @ self._axes.T
        return frozen(within + (1 - 2 / (self.df or np.inf)) * (moves.T * weights) @ moves)

    def precedence(self) -> Floats:
        return self._precedence.copy()

    def sample(self, size: int, rng: Seed = 0) -> Floats:
        size, rng = as_count(size, "size"), as_rng(rng)
        scatter, weights = self._posterior.grid
        centers, variances = self._posterior.given(scatter)
        # Noise drawn for the items, and then turned, does not depend on the signs of the axes.
        noise = rng.standard_normal((size, len(self.labels))) @ self._axes
        noise /= np.linalg.norm(self._axes[:, 0])
        if self.df is not None:
            noise /= np.sqrt(rng.chisquare(self.df, (size, 1)) / self.df)
        drawn = rng.choice(len(weights), size, p=weights)
        along = centers[drawn] + np.sqrt(variances)[drawn] * noise
        return self.center.mean() + along @ self._axes.T

    def score_intervals(self, level: float = 0.95) -> Floats:
        return self.center.mean() + self._intervals(self._axes, level)

    def difference_interval(
        self, first: object, second: object, level: float = 0.95
    ) -> tuple[float, float]:
        contrast = self._axes[self._index(first)] - self._axes[self._index(second)]
        low, high = self._intervals(contrast[None], level)[0] if contrast.any() else (0, 0)
        return float(low), float(high)

    def _intervals(self, contrasts: Floats, level: float) -> Floats:
        """Cut equal tails from the law of each row's combination of the axes."""
        scatter, weights = self._posterior.grid
        centers, variances = self._posterior.given(scatter)
        middle, scale = contrasts @ centers.T, np.sqrt(contrasts**2 @ variances.T)
        reach, tail = critical_value(level, self.df) * scale, (1 - as_level(level)) / 2

        def below(x: Floats) -> Floats:
            return standard_cdf((x[:, None] - middle) / scale, self.df) @ weights

        limits = [
            quadrature.invert(below, p, ends.min(axis=1), ends.max(axis=1))
            for p, ends in [(tail, middle - reach), (1 - tail, middle + reach)]
        ]
        return np.column_stack(limits)

    @cached_property
    def _precedence(self) -> Floats:
        posterior, n = self._posterior, len(self.labels)
        scatter, weights = posterior.grid
        span = np.linalg.norm(posterior.y / posterior.noise) + posterior.noise.min() ** -0.5
        omega, weights = quadrature.condense(np.sqrt(scatter), weights, span)
        (i, j), above = np.triu_indices(n, 1), np.zeros((n, n))
        for weight, along, variances in zip(weights, *posterior.given(omega**2), strict=True):
            center, root = self._axes @ along, self._axes * np.sqrt(variances)
            scales = np.sqrt(difference_variances(root @ root.T)[i, j])
            above[i, j] += weight * standard_cdf((center[i] - center[j]) / scales, self.df)
        above[j, i] = 1 - above[i, j]
        return np.clip(above, 0, 1)

    @property
    def _kind(self) -> str:
        return "Shrunk law"


@dataclass(frozen=True, eq=False, repr=False)
class _ShrunkSampled(ShrunkLaw, SampledLaw):
    """A shrunk law whose rankings are counted in draws."""


@dataclass(frozen=True, eq=False, repr=False)
class _ShrunkExact(ShrunkLaw, ExactLaw):
    """Given B and the true c, the scores rank like a Gaussian law with means √(B/c) û."""

    @cached_property
    def _z(self) -> Floats:
        z = self._axes @ self._posterior.y / np.sqrt(self.c)
        return merge_ties(z, ROUNDING * np.abs(z).max())

    @cached_property
    def _mixture(self) -> quadrature.Mixture:
        scatter, weights = self._posterior.grid
        student = quadrature.student_mixture(self.df, 0)
        w = np.sqrt(scatter / (scatter + 1) / self._posterior.inflation(scatter))
        w, weights = np.outer(w, student.nodes), np.outer(weights, student.weights)
        return quadrature.condense(w, weights, 1 + np.ptp(self._z))

    @cached_property
    def _precedence(self) -> Floats:
        lead = (self._z[:, None] - self._z) / np.sqrt(2)
        above = sum(p * standard_cdf(w * lead, None) for w, p in zip(*self._mixture, strict=True))
        return np.clip(above - np.eye(len(lead)), 0, 1)

    def _sampled(self, size: int, seed: int) -> RankingLaw:
        shared: dict[str, Any] = {"_posterior": self._posterior, "_axes": self._axes}
        return _ShrunkSampled(
            self.labels, self.center, self.df, self.covariance, size, seed, **shared
        )
