"""What the pattern of comparisons shows: who is linked to whom, and whether position is free."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ._checks import Integers
from .comparisons import Comparisons

NEARLY_ALL = 0.9  # of the decided comparisons


def components(tails: Integers, heads: Integers, size: int, connection: str = "weak") -> Integers:
    """Number the connected components of a directed graph, and give each vertex its number."""
    # tocsr merges repeated edges, on which the search for strong components never ends.
    graph = sparse.coo_array((np.ones(len(tails)), (tails, heads)), shape=(size, size)).tocsr()
    return connected_components(graph, connection=connection)[1]


def has_cycle(tails: Integers, heads: Integers, size: int) -> bool:
    """Tell whether following the edges can lead back to the start."""
    return bool(components(tails, heads, size, "strong").max() < size - 1)


def connected_groups(data: Comparisons) -> list[tuple[str, ...]]:
    """Split the items into groups that chains of comparisons link. A ranking needs just one.

    Examples
    --------
    >>> connected_groups(Comparisons.from_rows([("A", "B", 1), ("C", "D", 2), ("B", "E", 1)]))
    [('A', 'B', 'E'), ('C', 'D')]
    """
    groups: dict[int, list[str]] = {}
    first, second = np.nonzero(data.counts())
    numbers = components(first, second, len(data.labels))
    for label, number in zip(data.labels, numbers, strict=True):
        groups.setdefault(number, []).append(label)
    return [tuple(group) for group in groups.values()]


def one_sided(data: Comparisons) -> bool:
    """Tell whether nearly every comparison favours the same position, in a way no ranking explains.

    A list in the order of a ranking always favours the first item too, but it has no cycle.
    """
    for favoured in (data.value > 0, data.value < 0):
        if favoured.any() and favoured.sum() >= NEARLY_ALL * np.count_nonzero(data.value):
            return has_cycle(data.first[favoured], data.second[favoured], len(data.labels))
    return False


def sorted_by_winner(data: Comparisons) -> bool:
    """Tell whether the result seems to have decided which item is listed first.

    If both orders of every pair occur equally often, the order was planned instead. Values that
    are then one-sided are codes, counts or ratings, or show an overwhelming order effect.
    """
    if not one_sided(data):
        return False
    counts = data.counts()
    return not np.array_equal(counts, counts.T)
