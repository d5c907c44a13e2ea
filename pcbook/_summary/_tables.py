"""The tables of an analysis."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from .._checks import as_level
from .._results import Results
from ..errors import NoLawError
from ..laws import Estimate
from ..small_samples import HypothesisTest
from ..tables import Table, format_number

MOST_ITEMS = 300  # past this, a display leaves out the probabilities that take minutes
_MOST_ROWS, _FIRST_ROWS = 40, 25


def central_probability(a: Results) -> Estimate | None:
    """Return the probability of the central ranking, if there is a law."""
    try:
        return a.law.probability(a.ranking)
    except NoLawError:
        return None


def p_value(test: HypothesisTest) -> str:
    """Write a test's p-value."""
    return "p < 0.001" if test.p_value < 0.001 else f"p = {format_number(test.p_value, 3)}"


def span(low: int, high: int) -> str:
    """Write a range of ranks."""
    return f"{low}–{high}" if low < high else f"{low}"


def item_table(a: Results, level: float) -> Table:
    """List the items, best first. Tied items share a rank."""
    percent = f"{100 * as_level(level):g}%"
    columns: dict[str, Any] = {
        "rank": 1 + np.searchsorted(np.sort(-a.u), -a.u),
        "item": a.labels,
        "score": a.u,
    }
    try:
        columns[f"{percent} low"], columns[f"{percent} high"] = a.law.score_intervals(level).T
        columns["ranks"] = [span(*bounds) for bounds in a.rank_bounds(level)]
        if len(a.labels) <= MOST_ITEMS:
            columns["P(first)"] = a.law.top_k(1)
    except NoLawError:
        pass
    columns |= {name: v for name, v in (("s", a.s), ("weight", a.weights)) if v is not None}
    records = a.records()
    columns["W–D–L"] = ["–".join(map(str, record)) for record in records]
    columns["total"] = records.sum(axis=1)
    size = np.abs(a.u).max() or 1.0
    decimals = max(0, 2 - math.floor(math.log10(size * 0.999))) if 1e-4 < size < 1e7 else None
    digits = dict.fromkeys(["score", f"{percent} low", f"{percent} high", "s"], decimals)
    order = np.argsort(-a.u, kind="stable")
    return Table({name: [v[i] for i in order] for name, v in columns.items()}, digits)


def shortened(items: Table) -> Table:
    """Keep the top of a long table of items, and say where the rest is."""
    if (rows := len(items["item"])) <= _MOST_ROWS:
        return items
    return replace(
        items,
        columns={name: values[:_FIRST_ROWS] for name, values in items.columns.items()},
        caption=f"The first {_FIRST_ROWS} of {rows:,} items. For all, use --report, --json or "
        "table().",
    )


def statistics_table(a: Results) -> Table:
    """List the numbers that describe the whole matrix."""
    rows = {
        "noise σ": a.sigma,
        "correlation ρ": a.rho,
        "order effect μ": a.order_effect,
        "deformation ratio Λ": a.deformation_ratio,
        "impact index Γ": a.impact_index,
        "degrees of freedom": a.df,
    }
    return Table({"quantity": rows.keys(), "value": rows.values()}, None, f"Method: {a.method}")
