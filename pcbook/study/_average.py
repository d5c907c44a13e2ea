"""Means over simulated matrices, with errors that allow for shared noise."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._checks import Floats, frozen, quotient
from ..tables import Displayed, format_number


@dataclass(frozen=True, eq=False, repr=False)
class Average(Displayed):
    """A mean over simulated matrices. It prints as ``mean ± standard error``.

    Attributes
    ----------
    value
        The mean, or an array of means. It is NaN if no matrix gave a value.
    standard_error
        Its Monte Carlo error (Definition 7.1).
    spread
        The standard deviation from one matrix to the next.
    invalid
        The share of matrices that gave no value, and so are not in the mean.

    Examples
    --------
    >>> f"{Average(0.5, 0.01, 0.3, 0.25):.2f}"
    '0.50 ± 0.01 (25.0% invalid)'
    """

    value: Any
    standard_error: Any
    spread: Any
    invalid: float

    def __format__(self, spec: str) -> str:
        if np.ndim(self.value):
            return repr(self)
        spec = spec or "z.3f"
        text = f"{self.value:{spec}} ± {self.standard_error:{spec.replace('+', '')}}"
        return ("–" if np.isnan(self.value) else text) + invalid_note(self.invalid)

    def __str__(self) -> str:
        return format(self)


def percentage(share: float) -> str:
    """Write a share, without rounding a few matrices to none, or most to all."""
    if 0.999 < share < 1:
        return ">99.9%"
    return "<0.1%" if 0 < share < 0.001 else f"{format_number(100 * share, 1)}%"


def invalid_note(share: float) -> str:
    """Say how many matrices a figure leaves out, if it leaves out any."""
    return f" ({percentage(share)} invalid)" if share else ""


def average(values: Floats) -> Average:
    """Average over the first two axes, where NaN marks a missing value.

    The second axis runs over independent replicates. Values along the first may share their noise
    in any way, so each replicate's total counts as one observation of a ratio estimator.
    """
    present = ~np.isnan(values)
    count = present.sum(axis=(0, 1))
    mean = quotient(np.nansum(values, axis=(0, 1)), count)
    deviations = np.where(present, values - mean, 0.0)
    replicates = present.any(axis=0).sum(axis=0)
    between = (deviations.sum(axis=0) ** 2).sum(axis=0)
    error = quotient(np.sqrt(quotient(between * replicates, np.maximum(replicates - 1, 0))), count)
    spread = np.sqrt(quotient((deviations**2).sum(axis=(0, 1)), np.maximum(count - 1, 0)))
    value, error, spread = (frozen(x) if np.ndim(x) else float(x) for x in (mean, error, spread))
    return Average(value, error, spread, float((~present).mean()))
