"""Complete a layout from a table's headings and cells. No role is filled without evidence."""

import numpy as np

from .._graph import NEARLY_ALL
from ..errors import AmbiguousInputError, InputError
from ._headings import named_scale, names_value, says
from ._labels import key
from ._layout import HEADED, REQUESTED, Choice, Layout, Measure, Request, Verdict
from ._measures import (
    OF_WINNER,
    ask_measure,
    candidates,
    headed_measures,
    is_signed,
    is_usable,
    lean,
    only_measure,
)
from ._remarks import Remarks, option, series
from ._sides import align, check_score_order, find_items, find_owners
from ._table import Table
from ._verdicts import ask_codes, is_tie, sampled_signs, understand

_TWO_SCORES = {"score", "colon"}
_CHESS = {"1/2-1/2", "½-½"}  # a draw, which shows what its column is under any heading


def complete(table: Table, request: Request, remarks: Remarks) -> Layout:
    """Look up the columns that were named, and infer the others."""
    if not table.size:
        raise InputError("There are no comparisons: the table has a header but no rows.")
    if request.codes and request.winner is None:
        raise InputError("Give --winner with --codes (in Python, winner= with codes=).")
    values = tuple(map(table.lookup, request.values))
    winner = None if request.winner is None else table.lookup(request.winner)
    layout = find_items(table, tuple(map(table.lookup, request.items)), values, winner)
    if len({*layout.items.columns, *values}) < 2 + len(values) or winner in values:
        raise InputError("The same column is named twice. Items and values each need their own.")
    layout.scale = request.scale
    if request.cluster is not None:
        layout.cluster = Choice((table.lookup(request.cluster),), REQUESTED)
    if request.kind:
        layout.measure = Measure(request.kind, values, REQUESTED)
        if len(values) == 2:
            align(table, layout, values, remarks)

    measures = [layout.measure] if layout.measure else headed_measures(table, layout)
    # Two scores, their difference and "2-1" may all be there, and say the same.
    measures = (
        list(
            {lean(table, layout, m).tobytes(): m for m in measures if is_usable(table, m)}.values()
        )
        or measures
    )
    if winner is None:
        layout.winner = _find_winner(table, layout, measures)
    elif request.codes:
        layout.winner = Verdict(winner, REQUESTED, request.codes)
    elif verdict := understand(table, layout, winner, named=True):
        layout.winner = verdict._replace(evidence=REQUESTED)
    else:
        raise ask_codes(table, winner)

    if layout.winner:
        _reconcile(table, layout, layout.winner, measures, remarks)
    elif not layout.measure:
        layout.measure = only_measure(table, layout, measures)
    if not layout.measure:
        _winners_alone(table, layout)
    elif not layout.winner and table.kinds(layout.measure.columns[0]) & _TWO_SCORES:
        check_score_order(table, layout)
    return layout


def _find_winner(table: Table, layout: Layout, measures: list[Measure]) -> Verdict | None:
    """Find the column that says who won. One that seems to, but unclearly, is asked about."""
    if layout.family == "result":
        return _listed_winner(table, layout)
    paired = {c for measure in measures if measure.kind != "value" for c in measure.columns}
    spare = [c for c in layout.spare(table) if c not in paired and not _is_value(table, layout, c)]
    usable = [m for m in measures if is_usable(table, m) and m.evidence != OF_WINNER]
    signed = any(is_signed(table, layout, measure) for measure in usable)
    if signed:
        # Beside results that vary, a column that never does cannot be telling who won.
        spare = [c for c in spare if len({*table.sample[c]}) > 1]
    for kind in ("winner", "loser", "outcome", "verdict"):
        headed = [c for c in spare if says(table.headings[c], kind) or _CHESS & {*table.filled[c]}]
        found = [verdict for c in headed if (verdict := understand(table, layout, c))]
        if (
            len({(sampled_signs(table, layout, v) + 0.0).tobytes() for v in found}) > 1
            and not signed
        ):
            choices = series((option("winner", table.handle(v.column)) for v in found), 4, "or")
            raise AmbiguousInputError(f"Several columns say who won. Choose {choices}.")
        if found:
            return found[0]
    if signed or any(measure.kind != "value" for measure in usable):
        return None
    for c in spare:
        scaled = layout.scale and table.is_numeric(c) and not usable
        if says(table.headings[c], "winner", "loser") and not scaled:
            raise ask_codes(table, c)
        if not layout.measure and not table.is_numeric(c) and understand(table, layout, c):
            raise AmbiguousInputError(
                f"Each cell of {table.name(c)} points to one of the two items, but the heading "
                f"does not say that it won. If it did, give {option('winner', table.handle(c))}; "
                "otherwise name the values with --value (in Python, value=)."
            )
    return None


