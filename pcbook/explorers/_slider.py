"""One parameter of an explorer and the values that it can take."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from pcbook.errors import InputError


@dataclass(frozen=True, init=False)
class Slider:
    """A labelled choice among a few values.

    Parameters
    ----------
    label : str
        Plain text shown beside the slider.
    values : iterable of numbers or strings
        The stops, from left to right. There must be at least two.
    default : number or str, optional
        The stop at which the slider starts; the first one if omitted.

    Examples
    --------
    >>> Slider("Shift", [-0.5, 0.0, 0.5], default=0).texts
    ('−0.5', '0', '0.5')
    """

    label: str
    values: tuple[Any, ...]
    default: Any

    def __init__(self, label: str, values: Iterable[Any], default: Any = None) -> None:
        if not isinstance(label, str) or not label.strip():
            raise InputError(f"A slider's first argument is its label, but got {label!r}.")
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise InputError(f"Slider {label!r} needs a list of values, but got {values!r}.")
        stops = tuple(value.item() if isinstance(value, np.generic) else value for value in values)
        for stop in stops:
            if not (isinstance(stop, str) or (isinstance(stop, Real) and not math.isnan(stop))):
                raise InputError(f"Slider {label!r} takes numbers or strings, not {stop!r}.")
        object.__setattr__(self, "label", label)
        object.__setattr__(self, "values", stops)
        if len(stops) < 2:
            raise InputError(f"Slider {label!r} needs at least two values.")
        if len(set(self.texts)) < len(stops):
            raise InputError(f"Slider {label!r} repeats a value: {', '.join(self.texts)}.")
        object.__setattr__(self, "default", stops[0 if default is None else self.index(default)])

    @property
    def texts(self) -> tuple[str, ...]:
        """The values as the reader sees them."""
        return tuple(as_text(value) for value in self.values)

    def index(self, value: Any) -> int:
        """Return the position of ``value`` among the stops, allowing for rounding error."""
        if isinstance(value, str | Real) and as_text(value) in self.texts:
            return self.texts.index(as_text(value))
        raise InputError(
            f"Slider {self.label!r} has no stop at {value!r}; it has {', '.join(self.texts)}."
        )


def as_text(value: Any) -> str:
    """Return a stop as the reader sees it."""
    if isinstance(value, str | bool):
        return str(value)
    # A grid such as linspace(-0.3, 0.3, 7) misses zero by a rounding error.
    number = round(float(value), 14) + 0.0
    return f"{number:.8g}".replace("-", "−").replace("inf", "∞")
