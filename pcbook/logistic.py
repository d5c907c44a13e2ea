"""Wins and losses: Bradley and Terry's model, with deformation and an order effect (Chapter 14).

    logit P(i wins when it comes first against j) = u_i − u_j + s_i + s_j + μ

This is Definition 14.1. A draw is half a win to each side. The estimate makes expected wins equal
observed wins, and its covariance is the inverse of the information Σ N p(1 − p) a aᵀ over the
design rows a (Proposition 14.2). Proposition 14.4 says when the scores have a maximum.
"""

from dataclasses import replace

import numpy as np
from scipy import linalg, special

from ._checks import ROUNDING, Floats, Integers, frozen, listing, snap, zero_diagonal
from ._design import Design
from ._fit import outcomes_of, rejects, tally
from ._graph import components, has_cycle
from ._likelihood import Likelihood, chi_square_test, normal_test
from ._regression import CLEAR, MIRRORED, Regression, is_mirrored, require_one_group
from ._terms import Terms, choose_terms
from .clusters import clustered_test, jackknife, judges, pairs
from .comparisons import Comparisons
from .diagnostics import Outlier, studentize
from .errors import InputError, IntractableError
from .small_samples import HypothesisTest

# The information in five even games. It keeps one win in one game below 27 wins in 32, even if
# that one win was against the other item.
PENALTY = 5 / 4


