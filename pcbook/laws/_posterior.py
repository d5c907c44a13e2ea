"""What the estimates say about the true scores, if those scatter by an unknown amount.

The true scores are normal with covariance ω²(I − J/n). Along each principal axis of the noise,
with variance λ, the estimate y is then normal with variance ω² + λ, and the true coordinate is
centred at By, with variance Bλ, where B = ω²/(ω² + λ) (Proposition 16.3). Everything is measured
in units of √c, for c the mean of the λ. In a complete matrix every λ is 1, one B serves all axes,
and the formulas are those of Proposition 16.4.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from .._checks import Floats


@dataclass(frozen=True, eq=False)
class Posterior:
    """The estimates ``y`` and noise variances ``noise`` along n − 1 axes, and the df of c."""

    y: Floats
    noise: Floats
    d: float | None

    @property
    def df(self) -> float | None:
        """Given ω², the scores follow Student's law with m = d + n − 1 degrees of freedom."""
        return None if self.d is None else self.d + len(self.y)

    def given(self, scatter: Floats) -> tuple[Floats, Floats]:
        """Return the centre and the squared scale along each axis, in a row for each ω²."""
        B = scatter[:, None] / (scatter[:, None] + self.noise)
        return B * self.y, B * self.noise * self.inflation(scatter)[:, None]

    def inflation(self, scatter: Floats) -> Floats:
        """Return R/m: the new estimate of c, given ω², as a multiple of the old."""
        if self.d is None:
            return np.ones_like(scatter)
        return (self.d + self._misfit(scatter)) / (self.d + len(self.y))

    @cached_property
    def grid(self) -> tuple[Floats, Floats]:
        """Values of ω², evenly spaced in the logarithm, and their posterior probabilities."""
        # The density dies out like ω to the left, and at least like 1/ω² to the right.
        low, high = np.log([self.noise.min(), np.sum(self.y**2 + 1)])
        x = np.arange(low - 54, high + 25, 0.4)
        while True:
            weights = special.softmax(self._log_density(x))
            likely = np.flatnonzero(weights > 1e-13)
            if abs(weights[::2].sum() - 0.5) < 1e-8:  # a grid twice as coarse would nearly do
                return np.exp(x[likely]), weights[likely] / weights[likely].sum()
            x = x[max(likely[0] - 1, 0) : likely[-1] + 2]
            x = np.linspace(x[0], x[-1], 2 * len(x) - 1)

    def _misfit(self, scatter: Floats) -> Floats:
        return (self.y**2 / (scatter[:, None] + self.noise)).sum(axis=1)

    def _log_density(self, x: Floats) -> Floats:
        """Give the log density of x = log ω², under the arcsine prior on ω²/(ω² + 1)."""
        scatter = np.exp(x)
        prior = x / 2 - np.log1p(scatter)
        spread = np.log(scatter[:, None] + self.noise).sum(axis=1)
        misfit = self._misfit(scatter)
        if self.d is not None:
            misfit = (self.d + len(self.y)) * np.log1p(misfit / self.d)
        return prior - (spread + misfit) / 2
