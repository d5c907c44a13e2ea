"""Simulation studies of the methods: the paper's grid, coverage, reliability and power.

``run`` carries out the study that Magnot (2026) designs (Chapter 7). Every simulated figure comes
with its Monte Carlo error and with the share of matrices whose variance was invalid.
"""

from ._average import Average
from ._coverage import Coverage, coverage
from ._grid import run
from ._power import deformation_power, order_effect_power
from ._reliability import Reliability, reliability
from ._results import Results

__all__ = [
    "Average",
    "Coverage",
    "Reliability",
    "Results",
    "coverage",
    "deformation_power",
    "order_effect_power",
    "reliability",
    "run",
]
