"""The binomial likelihood of wins and losses, and its maximum by Newton's method."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg, special

from ._checks import Floats
from ._design import Design
from .small_samples import HypothesisTest

_MOST_STEPS = 50
_NO_INFORMATION = 1e6  # a variance of log-odds


@dataclass(frozen=True, eq=False)
class Likelihood:
    """The log-likelihood at some coefficients β, less ``penalty`` × ‖β‖²/2.

    ``won`` and ``lost`` are n × n tables for the first item, with a draw as half of each.
    """

    won: Floats
    lost: Floats
    design: Design
    coefficients: Floats
    penalty: float = 0.0

    @cached_property
    def log_odds(self) -> Floats:
        return self.design.predict(self.coefficients)

    @cached_property
    def chances(self) -> tuple[Floats, Floats]:
        """p and 1 − p, each computed on its own so that neither is lost to rounding."""
        return special.expit(self.log_odds), special.expit(-self.log_odds)

    @cached_property
    def value(self) -> float:
        p, q = (np.maximum(chance, 1e-300) for chance in self.chances)
        fit = np.sum(self.won * np.log(p) + self.lost * np.log(q))
        return float(fit - self.penalty * self.coefficients @ self.coefficients / 2)

    @cached_property
    def surplus(self) -> Floats:
        """Observed less expected wins, in each cell."""
        p, q = self.chances
        return self.won * q - self.lost * p

    @cached_property
    def weights(self) -> Floats:
        """The binomial variance of each cell's wins."""
        p, q = self.chances
        return (self.won + self.lost) * p * q

    @property
    def gradient(self) -> Floats:
        return self.design.collect(self.surplus) - self.penalty * self.coefficients

    @property
    def information(self) -> Floats:
        return self.design.normal(self.weights) + self.penalty * np.eye(self.design.size)

    @cached_property
    def inverse(self) -> Floats:
        return self.design.invert(self.information)

    def at(self, coefficients: Floats) -> "Likelihood":
        return Likelihood(self.won, self.lost, self.design, coefficients, self.penalty)

    def with_term(self, term: str) -> "Likelihood":
        """Return the same point in the model that also has this term."""
        if (design := self.design.with_term(term)) == self.design:
            return self
        coefficients = design.embed(self.coefficients, self.design)
        return Likelihood(self.won, self.lost, design, coefficients, self.penalty)

    def maximum(self) -> "Likelihood | None":
        """Climb until expected wins equal observed wins, or return ``None`` if that never happens.

        Where no maximum exists, some log-odds run off to infinity. The steps then never shrink, or
        stop only because the information about those log-odds is lost in rounding.
        """
        try:
            top = self._climb()
            return top if top and top.inverse.diagonal().max() < _NO_INFORMATION else None
        except linalg.LinAlgError:
            return None

    def _climb(self) -> "Likelihood | None":
        point = self
        for _ in range(_MOST_STEPS):
            step = self.design.solve(point.information, point.gradient)
            length = np.abs(step).max()
            if length < 1e-7:  # convergence is quadratic, so this step leaves only rounding error
                return point.at(point.coefficients + step)
            if not np.isfinite(length):
                return None
            # A short step cannot overshoot. A long one is halved until it climbs.
            trial = point.at(point.coefficients + step)
            while length > 0.1 and trial.value < point.value:
                step, length = step / 2, length / 2
                trial = point.at(point.coefficients + step)
            point = trial
        return None


def chi_square_test(statistic: float, df: int) -> HypothesisTest:
    """Refer a statistic to χ², and report it as the F test whose noise is known exactly."""
    p = float(special.chdtrc(df, statistic))
    return HypothesisTest(float(statistic / df), (df, math.inf), p)


def normal_test(estimate: float, variance: float) -> HypothesisTest:
    """Compare an estimate with zero: the t test whose variance is known exactly."""
    z = float(estimate / np.sqrt(variance))
    return HypothesisTest(z, (math.inf,), float(2 * special.ndtr(-abs(z))))
