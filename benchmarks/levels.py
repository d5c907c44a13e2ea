"""How often the default analysis is right, on designs that break the plain model's assumptions.

``python -m benchmarks.levels`` prints the tables of docs/inference.md. The tests run fewer draws.
"""

import argparse
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import special

import pcbook
from pcbook import Comparisons, ahp

Sample = tuple[Any, Any]  # the data, and the true scores
FINDINGS = ("deformation", "order effect", "outlier")


def _scores(n: int, spread: float = 1.0) -> Any:
    return np.linspace(spread / 2, -spread / 2, n)


def _cells(n: int, repeats: int = 1) -> tuple[Any, Any]:
    first, second = np.nonzero(~np.eye(n, dtype=bool))
    return np.tile(first, repeats), np.tile(second, repeats)


def _labels(n: int) -> tuple[str, ...]:
    return tuple(f"item {k}" for k in range(n))


def matrix(rng: Generator, n: int, rho: float = 0, missing: int = 0, spread: float = 1) -> Sample:
    u = _scores(n, spread)
    X = pcbook.simulate(u, None, 0.5, rho, rng=rng)
    first, second = _cells(n)
    gone = rng.choice(len(first), missing, replace=False)
    X[first[gone], second[gone]] = np.nan
    return X, u


def triangle(rng: Generator, n: int, mu: float = 0, mirrored: bool = False) -> Sample:
    u = rng.permutation(_scores(n))
    X = np.triu(pcbook.simulate(u, None, 0.1, mu=mu, rng=rng))
    return X - X.T if mirrored else np.where(np.tri(n, k=-1), np.nan, X), u


def repeats(rng: Generator, n: int, times: int, cell_effect: float = 0) -> Sample:
    u, (i, j) = _scores(n), _cells(n, times)
    effects = rng.normal(0, cell_effect, (n, n))
    return Comparisons(_labels(n), i, j, rng.normal(u[i] - u[j] + effects[i, j], 0.4)), u


def whole_numbers(rng: Generator, n: int, sigma: float) -> Sample:
    u = rng.normal(0, 1.5, n)
    return pcbook.simulate(u, None, sigma, rng=rng).round(), u - u.mean()


def typed_sheet(rng: Generator, n: int) -> Sample:
    """Answer on Saaty's scale, and type the reciprocals to two digits."""
    u = rng.uniform(-1, 1, n)
    x = np.triu(pcbook.simulate(u, None, 0.3, rng=rng))
    x -= x.T
    answer = np.clip(np.exp(np.abs(x)).round(), 1, 9)
    return ahp.comparisons(np.where(x >= 0, answer, (1 / answer).round(2))), u - u.mean()


def judges(
    rng: Generator, n: int, count: int, share: Any = 1, wins: bool = False, spread: float = 1
) -> Sample:
    """Let each judge's own scores scatter as much as their noise. ``share`` may vary by judge."""
    u, (i, j) = _scores(n, spread), _cells(n, count)
    judge = np.repeat(np.arange(count), n * (n - 1))
    own = u + rng.normal(0, 0.5, (count, n))
    x = rng.normal(own[judge, i] - own[judge, j], 0.5)
    data = Comparisons(_labels(n), i, j, x, cluster=judge)
    if wins:
        data = replace(_results(n, i, j, x > 0, 1), cluster=judge)
        u = _population_log_odds(special.ndtr((u[:, None] - u) / np.sqrt(3 * 0.5**2)))
    return data.subset(rng.random(len(x)) < np.broadcast_to(share, count)[judge]), u


def _population_log_odds(P: Any) -> Any:
    """Solve the likelihood equations for endless data, by plain gradient steps."""
    u = np.zeros(len(P))
    for _ in range(100):
        u += 3 * (P - special.expit(u[:, None] - u)).mean(axis=1)
    return u


def _results(n: int, i: Any, j: Any, won: Any, total: Any) -> Comparisons:
    outcomes = np.column_stack([won, np.zeros(len(i)), total - won])
    return Comparisons.from_outcomes(_labels(n), i, j, outcomes)


def games(
    rng: Generator, n: int, totals: tuple[int, ...], spread: float = 2, cell_effect: float = 0
) -> Sample:
    u, (i, j) = _scores(n, spread), _cells(n)
    total = rng.choice(totals, len(i))
    p = special.expit(rng.normal(u[i] - u[j], cell_effect))
    return _results(n, i, j, rng.binomial(total, p), total), u