def _listed_winner(table: Table, layout: Layout) -> Verdict:
    """Beside a column of winners and one of losers, a third may mark the rows that were drawn."""
    sign = -1 if layout.turned else 1
    for c in layout.spare(table):
        flags = says(table.headings[c], "draws")
        if flags or says(table.headings[c], "outcome"):
            cells = map(key, table.column(c).texts)
            drawn = {w: is_tie(w) or (flags and w in ("1", "true", "yes", "y")) for w in cells}
            if any(drawn.values()):
                return Verdict(
                    c, "it marks draws", {w: 0 if tie else sign for w, tie in drawn.items()}
                )
    return Verdict(layout.items.columns[layout.turned], HEADED)


def _is_value(table: Table, layout: Layout, c: int) -> bool:
    """Whether a column is empty, or holds ratios, shares, signed values or a requested scale."""
    if "text" in table.kinds(c):
        return False
    if table.kinds(c) & {"percent", "fraction"} and np.nansum(table.numbers(c) % 0.5):
        return True
    scaled = layout.scale is not None and names_value(table.headings[c])
    return (
        scaled
        or table.kinds(c) <= _TWO_SCORES
        or is_signed(table, layout, Measure("value", (c,), ""))
    )


def _reconcile(
    table: Table, layout: Layout, winner: Verdict, measures: list[Measure], remarks: Remarks
) -> None:
    """Weigh the numbers beside a winner: they may agree, add by how much, or contradict it."""
    requested = layout.measure
    if not requested:
        sizes = [c for c in layout.spare(table) if says(table.headings[c], "size")]
        if layout.scale not in (None, "counts") and not measures and not sizes:
            sizes = candidates(table, layout)
        measures = list(dict.fromkeys(measures + [Measure("value", (c,), HEADED) for c in sizes]))
        measures = [m for m in measures if winner.column not in m.columns and is_usable(table, m)]
    won = sampled_signs(table, layout, winner)
    agreeing, sized = [], []
    for measure in measures:
        x, c = lean(table, layout, measure), measure.columns[0]
        against = (x * won < 0).sum() / max((np.abs(x * won) > 0).sum(), 1)
        scored = measure.kind != "value" or bool(table.kinds(c) & _TWO_SCORES)
        sure = (
            requested
            or layout.scale
            or says(table.headings[c], "size")
            or named_scale(table.headings[c])
        )
        if (
            not requested
            and not scored
            and (x[np.abs(won) > 0] == 0).sum() > (np.abs(won) > 0).sum() / 2
        ):
            continue  # mostly ties, where the winner shows none
        if not (x < 0).any() and (won < 0).any():
            if (sure or scored) and measure.kind != "counts":
                sized.append(measure)
        elif against <= 1 - NEARLY_ALL and measure.evidence != OF_WINNER:
            # Whoever names the winner asks for wins and losses.
            if sure or (winner.evidence != REQUESTED and (scored or (x <= 0).any())):
                agreeing.append(measure)
        elif requested or scored:
            remarks.warnings.append(
                f"{table.name(winner.column)} contradicts {series(map(table.name, measure.ends))} "
                f"in {against:.0%} of the rows, so only "
                f"{'the numbers are used, as requested' if requested else 'who won is used'}."
            )
    if len(agreeing or sized) > 1:
        raise ask_measure(table, agreeing or sized)
    layout.measure = next(iter(agreeing or sized), requested)
    if layout.measure and layout.measure not in sized:
        layout.winner = None


def _winners_alone(table: Table, layout: Layout) -> None:
    """Look for what is left beside a bare winner: a frequency, or scores of unknown sides."""
    assert layout.winner
    if layout.scale not in (None, "counts"):
        raise InputError(
            f"Wins and losses have no scale. Leave out {option('scale', str(layout.scale))}."
        )
    tallies = [c for c in candidates(table, layout) if says(table.headings[c], "frequency")]
    if len(tallies) == 1:
        layout.frequency = Choice((tallies[0],), HEADED)
    for pair in table.pairs:
        inferred = layout.family == "result" and layout.winner.evidence != REQUESTED
        if inferred and pair.role == "scores" and not find_owners(table, layout, *pair[:2]):
            raise AmbiguousInputError(
                f"It is not clear whose scores {series(map(table.name, pair[:2]))} are. Name the "
                "winner's and then the loser's with --scores (in Python, scores=), or leave them "
                f"out with {option('winner', table.handle(layout.winner.column))}."
            )
