"""Noise that breaks the Gaussian model, its effect on intervals, and a fit that resists it.

Chapter 9 explains them.
"""

from ._huber import RobustFit, huber
from ._stress import pair_coverage, simulate

__all__ = ["RobustFit", "huber", "pair_coverage", "simulate"]
