"""The finer stops that a numeric slider gets beside a running kernel."""

import math
import re

from pcbook.explorers._slider import Slider, as_text

FEWEST_STEPS = 50
_GREEK = re.compile("[α-ωΑ-Ω]")


def refined(slider: Slider) -> Slider:
    """Return ``slider`` with round values between its stops, if those are numbers in order.

    Whole stops, such as counts and seeds, get whole values between them. The exception is a slider
    whose label has a Greek letter, which is how the book writes a real parameter.

    Examples
    --------
    >>> refined(Slider("Items n", [3, 4, 8])).values
    (3, 4, 5, 6, 7, 8)
    >>> refined(Slider("Noise σ", [0, 1, 2])).values[:3]
    (0, 0.02, 0.04)
    """
    stops = list(slider.values)
    if any(isinstance(stop, str | bool) for stop in stops):
        return slider
    finite = [stop for stop in stops if math.isfinite(stop)]
    descending = stops[0] > stops[-1]
    if len(finite) < 2 or len(stops) > FEWEST_STEPS or stops != sorted(stops, reverse=descending):
        return slider
    low, high = min(finite), max(finite)
    whole = all(isinstance(stop, int) for stop in finite) and not _GREEK.search(slider.label)
    step = _step(float(high - low) / FEWEST_STEPS, whole)
    multiples = (k * step for k in range(math.floor(low / step), math.ceil(high / step)))
    between = [x if whole else float(f"{x:.12g}") for x in multiples if low < x < high]
    # The listed stops come last, so that each replaces a value that reads the same.
    values = {as_text(value): value for value in (*between, *stops)}.values()
    return Slider(slider.label, sorted(values, reverse=descending), slider.default)


def _step(limit: float, whole: bool) -> float:
    """Return the largest round number up to ``limit``; if ``whole``, an integer of at least 1."""
    power = 10.0 ** math.floor(math.log10(limit))
    step = max(factor * power for factor in (1, 2, 5) if factor * power <= limit * (1 + 1e-9))
    return max(1, round(step)) if whole else step
