"""The book's conventions for putting words to numbers. The paper sets no thresholds."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._checks import ROUNDING, as_pair
from .calibration import deformation_ratio, impact_index

__all__ = ["deformation_size"]

LEVEL = 0.05  # of every test in the summary


def deformation_size(u: ArrayLike, s: ArrayLike) -> Any:
    """Call a deformation ``"negligible"``, ``"moderate"`` or ``"influential"`` (Definition 3.5).

    It is influential if Γ ≥ 1, or if it is not zero and some scores are tied. It is negligible if
    Γ < 0.5 and Λ < 0.1, and moderate otherwise. This says whether it would matter if it were real,
    not whether it is; for that, see ``deformation_test``. u and s may be stacks of vectors.

    Examples
    --------
    >>> [deformation_size([2, 0, -2], [t, 0, -t]) for t in (0.1, 0.6, 1.5)]
    ['negligible', 'moderate', 'influential']
    """
    u, s = as_pair(u, s)
    ratio, impact = (
        np.array(index(u, s), dtype=float) * (1 + ROUNDING)
        for index in (deformation_ratio, impact_index)
    )
    negligible = ~s.any(axis=-1) | ((impact < 0.5) & (ratio < 0.1))
    size = np.select([negligible, impact < 1], ["negligible", "moderate"], "influential")
    return size if size.ndim else str(size)
