"""Least squares on any list of comparisons, with missing cells and repeats.

The model is ``x = u_i - u_j + s_i + s_j + μ + noise``, with independent noise of one variance.
Terms that the data cannot tell apart from the scores are left out, and the fit says so.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import linalg, sparse, special

from ._checks import ROUNDING, Floats, Integers, frozen, merge_ties, snap
from ._graph import components, connected_groups
from .comparisons import Comparisons
from .diagnostics import Outlier, studentize
from .errors import DisconnectedError, InputError
from .small_samples import HypothesisTest, f_test, t_test

__all__ = ["connected_groups"]


def _require_a_ranking(data: Comparisons) -> None:
    if len(groups := connected_groups(data)) > 1:
        listed = "; ".join("{" + ", ".join(group) + "}" for group in groups)
        raise DisconnectedError(
            f"There is no ranking, because these {len(groups)} groups were never compared with "
            f"each other: {listed}. Add comparisons that link them, or analyse each on its own.",
            groups,
        )
    if len(data.labels) == 2 and data.counts().max() == 1:
        raise InputError("A ranking needs at least 3 items, or 2 items with repeated comparisons.")


def _is_mirrored(data: Comparisons, tolerance: float) -> bool:
    """Tell whether one half of the matrix is a copy of the other, as in a hand-filled AHP sheet."""
    counts, means = data.counts(), data.matrix()
    paired = counts.max() == 1 and np.array_equal(counts, counts.T)
    return bool(paired and np.nanmax(np.abs(means + means.T)) <= tolerance)


@dataclass(frozen=True, eq=False)
class PooledFit:
    """The coefficients are u, then s and μ if the model has them. Their covariance is σ² × G."""

    data: Comparisons
    has_s: bool
    has_mu: bool
    notes: tuple[str, ...]

    @property
    def n(self) -> int:
        return len(self.data.labels)

    @property
    def df(self) -> int:
        return len(self.data) - (self.n - 1) * (1 + self.has_s) - self.has_mu

    @property
    def tolerance(self) -> float:
        return float(ROUNDING * np.abs(self.data.value).max())

    def design(self, first: Integers, second: Integers) -> sparse.csr_array:
        """Build one row of the regression for each ordered pair."""
        identity = sparse.eye_array(self.n, format="csr")
        blocks = [identity[first] - identity[second]]
        if self.has_s:
            blocks.append(identity[first] + identity[second])
        if self.has_mu:
            blocks.append(sparse.csr_array(np.ones((len(first), 1))))
        return sparse.hstack(blocks, format="csr")

    @cached_property
    def A(self) -> sparse.csr_array:
        return self.design(self.data.first, self.data.second)

    @cached_property
    def G(self) -> Floats:
        """Invert the normal equations among coefficients with Σu = 0 and Σs = 0.

        Adding the constraints' own outer products makes the matrix invertible, and changes the
        inverse only along the directions that the data cannot see, which are then taken out.
        """
        n, normal = self.n, (self.A.T @ self.A).toarray()
        sums = np.zeros((len(normal), 1 + self.has_s))
        for k in range(sums.shape[1]):
            sums[k * n : (k + 1) * n, k] = np.sqrt(len(self.data)) / n
        inverse = linalg.cho_solve(linalg.cho_factor(normal + sums @ sums.T), np.eye(len(normal)))
        unseen = inverse @ sums
        return (inverse + inverse.T) / 2 - unseen @ unseen.T

    @cached_property
    def coefficients(self) -> Floats:
        rough = self.G @ (self.A.T @ self.data.value)
        refined = rough + self.G @ (self.A.T @ (self.data.value - self.A @ rough))
        return snap(refined, self.tolerance)

    @property
    def u(self) -> Floats:
        return frozen(merge_ties(self.coefficients[: self.n], self.tolerance))

    @property
    def s(self) -> Floats | None:
        return frozen(self.coefficients[self.n : 2 * self.n]) if self.has_s else None

    @property
    def mu(self) -> float | None:
        return float(self.coefficients[-1]) if self.has_mu else None

    @cached_property
    def residuals(self) -> Floats:
        return self.data.value - self.A @ self.coefficients

    @property
    def variance(self) -> float | None:
        return self._mean_square(self.residuals, self.df) if self.df else None

    def _mean_square(self, residuals: Floats, df: int) -> float:
        return float(snap(residuals @ residuals / max(df, 1), self.tolerance**2))

    def deformation_test(self) -> HypothesisTest | None:
        """Compare the fit with the one that has no s."""
        if not self.has_s:
            return None
        without = PooledFit(self.data, False, True, ())
        gain = self._mean_square(without.residuals - self.residuals, self.n - 1)
        return f_test(gain, self.variance, self.n - 1, self.df)

    def order_effect_test(self) -> HypothesisTest | None:
        if self.mu is None or self.variance is None:
            return None
        return t_test(self.mu, self.variance * self.G[-1, -1], self.df)

    def lack_of_fit_test(self) -> HypothesisTest | None:
        """Compare the misfit of the cell means with the scatter of repeats around them."""
        scatter = self.data.value - self.data.matrix()[self.data.first, self.data.second]
        pure_df = len(self.data) - int(np.count_nonzero(self.data.counts()))
        misfit = self._mean_square(self.residuals - scatter, self.df - pure_df)
        return f_test(misfit, self._mean_square(scatter, pure_df), self.df - pure_df, pure_df)

    def answers_are_mirrored(self) -> bool:
        """Tell whether opposite cells have clearly opposite errors, against the assumed ρ = 0.

        This is the F test of v_K against v_H at the 1% level, on the pairs seen in both
        directions. It is exact on a complete matrix and approximate otherwise.
        """
        counts = self.data.counts()
        i, j = np.nonzero(np.triu(counts * counts.T))
        d_K, d_H = len(i) - (self.n - 1), len(i) - (self.n if self.has_s else 1)
        if min(d_K, d_H) < 1:
            return False
        r = replace(self.data, value=snap(self.residuals, self.tolerance)).matrix()
        weights = (1 / counts[i, j] + 1 / counts[j, i]) ** -0.5
        v_K = self._mean_square(weights * (r[i, j] - r[j, i]), d_K)
        v_H = self._mean_square(weights * (r[i, j] + r[j, i]), d_H)
        test = f_test(v_K, v_H, d_K, d_H)
        return test is not None and test.p_value < 0.01

    def by_pair(self, M: Floats) -> Floats:
        """Return aᵀMa for the design row a of every ordered pair, as an n × n matrix."""
        items = np.arange(self.n)
        # A design row is a part for its first item plus a part for its second.
        as_first = self.design(items, np.zeros_like(items))
        as_second = self.design(np.zeros_like(items), items) - as_first[np.zeros_like(items)]
        first_M, second_M = as_first @ M, as_second @ M
        return (
            as_first.multiply(first_M).sum(axis=1)[:, None]
            + as_second.multiply(second_M).sum(axis=1)
            + 2 * first_M @ as_second.T
        )

    def worst_observation(self) -> Outlier | None:
        """Return the largest studentized residual, with a Bonferroni p-value."""
        data, r = self.data, self.residuals
        leverage = self.by_pair(self.G)[data.first, data.second]
        t = np.abs(studentize(r, leverage, r @ r, self.df, self.tolerance))
        if np.isnan(t).all():
            return None
        k = np.nanargmax(t)
        p = min(1.0, 2 * float(special.stdtr(self.df - 1, -t[k])) * len(data))
        pair = data.labels[data.first[k]], data.labels[data.second[k]]
        return Outlier(*pair, float(data.value[k]), float(data.value[k] - r[k]), p)


def fit_pooled(data: Comparisons) -> PooledFit:
    """Choose the terms that these comparisons can tell apart."""
    _require_a_ranking(data)
    n, notes = len(data.labels), []
    if _is_mirrored(data, ROUNDING * np.abs(data.value).max()):
        data = data.subset(data.first < data.second)
        notes.append(
            "Every value is the exact mirror of its opposite, so each pair counts as one judgment."
        )
    # u + s acts through rows and s − u through columns; they separate if those are all linked.
    has_s = not components(data.first, n + data.second, 2 * n).any()
    # With no directed cycle, the items can be listed so that the data fill one triangle. An order
    # effect then looks like a trend in the scores, or exactly like one.
    has_mu = bool(components(data.first, data.second, n, "strong").max() < n - 1)
    if not has_mu:
        notes.append(
            "Each pair was compared in one direction only, within one triangle of the matrix. One "
            "direction cannot show a deformation s or an order effect, so both are left out."
        )
    elif not has_s:
        notes.append(
            "These comparisons cannot determine a deformation s, so it is left out. It is enough "
            "to ask a connected set of pairs, with a triangle among them, in both directions."
        )
    return PooledFit(data, has_s, has_mu, tuple(notes))
