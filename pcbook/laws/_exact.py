"""Laws with covariance ``c * (I - J/n)``, whose probabilities need no sampling."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, takewhile

import numpy as np
from scipy import special

from .. import quadrature
from .._checks import ROUNDING, Floats, Integers, as_count, as_level, merge_ties
from ..errors import IntractableError
from ._base import MOST_TO_LIST, Estimate, Ranked, RankingLaw, average
from ._sampled import SampledLaw

_BUDGET = 2e11  # multiplications for one answer: some seconds
_MOST_SEARCHED = 200_000  # rankings whose probabilities a search may hold

Found = Iterator[tuple[tuple[int, ...], float]]


@dataclass(frozen=True, eq=False, repr=False)
class ExactLaw(RankingLaw):
    """A law computed by quadrature (Proposition 4.3)."""

    c: float

    @cached_property
    def covariance(self) -> Floats:
        V = self.c * (np.eye(len(self.labels)) - 1 / len(self.labels))
        V.flags.writeable = False
        return V

    @property
    def draws(self) -> None:
        return None

    def most_probable(self, m: int = 5) -> Ranked:
        found = islice(self._descending(), as_count(m, "m"))
        return self._ranked(*zip(*found, strict=True))

    def credible_set(self, level: float = 0.95) -> Ranked:
        level, held, found = as_level(level), 0.0, []
        for order, p in self._descending():
            found.append((order, p))
            held += p
            if held >= level - 1e-9:
                break
            # No later ranking is likelier than this one, so a hopeless search stops at once.
            if len(self.labels) > MOST_TO_LIST and level - held > p * self._affordable:
                raise self._too_diffuse()
        return self._ranked(*zip(*found, strict=True))

    def entropy(self) -> Estimate:
        if len(self.labels) <= MOST_TO_LIST:
            return Estimate(special.entr(self._all_regions).sum())
        p = self._probabilities(self._draw_orders(self._sample_size("entropy"), 0))
        self._check_resolved(p)
        return average(-np.log(p))

    @cached_property
    def _z(self) -> Floats:
        return (self.center - self.center[0]) / np.sqrt(self.c)

    @property
    def _mixture(self) -> quadrature.Mixture:
        return quadrature.student_mixture(self.df, len(self.labels))

    @cached_property
    def _all_regions(self) -> Floats:
        return quadrature.all_regions(self._z, self._mixture)

    @cached_property
    def _affordable(self) -> int:
        """How many regions one answer may compute."""
        cost = quadrature.chain_cost(self._z, self._mixture)
        return min(_MOST_SEARCHED, int(_BUDGET / cost))

    def _sample_size(self, purpose: str) -> int:
        if self._affordable < 100:
            raise IntractableError(
                f"The {purpose} of a law on {len(self.labels)} items would take too long to "
                "estimate. Use rank_probabilities() or precedence()."
            )
        return min(max(self._affordable // 4, 100), 4000)

    def _check_resolved(self, p: Floats) -> None:
        """Refuse values so small that the quadrature pins down neither logarithms nor ratios."""
        if len(self.labels) > 40 and p.min() < 1e-30:
            raise self._too_diffuse()

    def _too_diffuse(self) -> IntractableError:
        return IntractableError(
            f"The law on these {len(self.labels)} items is spread over too many rankings to go "
            "through. Use rank_intervals(), top_k() or precedence()."
        )

    def _probabilities(self, orders: Integers) -> Floats:
        return quadrature.ordered_probability(self._z[orders], self._mixture)

    def _compute_rank_table(self) -> Floats:
        return quadrature.rank_table(self._z, self._mixture)

    def _shape_noise(self, noise: Floats) -> Floats:
        return np.sqrt(self.c) * (noise - noise.mean(axis=1, keepdims=True))

    def _sampled(self, size: int, seed: int) -> RankingLaw:
        return SampledLaw(self.labels, self.center, self.df, self.covariance, size, seed)

    def _distance(self, other: "ExactLaw", in_other: Integers) -> Estimate:
        if len(self.labels) <= MOST_TO_LIST:
            aligned = _lexicographic_index(in_other[quadrature.all_orders(len(self.labels))])
            return Estimate(np.abs(self._all_regions - other._all_regions[aligned]).sum() / 2)
        size = min(law._sample_size("total variation") for law in (self, other)) // 2
        # Under an even mixture of the laws, |p − q| / (p + q) is bounded and has the right mean.
        theirs = np.argsort(in_other)[other._draw_orders(size, 1)]
        orders = np.vstack([self._draw_orders(size, 0), theirs])
        p, q = self._probabilities(orders), other._probabilities(in_other[orders])
        self._check_resolved(p + q)
        return average(np.abs(p - q) / (p + q))

    def _check_comparable(self, count: int) -> None:
        if count > self._affordable:
            raise self._too_diffuse()

    def _descending(self) -> Found:
        """Yield rankings from the likeliest down.

        Putting two neighbours into the order of their centres never lowers a probability
        (Proposition 4.4). So each ranking is one swap away from another at least as likely, and a
        best-first search from the central ranking meets them in order.
        """
        n = len(self.labels)
        if n <= MOST_TO_LIST:
            # Listed from the central ranking, so that equal probabilities come in a fixed order.
            orders = self._central[quadrature.all_orders(n)]
            p = self._all_regions[_lexicographic_index(orders)]
            for k in np.argsort(-p.round(11), kind="stable"):
                yield tuple(orders[k]), p[k]
            return
        start = tuple(range(n))
        heap, seen = [(-self._probabilities(self._central[None])[0], start)], {start}
        while heap:
            minus_p, places = heapq.heappop(heap)
            yield tuple(self._central[list(places)]), -minus_p
            swaps = (
                (*places[:k], places[k + 1], places[k], *places[k + 2 :])
                for k in range(n - 1)
                if places[k] < places[k + 1]
            )
            if new := [order for order in swaps if order not in seen]:
                seen.update(new)
                if len(seen) > self._affordable:
                    raise self._too_diffuse()
                for q, order in zip(self._probabilities(self._central[new]), new, strict=True):
                    heapq.heappush(heap, (-q, order))


def _lexicographic_index(orders: Integers) -> Integers:
    """Find each order in ``all_orders``."""
    n = orders.shape[1]
    digits = n ** np.arange(n)[::-1]
    return np.searchsorted(quadrature.all_orders(n) @ digits, orders @ digits)


class PointLaw(ExactLaw):
    """The limit as c falls to 0: the central ranking, with ties broken by a fair toss."""

    def entropy(self) -> Estimate:
        return Estimate(special.gammaln(np.unique_counts(self._merged).counts + 1).sum())

    @cached_property
    def _merged(self) -> Floats:
        return merge_ties(self.center, ROUNDING * np.abs(self.center).max())

    @cached_property
    def _all_regions(self) -> Floats:
        return self._probabilities(quadrature.all_orders(len(self.labels)))

    @cached_property
    def _affordable(self) -> int:
        return _MOST_SEARCHED

    def _probabilities(self, orders: Integers) -> Floats:
        return (np.diff(self._merged[orders]) <= 0).all(axis=1) * np.exp(-self.entropy())

    def _compute_rank_table(self) -> Floats:
        possible = self._merged[:, None] == np.sort(self._merged)[::-1]
        return possible / possible.sum(axis=1, keepdims=True)

    def _descending(self) -> Found:
        found = super()._descending()
        yield next(found)
        yield from takewhile(lambda pair: pair[1] > 0, found)
