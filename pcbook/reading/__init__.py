"""Read comparisons from files as people save them, and from DataFrames.

A source becomes cells (``_source``, ``_grid``, ``_table``), which know nothing of comparisons.
Their layout is a matrix (``_block``), a long table (``_layout``, ``_roles``) or a survey
(``_wide``). Each yields ``Observations``, which become ``Comparisons``.
"""

from ._read import read

__all__ = ["read"]
