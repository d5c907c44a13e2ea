"""Ask, or warn, when the numbers of a long table may not be the results that they seem."""

import numpy as np

from .._graph import NEARLY_ALL, has_cycle, one_sided
from ..errors import AmbiguousInputError
from ._headings import named_scale, names_value, says, whose
from ._labels import key
from ._layout import Layout, Measure
from ._measures import LOOSE, candidates, firm, free_columns, is_scored, is_usable, lean, may_tell
from ._observations import Observations
from ._remarks import Remarks, option
from ._table import Table
from ._values import Values
from ._verdicts import ask_codes, understand

_CODES = {-1, 0, 0.5, 1, 2, 3}


def doubt_winners(table: Table, layout: Layout, measures: list[Measure], remarks: Remarks) -> None:
    """Ask about a column that may say who won, though it could not be read as doing so."""
    usable = firm(table, measures)
    written = [c for c in candidates(table, layout) if layout.scale or table.kinds(c) - {"number"}]
    # Numbers that can favour the second item need no other column to give them a direction.
    directed = any(
        is_scored(table, measure) or (lean(table, layout, measure) < 0).any()
        for measure in usable or [Measure("value", (c,), "") for c in written]
    )
    for c in [] if directed else may_tell(table, layout, measures):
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
    paired = {c for pair in table.pairs for c in pair[:2]}
    for c in [] if layout.measure else free_columns(table, layout, measures):
        if c not in paired and table.is_numeric(c) and key(table.headings[c]) != "value":
            others = [m for m in measures if c not in m.columns and is_usable(table, m)]
            _doubt_codes(table, layout, c, others, remarks)


def _doubt_codes(
    table: Table, layout: Layout, c: int, others: list[Measure], remarks: Remarks
) -> None:
    """Ask about a column of two or three codes, unless the other numbers explain them."""
    heading, codes = table.headings[c], table.numbers(c)
    cells = {*codes[~np.isnan(codes)]}
    few = len(cells) in (2, 3) and cells <= _CODES
    if not few or not says(heading, "verdict", "code") or named_scale(heading):
        return
    if not others:
        # Alone, such a column is weighed as values are; beside other numbers it comes first.
        valued = names_value(heading) or says(heading, "score") or layout.scale
        if not valued and candidates(table, layout) != [c]:
            raise ask_codes(table, c)
        return
    x = np.sign(lean(table, layout, others[0]))
    unsigned = not (x < 0).any() and not is_scored(table, others[0])
    explained = sum(max((x[codes == k] == s).sum() for s in (1, -1)) for k in cells)
    if unsigned or explained < NEARLY_ALL * np.nansum(np.abs(x[~np.isnan(codes)])):
        question = ask_codes(table, c, "which the other numbers do not explain")
        if unsigned or others[0].evidence == LOOSE or says(heading, "winner", "loser", "outcome"):
            raise question
        remarks.warnings.append(str(question))


def doubt_margins(
    found: Observations, table: Table, layout: Layout, values: Values, remarks: Remarks
) -> None:
    """Ask about whole numbers that are too few, or too seldom negative, to be signed margins."""
    assert layout.measure
    c, seen = layout.measure.columns[0], ~np.isnan(values.numbers) & (found.first != found.second)
    heading, x = table.headings[c], values.numbers[seen]
    if not x.size or (x != np.round(x)).any() or values.kinds.keys() - {"number"}:
        return
    data, negative, sizes = found.bare(seen, x), {*np.unique(x[x < 0])}, {*np.unique(x[x >= 0])}
    # A list in the order of a ranking has no cycle, and has no need of negative margins.
    listed = not has_cycle(data.first, data.second, len(data.labels))
    codes = unsigned = False
    # One negative code, such as -1 or -99, may stand for a missing answer.
    if len(negative) <= 1 and not any(-9 < code < -1 for code in negative):
        rare = (x < 0).sum() <= (0.05 if 0 in sizes else 0.2) * max(len(x) - 5, 0)
        lopsided = not listed and (x > 1).sum() >= (15 if 0 in sizes else 8)
        gap = rare or lopsided or bool(negative & {-99, -999})
        codes = gap and {1} <= sizes <= {0, 1, 2, 3} and (x.max() > 1 or x.min() == 0)
        unsigned = x.min() <= 0 < x.mean() and len(x) >= 10 and one_sided(data)
    # Four sizes are too many for codes, and "value" is this package's own word for a margin.
    margins = listed and (
        len(sizes) == 4 or (key(heading) == "value" and x.min() <= 0 < x.max() - 1)
    )
    if (codes and not margins) or unsigned:
        raise ask_codes(
            table,
            c,
            "which look like codes, counts or ratings rather than signed margins",
            " If they count the first item's wins, give --scale counts; if they are margins, "
            "--scale additive; if ratios, --scale ratio (in Python, scale=).",
        )
    answers = says(heading, "answer") or (key(heading) == "rating" and not negative)
    stray = negative == {-1} and {1, 2} <= sizes <= {1, 2, 3} and len(x) > 5
    answers |= stray and key(heading) != "value"
    if codes or (answers and table.handle(c) and not whose(heading, layout.sides)[0]):
        remarks.warnings.append(
            f"The whole numbers in {table.name(c)} are read as margins: 0 is a tie, and a positive "
            "one favours the first item. If they are codes, give --winner and --codes; if they "
            "run the other way, swap --first and --second. --scale additive confirms the reading."
        )
