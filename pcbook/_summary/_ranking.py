"""The summary's sentences about the ranking: whether there is one, and how sure it is."""

from collections.abc import Iterator

import numpy as np
from scipy import special

from .._fit import rejects
from .._results import Results
from ..errors import NoLawError
from ..planning import suggest
from ..tables import format_probability as chance
from ._tables import MOST_ITEMS, p_value, span

_NOTICEABLE = 0.01  # the least difference between a plain and a shrunk probability worth a mention


def difference(a: Results) -> Iterator[str]:
    if not (test := a.scores_test):
        yield "This cannot be tested, because the data give no measure of their noise."
    elif rejects(test):
        yield f"Yes. Noise alone would rarely spread the scores so far ({p_value(test)})."
    else:
        yield (
            f"These data do not show it. Equal items could give scores like these ({p_value(test)})"
            ", so the order below may be all chance."
        )


def _both(plain: float, shrunk: float) -> str:
    """Write a probability, with the shrunk one if it differs. No sample shows certainty."""
    differs = abs(plain - shrunk) >= _NOTICEABLE
    plain, shrunk = min(plain, 0.9999), min(shrunk, 0.9999)
    return chance(plain) + (f" ({chance(shrunk)} shrunk)" if differs else "")


def _has_law(a: Results) -> bool:
    try:
        return a.law is not None
    except NoLawError:
        return False


def leader(a: Results) -> Iterator[str]:
    best, second, last = np.argsort(-a.u, kind="stable")[[0, 1, -1]]
    name, rival, lawful = a.labels[best], a.labels[second], _has_law(a)
    if a.u[best] == a.u[second]:
        yield f"{name} and {rival} have the same score, so neither leads."
    elif lawful and len(a.labels) <= MOST_ITEMS:
        p = _both(a.law.top_k(1)[best], a.shrunk_law.top_k(1)[best])
        yield f"{name} is first with probability {p}."
    else:
        yield f"{name} has the highest score."
    if a._fit.log_odds:
        others = dict.fromkeys([second, last])
        wins = [f"{_share(a.u[best] - a.u[k])} against {a.labels[k]}" for k in others]
        yield f"On even terms, {name}'s chance of winning is {', and '.join(wins)}."
    if lawful:
        yield (
            'In the table, "ranks" gives the places that each item may truly hold, '
            + ("all at once with 95% confidence" if _covers(a) else "by this calibration")
            + f": {span(*a.rank_bounds()[best])} for {name}."
        )
    yield '"W–D–L" counts the comparisons that an item won, drew and lost.'
    if a.method == "pooled" and a._fit.observations().outcomes is not None:
        yield "A row of counts is one comparison, which goes to the side with more wins."


def _share(log_odds: float) -> str:
    p = special.expit(log_odds)
    return "over 99%" if p > 0.99 else f"{p:.0%}"


def _covers(a: Results) -> bool:
    """Tell whether the law allows for its variance being an estimate, or needs no estimate."""
    return a.df is not None or a._fit.log_odds


def certainty(a: Results) -> Iterator[str]:
    try:
        law = a.law
    except NoLawError as error:
        yield str(error)
        return
    if len(a.labels) > MOST_ITEMS:
        yield "With so many items, read the intervals and ranks rather than the whole order."
        return
    order, laws = np.argsort(-a.u, kind="stable"), (law, a.shrunk_law)
    whole = [each.probability(a.ranking) for each in laws]
    yield f"The whole order shown has probability {_both(*whole)}."
    neighbours = [each.precedence()[order[:-1], order[1:]] for each in laws]
    k = int(neighbours[0].round(9).argmin())
    upper, lower = a.ranking[k : k + 2]
    quoted = [whole, [each.top_k(1)[order[0]] for each in laws]]
    if a.u[order[k]] == a.u[order[k + 1]]:
        yield f"{upper} and {lower} are tied, and are listed in the order of the data."
    elif len(order) > 2 and neighbours[1][k] < 0.999:
        quoted.append([p[k] for p in neighbours])
        yield f"The closest call is {upper} above {lower}, at {_both(*quoted[-1])}."
    if any(abs(plain - shrunk) >= _NOTICEABLE for plain, shrunk in quoted):
        yield (
            "A plain probability takes the gaps between scores at face value. A shrunk one allows "
            "that they may be largely noise, and is the safer to quote."
        )
    if law.draws:
        yield (
            f"Probabilities of rankings and ranks come from {law.draws:,} draws, with a standard "
            f"error of at most {law.standard_error(0.5):.4f}."
        )
    if not _covers(a):
        yield (
            "This calibration treats its estimate of the noise as exact, so its intervals may "
            "cover less than 95%, and far less with few items. Prefer the unbiased method."
        )


def next_question(a: Results) -> Iterator[str]:
    for best in suggest(a._fit, 1):
        cut = f"{100 * best.reduction:.2g}%"
        yield f"The most useful next comparison is {best.first} against {best.second}."
        if a._fit.widening is None:
            yield f"It would cut the summed variance of the scores by {cut}."
        else:
            yield "As the answers come in clusters, a new cluster helps more than a repeat."
