"""The regression on u, s and μ that the ``pooled`` and ``logistic`` methods share.

The design row of "i against j" is a = (e_i − e_j, e_i + e_j, 1). Sums over rows are done on n × n
tables, so that once the observations are in their cells the cost does not depend on their number.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from ._checks import Floats, Integers


@dataclass(frozen=True)
class Design:
    """The terms of a model. Its coefficients are u, then s and μ if it has them."""

    n: int
    has_s: bool = False
    has_mu: bool = False

    @property
    def size(self) -> int:
        return self.n * (1 + self.has_s) + self.has_mu

    @property
    def rank(self) -> int:
        """The number of free coefficients, given that Σu = 0 and Σs = 0."""
        return self.size - 1 - self.has_s

    def block(self, term: str) -> slice:
        """Locate ``"u"``, ``"s"`` or ``"mu"``; the slice is empty if the model lacks it."""
        end = self.n * (1 + self.has_s)
        return {"u": slice(0, self.n), "s": slice(self.n, end), "mu": slice(end, self.size)}[term]

    def free(self, term: str) -> slice:
        """Locate a term, less the last entry of u or s, which the others determine."""
        block = self.block(term)
        return slice(block.start, block.stop - (term != "mu"))

    def with_term(self, term: str) -> "Design":
        return Design(self.n, self.has_s or term == "s", self.has_mu or term == "mu")

    def embed(self, coefficients: Floats, smaller: "Design") -> Floats:
        """Write a smaller model's coefficients in this one, with zeros for the terms it lacks."""
        embedded = np.zeros(self.size)
        for term in ("u", "s", "mu"):
            if (values := coefficients[smaller.block(term)]).size:
                embedded[self.block(term)] = values
        return embedded

    def rows(self, first: Integers, second: Integers) -> sparse.csr_array:
        """Build the design row of each ordered pair."""
        entries = [(first, 1.0), (second, -1.0)]
        if self.has_s:
            entries += [(self.n + first, 1.0), (self.n + second, 1.0)]
        if self.has_mu:
            entries.append((np.full_like(first, self.size - 1), 1.0))
        columns, signs = zip(*entries, strict=True)
        places = np.tile(np.arange(len(first)), len(signs)), np.concatenate(columns)
        return sparse.csr_array((np.repeat(signs, len(first)), places), (len(first), self.size))

    def predict(self, coefficients: Floats) -> Floats:
        """Return the table of u_i − u_j + s_i + s_j + μ."""
        as_first, as_second = self._parts(coefficients)
        return as_first[:, None] + as_second

    def collect(self, table: Floats) -> Floats:
        """Return Σ table_ij a over the cells: the right-hand side of the normal equations."""
        rows, columns = table.sum(axis=1), table.sum(axis=0)
        return np.concatenate([rows - columns, rows + columns, [rows.sum()]])[self._kept]

    def normal(self, weights: Floats) -> Floats:
        """Return Σ weights_ij a aᵀ. Its block for u is the Laplacian of the comparison graph."""
        rows, columns = weights.sum(axis=1), weights.sum(axis=0)
        both, net = weights + weights.T, weights - weights.T
        u, s = self.block("u"), self.block("s")
        A = np.empty((self.size, self.size))
        A[u, u] = np.diag(rows + columns) - both
        if self.has_s:
            A[s, s] = np.diag(rows + columns) + both
            A[u, s] = np.diag(rows - columns) + net
            A[s, u] = A[u, s].T
        if self.has_mu:
            A[-1] = A[:, -1] = self.collect(weights)
        return A

    def solve(self, normal: Floats, right: Floats) -> Floats:
        """Solve the normal equations among coefficients with Σu = 0 and Σs = 0.

        Adding the constraints' own outer products makes the matrix invertible without moving a
        solution that obeys them. The last line is the step of Lagrange that enforces them.
        """
        sums = np.zeros((self.size, 1 + self.has_s))
        for column, term in zip(sums.T, "us", strict=False):
            column[self.block(term)] = np.sqrt(np.trace(normal)) / self.n
        factor = linalg.cho_factor(normal + sums @ sums.T, check_finite=False)
        rough, pull = (linalg.cho_solve(factor, b, check_finite=False) for b in (right, sums))
        return rough - pull @ np.linalg.solve(sums.T @ pull, sums.T @ rough)

    def invert(self, normal: Floats) -> Floats:
        """Return the covariance of the coefficients, in units of the variance of the noise."""
        inverse = self.solve(normal, np.eye(self.size))
        return (inverse + inverse.T) / 2

    def by_pair(self, M: Floats) -> Floats:
        """Return aᵀMa for the design row a of every ordered pair, as an n × n table."""
        first_M, second_M = self._parts(M)
        first_first, second_first = self._parts(first_M.T)
        second_second = self._parts(second_M.T)[1]
        return np.diag(first_first)[:, None] + np.diag(second_second) + 2 * second_first.T

    def _parts(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """Return what each item adds when it is first, u + s + μ, and when it is second, s − u."""
        u, mu = coefficients[self.block("u")], coefficients[self.block("mu")].sum(axis=0)
        s = coefficients[self.block("s")] if self.has_s else 0.0
        return s + u + mu, s - u

    @property
    def _kept(self) -> Integers:
        return np.flatnonzero(np.repeat([True, self.has_s, self.has_mu], [self.n, self.n, 1]))