DESIGNS: dict[str, Callable[[Generator], Sample]] = {
    "clean matrix, n = 5": partial(matrix, n=5),
    "clean matrix, 20 equal items": partial(matrix, n=20, spread=0),
    "clean, a fifth of the cells missing, n = 8": partial(matrix, n=8, missing=11),
    "clean, 4 repeats, n = 5": partial(repeats, n=5, times=4),
    "clean triangle, n = 8": partial(triangle, n=8),
    "clean wins, 10 a pair, n = 6": partial(games, n=6, totals=(5,)),
    "clean wins, 10 a pair, 10 equal items": partial(games, n=10, totals=(5,), spread=0),
    "clean counts, totals of 3 and 300, n = 6": partial(games, n=6, totals=(3, 300)),
    "one cell missing, ρ = 0.5, n = 10": partial(matrix, n=10, rho=0.5, missing=1),
    "one cell missing, ρ = 0.8, n = 10": partial(matrix, n=10, rho=0.8, missing=1),
    "one cell missing, ρ = −0.8, n = 10": partial(matrix, n=10, rho=-0.8, missing=1),
    "cell effects of 0.3, 20 repeats, n = 6": partial(repeats, n=6, times=20, cell_effect=0.3),
    "wins with cell effects of 0.5, n = 6": partial(games, n=6, totals=(40, 100), cell_effect=0.5),
    "10 judges, n = 5": partial(judges, n=5, count=10),
    "5 judges, n = 8": partial(judges, n=8, count=5),
    "30 judges with a fifth of the pairs, n = 6": partial(judges, n=6, count=30, share=0.2),
    "40 judges, the k-th with 1/k of the pairs, 8 equal items": partial(
        judges, n=8, count=40, share=1 / np.arange(1, 41), spread=0
    ),
    "30 judges' wins and losses, n = 5": partial(judges, n=5, count=30, wins=True),
    "whole numbers, σ = 0.2, n = 3": partial(whole_numbers, n=3, sigma=0.2),
    "whole numbers, σ = 0.2, n = 4": partial(whole_numbers, n=4, sigma=0.2),
    "whole numbers, σ = 1, n = 6": partial(whole_numbers, n=6, sigma=1),
    "Saaty's scale with 0.33 for 1/3, n = 5": partial(typed_sheet, n=5),
}

# Designs that are known to miss a target. They are measured for the docs, and fail nothing.
SHORT: dict[str, Callable[[Generator], Sample]] = {
    "one cell missing, ρ = −0.8, n = 5": partial(matrix, n=5, rho=-0.8, missing=1),
    "one cell missing, ρ = −0.5, n = 7": partial(matrix, n=7, rho=-0.5, missing=1),
    "cell effects of 0.3, 2 repeats, n = 5": partial(repeats, n=5, times=2, cell_effect=0.3),
    "wins with cell effects of 0.5, n = 4": partial(games, n=4, totals=(40, 100), cell_effect=0.5),
    "clean wins, 2 a pair, n = 6": partial(games, n=6, totals=(1,)),
}


class Levels(NamedTuple):
    """Shares of the runs. ``covered`` and ``bounds`` count only the runs with no warning."""

    covered: float
    bounds: float
    warned: float
    covered_in_all: float
    findings: dict[str, float]

    def misses(self, clean: bool, slack: float = 0.0) -> list[str]:
        """List the targets that are not met. Coverage is excused if warnings are the rule."""
        excused = self.warned > 0.75
        met = {
            "coverage": excused or 0.93 <= self.covered <= 0.975,
            "rank bounds": excused or self.bounds >= 0.94 - slack,
            "warnings": not clean or self.warned <= 0.1,
        } | {name: share <= 0.07 + slack for name, share in self.findings.items()}
        return [name for name, holds in met.items() if not holds]


def measure(design: Callable[[Generator], Sample], runs: int) -> Levels:
    """Simulate a design that has no deformation, order effect or outlier, and analyse it."""
    rng, covered, bounds, found = np.random.default_rng(0), [], [], Counter[str]()
    in_all = []
    for _ in range(runs):
        data, u = design(rng)
        a = pcbook.analyze(data)
        tests = a.deformation_test, a.order_effect_test, a.outlier
        found.update(
            name for name, test in zip(FINDINGS, tests, strict=True) if test and test.p_value < 0.05
        )
        low, high = a.law.score_intervals().T
        in_all.append(np.mean((low <= u) & (u <= high)))
        if not a.warnings:
            covered.append(in_all[-1])
            best, worst = a.rank_bounds().T
            above, below = (u > u[:, None]).sum(axis=1), (u < u[:, None]).sum(axis=1)
            bounds.append(np.all((best <= 1 + above) & (len(u) - below <= worst)))
    findings = {name: found[name] / runs for name in FINDINGS}
    shares = [sum(hits) / len(hits) if hits else np.nan for hits in (covered, bounds, in_all)]
    return Levels(shares[0], shares[1], 1 - len(covered) / runs, shares[2], findings)


def _tabulate(designs: dict[str, Callable[[Generator], Sample]], runs: int) -> list[str]:
    """Print a Markdown table, and list the targets that are missed."""
    print("| Design | Covered | Bounds | Warned | Covered, all runs | s | μ | Outlier |")
    print("|---" * 8 + "|")
    missed = []
    for name, design in designs.items():
        *shares, findings = found = measure(design, runs)
        missed += [f"MISSED: {what} for {name}" for what in found.misses(name.startswith("clean"))]
        cells = (
            f"{100 * share:.1f}".replace("nan", "–") for share in (*shares, *findings.values())
        )
        print("|", " | ".join([name, *cells]), "|", flush=True)
    print()
    return missed


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.levels", description=__doc__)
    parser.add_argument("--runs", type=int, default=2000)
    runs = parser.parse_args().runs
    missed = _tabulate(DESIGNS, runs)
    _tabulate(SHORT, runs)
    print(*missed, sep="\n")
    return len(missed)


if __name__ == "__main__":
    raise SystemExit(main())
