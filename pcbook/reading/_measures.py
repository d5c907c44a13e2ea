"""Find the columns of a long table that measure a comparison: values, scores or counts."""

import numpy as np

from .._checks import Floats
from ..errors import AmbiguousInputError
from ._cells import TRUTH, classify
from ._headings import named_scale, names_value, says
from ._labels import key
from ._layout import HEADED, Layout, Measure
from ._remarks import option, series
from ._sides import find_owners
from ._table import Table
from ._verdicts import ask_codes

# Scores that belong to no column of items, and so need a column that says who won.
OF_WINNER = "the winner's and the loser's"


def headed_measures(table: Table, layout: Layout) -> list[Measure]:
    """List the values, scores and counts that headings name."""
    spare, headings = layout.spare(table), table.headings
    draws = [c for c in spare if says(headings[c], "draws") and _holds_counts(table, c)]
    found = []
    for pair in table.pairs:
        tally = says(headings[pair.first], "tally")
        if not {*pair[:2]} <= {*spare} or not (tally or pair.role in ("scores", "counts")):
            continue
        owners = find_owners(table, layout, *pair[:2])
        if tally or (owners and pair.role == "counts"):
            a, b = owners.columns if owners and not tally else pair[:2]
            found.append(Measure("counts", (a, *draws[:1], b), HEADED))
        elif owners:
            found.append(Measure("scores", *owners))
        elif pair.role == "scores" and pair.sides.family == "result":
            found.append(Measure("scores", pair[:2], OF_WINNER))
    singles = [c for c in spare if names_value(headings[c])]
    scores = [c for c in spare if says(headings[c], "score") and table.is_numeric(c)]
    if len(scores) == 2 and (owners := find_owners(table, layout, *scores)):
        # Beside two scores, a result of two or three codes only repeats who won.
        singles = [
            c for c in singles if not says(headings[c], "outcome") or len({*table.filled[c]}) > 3
        ]
        if not found and {*singles} <= {*scores}:
            return [Measure("scores", *owners)]
    return list(dict.fromkeys([*(Measure("value", (c,), HEADED) for c in singles), *found]))


def _holds_counts(table: Table, c: int) -> bool:
    return not table.is_wordy(c) or {*map(key, table.filled[c])} <= TRUTH.keys()


def is_usable(table: Table, measure: Measure) -> bool:
    """Whether the cells bear out the headings."""
    return all(
        table.filled[c]
        and (_holds_counts(table, c) if measure.kind == "counts" else not table.is_wordy(c))
        for c in measure.ends
    )


def lean(table: Table, layout: Layout, measure: Measure) -> Floats:
    """For the sample, return numbers that are positive where a measure favours the first item."""
    if measure.kind != "value":
        a, b = map(table.numbers, measure.ends)
        return a - b
    c = measure.columns[0]
    scale = layout.scale or named_scale(table.headings[c]) or "additive"
    tie = {"ratio": 1, "probability": 0.5}.get(scale, 0)
    cells = map(classify, table.sample[c])
    return np.array([cell.value - (tie if np.isnan(cell.other) else cell.other) for cell in cells])


def is_signed(table: Table, layout: Layout, measure: Measure) -> bool:
    """Whether a measure favours each side often enough to say by itself who won."""
    x = lean(table, layout, measure)
    return bool(min((x < 0).sum(), (x > 0).sum()) > 0.1 * (np.abs(x) > 0).sum())


def candidates(table: Table, layout: Layout) -> list[int]:
    """List the spare columns of numbers that are not identifiers, counters, dates or odds."""
    found = []
    for c in filter(table.is_numeric, layout.spare(table)):
        heading, x = table.headings[c], table.numbers(c)
        x = x[~np.isnan(x)]
        whole = (x == np.round(x)).all() and x.min() >= 0 and table.kinds(c) == {"number"}
        counts = whole and (np.diff(x) >= 1).all() and (len(x) > 5 or (c == 0 and not heading))
        dates = whole and (x.min() > 1e7 or 1850 < x.min() <= x.max() < 2100)
        labels = says(heading, "label", "cluster") and x.min() >= 0 and table.kinds(c) == {"number"}
        if not (counts or dates or labels or says(heading, "odds")):
            found.append(c)
    return found


def only_measure(table: Table, layout: Layout, measures: list[Measure]) -> Measure:
    """With no column of winners, find the one measure that the table has, or ask."""
    measures = [measure for measure in measures if measure.evidence != OF_WINNER]
    usable = [measure for measure in measures if is_usable(table, measure)]
    if len(usable) == 1:
        return usable[0]
    if len(measures) == 1:
        c = measures[0].columns[0]
        if table.is_wordy(c) and len({*table.filled[c]}) < 8:
            raise ask_codes(table, c, "which are not numbers, and name neither an item nor a side")
        return measures[0]
    found = candidates(table, layout)
    others = [c for c in layout.spare(table) if table.filled[c] and table.headings[c]]
    if len(found) == 1 and not measures:
        c = found[0]
        if table.kinds(c) - {"number", "text"} or (table.numbers(c) < 0).any():
            return Measure("value", (c,), "written as comparisons are")
        if layout.scale or {*others} <= {c}:
            return Measure("value", (c,), "no other column can hold them")
    if not usable and len(found) == 2 and (owners := find_owners(table, layout, *found)):
        usable = [Measure("scores", *owners)]
    raise ask_measure(table, usable)


def ask_measure(table: Table, measures: list[Measure]) -> AmbiguousInputError:
    """Ask for the columns, and suggest only those for which there is evidence."""
    choices = series((option(m.kind, *map(table.handle, m.ends)) for m in measures), last="or")
    advice = (
        "Name them with --value COL (in Python, value=), --scores COL COL, --counts COL COL or "
        "--winner COL, which may be a column of items."
    )
    return AmbiguousInputError(
        f"It is not clear which columns hold the comparisons. {table.listing()} {advice}"
        + (f" Perhaps you mean {choices}." if choices else "")
    )
