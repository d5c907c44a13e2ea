"""Complete a layout from a table's headings and cells. No role is filled without evidence."""

import numpy as np

from .._graph import NEARLY_ALL
from ..errors import AmbiguousInputError, InputError
from ._cells import TWO_SCORES
from ._headings import named_scale, names_value, says, whose
from ._labels import key
from ._layout import HEADED, REQUESTED, Choice, Layout, Measure, Request, Verdict
from ._measures import (
    LOOSE,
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
from ._sides import align, check_direction, find_items, find_owners, orient
from ._table import Table
from ._verdicts import ask_codes, is_tie, sampled_signs, understand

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
        else:
            layout.measure = orient(table, layout, layout.measure)

    measures = [layout.measure] if layout.measure else headed_measures(table, layout)
    # Two scores, their difference and "2-1" may all be there, and say the same.
    measures = (
        list(
            {lean(table, layout, m).tobytes(): m for m in measures if is_usable(table, m)}.values()
        )
        or measures
    )
    if winner is None:
        layout.winner = _find_winner(table, layout, measures, remarks)
    elif request.codes:
        layout.winner = Verdict(winner, REQUESTED, request.codes)
    elif verdict := understand(table, layout, winner, named=True):
        layout.winner = verdict._replace(evidence=REQUESTED)
    else:
        raise ask_codes(table, winner)

    if layout.winner:
        _reconcile(table, layout, layout.winner, measures, remarks)
        if not layout.measure:
            _winners_alone(table, layout)
    else:
        _doubt_codes(table, layout, measures, remarks)
        layout.measure = layout.measure or only_measure(table, layout, measures)
        if layout.measure.kind == "value":
            check_direction(table, layout, remarks)
    return layout


def _find_winner(
    table: Table, layout: Layout, measures: list[Measure], remarks: Remarks
) -> Verdict | None:
    """Find the column that says who won. One that seems to, but unclearly, is asked about."""
    if layout.family == "result":
        return _listed_winner(table, layout)
    paired = {c for measure in measures if measure.kind != "value" for c in measure.columns}
    spare = [c for c in layout.spare(table) if c not in paired and not _is_value(table, layout, c)]
    usable = [m for m in measures if is_usable(table, m) and m.evidence not in (OF_WINNER, LOOSE)]
    signed = any(is_signed(table, layout, measure) for measure in usable)
    if signed:
        # Beside results that vary, a column that never does cannot be telling who won.
        spare = [c for c in spare if len({*table.sample[c]}) > 1]
    for kind in ("winner", "loser", "outcome", "verdict"):
        headed = [c for c in spare if _tells(table, layout, c, kind)]
        found = [verdict for c in headed if (verdict := understand(table, layout, c))]
        if (
            len({(sampled_signs(table, layout, v) + 0.0).tobytes() for v in found}) > 1
            and not signed
        ):
            choices = series((option("winner", table.handle(v.column)) for v in found), 4, "or")
            raise AmbiguousInputError(f"Several columns say who won. Choose {choices}.")
        if found:
            return found[0]
    # Numbers that can favour the second item need no other column to give them a direction.
    written = [c for c in candidates(table, layout) if layout.scale or table.kinds(c) - {"number"}]
    for measure in usable or [Measure("value", (c,), "") for c in written]:
        if measure.kind != "value" or table.kinds(measure.columns[0]) & TWO_SCORES:
            return None
        if (lean(table, layout, measure) < 0).any():
            return None
    for c in spare:
        scaled = layout.scale and table.is_numeric(c) and not usable
        if says(table.headings[c], "winner", "loser") and not scaled:
            if not layout.measure:
                raise ask_codes(table, c)
            remarks.warnings.append(str(ask_codes(table, c)))
        if not layout.measure and not table.is_numeric(c) and understand(table, layout, c):
            raise AmbiguousInputError(
                f"Each cell of {table.name(c)} points to one of the two items, but the heading "
                f"does not say that it won. If it did, give {option('winner', table.handle(c))}; "
                "otherwise name the values with --value (in Python, value=)."
            )
    return None


def _doubt_codes(table: Table, layout: Layout, measures: list[Measure], remarks: Remarks) -> None:
    """Ask about a column of two or three codes that may say who won, unless the numbers agree."""
    if layout.measure:
        return
    paired = {c for pair in table.pairs for c in pair[:2]}
    paired |= {c for m in measures if m.kind != "value" for c in m.columns}
    for c in filter(table.is_numeric, layout.spare(table)):
        heading, codes = table.headings[c], table.numbers(c)
        cells = {*codes[~np.isnan(codes)]}
        few = len(cells) in (2, 3) and cells <= {-1, 0, 0.5, 1, 2, 3}
        named = says(heading, "verdict", "code") and not named_scale(heading)
        if c in paired or not few or not named or key(heading) == "value":
            continue
        others = [m for m in measures if c not in m.columns and is_usable(table, m)]
        if not others:
            # Alone, such a column is weighed as values are; beside other numbers it comes first.
            if not names_value(heading) and not layout.scale and candidates(table, layout) != [c]:
                raise ask_codes(table, c)
            continue
        x = np.sign(lean(table, layout, others[0]))
        explained = sum(max((x[codes == k] == s).sum() for s in (1, -1)) for k in cells)
        if others[0].evidence == LOOSE:
            doubtful, grave = explained < NEARLY_ALL * np.nansum(np.abs(x)), True
        else:
            unsigned = not (x < 0).any() and others[0].kind == "value"
            doubtful = unsigned or explained < NEARLY_ALL * np.nansum(np.abs(x[~np.isnan(codes)]))
            grave = unsigned or says(heading, "winner", "loser", "outcome")
        question = ask_codes(table, c, "which the other numbers do not explain")
        if doubtful and grave:
            raise question
        if doubtful:
            remarks.warnings.append(str(question))


def _tells(table: Table, layout: Layout, c: int, kind: str) -> bool:
    """Whether a column is headed as this kind, or as the loss of one side, or is of chess."""
    heading = table.headings[c]
    lost = kind == "verdict" and says(whose(heading, layout.sides)[1], "loser")
    return says(heading, kind) or lost or bool(_CHESS & {*table.filled[c]})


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
        or table.kinds(c) <= TWO_SCORES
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
    decided = np.abs(won) > 0
    agreeing, sized = [], []
    for measure in measures:
        x, c = lean(table, layout, measure), measure.columns[0]
        against = (x * won < 0).sum() / max((np.abs(x * won) > 0).sum(), 1)
        scored = measure.kind != "value" or bool(table.kinds(c) & TWO_SCORES)
        sure = (
            requested
            or layout.scale
            or says(table.headings[c], "size")
            or named_scale(table.headings[c])
        )
        if measure.evidence == LOOSE and not (
            layout.scale or (sure and is_signed(table, layout, measure))
        ):
            continue
        if not (requested or scored) and (x[decided] == 0).sum() > decided.sum() / 2:
            continue  # mostly ties, where the winner shows none
        if not (x < 0).any() and (won < 0).any():
            if (sure or scored) and measure.kind != "counts":
                sized.append(measure)
        elif against <= 1 - NEARLY_ALL and measure.evidence != OF_WINNER:
            # Whoever names the winner asks for wins and losses.
            if sure or (winner.evidence != REQUESTED and (scored or (x <= 0).any())):
                agreeing.append(measure)
        elif requested or scored or (measure.evidence == HEADED and (x < 0).any()):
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
