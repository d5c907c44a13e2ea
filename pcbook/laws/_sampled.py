"""Laws whose probabilities are frequencies in seeded Monte Carlo draws."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from .._checks import Floats, Integers, as_count, as_level
from ..errors import IntractableError
from ._base import Estimate, Ranked, RankingLaw


@dataclass(frozen=True, eq=False, repr=False)
class SampledLaw(RankingLaw):
    """A law with any covariance, such as that of Proposition 11.1."""

    scale_matrix: Floats
    size: int = 100_000
    seed: int = 0

    @property
    def covariance(self) -> Floats:
        return self.scale_matrix

    @property
    def draws(self) -> int:
        return self.size

    def most_probable(self, m: int = 5) -> Ranked:
        orders, p = self._frequencies
        m = as_count(m, "m")
        return self._ranked(orders[:m], p[:m])

    def credible_set(self, level: float = 0.95) -> Ranked:
        orders, p = self._frequencies
        m = 1 + int(np.searchsorted(p.cumsum()[:-1], as_level(level) - 1e-9))
        if p[m - 1] * self.size < 2:
            raise self._too_diffuse("list its likeliest rankings")
        return self._ranked(orders[:m], p[:m])

    def entropy(self) -> Estimate:
        p = self._covering_frequencies("estimate its entropy")[1]
        entropy = special.entr(p).sum()
        spread = np.sqrt(p @ (np.log(p) + entropy) ** 2 / self.size)
        # Frequencies understate entropy. The first-order correction is added, and counted as error.
        bias = (len(p) - 1) / (2 * self.size)
        return Estimate(entropy + bias, np.hypot(spread, bias))

    @cached_property
    def _root(self) -> Floats:
        """The symmetric square root, which unlike the eigenvectors is alike on all platforms."""
        values, vectors = np.linalg.eigh(self.scale_matrix)
        return (vectors * np.sqrt(np.where(values > 1e-13 * values[-1], values, 0))) @ vectors.T

    @cached_property
    def _orders(self) -> Integers:
        n, rng = len(self.labels), np.random.default_rng(self.seed)
        orders = np.empty((self.size, n), np.min_scalar_type(n))
        for block in np.array_split(orders, -(-orders.size // 2_000_000)):
            block[:] = self._draw_orders(len(block), rng)
        return orders

    @cached_property
    def _counts(self) -> Counter[bytes]:
        return Counter(order.tobytes() for order in self._orders)

    @cached_property
    def _frequencies(self) -> tuple[Integers, Floats]:
        """The rankings drawn, commonest first and, among equals, nearest to the centre first."""
        n = len(self.labels)
        orders = np.frombuffer(b"".join(self._counts), self._orders.dtype).reshape(-1, n)
        counts = np.array(list(self._counts.values()))
        distance = sum((k * self.center[orders[:, k]] for k in range(n)), np.zeros(len(orders)))
        best = np.lexsort((distance, -counts))
        return orders[best], counts[best] / self.size

    def _covering_frequencies(self, purpose: str) -> tuple[Integers, Floats]:
        """Refuse if over 1% of draws were unique, for about that much of the law went unseen."""
        orders, p = self._frequencies
        if p[p * self.size < 1.5].sum() > 0.01:
            raise self._too_diffuse(purpose)
        return orders, p

    def _too_diffuse(self, purpose: str) -> IntractableError:
        return IntractableError(
            f"The law is spread over too many rankings for {self.size:,} draws to {purpose}. "
            "Take more draws with monte_carlo(size), or use rank_intervals() or precedence()."
        )

    def _probabilities(self, orders: Integers) -> Floats:
        keys = orders.astype(self._orders.dtype)
        return np.array([self._counts[key.tobytes()] for key in keys]) / self.size

    def _compute_rank_table(self) -> Floats:
        n = len(self.labels)
        return np.column_stack([np.bincount(at, minlength=n) for at in self._orders.T]) / self.size

    def _shape_noise(self, noise: Floats) -> Floats:
        return noise @ self._root

    def _sampled(self, size: int, seed: int) -> RankingLaw:
        return replace(self, size=size, seed=seed)

    def _distance(self, other: RankingLaw, in_other: Integers) -> Estimate:
        orders, p = self._covering_frequencies("estimate a total variation")
        other._check_comparable(len(orders))
        q = other._probabilities(in_other[orders])
        # Sampling noise inflates the distance, most where the laws agree. Count that as error too.
        noise = np.hypot(self.standard_error(p), other.standard_error(q))
        bias = (noise / np.sqrt(2 * np.pi))[np.abs(p - q) < 2 * noise].sum()
        spread = np.hypot(self.standard_error(p[p > q].sum()), other.standard_error(q[p > q].sum()))
        return Estimate(np.maximum(p - q, 0).sum(), np.hypot(spread, bias))

    def _check_comparable(self, count: int) -> None:
        self._covering_frequencies("estimate a total variation")
