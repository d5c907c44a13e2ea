"""The summary's sentences about the data: how they were read, and what stands out."""

from collections.abc import Iterator

import numpy as np

from .._fit import rejects
from .._results import Results
from ..clusters import judges
from ..tables import format_number as number
from ._agreement import FEW_ANSWERS, between_judges, with_the_ranking
from ._tables import p_value


def source(a: Results) -> Iterator[str]:
    size = f"{a.counts.sum():,} comparisons among {len(a.labels):,} items"
    yield f"{size}, by the {a.method} method."
    yield a._example or _first_comparison(a)
    yield from a.notes


def _first_comparison(a: Results) -> str:
    """Spell out one comparison, preferring one that is not a draw."""
    data = a._fit.observations()
    k = int(np.argmax(data.value != 0))
    first, second, x = a.labels[data.first[k]], a.labels[data.second[k]], data.value[k]
    if data.outcomes is not None:
        won, drawn, lost = (f"{count:g}" for count in data.outcomes[k])
        return f"For example, against {second}, {first} won {won}, drew {drawn} and lost {lost}."
    written = f"{np.exp(x):.3g}" if a.scale == "ratio" else f"{x:.3g}"
    favoured = first if x > 0 else second if x < 0 else "neither"
    return f"For example, {first} against {second} is {written}, which favours {favoured}."


def misfit(a: Results) -> Iterator[str]:
    if worst := a.outlier:
        unit = " in log-odds" if a._fit.log_odds else ""
        yield (
            f"{worst.first} against {worst.second} is an outlying pair: {number(worst.observed)}"
            f"{unit}, where the fit gives {number(worst.fitted)}. Check both of its directions."
        )
    elif a.counts.sum() > 6:
        yield "No outlying pair was found."
    if not (test := a.lack_of_fit_test):
        if why := a._fit.reasons.get("lack of fit"):
            yield why
    elif rejects(test):
        verdict = (
            "This test ignores the clusters, so it may reflect only who was asked about which pair."
            if judges(a._fit.observations())
            else "One ranking does not tell the whole story."
        )
        yield (
            "Lack of fit: some pairs differ from what the scores predict, by more than their "
            f"repeats can explain ({p_value(test)}). {verdict}"
        )
    else:
        yield f"Repeats show no lack of fit ({p_value(test)})."


def agreement(a: Results) -> Iterator[str]:
    if a._fit.widening is None or not judges(data := a._fit.observations()):
        return
    if (same := between_judges(data)) is not None:
        yield (
            f"Two clusters that met the same pair favour the same item {same:.0%} of the time; "
            "tossing coins would give 50%."
        )
    agree, decided = with_the_ranking(a)
    if decided.size and np.median(decided) < FEW_ANSWERS:
        yield f"In all, {agree.sum() / decided.sum():.0%} of the answers follow the ranking."
    elif decided.size:
        shares = agree / decided
        low, middle, high = np.percentile(shares, [0, 50, 100])
        yield (
            f"In the middle cluster {middle:.0%} of the answers follow the ranking, and the range "
            f"is {low:.0%} to {high:.0%}."
        )
    yield (
        f"The standard errors are {number(a._fit.widening, 2)} times what independent answers "
        "would give."
    )
