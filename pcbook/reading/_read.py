"""The way from a source to comparisons: check the options, load the cells, find the layout."""

import os
from collections.abc import Sequence
from itertools import islice
from typing import Any

from ..comparisons import Comparisons, Scale, check_scale
from ..errors import InputError
from ._block import Block, find_labelled, find_plain
from ._frame import FrameTable, square_grid
from ._grid import Grid
from ._header import has_known_headings, headed_tables, name_columns, table_of_names, table_with
from ._layout import Request
from ._long import describe, read_long
from ._matrix import read_matrix
from ._observations import Observations, finish
from ._remarks import Remarks
from ._roles import complete
from ._source import load
from ._table import GridTable, Table
from ._wide import find_choices, find_questions, read_wide


def read(
    path: str | os.PathLike[str] | Any = None,
    *,
    source: str | os.PathLike[str] | Any = None,
    scale: Scale | None = None,
    sheet: str | None = None,
    first: str | None = None,
    second: str | None = None,
    value: str | None = None,
    scores: Sequence[str] | None = None,
    counts: Sequence[str] | None = None,
    winner: str | None = None,
    codes: Sequence[object] | None = None,
    cluster: str | None = None,
    largest_group: bool = False,
) -> Comparisons:
    """Read a square matrix, a long table or a survey from a file or a DataFrame.

    Whatever is left out is inferred where the file leaves no doubt, and the result's ``notes``
    say what was inferred. Columns are named by heading, or by letter as in a spreadsheet.

    Parameters
    ----------
    path, source
        Two names for one argument: a DataFrame, or a CSV, TSV, xlsx, JSON or JSON Lines file of
        at most 100 MB. Either may have 2,000 items.
    scale
        ``"additive"``, ``"ratio"`` or ``"probability"``, on which a tie is 0, 1 or 0.5; or
        ``"counts"``, for how often the row or first item won.
    sheet
        The name of a sheet in a workbook.
    first, second
        The columns of a long table that name the two items.
    value
        The column of values. It may hold two scores, as in ``2-1``.
    scores
        Two columns of scores, whose difference is taken.
    counts
        Two columns that count how often each item was chosen. Their log-odds are taken, with
        ½ added to each count, and the counts are kept in ``outcomes``.
    winner
        The column that says who won: by name, by side, or by one of ``codes``.
    codes
        What that column holds when the first item won, when the second did and, optionally, for
        a tie. In a survey they apply to every answer, and ``winner`` is left out.
    cluster
        The column that names the judge or prompt, whose rows are not independent.
    largest_group
        Whether to keep only the largest group of items that comparisons link.

    Returns
    -------
    Comparisons
        The values on the additive scale, where a positive one favours the row or first item.
        ``warnings`` counts the rows and cells that were skipped, and ``example`` spells out one
        that was read.

    Raises
    ------
    AmbiguousInputError
        If the file can be read in several ways. The message names the option that decides.
    InputError
        If the file cannot be read. The message names the cell and the cause.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "criteria.csv")
    ...     _ = path.write_text(",Cost,Range,Looks\\nCost,1,3,5\\nRange,1/2,1,2\\nLooks,1/4,1/3,1")
    ...     data = read(path)
    >>> data
    6 comparisons among 3 items (ratio scale)
    Read a matrix of 3 items from cells B2:D4.
    Values are read as ratios, since the diagonal holds 1. Their logarithms are analysed.
    Direction: a ratio above 1 favours the row.
    """
    if source is not None:
        if path is not None:
            raise InputError("path and source are two names for one argument. Give only one.")
        path = source
    if scale is not None:
        check_scale(scale)
    names = dict(
        sheet=sheet, first=first, second=second, value=value, winner=winner, cluster=cluster
    )
    for name, text in names.items():
        if text is not None and not isinstance(text, str):
            raise InputError(f"{name} must be a name, written as text, not {text!r}.")
    if (first is None) != (second is None):
        raise InputError("Give --first and --second together (in Python, first= and second=).")
    items = () if first is None or second is None else (first, second)
    request = Request(scale, items, winner=winner, cluster=cluster)
    request.set_measure(value=value, scores=scores, counts=counts)
    if codes is not None:
        request.set_codes(codes)

    remarks = Remarks()
    if not (hasattr(path, "columns") and hasattr(path, "iloc")):
        found = _from_grid(load(path, sheet, remarks), request, remarks)
    elif sheet is None:
        found = _from_frame(path, request, remarks)
    else:
        raise InputError(f"A DataFrame has no sheets. Leave out sheet={sheet!r}.")
    return finish(found, remarks, largest_group)


def _from_grid(grid: Grid, request: Request, remarks: Remarks) -> Observations:
    """Try the layouts in the order of the evidence that they need, strongest first."""
    if table := table_with(grid, request.names):
        return _long(table, request, remarks)
    block = None if request.names else find_labelled(grid)
    for table in headed_tables(grid, block):
        if has_known_headings(table):
            return _long(table, request, remarks)
        if not request.names and (questions := find_questions(table)):
            return read_wide(table, questions, request, remarks)
    if not request.names and not block:
        for table in islice(headed_tables(grid, None), 3):
            if questions := find_choices(table):
                return read_wide(table, questions, request, remarks)
    if not block and (table := table_of_names(grid, insist=bool(request.names))):
        return _long(table, request, remarks)
    if request.names:
        raise InputError("Columns were named, but no table has those headings or any numbers.")
    return _matrix(grid, block or find_plain(grid), request, remarks)


def _from_frame(frame: Any, request: Request, remarks: Remarks) -> Observations:
    table = FrameTable(frame)
    grid = None if request.names else square_grid(frame)
    block = find_labelled(grid) if grid else None
    # The labels are the index or, as read_csv leaves them, the first column.
    stubs = (0,) if block and has_known_headings(table) else (0, 1)
    if grid and block and block.header == 0 and block.stub in stubs:
        return _matrix(grid, block, request, remarks)
    if not request.names and not has_known_headings(table):
        if questions := find_questions(table) or find_choices(table):
            return read_wide(table, questions, request, remarks)
        if grid and frame.shape[0] == frame.shape[1] and not name_columns(table):
            cells = list(range(1, len(frame) + 1))
            return _matrix(grid, Block(cells, cells, 0, 0), request, remarks)
    return _long(table, request, remarks)


def _long(table: Table, request: Request, remarks: Remarks) -> Observations:
    layout = complete(table, request, remarks)
    if isinstance(table, GridTable):
        table.check(remarks)
    describe(table, layout, remarks)
    return read_long(table, layout, remarks)


def _matrix(grid: Grid, block: Block, request: Request, remarks: Remarks) -> Observations:
    if request.cluster is not None or request.codes:
        raise InputError(
            "A matrix has no column of judges or winners. Leave out --cluster and --codes."
        )
    return read_matrix(grid, block, request.scale, remarks)
