"""The summary's sentences about the model: the order effect, and the paper's four questions."""

from collections.abc import Iterator

from scipy import special

from .._fit import rejects
from .._results import Results
from ..laws import ranking_law
from ..tables import format_number as number
from ..tables import format_probability as chance
from ..verdicts import LEVEL, deformation_size
from ._tables import MOST_ITEMS, p_value


def order_effect(a: Results) -> Iterator[str]:
    test, mu = a.order_effect_test, a._fit.tested_mu
    if test is None or mu is None:
        if a.order_effect:
            yield f"The order effect is μ = {number(a.order_effect)}."
        yield a._fit.reasons["mu"]
        return
    found = f"μ = {number(mu)} ({p_value(test)})"
    if not rejects(test):
        yield f"There is no clear order effect: {found}."
        return
    side = "first" if mu > 0 else "second"
    if not a.order_effect:
        yield f"It may. The data lean towards the {side} item, {found}; see the warning."
        return
    yield f"Yes. The order effect favours the {side} item: {found}."
    if a._fit.log_odds:
        yield f"Of two equal items, the {side} wins {special.expit(abs(mu)):.0%} of the time."
    elif a.df is None:
        yield "This method mistakes it for noise; the unbiased method removes it."


def noise(a: Results) -> Iterator[str]:
    if a.sigma is None:
        yield a._fit.reasons["noise"]
        return
    if a.sigma == 0:
        yield "The model fits exactly: σ = 0."
    elif a.scale == "ratio" and a.sigma < 20:
        factor = number(float(special.expm1(a.sigma)) + 1)
        yield f"One ratio is typically off by a factor of {factor} (σ = {number(a.sigma)})."
    else:
        yield f"One judgment is typically off by σ = {number(a.sigma)} on the additive scale."
    if why := a._fit.reasons.get("rho"):
        yield why
    elif a.rho is not None:
        yield f"Errors in the two directions of a pair have correlation ρ = {number(a.rho, 2)}."
        if a.rho > 1:
            yield "No correlation can exceed 1, so this calibration has broken down."


def evidence(a: Results) -> Iterator[str]:
    if (test := a.deformation_test) is None:
        yield a._fit.reasons["s"]
        return
    if rejects(test):
        yield f"Yes. Noise alone would rarely produce so large an s ({p_value(test)})."
    else:
        yield f"Not at the {LEVEL:.0%} level ({p_value(test)})."
    yield "An item's deformation s tilts its comparisons towards whichever item comes first."


def size(a: Results) -> Iterator[str]:
    if a.s is None:
        yield "No deformation was fitted, so its size (Λ and Γ) is undefined."
        return
    verdict = deformation_size(a.u, a.s)
    reach = {
        "negligible": "is small beside the scores and their gaps",
        "moderate": "is visible but cannot reverse any comparison",
        "influential": "is on the scale of the closest gap between scores, or beyond it",
    }[verdict]
    if not a.s.any():
        yield "The fitted deformation is zero."
        return
    if a.deformation_verdict == verdict:
        yield f"The deformation is {verdict}: it {reach}."
    else:
        yield f"The fitted s {reach}, but these data do not show that it is real."
    ratio, impact = a.deformation_ratio, a.impact_index
    if ratio is None:
        yield "All scores are tied, so Λ and Γ are undefined."
        return
    yield f"Its size against the scores is Λ = {number(ratio)}."
    if impact is None:
        yield "Γ is undefined, because some scores are tied."
    else:
        yield f"Against the closest gap it is Γ = {number(impact)}."


def projection(a: Results) -> Iterator[str]:
    if not (variances := a._fit.paper_variances()):
        yield "It does not apply: the paper defines it for one margin for every ordered pair."
        return
    yield "Forcing each pair's two answers to mirror each other gives the same scores and order."
    if len(a.labels) > MOST_ITEMS:
        return
    results = [
        "undefined (negative variance)"
        if c < 0
        else chance(ranking_law(a.u, c, labels=a.labels).probability(a.ranking))
        for c in variances.values()
    ]
    if len(set(results)) == 1:
        yield f"Its probability is {results[0]} under the structured and both brutal calibrations."
    else:
        yield (
            "Its probability is {} under the structured calibration, {} under brutal, and {} under "
            "brutal-independent.".format(*results)
        )