class LogisticFit(Regression):
    """The ``logistic`` method. If ``careful``, lack of fit makes each pair a cluster."""

    method = "logistic"
    log_odds = True

    def __init__(
        self,
        data: Comparisons,
        order_effect: bool | None = None,
        deformation: bool | None = None,
        careful: bool = False,
    ) -> None:
        data = self._games(data)
        won, drawn, lost = self.tables
        self.won, self.lost = won + drawn / 2, lost + drawn / 2
        terms = choose_terms(won + drawn + lost, data.ordered, order_effect, deformation)
        self._begin(data, terms)
        self.clusters = judges(data)
        plain = self._maximise(Design(len(data.labels), False, terms.design.has_mu), order_effect)
        point = self._consider_s(plain, terms, deformation)
        self.lack_of_fit_test = self._lack_of_fit(point)
        if rejects(self.lack_of_fit_test) and not self.clusters and self._take_pairs(careful):
            point = self._consider_s(plain, terms, deformation)

        self.point = point
        self._keep(point.design, snap(point.coefficients, 1e-10), point.inverse, 100)
        self.df = self.clusters.df if self.clusters else None
        self.scale_matrix = self._covariance(point)
        self.scores_test = self._test(point if self.clusters else self._all_equal(), "u")
        if "mu" in terms.testable and "mu" not in self.reasons:
            wider = point.with_term("mu")
            self.order_effect_test = self._test(wider, "mu")
            self.tested_mu = float(_one_step(wider)[-1])
        if self.clusters:
            self._measure_widening(point.inverse)
        self._warn_of_terms_left_out(order_effect)
        self._explain()

    def _games(self, data: Comparisons) -> Comparisons:
        """Reduce margins to results, count no game twice, and sum the results into ``tables``."""
        if data.outcomes is None:
            if data.scale == "probability":
                raise InputError(
                    "The logistic method needs the number of games behind each probability. Give "
                    "counts, with --counts or --scale counts, or name no method."
                )
            self.notes += ("Only who won is used: each value counts as a win, a draw or a loss.",)
            if is_mirrored(data):
                data, self.notes = data.subset(data.first < data.second), (*self.notes, MIRRORED)
            data = replace(data, value=snap(data.value, ROUNDING * np.abs(data.value).max()))
        elif not (played := data.outcomes @ np.ones(3) > 0).all():
            data = data.subset(played)
        require_one_group(data)
        won, drawn, lost = _tables(data)
        if _listed_twice(won, drawn, lost):
            self.notes += ("Every result is listed from both sides, and is counted once.",)
            data = replace(data.subset(data.first < data.second), ordered=False)
            won, drawn, lost = _tables(data)
        if data.ordered is False:
            won, drawn, lost = (np.triu(T) for T in (won + lost.T, drawn + drawn.T, lost + won.T))
        self.tables = won, drawn, lost
        return data

    def _maximise(self, design: Design, insist: bool | None) -> Likelihood:
        """Find the maximum. If there is none, drop an unasked μ or else add the penalty."""
        start = Likelihood(self.won, self.lost, design, np.zeros(design.size))
        if not self._unbounded_items():
            if point := start.maximum():
                return point
            if design.has_mu and not insist:
                self.reasons["mu"] = (
                    "These results are too few or too one-sided to give the order effect a finite "
                    "estimate, so it is left out."
                )
                self.notes += (self.reasons["mu"],)
                return self._maximise(Design(design.n), insist)
        if point := replace(start, penalty=PENALTY).maximum():
            return point
        raise IntractableError("The logistic fit did not converge. Check the largest counts.")

    def _consider_s(self, plain: Likelihood, terms: Terms, wanted: bool | None) -> Likelihood:
        """Test s, and fit it if the test rejects or the user asks."""
        if "s" in terms.testable:
            self.deformation_test = self._test(plain.with_term("s"), "s")
        if terms.design.has_s and (wanted or rejects(self.deformation_test)):
            return self._maximise(plain.design.with_term("s"), insist=True)
        return plain

    def _unbounded_items(self) -> list[int]:
        """List the items outside the largest group in which all have beaten all, through others.

        The scores have a maximum only if that group is everyone (Zermelo's and Ford's condition).
        """
        winners, losers = np.nonzero(self.won + self.lost.T)
        groups = components(winners, losers, len(self.labels), "strong")
        sizes = np.bincount(groups)
        return list(np.flatnonzero((groups != sizes.argmax()) | (sizes.max() == 1)))

    def _all_equal(self) -> Likelihood:
        design = Design(self.design.n, False, self.design.has_mu)
        coefficients = np.zeros(design.size)
        coefficients[design.block("mu")] = np.log((self.won.sum() + 0.5) / (self.lost.sum() + 0.5))
        return Likelihood(self.won, self.lost, design, coefficients)

    def _covariance(self, point: Likelihood) -> Floats:
        if not self.clusters:
            return point.inverse
        data, (won, drawn, lost) = self.data, outcomes_of(self.data).T
        p, q = (chance[data.first, data.second] for chance in point.chances)
        weights = (won + drawn + lost) * p * q
        step = point.design.predict(point.inverse @ point.gradient)[data.first, data.second]
        surplus = (won + drawn / 2) * q - (lost + drawn / 2) * p - weights * step
        V = jackknife(data, self.clusters, point.design, point.inverse, weights, surplus, 1.0)
        return V + point.penalty * point.inverse @ point.inverse

    def _test(self, point: Likelihood, term: str) -> HypothesisTest | None:
        """Test a term after one Newton step: Wald's test at the maximum, the score test at zero."""
        free = point.design.free(term)
        estimate, shape = snap(_one_step(point)[free], 1e-10), point.inverse[free, free]
        if self.clusters:
            V = snap(self._covariance(point)[free, free], 1e-20)
            return clustered_test(estimate, V, shape, self.clusters.df)
        if term == "mu":
            return normal_test(estimate[0], shape[0, 0])
        statistic = estimate @ linalg.cho_solve(linalg.cho_factor(shape), estimate)
        return chi_square_test(statistic, len(estimate))

    def _lack_of_fit(self, point: Likelihood) -> HypothesisTest | None:
        """Apply Pearson's test to the cells where both sides can expect to win once or more."""
        full = (self.won + self.lost) * np.minimum(*point.chances) >= 1
        if not full.any():
            return None
        free = 1 - point.weights[full] * point.design.by_pair(point.inverse)[full]
        if not (df := round(float(free.sum()))):
            return None
        return chi_square_test(np.sum(point.surplus[full] ** 2 / point.weights[full]), df)

    def _take_pairs(self, careful: bool) -> bool:
        cause = "Some pairs have results that no ranking explains"
        clear = careful and rejects(self.lack_of_fit_test, CLEAR)
        self.clusters = pairs(self.data) if clear else None
        if self.clusters:
            self.notes += (f"{cause}, so intervals and tests take each pair as one cluster.",)
        else:
            advice = "" if careful else " With no method named, wins and losses allow for this."
            self.warnings += (f"{cause}, so the intervals may be too sure.{advice}",)
        return self.clusters is not None

    def _explain(self) -> None:
        zero = "The estimate is zero and there is no noise to compare it with."
        self.reasons = {
            "s": zero,
            "mu": zero,
            "noise": "σ and ρ have no meaning for wins and losses: the noise sets the unit of the "
            "scores, and a lead of 1 wins 73% of the time.",
            "lack of fit": "Too few pairs have repeated results to test the fit of the model.",
        } | self.reasons
        if self.point.penalty:
            self.notes += (
                f"{self._why_unbounded()}, so the plain estimate is infinite. A penalty of "
                f"{PENALTY / 2:g} times the sum of squares keeps it finite, much as if each item "
                "had also drawn five games against an average one.",
            )
            self.warnings += (
                "Some results are one-sided, so the scores and their intervals rest partly on a "
                "penalty that pulls them towards zero.",
            )
        if draws := self.tables[1].sum():
            self.notes += ("A draw counts as half a win to each side.",)
            # Each draw lowers the variance of the wins by 1/4 from its binomial value.
            ratio = 1 - draws / 4 / max(self.point.weights.sum(), draws / 4)
            if not self.clusters and ratio < 0.85:
                self.warnings += (
                    f"{draws / (self.won + self.lost).sum():.0%} of the results are draws, which "
                    "vary less than wins and losses. The intervals are therefore wider, and the "
                    "tests more cautious, than they need be.",
                )

    def _why_unbounded(self) -> str:
        won, drawn, lost = self.records().T
        extremes = {"never lost": lost + drawn == 0, "never won": won + drawn == 0}
        named = [
            f"{listing(np.array(self.labels)[which])} {what}"
            for what, which in extremes.items()
            if which.any()
        ]
        if named:
            return "; ".join(named)
        if items := self._unbounded_items():
            names = listing(self.labels[k] for k in items)
            return f"{names} did not both beat and lose to the rest"
        return "Some items always won, or always lost, in one position"

    def records(self) -> Floats:
        return tally(*self.tables)

    def counts(self) -> Integers:
        return np.rint(self.won + self.lost).astype(np.intp)

    def matrix(self) -> Floats:
        return self._log_odds(self.won, self.lost)

    def residuals(self) -> Floats:
        surplus = self.point.surplus
        return frozen(self.matrix() - self._log_odds(self.won - surplus, self.lost + surplus))

    def _log_odds(self, won: Floats, lost: Floats) -> Floats:
        played = self.won + self.lost > 0
        return zero_diagonal(np.where(played, np.log((won + 0.5) / (lost + 0.5)), np.nan))

    def worst(self) -> Outlier | None:
        """Take each cell's binomial tail. Under lack of fit it must also exceed the other cells."""
        point, (i, j) = self.point, np.nonzero(self.won + self.lost)
        won, lost, (p, q) = self.won[i, j], self.lost[i, j], (x[i, j] for x in point.chances)
        tails = [
            np.where(a > 0, special.betainc(np.maximum(a, 0.5), b + 1, chance), 1.0)
            for a, b, chance in ((won, lost, p), (lost, won, q))
        ]
        tail = np.minimum(*tails)
        if rejects(self.lack_of_fit_test):
            w, df = np.maximum(point.weights[i, j], 1e-300), len(i) - point.design.rank
            leverage = w * point.design.by_pair(point.inverse)[i, j]
            r = point.surplus[i, j] / np.sqrt(w)
            own = np.maximum(r @ r - df, 0) / (w @ (1 - leverage))  # variance of the cells' effects
            r /= np.sqrt(1 + w * own)
            t = np.nan_to_num(studentize(r, leverage, r @ r, df, ROUNDING))
            tail = np.maximum(tail, special.stdtr(max(df - 1, 1), -np.abs(t)))
        k = tail.argmin()
        values = self.matrix()[i[k], j[k]], point.log_odds[i[k], j[k]], min(1, 2 * tail[k] * len(i))
        return Outlier(self.labels[i[k]], self.labels[j[k]], *map(float, values))

    def _information(self) -> Floats:
        return np.multiply(*self.point.chances)


def _one_step(point: Likelihood) -> Floats:
    return point.coefficients + point.inverse @ point.gradient


def _tables(data: Comparisons) -> tuple[Floats, ...]:
    """Sum the first item's wins, draws and losses into three n × n tables."""
    return tuple(map(data._by_cell, outcomes_of(data).T))


def _listed_twice(won: Floats, drawn: Floats, lost: Floats) -> bool:
    """Tell whether the two directions agree, upsets and all, too exactly to be separate games."""
    if not (np.array_equal(won, lost.T) and np.array_equal(drawn, drawn.T)):
        return False
    # Two runs of N fair tosses give the same count with a chance of about 1/√(1 + πN).
    log_chance = -np.log1p(np.pi * np.triu(won + lost)).sum() / 2
    winners, losers = np.nonzero(won)
    return log_chance < np.log(0.005) and has_cycle(winners, losers, len(won))
